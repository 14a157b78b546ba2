#pragma once

#include "compile/clip/corrections.hpp"

namespace tendon::importers {

using format::kLongestSegment;

/// One track within one segment, as `format::Range` describes it.
struct Line {
  std::uint8_t start = 0;
  std::uint8_t end = 0;
  std::uint8_t width_code = 0;
  std::array<std::uint32_t, kLongestSegment> residuals{};
};

/// The range that suits a track whose values are to be about `step` apart.
format::Range range_for(const Track& track, double step);

/// Encodes `values`, which are the first frames of a segment of `length`, and replaces them with
/// what the runtime will decode.
Line quantise(std::span<double> values, std::size_t length, const format::Range& range, int boost);

struct QuantisedWindow {
  int boost = 0;
  std::vector<Line> lines{};     ///< By track.
  std::vector<double> errors{};  ///< By joint and then frame.
  bool within_limits = true;
};

/// If `give_up`, stops at the first joint whose error is beyond a frame's limit.
QuantisedWindow quantise(const Tracks& tracks, const Window& window,
                         std::span<const format::Range> ranges, std::size_t length, int boost,
                         bool give_up);

}  // namespace tendon::importers
