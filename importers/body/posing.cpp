#include "body/posing.hpp"

#include "base/axes.hpp"
#include "scene/transform.hpp"
#include "tendon/palette.hpp"

namespace tendon::importers::retargeting {

glm::dquat model_rotation(const Pose& pose, JointId joint) {
  glm::dquat rotation = kNoTurn;
  for (; joint != kNoJoint; joint = parent_of(pose.skeleton(), joint)) {
    rotation = glm::dquat{pose.local(joint).rotation} * rotation;
  }
  return glm::normalize(rotation);
}

void set_model_rotation(Pose& pose, JointId joint, const glm::dquat& rotation) {
  const glm::dquat parent = model_rotation(pose, parent_of(pose.skeleton(), joint));
  set_local_rotation(pose, joint, glm::conjugate(parent) * rotation);
}

void set_local_rotation(Pose& pose, JointId joint, const glm::dquat& rotation) {
  Transform local = pose.local(joint);
  local.rotation = glm::quat{glm::normalize(rotation)};
  pose.set_local(joint, local);
}

void turn_joint(Pose& pose, JointId joint, const glm::dquat& turn) {
  set_model_rotation(pose, joint, turn * model_rotation(pose, joint));
}

void shift_joint(Pose& pose, JointId joint, const glm::dvec3& shift) {
  const std::optional<JointId> parent = pose.skeleton().parent(joint);
  Transform local = pose.local(joint);
  local.translation +=
      parent ? transform_vector(inverse(model_from_joint(pose, *parent)), shift) : glm::vec3{shift};
  pose.set_local(joint, local);
}

void shift_roots(Pose& pose, const glm::dvec3& shift) {
  for (const JointId root : children_of(pose.skeleton(), kNoJoint)) shift_joint(pose, root, shift);
}

glm::dvec3 own_axis(const Pose& pose, JointId joint, const glm::dvec3& direction) {
  const glm::dquat rotation = model_rotation(pose, joint);
  return rotation * nearest_axis(glm::conjugate(rotation) * direction);
}

bool is_same_turn(const Pose& a, const Pose& b, JointId joint) {
  constexpr float kSameTurn = 0.99999F;  // The cosine of half of half a degree.
  return std::abs(glm::dot(a.local(joint).rotation, b.local(joint).rotation)) >= kSameTurn;
}

}  // namespace tendon::importers::retargeting
