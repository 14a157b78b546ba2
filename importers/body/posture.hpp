#pragma once

#include "body/rig.hpp"

namespace tendon::importers::retargeting {

/// How a biped holds itself in one pose, measured in its own axes, whichever way it lies.
class Posture {
 public:
  /// Both must outlive it.
  Posture(const ModelPose& pose, const Humanoid& roles);

  /// From between the hips to the head.
  [[nodiscard]] const glm::dvec3& trunk() const { return trunk_; }

  /// Its legs are roughly in line with its trunk, and its toes point ahead.
  [[nodiscard]] bool stands() const;
  /// A pose that was made to be a reference is symmetrical. A frame of a motion hardly ever is.
  [[nodiscard]] bool is_symmetrical() const;
  /// Its trunk and its legs both lie along one axis of the model.
  [[nodiscard]] bool is_erect() const;

 private:
  [[nodiscard]] glm::dvec3 across(Bone bone) const;
  [[nodiscard]] glm::dvec3 bone(Side side, std::size_t from) const;

  const ModelPose& pose_;
  const Humanoid& roles_;
  glm::dvec3 trunk_;
  glm::dvec3 left_;
};

}  // namespace tendon::importers::retargeting
