#pragma once

// The encoder quantises joints from the root down, and lets each one make up for the error that it
// inherits. For one joint in one frame that is a small least-squares problem: choose its animated
// scalars so that the points it carries are as near as can be to where the source has them.

#include "compile/clip/tracks.hpp"

namespace tendon::importers {

/// One track's part of the solution. A joint's tracks are settled from its last to its first:
///   target = source - <miss, probe> - sum of coupling[k] * (chosen - source) of each later track k
/// where `miss` is the error of the joint's model matrix with all of them at the source's values.
struct Correction {
  Affine probe{0};
  Scalars coupling{};
  double cost = 0;  ///< Of missing the target by 1, as a weighted squared distance.
};

/// A run of frames, made ready to be quantised any number of times.
struct Window {
  std::size_t first_frame = 0;
  std::size_t frame_count = 0;
  std::vector<Affine> source{};           ///< Model matrices, by frame and then joint.
  std::vector<Scalars> held{};            ///< Likewise.
  std::vector<Affine> held_locals{};      ///< Likewise.
  std::vector<Correction> corrections{};  ///< By frame and then track.
};

inline double inner_product(const Affine& a, const Affine& b) {
  const glm::dvec3 sum = a[0] * b[0] + a[1] * b[1] + a[2] * b[2] + a[3] * b[3];
  return sum.x + sum.y + sum.z;
}

/// `weights` says how much each joint's own error matters.
Window prepare_window(const Tracks& tracks, std::span<const double> weights,
                      std::size_t first_frame, std::size_t frame_count);

}  // namespace tendon::importers
