#pragma once

// Reading what only some clips have.

#include "blob/format.hpp"

namespace tendon::format {

inline const ClipExtras* extras_of(const Clip& clip) {
  if (clip.extras == 0) return nullptr;
  const std::uintptr_t address = reinterpret_cast<std::uintptr_t>(&clip) + clip.extras;
  // NOLINTNEXTLINE(performance-no-int-to-ptr): as in `Array`.
  return reinterpret_cast<const ClipExtras*>(address);
}

inline EventDetail detail_of_event(const Clip& clip, std::size_t index) {
  const ClipExtras* extras = extras_of(clip);
  return extras != nullptr && extras->event_details.count != 0 ? extras->event_details[index]
                                                               : EventDetail{};
}

inline bool is_decoded(const Clip& clip) {
  return clip.extras != 0 && extras_of(clip)->frames.count != 0;
}

/// What the clip's scalars are offsets from, given the rest pose of the skeleton that it fits.
inline const float* base_of(const Clip& clip, const float* rest) {
  const ClipExtras* extras = extras_of(clip);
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
