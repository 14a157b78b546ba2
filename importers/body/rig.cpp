#include "body/rig.hpp"

#include "base/axes.hpp"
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

Stance stance_of(const Pose& pose) { return {pose, std::pmr::get_default_resource()}; }

double leg_length(const Stance& stance, const Humanoid& humanoid) {
  return Figure{stance, humanoid}.leg_length();
}

glm::dvec3 middle_of(const Stance& stance, const Humanoid& humanoid, Bone bone) {
  return (stance.at(humanoid.at(kLeft, bone)) + stance.at(humanoid.at(kRight, bone))) / 2.0;
}

JointId top_of_trunk(const Humanoid& humanoid) {
  return humanoid.joints[humanoid.has(kHead) ? kHead : kChest];
}

bool is_biped(const Humanoid& humanoid) {
  return humanoid.has(kHips) && humanoid.has_limbs(kThigh) && top_of_trunk(humanoid) != kNoJoint;
}

glm::dquat model_rotation(const Pose& pose, JointId joint) {
  glm::dquat rotation = kNoTurn;
  for (; joint != kNoJoint; joint = parent_of(pose.skeleton(), joint)) {
    rotation = glm::dquat{pose.local(joint).rotation} * rotation;
  }
  return glm::normalize(rotation);
}

void set_model_rotation(Pose& pose, JointId joint, const glm::dquat& rotation) {
  const glm::dquat parent = model_rotation(pose, parent_of(pose.skeleton(), joint));
  Transform local = pose.local(joint);
  local.rotation = glm::quat{glm::normalize(glm::conjugate(parent) * rotation)};
  pose.set_local(joint, local);
}

void shift_joint(Pose& pose, JointId joint, const glm::dvec3& shift) {
  const std::optional<JointId> parent = pose.skeleton().parent(joint);
  Transform local = pose.local(joint);
  local.translation +=
      parent ? transform_vector(inverse(model_from_joint(pose, *parent)), shift) : glm::vec3{shift};
  pose.set_local(joint, local);
}

std::vector<double> spread_times(const SceneClip& clip, std::size_t most) {
  const double duration = clip.motion.frames.back();
  std::vector<double> times{0};
  for (std::size_t i = 1; i < most && duration > 0; ++i) {
    times.push_back(duration * (static_cast<double>(i) / static_cast<double>(most - 1)));
  }
  return times;
}

}  // namespace tendon::importers::retargeting
