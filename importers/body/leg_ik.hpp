#pragma once

// IK for a leg of any number of bones. The runtime's two-bone IK will not do at import: it needs a
// foot that hangs from its leg, and it twists a straight leg to meet a pole.

#include "body/figure.hpp"

namespace tendon::importers::retargeting {

/// Sets the leg's `length` and `hinges`, and its `end` if it has a foot, from a standing pose.
void measure_bones(const ModelPose& pose, const glm::dvec3& left, Leg& leg);

/// The leg's joints in model space, and last the end of its lowest bone.
std::vector<glm::dvec3> trace_leg(const Pose& pose, const Leg& leg);

/// Brings the end of the leg as near to `goal` as it can. Every joint folds or unfolds by the same
/// angle, at most `most_radians` and never past straight, and then the whole leg swings. So a leg
/// keeps its own zigzag. The foot keeps its rotation.
void reach_with_leg(Pose& pose, const Leg& leg, const glm::dvec3& goal, double most_radians);

/// The three joints that two-bone IK should bend: the top, the one that is furthest from the line
/// of the leg, and the foot. Nothing if the leg has too few.
std::optional<std::array<JointId, 3>> bending_joints(const Figure& figure, const Leg& leg);

/// In radians, the furthest that a joint of a leg folds: 150 degrees, a heel against its thigh.
inline constexpr double kAnyFold = 2.6;

}  // namespace tendon::importers::retargeting
