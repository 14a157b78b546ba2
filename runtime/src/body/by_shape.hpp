#pragma once

// Recognising a humanoid's joints by its hierarchy and proportions.

#include "body/humanoid.hpp"

namespace tendon::retarget {

/// Replaces the legs, the arms or both with those that the figure's shape shows. Changes nothing
/// unless the result stands upright on two legs and has two arms.
void find_limbs_by_shape(const ModelPose& pose, bool legs, bool arms, Humanoid& humanoid);

/// For a side that has a hand.
void find_fingers_by_shape(const ModelPose& pose, Side side, Humanoid& humanoid);

/// For a humanoid that has a chest and both arms. May find none.
JointId find_head_by_shape(const ModelPose& pose, const Humanoid& humanoid);

}  // namespace tendon::retarget
