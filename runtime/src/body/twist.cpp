#include "body/twist.hpp"

#include <algorithm>

#include "body/by_name.hpp"

namespace tendon::retarget {
namespace {

// A joint that is named for twisting need only be near the bone. Any other must be right on it and
// well away from its ends, or it could be a socket or a muscle.
bool lies_along(const OnBone& place, bool is_named_twist) {
  constexpr OnBone kNamedMargin{.along = 0.6, .aside = 0.15};  // From the middle of the bone.
  constexpr OnBone kOtherMargin{.along = 0.3, .aside = 0.01};
  const OnBone& margin = is_named_twist ? kNamedMargin : kOtherMargin;
  return std::abs(place.along - 0.5) < margin.along && place.aside < margin.aside;
}

void find_along(const ModelPose& pose, const Humanoid& humanoid, std::size_t role,
                std::pmr::vector<bool>& is_free, std::pmr::vector<TwistJoint>& found) {
  constexpr double kNearStart = 0.5;
  const Skeleton& skeleton = pose.skeleton();
  const JointId start = humanoid.joints[role];
  const JointId end = humanoid.joints[role + 1];
  const auto chain = chain_between(skeleton, start, end, pose.memory());
  if (chain.empty()) return;
  std::pmr::vector<bool> is_of_bone(skeleton.joint_count(), false, pose.memory());
  is_of_bone[start] = true;
  for (JointId joint = 0; joint < skeleton.joint_count(); ++joint) {
    const JointId parent = parent_of(skeleton, joint);
    if (!is_free[joint] || parent == kNoJoint) continue;
    const bool is_beside = parent == parent_of(skeleton, start);
    if (!is_beside && !is_of_bone[parent]) continue;
    const bool is_named_twist =
        is_named(skeleton, joint, "twist") || is_named(skeleton, joint, "roll");
    const bool is_inline = std::ranges::binary_search(chain, joint);
    const OnBone place = pose.locate(joint, start, end);
    if (is_beside && (!is_named_twist || place.along > kNearStart)) continue;
    if (!lies_along(place, is_named_twist || is_inline)) continue;
    found.push_back({joint, role, std::clamp(place.along, 0.0, 1.0), is_inline, is_beside});
    is_of_bone[joint] = true;
    is_free[joint] = false;
  }
}

}  // namespace

std::pmr::vector<TwistJoint> find_twist_joints(const ModelPose& pose, const Humanoid& humanoid,
                                               const std::pmr::vector<bool>& is_free) {
  std::pmr::vector<bool> is_left{is_free, pose.memory()};
  std::pmr::vector<TwistJoint> found{pose.memory()};
  for (const Side side : {kLeft, kRight}) {
    // The lower bone comes first, because a joint at the elbow belongs to the forearm.
    for (const Bone bone : {kShin, kThigh, kForearm, kUpperArm}) {
      find_along(pose, humanoid, role_of(side, bone), is_left, found);
    }
  }
  return found;
}

}  // namespace tendon::retarget
