#include "body/model_pose.hpp"

#include <algorithm>
#include <limits>

#include "blob/pose_layout.hpp"
#include "core/access.hpp"

namespace tendon::retarget {

// Parents have lower ids than their children, and `kNoJoint`, above the roots, the highest.
JointId common_ancestor(const Skeleton& skeleton, JointId a, JointId b) {
  while (a != b && std::max(a, b) != kNoJoint) {
    JointId& lower = a > b ? a : b;
    lower = parent_of(skeleton, lower);
  }
  return std::max(a, b);
}

std::pmr::vector<JointId> chain_between(const Skeleton& skeleton, JointId top, JointId bottom,
                                        Memory memory) {
  std::pmr::vector<JointId> chain{memory};
  if (!is_at_or_below(skeleton, bottom, top)) return chain;
  for (; bottom != top; bottom = parent_of(skeleton, bottom)) chain.push_back(bottom);
  std::ranges::reverse(chain);
  return chain;
}

ModelPose::ModelPose(const Pose& pose, Memory memory)
    : skeleton_{pose.skeleton()}, matrices_{memory}, rotations_{memory} {
  for (JointId joint = 0; joint < skeleton_.joint_count(); ++joint) {
    const Transform local = pose.local(joint);
    const std::optional<JointId> parent = skeleton_.parent(joint);
    matrices_.push_back(limited((parent ? matrices_[*parent] : Matrix3x4{}) * to_matrix(local)));
    const glm::dquat rotation{local.rotation};
    rotations_.push_back(glm::normalize(parent ? rotations_[*parent] * rotation : rotation));
  }
}

OnBone ModelPose::locate(JointId joint, JointId bone_start, JointId bone_end) const {
  const glm::dvec3 bone = at(bone_end) - at(bone_start);
  const glm::dvec3 offset = at(joint) - at(bone_start);
  const double squared = glm::dot(bone, bone);
  if (squared == 0) return {0, std::numeric_limits<double>::infinity()};
  return {glm::dot(offset, bone) / squared, glm::length(glm::cross(offset, bone)) / squared};
}

}  // namespace tendon::retarget
