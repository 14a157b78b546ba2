#pragma once

/// @file
/// One state machine for many characters, each with clips of its own.

#include "tendon/animator.hpp"
#include "tendon/foot_lock.hpp"
#include "tendon/skeleton_map.hpp"

namespace tendon {

/// Which clips an animator plays for one kind of character. Any number of states may share it. They
/// keep none of its clips, so one can be swapped between frames, and then be unloaded.
class ClipOverrides {
 public:
  /// With another skeleton than the animator's, its masks and clips are bound to that by name, as a
  /// `SkeletonMap` would. Their translations and root motion are scaled to its size.
  explicit ClipOverrides(const Animator& animator, const Skeleton& skeleton = {},
                         std::pmr::memory_resource* memory = std::pmr::get_default_resource());
  ClipOverrides(const ClipOverrides&) = delete;
  ClipOverrides& operator=(const ClipOverrides&) = delete;

  /// The animator to make states from. This object must outlive them.
  [[nodiscard]] Animator animator() const& noexcept;
  [[nodiscard]] Animator animator() const&& = delete;

  /// Plays `clip` wherever the animator has the clip of this name, from the same phase on. An empty
  /// clip brings the animator's own back. False if no state plays such a clip. Does not allocate.
  [[nodiscard]] bool set(std::string_view name, const Clip& clip) noexcept;

 private:
  friend class Animator;
  friend class Definition;
  Animator animator_;
  Skeleton skeleton_;
  std::pmr::vector<OwnedClip> bound_clips_;
  std::pmr::vector<std::pmr::vector<float>> bound_masks_;
  std::pmr::vector<Clip> clips_;
  std::pmr::vector<FootLock> feet_;  // That motion matching locks.
  float size_ = 1;                   // Of the skeleton, beside the animator's.
};

}  // namespace tendon
