#pragma once

#include "retarget/attached_parts.hpp"
#include "retarget/quadruped_retargeter.hpp"

namespace tendon::importers::retargeting {

/// How the poses of one figure become those of another. From a figure to itself, it is a mirror.
class RetargetPlan {
 public:
  /// `still` marks the source's joints that nothing should follow. It may be empty.
  RetargetPlan(Figure from, Figure to, const Scene& target_scene, std::vector<JointPair> given,
               std::vector<bool> still = {});
  RetargetPlan(const RetargetPlan&) = delete;
  RetargetPlan& operator=(const RetargetPlan&) = delete;

  /// A point or a direction of the source's model space, in the target's and at its size.
  [[nodiscard]] glm::dvec3 carry(const glm::dvec3& vector) const;
  /// The same for a point, taken from the source's ground to the target's.
  [[nodiscard]] glm::dvec3 carry_point(const glm::dvec3& point) const;

  /// The target's body, before its feet are planted.
  [[nodiscard]] Pose retarget(const Pose& pose) const;
  /// Brings along whatever goes with the body but does not hang from it.
  void finish(Pose& pose) const;

  /// Whether the target's joint in this role follows the source's.
  [[nodiscard]] bool is_paired(std::size_t role) const;
  /// Whether the figures are of one kind, and each leg of the target follows the source's.
  [[nodiscard]] bool pairs_legs() const;
  [[nodiscard]] bool pairs_quadrupeds() const { return quadrupeds_.has_value(); }

  const Figure source;
  const Figure target;
  const std::vector<JointPair> overrides;
  Pairs pairs;
  AttachedParts attachments;

 private:
  void pair_skin_spine();
  void pair_mirrored_quadruped();

  [[nodiscard]] bool is_still(JointId joint) const {
    return joint < still_.size() && still_[joint];
  }

  std::vector<bool> still_;
  // There is one or the other.
  std::optional<Retargeter> retargeter_;
  std::optional<QuadrupedRetargeter> quadrupeds_;
  std::optional<JointPoint> skin_spine_start_;  // In the space of the hips.
};

}  // namespace tendon::importers::retargeting
