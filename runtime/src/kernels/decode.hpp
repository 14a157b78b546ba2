#pragma once

#include "blob/format.hpp"
#include "tendon/math.hpp"

namespace tendon::kernels {

/// A time, as two frames of a clip and how far it is from the first to the second.
struct Frames {
  std::uint32_t first = 0;
  std::uint32_t second = 0;
  float amount = 0;
};

/// Whether rotations go from one frame to the other on the short arc. If not, their scalars mix.
inline bool takes_arcs(const format::Clip& clip, const Frames& frames) {
  if (frames.amount == 0) return false;
  if (clip.mixing == format::Mixing::kArcs || frames.second == 0) return true;
  return (clip.stream[frames.first / 8] >> frames.first % 8 & 1) != 0;
}

/// The part of a pose to write.
struct Destination {
  const float* rest;        ///< The skeleton's whole rest pose.
  std::size_t first_block;  ///< The block at `out`.
  std::size_t end_joint;    ///< Joints from here on may be left as they are.
  float* out;
};

/// One clip's part in a weighted average of clips that are offsets from the same rest pose. The
/// weights must add up to 1. Until the last clip is in, the pose's rotations are only a sum.
struct Share {
  float weight = 1;
  bool is_first = true;
  bool is_last = true;
};

void decode(const format::Clip& clip, const Frames& frames, const Destination& destination,
            Share share = {});

/// One joint as `decode` gives it, from a clip that is not decoded. `rest` is the whole rest pose.
Transform decode_joint(const format::Clip& clip, const Frames& frames, const float* rest,
                       std::size_t joint);

/// Writes one frame as a decoded clip keeps it, which takes `decoded_frame_size` floats.
void decode_frame(const format::Clip& clip, std::uint32_t frame, float* out);

}  // namespace tendon::kernels
