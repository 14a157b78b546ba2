#pragma once

#include "body/body_space.hpp"
#include "tendon/importers/scene.hpp"

namespace tendon::importers::retargeting {

using namespace retarget;

/// Joints that follow one another along a part of the body.
using Chain = std::vector<JointId>;

/// A point in a joint's space.
struct JointPoint {
  JointId joint = 0;
  glm::vec3 offset{0};
};

/// A scene's joints, compiled alone so that the runtime can pose them.
class Rig {
 public:
  Rig(const Scene& scene, UpAxis up);
  Rig(const Rig&) = delete;
  Rig& operator=(const Rig&) = delete;

  [[nodiscard]] const Skeleton& skeleton() const { return skeleton_; }
  [[nodiscard]] std::span<const SceneJoint> joints() const { return joints_; }
  [[nodiscard]] JointId id_of(std::size_t joint) const { return ids_[joint]; }
  [[nodiscard]] glm::dvec3 up() const;

  [[nodiscard]] Pose pose_of(std::span<const Trs> local) const;
  [[nodiscard]] Pose pose_of(const SceneClip& clip, double seconds) const;
  void copy_out(const Pose& pose, std::span<Trs> local) const;

 private:
  std::vector<SceneJoint> joints_;
  std::vector<JointId> ids_;
  std::vector<std::byte> bytes_;
  Skeleton skeleton_;
};

ModelPose in_model_space(const Pose& pose);

JointPoint point_of(const ModelPose& pose, JointId joint, const glm::dvec3& in_model);
glm::dvec3 position_of(const ModelPose& pose, const JointPoint& point);
glm::dvec3 position_of(const Pose& pose, const JointPoint& point);

Chain children_of(const Skeleton& skeleton, JointId parent);
/// From below `top` down to `bottom`. Empty unless both are joints, and the second is below.
Chain chain_below(const Skeleton& skeleton, JointId top, JointId bottom);

/// False for sockets, and for joints that are named as controls or helpers.
bool may_be_bone(const Rig& rig, JointId joint);

/// From the top of the leg to the ankle, on average. The humanoid must have both legs.
double leg_length(const ModelPose& pose, const Humanoid& humanoid);

/// The point midway between a bone of the left side and the same of the right.
glm::dvec3 middle_of(const ModelPose& pose, const Humanoid& humanoid, Bone bone);

/// The head or, failing that, the chest.
JointId top_of_trunk(const Humanoid& humanoid);

/// Whether it has hips, two legs and a trunk.
bool is_biped(const Humanoid& humanoid);

/// 0 if either has no length.
double degrees_between(const glm::dvec3& a, const glm::dvec3& b);

}  // namespace tendon::importers::retargeting
