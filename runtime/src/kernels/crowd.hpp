#pragma once

#include "blob/format.hpp"

namespace tendon::kernels {

/// Characters whose palettes are built together. A batch that is not full repeats one of them.
struct Batch {
  std::array<const float*, format::kLanes> poses;
  std::array<const Matrix3x4*, format::kLanes> roots;
  std::array<Matrix3x4*, format::kLanes> palettes;
};

/// How many characters fill a batch on this CPU: 4, 8 or 16.
std::size_t batch_size();

/// The floats that `palettes` needs for each register that the skeleton uses.
inline constexpr std::size_t kBatchRegisterFloats = 12 * format::kLanes;

/// Writes the very bits that `palette` would for each character. `registers` is aligned to 64.
void palettes(const format::Skeleton& skeleton, const Batch& batch, std::size_t joint_count,
              const format::Skin& skin, float* registers);

}  // namespace tendon::kernels
