#pragma once

#include "maya/scene/graph/graph.hpp"

namespace tendon::importers::ma {

/// A file has no connection from a handle to the joints that it turns. This adds them.
void connect_ik_handles(Graph& graph, Report& report);

}  // namespace tendon::importers::ma
