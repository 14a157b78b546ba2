#pragma once

#include "compile/clip/frames.hpp"

namespace tendon::importers {

/// One animated scalar.
struct Track {
  std::size_t joint = 0;
  std::size_t row = 0;
  double min = 0;
  double max = 0;
};

/// What is to be encoded: the frames, how much error each may have, and which scalars move.
struct Tracks {
  const Rig& rig;
  const Frames& frames;
  double tolerance;
  std::vector<Scalars> constants{};           ///< For each joint. Those that are 0 cost nothing.
  std::vector<Track> animated{};              ///< By joint.
  std::vector<std::size_t> first_animated{};  ///< Of each joint, and then their number.

  [[nodiscard]] double limit(std::size_t frame) const {
    return tolerance - frames.list[frame].mixing_error;
  }
  [[nodiscard]] std::span<const Track> of_joint(std::size_t joint) const {
    return {animated.data() + first_animated[joint], animated.data() + first_animated[joint + 1]};
  }
  /// The source's values, but for the scalars that are held constant.
  [[nodiscard]] Scalars held(std::size_t frame, std::size_t joint) const {
    const auto& source = frames.values[frame * frames.joint_count + joint];
    Scalars values = constants[joint];
    for (const Track& track : of_joint(joint)) values[track.row] = source[track.row];
    return values;
  }
  [[nodiscard]] std::vector<Affine> source_model(std::size_t frame) const;
};

/// Holds still as many scalars as leaves enough of the tolerance to quantise the others.
Tracks find_tracks(const Rig& rig, const Frames& frames, double tolerance);

}  // namespace tendon::importers
