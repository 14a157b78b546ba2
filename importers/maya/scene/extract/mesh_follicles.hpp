#pragma once

#include "maya/scene/graph/graph.hpp"

namespace tendon::importers::ma {

/// Makes each follicle on a polygon mesh follow the triangle that has its UV.
void connect_mesh_follicles(Graph& graph);

}  // namespace tendon::importers::ma
