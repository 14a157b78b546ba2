#pragma once

#include "blob/format.hpp"

namespace tendon::kernels {

/// Two poses to read and one to write, which may be either of them.
struct Operands {
  const float* a;
  const float* b;
  float* out;
  std::size_t joints;  ///< The active ones.
  const format::SkeletonKey& key;
};

/// A weighted sum. Of a chain of sums, only the last needs to normalise the rotations.
void sum(const Operands& poses, float a_weight, float b_weight, bool normalise);
void overlay(const Operands& poses, float weight, std::span<const float> mask);
void add(const Operands& poses, float weight, std::span<const float> mask);

/// Makes each rotation of `out` into `a * out * b`: the same turn, seen from other axes.
void reframe(const Operands& poses);

// A gap is two arrays laid out like poses: what takes one pose to another, and its rate of change.
// Its rotations are stereographic projections, which can be scaled and summed like vectors.

/// A gap and its rate are held within this, and a save with more is refused. The largest numbers
/// that a clip may have, a microsecond apart, give 4e15.
inline constexpr float kLargestGap = 1e17F;

/// From `b` to `a`, into `now.out` and `earlier.out`.
void measure_gap(const Operands& now, const Operands& earlier, float per_second);
/// Moves `out` by what is left of the gap, `a`, and of its coasting for `seconds` at the rate `b`.
/// The fade is `done`, from 0 to 1, times each entry of `mask` if there is one.
void apply_gap(const Operands& gap, float done, std::span<const float> mask, float seconds);

}  // namespace tendon::kernels
