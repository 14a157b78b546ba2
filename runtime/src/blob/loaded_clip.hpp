#pragma once

// A clip that the runtime makes at load, for an `OwnedClip`, has the layout of a blob's and a few
// more arrays. It is never written to a file.

#include "blob/format.hpp"

namespace tendon::format {

/// Lies `Clip::loaded_extras` bytes after the clip's start.
struct LoadedExtras {
  /// If the clip is decoded: for each frame, the three rows of each group that is not all zeros.
  Array<float> frames;
  std::uint32_t frame_size;  // In floats.
  /// If the clip was made for another rest pose: the joints' rows that its scalars are offsets
  /// from.
  Array<float> base;
};

inline const LoadedExtras* extras_of(const Clip& clip) {
  if (clip.loaded_extras == 0) return nullptr;
  return reinterpret_cast<const LoadedExtras*>(
      reinterpret_cast<std::uintptr_t>(
          &clip) +  // NOLINT(performance-no-int-to-ptr): as in `Array`.
      clip.loaded_extras);
}

inline bool is_decoded(const Clip& clip) {
  return clip.loaded_extras != 0 && extras_of(clip)->frames.count != 0;
}

/// What the clip's scalars are offsets from, given the rest pose of the skeleton that it fits.
inline const float* base_of(const Clip& clip, const float* rest) {
  const LoadedExtras* extras = extras_of(clip);
  return extras != nullptr && extras->base.count != 0 ? extras->base.begin() : rest;
}

inline constexpr std::size_t kGroupFloats = 3 * kLanes;

/// The floats that the first `blocks` blocks take in a decoded frame.
inline std::size_t decoded_frame_size(const Clip& clip, std::size_t blocks) {
  std::size_t size = 0;
  for (const Block& block : clip.blocks.span().first(blocks)) {
    for (const ScalarRow row : kGroupRows)
      size += group_of(block, row).is_zero() ? 0 : kGroupFloats;
  }
  return size;
}

}  // namespace tendon::format
