#pragma once

#include "body/humanoid.hpp"

namespace tendon::retarget {

inline const glm::dvec3 kLeftward{1, 0, 0};
inline const glm::dvec3 kUpward{0, 1, 0};
inline const glm::dvec3 kForward{0, 0, 1};
inline const glm::dquat kNoTurn{1, 0, 0, 0};

/// How high an adult's ankle is above the ground, for a figure that does not show it.
inline constexpr double kUsualAnkleInLegs = 0.09;

/// A figure's reference pose in *body space*, whose axes are those above whatever the model's are.
class BodySpace {
 public:
  /// The pose must outlive it.
  BodySpace(const ModelPose& pose, const Humanoid& humanoid);

  /// How body space lies in the model space of clips.
  [[nodiscard]] const glm::dquat& model_from_body() const { return model_from_body_; }

  /// The turn that stands the reference pose upright in model space, if it is lying down.
  [[nodiscard]] glm::dquat upright_from_rest() const { return model_from_body_ * body_from_rest_; }

  [[nodiscard]] glm::dvec3 position(JointId joint) const;
  [[nodiscard]] glm::dvec3 position_of_role(std::size_t role) const;
  [[nodiscard]] glm::dquat rotation(JointId joint) const;
  /// The joint's axes with their scale; for `kNoJoint`, those of model space.
  [[nodiscard]] glm::dmat3 axes(JointId joint) const;

  /// From the top of the leg to the ankle. 0 unless both legs are known; what follows needs them.
  [[nodiscard]] double leg_length() const { return leg_length_; }
  /// In the space of the hips, the point midway between the tops of the legs.
  [[nodiscard]] glm::vec3 between_legs() const;
  /// Above the ground, when the foot is flat on it.
  [[nodiscard]] double ankle_height() const;
  /// The turn that takes a flat foot to this one's reference pose.
  [[nodiscard]] glm::dquat foot_roll(Side side) const;
  /// False for the zero pose of a capture, which hangs from hips that are at the origin.
  [[nodiscard]] bool stands_on_ground() const;

 private:
  [[nodiscard]] glm::dvec3 find_leftward(const Skeleton& skeleton) const;
  [[nodiscard]] glm::dvec3 middle_of(Bone bone) const;
  [[nodiscard]] double measure_legs() const;

  const ModelPose& pose_;
  Humanoid humanoid_;
  glm::dquat model_from_body_ = kNoTurn;
  glm::dquat body_from_rest_ = kNoTurn;  // Its inverse, unless the figure is lying down.
  double leg_length_ = 0;
};

}  // namespace tendon::retarget
