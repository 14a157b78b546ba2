#pragma once

/// @file
/// Retargeting: playing the motion of one skeleton on another.

#include "tendon/playback.hpp"
#include "tendon/pose.hpp"

namespace tendon {

namespace retarget {
struct Pairs;
}

/// Makes a joint of the target follow one of the source or, without one, keep its rest pose.
struct JointPair {
  JointId target = 0;
  std::optional<JointId> source{};
};

/// Plays poses of one skeleton on another, whose names, proportions, rest pose, units and axes may
/// all differ. Only construction allocates. Both skeletons' bytes must outlive it.
class Retargeter {
 public:
  /// Pairs joints by their humanoid role, which their names or the figure's shape show, or else by
  /// name, as a `SkeletonMap` does. `overrides` take precedence. Both skeletons must be standing in
  /// their rest poses.
  Retargeter(const Skeleton& source, const Skeleton& target,
             std::span<const JointPair> overrides = {},
             std::pmr::memory_resource* memory = std::pmr::get_default_resource());
  /// The same for skeletons that are not: each *reference pose* shows its figure standing upright
  /// with flat feet, and takes the place of the rest pose. The arms may be anywhere.
  Retargeter(const Pose& source_reference, const Pose& target_reference,
             std::span<const JointPair> overrides = {},
             std::pmr::memory_resource* memory = std::pmr::get_default_resource());

  /// Swaps left and right within one skeleton.
  static Retargeter mirror(const Skeleton& skeleton, std::span<const JointPair> overrides = {},
                           std::pmr::memory_resource* memory = std::pmr::get_default_resource());
  /// The same about a reference pose, which should be symmetrical.
  static Retargeter mirror(const Pose& reference, std::span<const JointPair> overrides = {},
                           std::pmr::memory_resource* memory = std::pmr::get_default_resource());

  /// The joint that this one of the target follows, if any.
  [[nodiscard]] std::optional<JointId> source_of(JointId target) const noexcept;

  /// Writes the target skeleton's pose that matches `source`. The two must be different poses, and
  /// `source` not the sample of an additive clip. Channels are paired by name.
  void apply(const Pose& source, Pose& target) const noexcept;
  /// The same stride at the target's size.
  [[nodiscard]] RootMotion apply(const RootMotion& motion) const noexcept;

 private:
  friend detail::Access;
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
  /// Gives a joint a share of the driver's twist about a bone, less the share that its parent has
  /// given it. The axes are that bone's, in the spaces of the three joints.
  struct Twist {
    JointId joint;
    JointId driver;
    glm::vec3 driver_axis;
    glm::vec3 axis;
    glm::vec3 parent_axis;
    float share;
    float parent_share;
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

  Retargeter(const Pose& source, const Pose& target, const retarget::Pairs& pairs,
             std::pmr::memory_resource* memory);

  void turn_joints(const Pose& source, Pose& target) const noexcept;
  void slide_joints(const Pose& source, Pose& target) const noexcept;
  void twist_joints(Pose& target) const noexcept;
  void place_joints(const Pose& source, Pose& target) const noexcept;

  Pose source_;  // The two reference poses.
  Pose target_;
  Pose before_;  // A link's turn `q` becomes `before * q * after`.
  Pose after_;
  std::pmr::vector<Link> links_;  // By rising target, as are the slides.
  std::pmr::vector<Slide> slides_;
  std::pmr::vector<Twist> twists_;
  std::pmr::vector<std::array<ChannelId, 2>> channels_;  // Target, then source.
  std::pmr::vector<Pin> pins_;
  std::optional<Stride> stride_;
  glm::dmat3 target_from_source_{1};
  bool mirrors_;
};

}  // namespace tendon
