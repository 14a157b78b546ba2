#pragma once

/// @file
/// Sharing clips and poses between skeletons that have the same joints, more or less: two versions
/// of one character, or a body and its armour. For other names or proportions, see retarget.hpp.

#include "tendon/owned_clip.hpp"

namespace tendon {

/// A way in which two skeletons differ.
struct Mismatch {
  enum class Kind : std::uint8_t {
    kJointLeftOut,    ///< The target lacks this joint of the source, so its motion is lost.
    kJointAtRest,     ///< The source lacks this joint of the target, so nothing moves it.
    kOtherParent,     ///< Both have it, but a clip will move it relative to another joint.
    kChannelLeftOut,  ///< Its curves are lost, and so are the keys that it drives.
    kChannelAtRest,
    kOtherUpAxis,  ///< The name is empty. Clips will lie on their side.
  };

  Kind kind{};
  std::string_view name{};
};

/// Pairs the joints and channels of two skeletons by name, ignoring namespaces and case where the
/// whole name is not found. The bytes of both must outlive it.
class SkeletonMap {
 public:
  SkeletonMap(const Skeleton& source, const Skeleton& target,
              std::pmr::memory_resource* memory = std::pmr::get_default_resource());

  /// Everything that did not match. Empty if clips play just as they did.
  [[nodiscard]] std::span<const Mismatch> mismatches() const noexcept { return mismatches_; }
  /// The joint of the source that this joint of the target follows, if any.
  [[nodiscard]] std::optional<JointId> source_of(JointId target_joint) const noexcept;

  /// A clip of the source, laid out again for the target, where it samples as fast as the target's
  /// own. Nothing is compressed again, so paired joints get the rotations that they had. So it is
  /// for translations and scales, except that those the clip leaves at rest are the target's.
  [[nodiscard]] OwnedClip bind(
      const Clip& clip, std::pmr::memory_resource* memory = std::pmr::get_default_resource()) const;

  /// Gives the target's paired joints and channels their values in `source`, and leaves its own as
  /// they are. A joint that has another parent, such as the root of a head that has no body, gets
  /// the same place in model space. Does not allocate.
  void copy(const Pose& source, Pose& target) const noexcept;

 private:
  friend class ClipOverrides;
  [[nodiscard]] bool has_same_parent(JointId target_joint) const;

  Skeleton source_;
  Skeleton target_;
  /// For each joint and each channel of the target.
  std::pmr::vector<std::optional<JointId>> source_joints_;
  std::pmr::vector<std::optional<ChannelId>> source_channels_;
  std::pmr::vector<Mismatch> mismatches_;
};

}  // namespace tendon
