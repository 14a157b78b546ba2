#pragma once

#include <vector>

#include "body/names.hpp"
#include "tendon/pose.hpp"

namespace tendon::retarget {

inline constexpr JointId kNoJoint = 0xFFFF;
static_assert(kNoJoint >= kMaxJoints);

inline JointId parent_of(const Skeleton& skeleton, JointId joint) {
  return skeleton.parent(joint).value_or(kNoJoint);
}

/// The lowest joint that is at or above both, or `kNoJoint`.
JointId common_ancestor(const Skeleton& skeleton, JointId a, JointId b);

inline bool is_at_or_below(const Skeleton& skeleton, JointId joint, JointId top) {
  return top != kNoJoint && common_ancestor(skeleton, joint, top) == top;
}

/// The joints that lead from below `top` down to `bottom`; none if it is not below.
std::pmr::vector<JointId> chain_between(const Skeleton& skeleton, JointId top, JointId bottom,
                                        Memory memory);

/// Where a point is in relation to a bone, in lengths of that bone.
struct OnBone {
  double along = 0;  ///< 0 at the bone's start and 1 at its end.
  double aside = 0;
};

/// A pose in model space.
class ModelPose {
 public:
  ModelPose(const Pose& pose, Memory memory);

  [[nodiscard]] const Skeleton& skeleton() const { return skeleton_; }
  [[nodiscard]] Memory memory() const { return matrices_.get_allocator().resource(); }

  [[nodiscard]] const Matrix3x4& matrix(JointId joint) const { return matrices_[joint]; }
  [[nodiscard]] const glm::dquat& rotation(JointId joint) const { return rotations_[joint]; }
  [[nodiscard]] glm::dvec3 at(JointId joint) const { return matrices_[joint].translation(); }
  [[nodiscard]] double distance(JointId a, JointId b) const { return glm::distance(at(a), at(b)); }
  /// For a bone of no length, every point is infinitely far aside.
  [[nodiscard]] OnBone locate(JointId joint, JointId bone_start, JointId bone_end) const;

 private:
  Skeleton skeleton_;
  std::pmr::vector<Matrix3x4> matrices_;
  std::pmr::vector<glm::dquat> rotations_;
};

}  // namespace tendon::retarget
