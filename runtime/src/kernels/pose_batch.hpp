#pragma once

// The poses that a solver works on. Lanes are characters, and one alone fills every lane, so it
// gets the same bits as it would among others.

#include "blob/format.hpp"

namespace tendon::kernels {

/// A bit for each character of a batch, from the lowest.
using LaneSet = std::uint32_t;

/// One to `batch_size()` poses of one skeleton, at one level of detail.
struct PoseBatch {
  /// Joints are transposed this many at a time, when a solver first asks for one of them.
  static constexpr std::size_t kQuad = 4;
  static constexpr std::size_t kQuadFloats = kQuad * format::kPoseRows * format::kLanes;

  const format::Skeleton* skeleton;
  std::size_t active_joints;
  std::size_t size;
  /// For more than one pose: `kQuadFloats` for each quad of joints, and a byte for each, which must
  /// be zeroed whenever anything but a solver has written to the poses.
  float* transposed;
  std::uint8_t* quad_flags;
  std::array<float*, format::kLanes> poses;
};

inline PoseBatch alone(const format::Skeleton& skeleton, float* pose, std::size_t active_joints) {
  return {&skeleton, active_joints, 1, nullptr, nullptr, {pose}};
}

}  // namespace tendon::kernels
