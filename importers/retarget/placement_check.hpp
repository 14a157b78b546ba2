#pragma once

// Whether a retargeted figure faces, stands and travels as its source does. It is measured on the
// finished poses, so it sees the effect of every override and correction.

#include "retarget/retarget_plan.hpp"

namespace tendon::importers::retargeting {

/// For each fault, a clause that follows the figure's name, with its remedy. The poses are of the
/// same moments, and both figures must have legs.
std::vector<std::string> find_misplacements(const RetargetPlan& plan,
                                            std::span<const ModelPose> source,
                                            std::span<const ModelPose> result);

}  // namespace tendon::importers::retargeting
