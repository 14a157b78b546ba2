#pragma once

#include "tendon/playback.hpp"
#include "tendon/pose.hpp"

namespace tendon {

/// Makes a joint of the target follow one of the source or, without one, keep its rest pose.
struct JointPair {
  JointId target = 0;
  std::optional<JointId> source{};
};

/// Plays poses of one skeleton on another, whose names, proportions, rest pose, units and axes may
/// all differ. Only construction allocates. Both skeletons' bytes must outlive it.
class Retargeter {
 public:
  /// Pairs joints by their humanoid role (Mixamo, CMU, Unreal and similar names) or else by equal
  /// names. `overrides` take precedence.
  Retargeter(const Skeleton& source, const Skeleton& target,
             std::span<const JointPair> overrides = {},
             std::pmr::memory_resource* memory = std::pmr::get_default_resource());

  /// Swaps left and right within one skeleton.
  static Retargeter mirror(const Skeleton& skeleton, std::span<const JointPair> overrides = {},
                           std::pmr::memory_resource* memory = std::pmr::get_default_resource());

  /// The joint that this one of the target follows, if any.
  [[nodiscard]] std::optional<JointId> source_of(JointId target) const noexcept;

  /// The two must be different poses. Channels are paired by name.
  void apply(const Pose& source, Pose& target) const noexcept;
  /// The same stride at the target's size.
  [[nodiscard]] RootMotion apply(const RootMotion& motion) const noexcept;
};

}  // namespace tendon
