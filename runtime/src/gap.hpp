#pragma once

// Inertialization over memory that the caller keeps: `Inertializer`'s, or an animator's state.

#include "blob/format.hpp"
#include "tendon/inertializer.hpp"

namespace tendon {

/// In floats.
constexpr std::size_t gap_size(const format::SkeletonKey& key) { return 2 * pose_size(key); }

/// Fills `gap` with what takes `to` back to `from`, and how fast that is changing.
void measure_gap(const MovingPose& from, const MovingPose& to, float interval, float* gap) noexcept;

/// Adds what is left of the gap, `elapsed` seconds into a fade.
void apply_gap(const float* gap, float elapsed, float duration, Pose& pose) noexcept;

}  // namespace tendon
