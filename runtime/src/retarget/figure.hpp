#pragma once

#include "retarget/humanoid.hpp"

namespace tendon::retarget {

inline const glm::dvec3 kLeftward{1, 0, 0};
inline const glm::dvec3 kUpward{0, 1, 0};
inline const glm::dvec3 kForward{0, 0, 1};
inline const glm::dquat kNoTurn{1, 0, 0, 0};

/// A skeleton's rest pose in *body space*, whose axes are those above whatever the model's are.
class Figure {
 public:
  Figure(const Skeleton& skeleton, const Humanoid& humanoid, Memory memory);

  /// How body space lies in the model space of clips.
  [[nodiscard]] const glm::dquat& model_from_body() const { return model_from_body_; }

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
  /// The turn that takes a flat foot to this one's rest pose.
  [[nodiscard]] glm::dquat foot_roll(Side side) const;

 private:
  [[nodiscard]] glm::dvec3 find_leftward(const Skeleton& skeleton) const;
  [[nodiscard]] glm::dvec3 middle_of(Bone bone) const;
  [[nodiscard]] double measure_legs() const;
  [[nodiscard]] bool has_both(Bone bone) const;
  [[nodiscard]] bool stands_on_ground() const;

  Humanoid humanoid_;
  std::pmr::vector<Matrix3x4> matrices_;  // In model space, as are the rotations.
  std::pmr::vector<glm::dquat> rotations_;
  glm::dquat model_from_body_ = kNoTurn;
  glm::dquat body_from_rest_ = kNoTurn;  // Its inverse, unless the rest pose is lying down.
  double leg_length_ = 0;
};

}  // namespace tendon::retarget
