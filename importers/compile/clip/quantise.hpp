#pragma once

#include "compile/clip/tracks.hpp"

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
void quantise(std::span<double> values, std::size_t length, const format::Range& range, int boost,
              Line& line);

}  // namespace tendon::importers
