#pragma once

#include <array>
#include <vector>

#include "retarget/names.hpp"
#include "tendon/limits.hpp"
#include "tendon/skeleton.hpp"

namespace tendon::retarget {

inline constexpr JointId kNoJoint = 0xFFFF;
static_assert(kNoJoint >= kMaxJoints);

inline JointId parent_of(const Skeleton& skeleton, JointId joint) {
  return skeleton.parent(joint).value_or(kNoJoint);
}

/// The lowest joint that is at or above both, or `kNoJoint`.
JointId common_ancestor(const Skeleton& skeleton, JointId a, JointId b);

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

/// The joint in each role, or `kNoJoint`.
struct Humanoid {
  std::array<JointId, kRoles> joints{};

  [[nodiscard]] bool has(std::size_t role) const { return joints[role] != kNoJoint; }
  /// `kRoles` if the joint has none.
  [[nodiscard]] std::size_t role_played_by(JointId joint) const;
};

/// Limbs and head go by their names, and the trunk by where they meet.
Humanoid find_humanoid(const Skeleton& skeleton, Memory memory);

/// Finds the hips and the chest, if they are missing, from the limbs that are known.
void find_trunk(const Skeleton& skeleton, Humanoid& humanoid);

/// The joints that lead from below `top` down to `bottom`; none if it is not below.
std::pmr::vector<JointId> chain_between(const Skeleton& skeleton, JointId top, JointId bottom,
                                        Memory memory);

}  // namespace tendon::retarget
