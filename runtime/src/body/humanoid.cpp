#include "body/humanoid.hpp"

#include <algorithm>

#include "body/by_name.hpp"
#include "body/by_shape.hpp"

namespace tendon::retarget {
namespace {

// Rigify numbers the neck and the head as more of the spine.
JointId end_of_spine(const Skeleton& skeleton, JointId chest) {
  JointId end = chest;
  for (JointId joint = chest; joint < skeleton.joint_count(); ++joint) {
    if (skeleton.parent(joint) == end && is_named(skeleton, joint, "spine")) end = joint;
  }
  return end == chest ? kNoJoint : end;
}

std::ptrdiff_t count_missing(const Humanoid& humanoid) {
  return std::ranges::count(humanoid.joints, kNoJoint);
}

/// The limbs as one reading of the names gives them.
struct NamedLimbs {
  NameFinder names;
  Humanoid humanoid{};
  bool doubts_legs = !names.find_limbs(kThigh, humanoid);
  bool doubts_arms = !names.find_limbs(kUpperArm, humanoid);
};

Humanoid complete(const ModelPose& pose, NamedLimbs& limbs) {
  auto& [names, humanoid, doubts_legs, doubts_arms] = limbs;
  if (doubts_legs || doubts_arms) find_limbs_by_shape(pose, doubts_legs, doubts_arms, humanoid);
  const bool is_whole = humanoid.has_limbs(kThigh) && humanoid.has_limbs(kUpperArm);
  for (const Side side : {kLeft, kRight}) {
    const std::ptrdiff_t missing = count_missing(humanoid);
    names.find_fingers(side, humanoid);
    if (is_whole && count_missing(humanoid) == missing) find_fingers_by_shape(pose, side, humanoid);
  }
  JointId& head = humanoid.joints[kHead];
  find_trunk(pose.skeleton(), humanoid);
  head = names.find_head();
  if (head == kNoJoint) head = end_of_spine(pose.skeleton(), humanoid.joints[kChest]);
  if (head == kNoJoint && is_whole && humanoid.has(kChest)) {
    head = find_head_by_shape(pose, humanoid);
  }
  if (!humanoid.has(kHips)) humanoid.joints[kHips] = names.find_hips();
  return humanoid;
}

}  // namespace

std::size_t Humanoid::role_played_by(JointId joint) const {
  return std::ranges::find(joints, joint) - joints.begin();
}

Humanoid find_humanoid(const ModelPose& pose) {
  NamedLimbs exact{{pose, Suffixes::kRefused}};
  if (!exact.doubts_legs && !exact.doubts_arms) return complete(pose, exact);
  NamedLimbs loose{{pose, Suffixes::kAllowed}};
  const bool is_better = count_missing(loose.humanoid) < count_missing(exact.humanoid) &&
                         (!loose.doubts_legs || !loose.doubts_arms);
  return complete(pose, is_better ? loose : exact);
}

void find_trunk(const Skeleton& skeleton, Humanoid& humanoid) {
  auto& joints = humanoid.joints;
  const auto fork_of = [&](Bone bone) {
    return common_ancestor(skeleton, joints[role_of(kLeft, bone)], joints[role_of(kRight, bone)]);
  };
  // Biped hangs the arms from the neck, and the legs from the first joint of the spine.
  if (!humanoid.has(kChest)) {
    joints[kChest] = fork_of(kUpperArm);
    if (humanoid.has(kChest) && is_named(skeleton, joints[kChest], "neck")) {
      joints[kChest] = parent_of(skeleton, joints[kChest]);
    }
  }
  if (!humanoid.has(kHips)) {
    JointId hips = fork_of(kThigh);
    if (humanoid.has(kChest)) hips = common_ancestor(skeleton, hips, joints[kChest]);
    const JointId above = hips == kNoJoint ? kNoJoint : parent_of(skeleton, hips);
    const bool is_spine = above != kNoJoint && is_named(skeleton, hips, "spine") &&
                          is_named(skeleton, above, "pelvis");
    joints[kHips] = is_spine ? above : hips;
  }
  if (joints[kChest] == joints[kHips]) joints[kChest] = kNoJoint;
}

}  // namespace tendon::retarget
