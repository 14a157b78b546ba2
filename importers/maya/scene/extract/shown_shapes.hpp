#pragma once

#include "maya/scene/graph/graph.hpp"

namespace tendon::importers::ma {

/// The polygon shapes that belong in the asset. Warns of those that are left out.
std::vector<NodeId> choose_shapes(Graph& graph, Report& report);

}  // namespace tendon::importers::ma
