#pragma once

#include "body/figure.hpp"
#include "text/json.hpp"

namespace tendon::importers::description {

/// Applies a description's `feet`, `gaze` and `hands`. Each replaces the scene's own.
void add_ik(const Json& description, Scene& scene, retargeting::FigureOnDemand& figure);

}  // namespace tendon::importers::description
