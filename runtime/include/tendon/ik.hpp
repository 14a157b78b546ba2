#pragma once

// Positions and directions are in model space. Solvers turn joints and never change a bone's
// length, and any finite input gives a finite pose. They are exact unless a joint of the chain
// itself has a non-uniform scale. They leave inactive joints at rest.

#include <numbers>

#include "tendon/pose.hpp"

namespace tendon {

/// Each of the three is below the one before; other joints, such as twist bones, may lie between.
struct Limb {
  JointId root = 0;
  JointId middle = 0;
  JointId end = 0;
};

struct TwoBoneIk {
  Limb limb{};
  glm::vec3 target{0};
  /// A position that the middle joint bends towards. Without it, the limb keeps its own plane.
  std::optional<glm::vec3> pole{};
  /// The share of the limb's length, from 0 to 1, over which it eases into being straight.
  float softness = 0;
  float weight = 1;
};

/// Returns whether the end reached the target. If it cannot, the limb points at it.
bool solve(const TwoBoneIk& ik, Pose& pose) noexcept;

struct AimLink {
  JointId joint = 0;
  float share = 1;  ///< Of the turn that is still needed when this joint's turn comes.
  float max_angle = std::numbers::pi_v<float>;
};

/// Points a ray that the chain's last joint carries: a gaze, a gun, a turret.
struct AimIk {
  std::span<const AimLink> chain{};  ///< From the top down, such as spine, neck, head.
  glm::vec3 target{0};
  glm::vec3 forward{0, 0, 1};  ///< The ray's direction in the rest pose; glTF figures face +Z.
  glm::vec3 offset{0};         ///< From the last joint to the ray's start, in the rest pose.
  float weight = 1;
};

/// Returns whether the ray goes through the target.
bool solve(const AimIk& ik, Pose& pose) noexcept;

struct Foot {
  Limb leg{};
  /// Of the ground under the ankle, along the up axis. The floor that was animated on is at 0.
  float ground_height = 0;
  std::optional<glm::vec3> ground_normal{};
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

/// Something that a joint carries.
struct Attachment {
  JointId joint = 0;
  Matrix3x4 joint_from_item{};
};

/// Fixes an item to a joint where it is now.
Attachment attach(const Pose& pose, JointId joint, const Matrix3x4& model_from_item) noexcept;
Matrix3x4 model_from_item(const Pose& pose, const Attachment& attachment) noexcept;

}  // namespace tendon
