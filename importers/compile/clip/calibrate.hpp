#pragma once

#include "compile/clip/quantise.hpp"

namespace tendon::importers {

/// The choices that hold for a whole clip.
struct Calibration {
  std::vector<double> weights{};        ///< By joint, for `prepare_window`.
  std::vector<format::Range> ranges{};  ///< By track.
  std::size_t segment_length = 2;
};

/// Shares the error out among the tracks, by trial on a sample of the frames.
Calibration calibrate(const Tracks& tracks);

}  // namespace tendon::importers
