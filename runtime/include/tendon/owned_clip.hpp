#pragma once

/// @file
/// Clips that are made at load from a blob's, in memory of the game's own.

#include "tendon/clip.hpp"
#include "tendon/pose.hpp"

namespace tendon {

/// A clip that holds its own bytes, so the blob that it came from may be unloaded. It can be moved,
/// and its `clip()` stays valid when it is.
class OwnedClip {
 public:
  /// Holds no clip.
  OwnedClip() = default;
  OwnedClip(OwnedClip&& other) noexcept;
  OwnedClip& operator=(OwnedClip&& other) noexcept;
  ~OwnedClip();

  /// Goes wherever a clip does, for as long as this object lives. Its `size_in_bytes` is the memory
  /// that is held.
  [[nodiscard]] Clip clip() const& noexcept { return clip_; }
  /// A temporary's bytes would be gone before the clip could be used.
  [[nodiscard]] Clip clip() const&& = delete;

 private:
  friend detail::Access;
  OwnedClip(std::size_t size, std::pmr::memory_resource* memory);

  Clip clip_;
  std::pmr::memory_resource* memory_ = nullptr;
};

/// Unpacks every frame once, so that sampling need not. It gives the same poses, to rounding, and
/// takes 5 to 19 times the memory: use it for the few short loops that a crowd plays. A clip whose
/// frames would take more than 2 GiB is only copied.
OwnedClip decode(const Clip& clip,
                 std::pmr::memory_resource* memory = std::pmr::get_default_resource());

}  // namespace tendon
