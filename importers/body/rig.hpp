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

/// The joint's rotation in model space; none for `kNoJoint`.
glm::dquat model_rotation(const Pose& pose, JointId joint);
void set_model_rotation(Pose& pose, JointId joint, const glm::dquat& rotation);

void set_local_rotation(Pose& pose, JointId joint, const glm::dquat& rotation);
/// Turns the joint, and all below it, about the model's axes.
void turn_joint(Pose& pose, JointId joint, const glm::dquat& turn);

/// Moves the joint by so much in model space.
void shift_joint(Pose& pose, JointId joint, const glm::dvec3& shift);
void shift_roots(Pose& pose, const glm::dvec3& shift);

/// Of the joint's own axes, the one that is nearest to a direction.
glm::dvec3 own_axis(const Pose& pose, JointId joint, const glm::dvec3& direction);

/// Whether the joint's local rotation is the same in both poses, to half a degree.
bool is_same_turn(const Pose& a, const Pose& b, JointId joint);

/// 0 if either has no length.
double degrees_between(const glm::dvec3& a, const glm::dvec3& b);

/// The value that this share of them lie below. There must be at least one.
double quantile(std::vector<double> values, double share);

/// Up to `most` times, spread evenly over the clip, its ends included.
std::vector<double> spread_times(const SceneClip& clip, std::size_t most);

}  // namespace tendon::importers::retargeting
