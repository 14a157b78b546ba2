#pragma once

#include <array>

#include "body/model_pose.hpp"

namespace tendon::retarget {

inline constexpr std::size_t kFingerBones = 3;

/// The bones of one side. Each finger's follow one another from the knuckle out.
enum Bone : std::uint8_t {
  kThigh,
  kShin,
  kFoot,
  kToe,
  kClavicle,
  kUpperArm,
  kForearm,
  kHand,
  kThumb,
  kIndex = kThumb + kFingerBones,
  kMiddleFinger = kIndex + kFingerBones,
  kRing = kMiddleFinger + kFingerBones,
  kPinky = kRing + kFingerBones,
  kBones = kPinky + kFingerBones,
};

/// A role is a bone of one side, or one of these. The chest is the top of the spine.
enum Trunk : std::uint8_t { kHips = 2 * kBones, kChest, kHead, kRoles };

constexpr std::size_t role_of(std::size_t side, std::size_t bone) { return side * kBones + bone; }

/// The first of the three main bones of a leg, and of an arm.
inline constexpr std::array kLimbTops{kThigh, kUpperArm};

/// The joint in each role, or `kNoJoint`.
struct Humanoid {
  std::array<JointId, kRoles> joints{};
  bool is_by_shape = false;  ///< The names did not give the limbs.

  Humanoid() { joints.fill(kNoJoint); }

  [[nodiscard]] bool has(std::size_t role) const { return joints[role] != kNoJoint; }
  [[nodiscard]] JointId at(std::size_t side, std::size_t bone) const {
    return joints[role_of(side, bone)];
  }
  [[nodiscard]] bool has_both(std::size_t bone) const {
    return has(role_of(kLeft, bone)) && has(role_of(kRight, bone));
  }
  /// Whether it has all three main bones of both legs, or of both arms.
  [[nodiscard]] bool has_limbs(Bone top) const {
    return has_both(top) && has_both(top + 1) && has_both(top + 2);
  }
  /// `kRoles` if the joint has none.
  [[nodiscard]] std::size_t role_played_by(JointId joint) const;
};

/// Limbs and head go by their names or, where those fail, by the shape of the figure, which must
/// then be standing. The trunk is where they meet.
Humanoid find_humanoid(const ModelPose& pose);

/// Finds the hips and the chest, if they are missing, from the limbs that are known.
void find_trunk(const Skeleton& skeleton, Humanoid& humanoid);

}  // namespace tendon::retarget
