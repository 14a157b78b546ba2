#pragma once

// What a file says about its axes, its unit and its time.

#include "fbx/tree/tree.hpp"

namespace tendon::importers::fbx {

struct Clock {
  double frames_per_second = 30;
  double ticks_per_second = 46'186'158'000;

  /// The frame number of a time in the file. One that misses a whole frame only by an exporter's
  /// rounding is put on it.
  [[nodiscard]] double frame(std::int64_t ticks) const;
};

struct Settings {
  Clock clock{};
  UpAxis up = UpAxis::kY;
  glm::dquat to_usual_axes{1, 0, 0, 0};  ///< As in `SourceFacts`.
  double metres_per_unit = 0.01;
};

Settings read_settings(const Tree& tree);

}  // namespace tendon::importers::fbx
