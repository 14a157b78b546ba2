#pragma once

#include "body/figure.hpp"
#include "text/json.hpp"

namespace tendon::importers::description {

/// Applies a description's "motion_matching". `usual_clips` are those that it has if it names none.
void add_motion_matching(const Json& json, std::span<const std::string> usual_clips, Scene& scene,
                         retargeting::FigureOnDemand& figure);

}  // namespace tendon::importers::description
