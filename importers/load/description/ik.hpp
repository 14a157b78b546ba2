#pragma once

#include "body/figure.hpp"
#include "text/json.hpp"

namespace tendon::importers::description {

/// For `"feet": true`, makes each foot that hangs from an IK control a child of its leg, as
/// two-bone IK needs. Call it before the clips are edited.
void hang_feet_from_legs(const Json& description, Scene& scene, Report& report);

/// Applies a description's `feet`, `gaze` and `hands`. Each replaces the scene's own.
void add_ik(const Json& description, Scene& scene, retargeting::FigureOnDemand& figure);

}  // namespace tendon::importers::description
