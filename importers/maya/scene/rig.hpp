#pragma once

// A Maya scene that was imported already, opened again to play a curve file on its nodes.

#include "maya/scene/ma.hpp"
#include "scene/curve.hpp"
#include "scene/pairing.hpp"

namespace tendon::importers {

namespace ma {
class Graph;
}

/// One number of a node of the scene.
struct RigAttribute {
  double stored = 0;  ///< In centimetres or radians if it is a length or an angle.
  bool is_length = false;
  bool is_angle = false;
  bool is_animated = false;  ///< By the scene's own keys.
  bool is_computed = false;  ///< By a constraint, an IK handle or the like.
};

struct RigChannel {
  int node = 0;
  EditChannel channel{};
  bool is_continuous = false;  ///< It is defined between the frames, and jumps only at them.
};

class Rig {
 public:
  /// `path` is a Maya scene. Whatever reading it has to say is not said again.
  Rig(const std::string& path, const Context& context);
  Rig(const Rig&) = delete;
  Rig& operator=(const Rig&) = delete;
  ~Rig();

  [[nodiscard]] const std::vector<NamedNode>& nodes() const { return nodes_; }
  /// Whether any transform or morph weight follows another node, rather than keys of its own.
  [[nodiscard]] bool has_controls() const;
  /// Nothing if the node has no such number, or none that bears on a pose.
  [[nodiscard]] std::optional<RigAttribute> find(int node, std::string_view attribute);

  /// The scene with one clip, in which the channels take the place of whatever fed their
  /// attributes. The scene's own curves stand still at its first frame.
  Scene play(std::span<const RigChannel> channels, std::vector<Knot> frames,
             double frames_per_second, const Context& context);

 private:
  ma::Graph& graph();

  std::unique_ptr<ma::Document> document_;
  std::unique_ptr<ma::Graph> graph_;  // Only for its view of the nodes' attributes.
  std::vector<NamedNode> nodes_;
  std::vector<int> id_of_node_;
};

}  // namespace tendon::importers
