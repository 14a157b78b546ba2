#pragma once

// Long stretches of a timeline without a key. One key left far from the others makes such a
// stretch, and would otherwise cost as much as a clip of that length.

#include "scene/curve.hpp"
#include "tendon/importers/import.hpp"

namespace tendon::importers {

/// No gap this short, in frames, is taken for a mistake.
inline constexpr double kShortestStrayGap = 5000;

/// A key, or an end of the range, that lies far from all the other keys.
struct StrayKey {
  std::optional<std::size_t> curve{};  ///< The one with the key. None for an end of the range.
  double frame = 0;
  FrameRange others{};

  /// The whole remark, with the remedy. `name` is that of the curve.
  [[nodiscard]] std::string explain(std::string_view name) const;
};

/// The inputs of the curves are frame numbers.
std::optional<StrayKey> find_stray_key(std::span<const SceneCurve* const> curves, FrameRange range);

/// Two of a motion's frames, by index, with many frames and no key between them.
struct KeyGap {
  std::size_t first = 0;
  std::size_t last = 0;
};

/// Promises that the motion is smooth wherever its frames, which are `frames`, are not keys. The
/// promise is kept inside `pose_at`, so it lapses when an edit replaces that function.
void declare_key_gaps(Motion& motion, std::span<const Knot> frames);

/// Renews the promise after an edit that changes every pose in one smooth way. `gaps` are those
/// that the motion had before it.
void declare_key_gaps(Motion& motion, std::span<const KeyGap> gaps);

/// The gaps that were declared, in order. None unless the motion is continuous.
std::vector<KeyGap> key_gaps(const Motion& motion);

/// The motion's `pose_at` as it was before any gaps were declared.
const decltype(Motion::pose_at)& poser_without_gaps(const Motion& motion);

/// The motion's frames, with only a sample of those in each gap.
std::vector<double> sparse_frames(const Motion& motion);

}  // namespace tendon::importers
