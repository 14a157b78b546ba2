#pragma once

#include "blob/motion_format.hpp"
#include "compile/section.hpp"

namespace tendon::importers {

/// Sorts the frames so that like ones are together, and writes them with the tree of boxes around
/// them. `features` has `2 * section.pair_count` bytes for each frame of the ranges.
void write_motion_tree(std::span<const std::uint8_t> features,
                       std::span<const format::MotionRange> ranges, format::MotionDatabase& section,
                       SectionWriter& out);

}  // namespace tendon::importers
