#pragma once

#include "maya/scene/graph/graph.hpp"
#include "maya/scene/graph/nurbs.hpp"

namespace tendon::importers::ma {

/// The formula for a follicle's "frame", its place in the world, from a formula for its point in
/// the space of the shape that feeds its `input`.
Formula follicle_frame(const Inputs& in, const Name& input, std::function<SurfacePoint()> point);

/// Gives up on the follicle, and returns the formula that stands in for its frame.
Formula lost_follicle(const Inputs& in, std::string reason);

}  // namespace tendon::importers::ma
