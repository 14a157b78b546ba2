#pragma once

#include <tuple>

#include "compile/clip/tracks.hpp"

namespace tendon::importers {

/// A clip's joint motion, in the parts that `format::Clip` holds.
struct Encoded {
  std::size_t segment_length = 2;
  format::Mixing mixing = format::Mixing::kArcs;
  std::vector<format::Block> blocks{};
  std::vector<format::Range> ranges{};
  std::vector<float> constants{};
  std::vector<format::Segment> segments{};
  std::vector<std::uint8_t> stream{};
  double error = 0;  ///< In exact arithmetic, interpolation included.

  static auto members(auto& self) {
    auto& [a, b, c, d, e, f, g, h] = self;
    return std::tie(a, b, c, d, e, f, g, h);
  }
};

/// Nothing if the format's finest steps do not meet the tolerance.
std::optional<Encoded> encode(const Tracks& tracks,
                              const std::function<void(double done)>& progress);

}  // namespace tendon::importers
