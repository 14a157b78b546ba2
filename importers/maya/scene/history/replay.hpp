#pragma once

// A shape with history holds no vertices, only the chain of nodes that make them. This runs that
// chain again, as far as it is known how Maya numbers what each node makes.

#include <map>

#include "maya/scene/history/modifiers.hpp"

namespace tendon::importers::ma {

class History {
 public:
  explicit History(Graph& graph);

  /// The mesh that a shape shows, or that any other node passes on.
  Surface build(Endpoint output);

 private:
  using Stages = std::span<const Stage>;

  struct Pieces {
    Surface whole{};
    std::vector<std::uint32_t> of_face{};
  };

  Surface start(Stage stage);
  Surface make_primitive(NodeId node);
  Surface unite(NodeId node);
  Surface separate(Stage stage);

  void replay(Stages stages, std::size_t first, Surface& surface);
  Outcome apply(Stages stages, std::span<const glm::dvec3> original_points, Surface& surface);
  Outcome modify(Stage stage, Surface& surface);
  bool is_switched_off(NodeId node, Surface& surface);
  bool is_idle_non_linear(NodeId node);
  Outcome apply_smoothing(NodeId node, Surface& surface);
  Outcome apply_mirror(NodeId node, Surface& surface);
  [[nodiscard]] bool can_leave_out(Stages rest, const Surface& surface) const;

  void settle(const Inputs& in, Surface& surface);
  bool may_add(double corners);
  bool may_work_on(const Surface& surface);

  Graph& graph_;
  const Document& document_;
  std::map<NodeId, Pieces> separated_;  // Each piece would otherwise rebuild all of them.
  double corners_left_ = 0;
  double work_left_ = 0;
  double most_bulk_ = 0;
  int depth_ = 0;
};

}  // namespace tendon::importers::ma
