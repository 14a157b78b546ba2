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
  Affine probe{};
  Scalars coupling{};
  double cost = 0;  ///< Of missing the target by 1, as a weighted squared distance.
};

/// One joint in one frame.
struct WindowJoint {
  Affine source{};  ///< Its model matrix.
  Scalars held{};
  Affine held_rotation{};

  [[nodiscard]] Affine held_local(const RigJoint& joint) const {
    return to_affine(joint, held, held_rotation);
  }
};

/// A run of frames, made ready to be quantised any number of times.
struct Window {
  std::size_t first_frame = 0;
  std::size_t frame_count = 0;
  std::vector<WindowJoint> joints{};      ///< By joint and then frame.
  std::vector<Correction> corrections{};  ///< By track and then frame.

  /// Fills in all but the corrections.
  void set_frames(const Tracks& tracks, std::size_t first, std::size_t count);
  /// Finds the corrections. `weights` says how much each joint's own error matters.
  void solve(const Tracks& tracks, std::span<const double> weights);
};

}  // namespace tendon::importers
