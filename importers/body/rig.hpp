#pragma once

#include "body/figure.hpp"
#include "tendon/importers/scene.hpp"

namespace tendon::importers::retargeting {

using namespace retarget;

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

Stance stance_of(const Pose& pose);

/// From the top of the leg to the ankle, on average. The humanoid must have both legs.
double leg_length(const Stance& stance, const Humanoid& humanoid);

/// The point midway between a bone of the left side and the same of the right.
glm::dvec3 middle_of(const Stance& stance, const Humanoid& humanoid, Bone bone);

/// The head or, failing that, the chest.
JointId top_of_trunk(const Humanoid& humanoid);

/// Whether it has hips, two legs and a trunk.
bool is_biped(const Humanoid& humanoid);

/// The joint's rotation in model space; none for `kNoJoint`.
glm::dquat model_rotation(const Pose& pose, JointId joint);
void set_model_rotation(Pose& pose, JointId joint, const glm::dquat& rotation);

/// Moves the joint by so much in model space.
void shift_joint(Pose& pose, JointId joint, const glm::dvec3& shift);

/// Up to `most` times, spread evenly over the clip, its ends included.
std::vector<double> spread_times(const SceneClip& clip, std::size_t most);

}  // namespace tendon::importers::retargeting
