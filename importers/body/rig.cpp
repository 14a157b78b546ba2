#include "body/rig.hpp"

#include <algorithm>

#include "base/axes.hpp"
#include "body/by_name.hpp"
#include "scene/transform.hpp"
#include "tendon/importers/compile.hpp"
#include "tendon/palette.hpp"

namespace tendon::importers::retargeting {

Rig::Rig(const Scene& scene, UpAxis up) : joints_{scene.joints}, ids_(joints_.size()) {
  Report unused;
  bytes_ = compile({.source = scene.source, .up = up, .joints = joints_}, {}, unused);
  skeleton_ = Asset::open(bytes_)->skeleton();
  for (JointId id = 0; id < ids_.size(); ++id) ids_[skeleton_.source_index(id)] = id;
}

glm::dvec3 Rig::up() const { return up_vector(skeleton_.up()); }

Pose Rig::pose_of(std::span<const Trs> local) const {
  Pose pose{skeleton_};
  for (std::size_t joint = 0; joint < local.size(); ++joint) {
    const auto& [translation, rotation, scale] = local[joint];
    pose.set_local(ids_[joint], {translation, glm::quat{glm::normalize(rotation)}, scale});
  }
  return pose;
}

Pose Rig::pose_of(const SceneClip& clip, double seconds) const {
  return pose_of(local_pose(joints_, clip, seconds));
}

void Rig::copy_out(const Pose& pose, std::span<Trs> local) const {
  for (std::size_t joint = 0; joint < local.size(); ++joint) {
    const auto [translation, rotation, scale] = pose.local(ids_[joint]);
    local[joint] = {translation, glm::normalize(glm::dquat{rotation}), scale};
  }
}

ModelPose in_model_space(const Pose& pose) { return {pose, std::pmr::get_default_resource()}; }

JointPoint point_of(const ModelPose& pose, JointId joint, const glm::dvec3& in_model) {
  return {joint, transform_point(inverse(pose.matrix(joint)), in_model)};
}

glm::dvec3 position_of(const ModelPose& pose, const JointPoint& point) {
  return transform_point(pose.matrix(point.joint), point.offset);
}

glm::dvec3 position_of(const Pose& pose, const JointPoint& point) {
  return transform_point(model_from_joint(pose, point.joint), point.offset);
}

Chain children_of(const Skeleton& skeleton, JointId parent) {
  Chain children;
  for (JointId joint = 0; joint < skeleton.joint_count(); ++joint) {
    if (parent_of(skeleton, joint) == parent) children.push_back(joint);
  }
  return children;
}

Chain chain_below(const Skeleton& skeleton, JointId top, JointId bottom) {
  const auto chain = chain_between(skeleton, top, bottom, std::pmr::get_default_resource());
  return {chain.begin(), chain.end()};
}

bool may_be_bone(const Rig& rig, JointId joint) {
  const SceneJoint& own = rig.joints()[rig.skeleton().source_index(joint)];
  return !own.is_socket && !is_helper_name(own.name, std::pmr::get_default_resource());
}

double leg_length(const ModelPose& pose, const Humanoid& humanoid) {
  return BodySpace{pose, humanoid}.leg_length();
}

glm::dvec3 middle_of(const ModelPose& pose, const Humanoid& humanoid, Bone bone) {
  return (pose.at(humanoid.at(kLeft, bone)) + pose.at(humanoid.at(kRight, bone))) / 2.0;
}

JointId top_of_trunk(const Humanoid& humanoid) {
  return humanoid.joints[humanoid.has(kHead) ? kHead : kChest];
}

bool is_biped(const Humanoid& humanoid) {
  return humanoid.has(kHips) && humanoid.has_limbs(kThigh) && top_of_trunk(humanoid) != kNoJoint;
}

double degrees_between(const glm::dvec3& a, const glm::dvec3& b) {
  return glm::degrees(std::atan2(glm::length(glm::cross(a, b)), glm::dot(a, b)));
}

}  // namespace tendon::importers::retargeting
