#pragma once

/// @file
/// Retargeting: playing the motion of one skeleton on another.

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

  /// Writes the target skeleton's pose that matches `source`. The two must be different poses, and
  /// `source` not the sample of an additive clip. Channels are paired by name.
  void apply(const Pose& source, Pose& target) const noexcept;
  /// The same stride at the target's size.
  [[nodiscard]] RootMotion apply(const RootMotion& motion) const noexcept;

 private:
  class Planner;

  /// A paired joint takes the turn of `source` relative to `source_above`.
  struct Link {
    JointId target;
    JointId source;
    JointId source_above;
  };
  /// A joint that also takes its source's changes of translation and scale.
  struct Slide {
    JointId target;
    JointId source;
    glm::dmat3 translation;
    glm::dmat3 scale;
  };
  /// A point in a joint's space.
  struct Point {
    JointId joint;
    glm::vec3 offset;
  };
  /// Keeps the point between the target's legs over the source's, at the height that they need.
  struct Stride {
    Point source;
    Point target;
    glm::dvec3 lift;
  };
  /// Holds a hand or a foot at the end of a limb that is not its ancestor.
  struct Pin {
    JointId joint;
    Point end;
  };

  Retargeter(const Skeleton& source, const Skeleton& target, std::span<const JointPair> overrides,
             bool mirrors, std::pmr::memory_resource* memory);

  void turn_joints(const Pose& source, Pose& target) const noexcept;
  void slide_joints(const Pose& source, Pose& target) const noexcept;
  void place_joints(const Pose& source, Pose& target) const noexcept;

  Skeleton source_;
  Pose before_;  // A link's turn `q` becomes `before * q * after`.
  Pose after_;
  std::pmr::vector<Link> links_;  // By rising target, as are the slides.
  std::pmr::vector<Slide> slides_;
  std::pmr::vector<std::array<ChannelId, 2>> channels_;  // Target, then source.
  std::pmr::vector<Pin> pins_;
  std::optional<Stride> stride_;
  glm::dmat3 target_from_source_{1};
  bool mirrors_;
};

}  // namespace tendon
