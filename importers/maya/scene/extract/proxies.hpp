#pragma once

// A proxy is a set of rigid meshes on a rig that stand in for its skin, because they play faster.

#include "maya/scene/graph/graph.hpp"

namespace tendon::importers::ma {

struct Proxy {
  bool exists = false;
  /// Its shapes, in order, if they have display layers to themselves. Otherwise they cannot be told
  /// from other rigid parts, such as eyes.
  std::vector<NodeId> layered{};
};

/// Looks among the `shown` shapes, which are in order, for a proxy of the `skins`.
Proxy find_proxy(Graph& graph, std::span<const NodeId> skins, std::span<const NodeId> shown);

/// The display layer that the node itself is on, if any.
NodeId layer_of(const Node& node);

}  // namespace tendon::importers::ma
