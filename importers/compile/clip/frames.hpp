#pragma once

#include "compile/clip/source.hpp"

namespace tendon::importers {

/// Between two frames, a continuous source is compared with the blob at these fractions of the way.
inline constexpr std::array kProbes{0.22, 0.5, 0.78};

struct Frame {
  float seconds = 0;            ///< As the blob has it.
  double source_seconds = 0;    ///< Where the source was evaluated.
  double mixing_error = 0;      ///< What interpolating to either neighbour adds.
  bool leads_smoothly = false;  ///< Whether the interval to the next frame is bounded too.
  bool leads_by_arcs = true;    ///< Whether rotations must take the short arc to the next frame.
};

/// The frames that the blob stores.
struct Frames {
  std::vector<Frame> list{};
  bool evenly_spaced = true;
  std::size_t joint_count = 0;
  /// Frame by frame, then joint by joint. Floats, since long clips are large.
  std::vector<std::array<float, format::kScalarRows>> values{};
  /// What the runtime's float arithmetic may add to any error.
  double rounding_error = 0;

  [[nodiscard]] Scalars scalars(std::size_t frame, std::size_t joint) const {
    const auto& stored = values[frame * joint_count + joint];
    const auto& [a, b, c, d, e, f, g, h, i] = stored;
    return {a, b, c, d, e, f, g, h, i};
  }
};

/// The source's own frames, two for each step, and more wherever interpolating a continuous source
/// would miss it by more than `mixing_budget`. Long gaps between keys keep only the frames that
/// they need. Throws, nearly always at once, if there would be too many.
Frames choose_frames(const ClipSource& source, double mixing_budget);

}  // namespace tendon::importers
