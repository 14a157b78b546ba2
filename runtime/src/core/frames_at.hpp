#pragma once

// Which two of a clip's frames a time lies between.

#include <algorithm>

#include "kernels/decode.hpp"

namespace tendon {

// A float can seldom hold a frame's time exactly. One that is within this relative distance of it
// means that frame, which keeps steps on their frames and long clips within their error bound.
inline constexpr double kTimeRounding = 0x1p-23;

inline kernels::Frames even_frames(const format::Clip& clip, double seconds) {
  const double position = seconds * clip.frames_per_second;
  const double slack = position * kTimeRounding;
  const double last = clip.frame_count - 1;
  const auto first = static_cast<std::uint32_t>(std::min(position + slack, last));
  const double amount = std::min(position, last) - first;
  if (amount <= slack) return {first, first, 0};
  return {first, first + 1, static_cast<float>(amount)};
}

inline kernels::Frames listed_frames(const format::Clip& clip, double seconds) {
  const double slack = seconds * kTimeRounding;
  const float* after = std::upper_bound(clip.times.begin(), clip.times.end(), seconds + slack);
  const auto first = static_cast<std::uint32_t>(after - clip.times.begin() - 1);
  if (after == clip.times.end() || seconds - slack <= after[-1]) return {first, first, 0};
  return {first, first + 1,
          static_cast<float>((seconds - after[-1]) / (double{*after} - after[-1]))};
}

inline kernels::Frames frames_at(const format::Clip& clip, double seconds) {
  if (seconds > clip.duration) {
    const double amount = std::min((seconds - clip.duration) * clip.frames_per_second, 1.0);
    return {clip.frame_count - 1, 0, static_cast<float>(amount)};
  }
  return clip.times.count == 0 ? even_frames(clip, seconds) : listed_frames(clip, seconds);
}

}  // namespace tendon
