#pragma once

#include "body/figure.hpp"
#include "retarget/chains.hpp"
#include "retarget/pairs.hpp"

namespace tendon::importers::retargeting {

/// Plays the poses of one four-legged animal on another, whose legs may have other bones.
class QuadrupedRetargeter {
 public:
  /// Both figures must outlive it.
  QuadrupedRetargeter(const Figure& source, const Figure& target,
                      std::span<const JointPair> overrides);

  /// For each joint, the one of the source that it follows most.
  [[nodiscard]] const Pairs& pairs() const { return pairs_; }

  /// A vector of the source's model space, in the target's and at its size.
  [[nodiscard]] glm::dvec3 carry(const glm::dvec3& vector) const { return turn_ * vector * scale_; }

  /// The result stands on a ground at height 0.
  [[nodiscard]] Pose apply(const Pose& source) const;

 private:
  void link_parts();
  void link_leg(const Leg& source, const Leg& target);
  void link_the_rest(std::span<const JointPair> overrides);

  [[nodiscard]] glm::dquat turn_of(const ModelPose& source, JointId joint) const;
  [[nodiscard]] double height_ratio(bool fore) const;
  [[nodiscard]] double wanted_height(const ModelPose& source, bool fore) const;
  void place_trunk(const ModelPose& source, Pose& target) const;
  void place_leg(std::size_t index, const ModelPose& source, Pose& target) const;

  const Figure& source_;
  const Figure& target_;
  ModelPose source_reference_;
  ModelPose target_reference_;
  glm::dquat turn_;  // From the source's model space to the target's.
  double scale_;
  std::vector<ChainLink> links_;  // Parents first.
  Pairs pairs_;
};

}  // namespace tendon::importers::retargeting
