// Putting joints and items where model space says.

#include "base/matrices.hpp"
#include "base/misuse.hpp"
#include "blob/format.hpp"
#include "tendon/ik.hpp"
#include "tendon/palette.hpp"

namespace tendon {
namespace {

Matrix3x4 model_from_parent(const Pose& pose, JointId joint) {
  const std::optional<JointId> parent = pose.skeleton().parent(joint);
  return parent ? model_from_joint(pose, *parent) : Matrix3x4{};
}

// The joint keeps its scale, so the signs of that are taken out first.
Transform local_for(const Matrix3x4& parent_from_joint, const glm::vec3& scale) {
  const glm::vec3 signs = glm::mix(glm::vec3{1}, glm::vec3{-1}, glm::lessThan(scale, glm::vec3{0}));
  const Transform found = to_transform(limited(parent_from_joint * matrix_of({.scale = signs})));
  return {glm::clamp(found.translation, -format::kMaxScalar, format::kMaxScalar), found.rotation,
          scale};
}

}  // namespace

void set_model_from_joint(Pose& pose, JointId joint, const Matrix3x4& model_from_joint) noexcept {
  const glm::vec3 scale = pose.local(joint).scale;
  if (joint >= pose.active_joints() || !accept_placement(model_from_joint)) return;
  const Matrix3x4 parent_from_model = limited(inverse(model_from_parent(pose, joint)));
  pose.set_local(joint, local_for(parent_from_model * limited(model_from_joint), scale));
}

Attachment attach(const Pose& pose, JointId joint, const Matrix3x4& model_from_item) noexcept {
  return {joint, inverse(model_from_joint(pose, joint)) * model_from_item};
}

Matrix3x4 model_from_item(const Pose& pose, const Attachment& attachment) noexcept {
  return model_from_joint(pose, attachment.joint) * attachment.joint_from_item;
}

}  // namespace tendon
