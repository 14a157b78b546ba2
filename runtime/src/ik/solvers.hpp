#pragma once

// The IK solvers, for a batch of characters. The joints and settings are the same for all, and each
// pointer is to an element for each character. Vectors are in model space, and weights from 0 to 1.
// A solver that returns lanes returns those in which it reached its target.

#include "kernels/pose_batch.hpp"
#include "tendon/foot_lock.hpp"

namespace tendon::kernels {

/// How near a solver must come, in lengths of its limb or in radians.
inline constexpr float kReached = 1e-4F;

/// What differs by character in a `TwoBoneIk`.
struct LimbGoal {
  glm::vec3 target;
  glm::vec3 pole;
  glm::vec4 end_rotation;  // A unit quaternion.
  float weight;
  bool has_pole;
  bool has_end_rotation;
};

LaneSet reach(const PoseBatch& batch, const Limb& limb, float softness, const LimbGoal* goals);

/// A move of the ankle, after which the foot lies as before but for the ground's slope.
struct LegGoal {
  glm::vec3 shift;
  glm::vec3 normal;  // Zero for level ground.
  glm::vec3 pole;
  bool has_pole;
};

/// `weight` is that of the slope and the pole. If the foot `may_rise`, it does so a little where
/// the leg is too short, as a heel does at the end of a stride, and does not slide.
LaneSet bend_leg(const PoseBatch& batch, const Limb& leg, float weight, bool may_rise,
                 const LegGoal* goals);

/// Moves a joint along the up axis.
void lift(const PoseBatch& batch, JointId joint, const float* heights);

/// In model space.
struct RigidMove {
  glm::vec4 rotation;  // A unit quaternion, about the joint's own position.
  glm::vec3 shift;
};
void move(const PoseBatch& batch, JointId joint, const RigidMove* moves);

/// What a `FootLock` remembers, in the world. Saved states hold these.
struct FootHold {
  glm::vec3 place;
  glm::vec3 offset;
  float is_planted;  // 0 or 1.
};

struct FootStance {
  glm::vec3 shift;  // What the lock asks of `bend_leg`.
  glm::vec3 ankle;  // Where that brings it, in the world.
};

/// Moves the locks on, and leaves the poses alone. Of `lock`, it reads only the settings.
void hold_foot(const PoseBatch& batch, const FootLock& lock, float seconds,
               const Matrix3x4* world_from_model, FootHold* holds, FootStance* stances);

/// What differs by character in an `AimIk` or a `ChainIk`.
struct Goal {
  glm::vec3 target;
  float weight;
};

LaneSet aim(const PoseBatch& batch, const AimIk& ik, const Goal* goals);
LaneSet bend_chain(const PoseBatch& batch, const ChainIk& ik, const Goal* goals);

/// The most characters in a batch, on this CPU.
std::size_t solver_lanes();

}  // namespace tendon::kernels
