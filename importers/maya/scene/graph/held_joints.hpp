#pragma once

// Maya saves no value for most driven attributes. So a joint whose driver cannot be evaluated would
// fall to the origin, and its skin into a heap. Such a joint is held in its bind pose instead.

#include "maya/scene/graph/nodes/transforms.hpp"

namespace tendon::importers::ma {

/// One number that takes the place of a source that cannot be evaluated.
struct Hold {
  NodeId joint = kNoNode;
  TrsPart part = TrsPart::kTranslate;
  glm::dmat4 bind_pose{1};        ///< In the space of the joint's parent.
  std::optional<double> saved{};  ///< The file's own value, which comes first.
  NodeId node = kNoNode;          ///< The joint, or a pairBlend that feeds it.
  std::string attribute{};
};

/// Nothing if every joint can be evaluated. Otherwise the graph is left with steps that no clip
/// needs, and the holds, which may be none, are for a new one.
std::optional<std::vector<Hold>> find_holds(Graph& graph);

/// Call it before anything is bound.
void apply_holds(Graph& graph, std::span<const Hold> holds);

}  // namespace tendon::importers::ma
