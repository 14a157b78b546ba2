#pragma once

// KHR_node_visibility: a node is visible if it and all the nodes above it say so.

#include <span>

#include "gltf/skeleton.hpp"

namespace tendon::importers::gltf {

/// When a clip switches one node on and off. Any value but 0 is on.
struct VisibilityKeys {
  std::span<const double> times{};
  std::span<const double> values{};
};

class Visibility {
 public:
  /// Adds a channel `NODE.visibility` for each node that a clip switches, and for each mesh below
  /// one. It takes the nodes above into account, so that a game looks at one number for each mesh.
  Visibility(Document& document, std::span<const NodeRole> roles, Scene& scene);

  [[nodiscard]] bool is_ever_visible(int node) const { return nodes_[node].is_ever_visible; }

  /// Appends the curves of a clip that has these keys, by node.
  void add_curves(const std::map<int, VisibilityKeys>& keys, std::vector<SceneCurve>& curves) const;

 private:
  struct State {
    bool is_switched = false;  // By any clip.
    bool is_ever_visible = true;
    bool rests_visible = true;
    int switch_above = -1;  // The nearest ancestor that is switched.
  };

  void inherit_states();
  [[nodiscard]] std::optional<SceneCurve> curve_of(int node,
                                                   const std::map<int, VisibilityKeys>& keys) const;

  Document& document_;
  std::vector<State> nodes_;
  std::map<int, std::string> channels_;  // By node.
};

}  // namespace tendon::importers::gltf
