#pragma once

// How elapsed time maps onto a clip.

#include <algorithm>
#include <cmath>

#include "blob/format.hpp"

namespace tendon {

/// The time that one pass through the clip takes. Ping-pong alternates the direction of its passes.
inline double lap_seconds(const format::Clip& clip, Wrap wrap) {
  const bool closes = wrap == Wrap::kLoopOpen && clip.frame_count > 1;
  return closes ? static_cast<float>(clip.duration + 1 / clip.frames_per_second) : clip.duration;
}

inline bool repeats(const format::Clip& clip, Wrap wrap) {
  return (wrap == Wrap::kLoop || wrap == Wrap::kLoopOpen) && clip.duration > 0;
}

/// An elapsed time as a number of whole laps and a time in the clip.
struct Lap {
  double index = 0;
  double seconds = 0;
};

inline bool runs_backward(double lap_index, Wrap wrap) {
  return wrap == Wrap::kPingPong && std::floor(lap_index / 2) * 2 != lap_index;
}

/// Written so that a NaN gives 0.
inline double clamp_time(double seconds, double end) {
  return seconds > 0 ? std::min(seconds, end) : 0;
}

inline Lap find_lap(const format::Clip& clip, double elapsed, Wrap wrap) {
  const double length = lap_seconds(clip, wrap);
  if (wrap == Wrap::kClamp || length == 0) return {0, clamp_time(elapsed, length)};
  if (elapsed >= 0 && elapsed < length) return {0, elapsed};
  const double index = std::floor(elapsed / length);
  const double seconds = clamp_time(elapsed - index * length, length);
  return {index, runs_backward(index, wrap) ? length - seconds : seconds};
}

/// How to sample a time that is already within its lap, and that rounding may have put on its end.
inline Wrap wrap_within_lap(Wrap wrap) { return wrap == Wrap::kLoopOpen ? wrap : Wrap::kClamp; }

}  // namespace tendon
