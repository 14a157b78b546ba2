#pragma once

/// @file
/// Inverse kinematics (IK): changing a pose so that a hand, a foot or a gaze reaches a target.
/// Positions and directions are in model space. Solvers turn joints and never change a bone's
/// length, and any finite input gives a finite pose. What they return is true of the pose
/// under any scale. They leave inactive joints at rest.

#include <numbers>

#include "tendon/pose.hpp"

namespace tendon {

/// An arm or a leg, such as shoulder, elbow and wrist. Each of the three is below the one before;
/// other joints, such as twist bones, may lie between.
struct Limb {
  JointId root = 0;
  JointId middle = 0;
  JointId end = 0;
};

/// Bends a limb so that its end is at a target.
struct TwoBoneIk {
  Limb limb{};
  glm::vec3 target{0};  ///< Where the end should be.
  /// A position that the middle joint bends towards. Without it, the limb keeps its own plane.
  std::optional<glm::vec3> pole{};
  /// The share of the limb's length, from 0 to 1, over which it eases into being straight.
  float softness = 0;
  float weight = 1;  ///< From 0, which leaves the pose alone, to 1.
  /// How the end should lie, such as a hand on a grip. Without it, the end turns with the limb.
  std::optional<glm::quat> end_rotation{};
};

/// Turns the root and the middle joint. Returns whether the end reached the target. If it cannot,
/// the limb points at it.
bool solve(const TwoBoneIk& ik, Pose& pose) noexcept;

/// One of the joints that turn to aim.
struct AimLink {
  JointId joint = 0;
  float share = 1;  ///< Of the turn that is still needed when this joint's turn comes.
  float max_angle = std::numbers::pi_v<float>;  ///< The most that it turns, in radians.
  /// An axis in the rest pose, to which the joint's turning is held, as a turret's is.
  std::optional<glm::vec3> hinge{};
};

/// Points a ray that the chain's last joint carries: a gaze, a gun, a turret.
struct AimIk {
  std::span<const AimLink> chain{};  ///< From the top down, such as spine, neck, head.
  glm::vec3 target{0};
  glm::vec3 forward{0, 0, 1};  ///< The ray's direction in the rest pose; glTF figures face +Z.
  glm::vec3 offset{0};         ///< From the last joint to the ray's start, in the rest pose.
  float weight = 1;
  /// With it, joints turn about this direction and tilt towards it, and never roll: a head stays
  /// level. Without it, each takes the shortest turn.
  std::optional<glm::vec3> up{};
};

/// Turns the chain's joints, of which there must be at least one. Returns whether the ray goes
/// through the target.
bool solve(const AimIk& ik, Pose& pose) noexcept;

/// One of the joints of a `ChainIk`. Its limits are angles from its rest pose, in radians.
struct ChainLink {
  JointId joint = 0;
  float max_angle = std::numbers::pi_v<float>;  ///< In any direction or, with a hinge, about that.
  std::optional<glm::vec3> hinge{};             ///< An axis in the rest pose.
  float min_angle = -max_angle;                 ///< About the hinge.
};

/// Bends a chain of any length, such as a tail, a tentacle or a robot's arm, within its limits.
struct ChainIk {
  std::span<const ChainLink> chain{};  ///< From the top down.
  JointId end = 0;                     ///< Below the last of them.
  glm::vec3 target{0};
  float weight = 1;      ///< The share of the way from where the end is to the target.
  int most_passes = 32;  ///< Over the chain. It stops early when it is there.
};

/// Returns whether the end came to within a thousandth of the chain's length from the target.
bool solve(const ChainIk& ik, Pose& pose) noexcept;

/// A leg, and the ground that the game found under it.
struct Foot {
  Limb leg{};
  /// Of the ground under the ankle, along the up axis. The floor that was animated on is at 0.
  float ground_height = 0;
  std::optional<glm::vec3> ground_normal{};  ///< With it, the foot tilts to match the slope.
  /// As in `TwoBoneIk`. Needed if the leg can be quite straight, and so has no plane of its own.
  std::optional<glm::vec3> pole{};
};

/// Moves the pelvis to the lowest foot's ground, then lifts and tilts each foot onto its own.
struct FootIk {
  JointId pelvis = 0;
  std::span<const Foot> feet{};
  float weight = 1;
};

/// Returns whether every foot reached its ground.
bool solve(const FootIk& ik, Pose& pose) noexcept;

/// Puts a joint at this place in model space, as a ragdoll's body says, by its local translation
/// and rotation. Its scale stays. Those below it move along, so set parents first.
void set_model_from_joint(Pose& pose, JointId joint, const Matrix3x4& model_from_joint) noexcept;

/// Something that a joint carries.
struct Attachment {
  JointId joint = 0;
  Matrix3x4 joint_from_item{};
};

/// Fixes an item to a joint where it is now.
Attachment attach(const Pose& pose, JointId joint, const Matrix3x4& model_from_item) noexcept;
/// Where the item is in this pose.
Matrix3x4 model_from_item(const Pose& pose, const Attachment& attachment) noexcept;

}  // namespace tendon
