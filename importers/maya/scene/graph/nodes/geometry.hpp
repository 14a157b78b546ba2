#pragma once

#include "maya/scene/graph/graph.hpp"
#include "maya/scene/graph/nurbs.hpp"

namespace tendon::importers::ma {

/// Binds the deformed curve that feeds the node's `attribute`. Empty, with a doubt, if there is no
/// such curve or it exists only as history.
std::function<Nurbs()> bind_curve(const Inputs& in, const Name& attribute);

}  // namespace tendon::importers::ma
