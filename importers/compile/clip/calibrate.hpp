#pragma once

#include "compile/clip/window_quantiser.hpp"

namespace tendon::importers {

/// The choices that hold for a whole clip.
struct Calibration {
  std::vector<double> weights{};        ///< By joint, for `Window::solve`.
  std::vector<format::Range> ranges{};  ///< By track.
  std::size_t segment_length = 2;
  /// The segments that it was tried on, in order, solved for these weights. A short clip has all.
  std::vector<Window> windows{};
};

/// Shares the error out among the tracks, by trial on a sample of the frames.
Calibration calibrate(const Tracks& tracks);

}  // namespace tendon::importers
