#pragma once

#include "text/json.hpp"

namespace tendon::importers::description {

/// Reads times in one clip: a frame's number, seconds such as "0.5s", or "end".
class Clock {
 public:
  /// `entry` may set the frame rate.
  Clock(const SceneClip& clip, const Json& entry);

  [[nodiscard]] double seconds(const Json& time) const;
  /// Reads `[first, last]`.
  [[nodiscard]] std::array<double, 2> range(const Json& ends) const;

  [[nodiscard]] bool has_even_frames() const { return counts_frames_; }
  /// 0 unless the entry sets it.
  [[nodiscard]] double frames_per_second() const { return frames_per_second_; }

 private:
  [[nodiscard]] double from_frame(const Json& time) const;
  [[nodiscard]] double from_text(const Json& time) const;

  const SceneClip& clip_;
  bool counts_frames_;
  double frames_per_second_ = 0;
};

}  // namespace tendon::importers::description
