#pragma once

// Sampling a clip's curves, at a time that is already within the clip.

#include <algorithm>

#include "kernels/curves.hpp"

namespace tendon {

// Across the interval that closes an open loop, curves hold their last values.
inline void write_curves(const format::Clip& clip, double seconds, float* channels) {
  kernels::evaluate_curves(clip.curves.span(), std::min(static_cast<float>(seconds), clip.duration),
                           channels);
}

/// Channels that have no curve go to their values in `rest`, or in an additive clip to 0.
inline void write_channels(const format::Clip& clip, double seconds, const float* rest,
                           std::span<float> channels) {
  if (clip.additive != 0) {
    std::ranges::fill(channels, 0.0F);
  } else {
    std::copy_n(rest + channels_start(clip.key), channels.size(), channels.begin());
  }
  write_curves(clip, seconds, channels.data());
}

}  // namespace tendon
