#pragma once

#include "blob/format.hpp"

namespace tendon::kernels {

/// A time, as two frames of a clip and how far it is from the first to the second.
struct Frames {
  std::uint32_t first = 0;
  std::uint32_t second = 0;
  float amount = 0;
};

/// Writes blocks [first_block, end_block) of the clip's pose, starting at `out`.
/// `rest` is the skeleton's whole rest pose.
void decode(const format::Clip& clip, Frames frames, const float* rest, std::size_t first_block,
            std::size_t end_block, float* out);

}  // namespace tendon::kernels
