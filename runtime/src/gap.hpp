#pragma once

// Inertialization over memory that the caller keeps: `Inertializer`'s, or an animator's state.

#include "blob/format.hpp"
#include "tendon/inertializer.hpp"

namespace tendon {

/// In floats.
constexpr std::size_t gap_size(const format::SkeletonKey& key) { return 2 * pose_size(key); }

/// Fills `gap` with what takes `to` back to `from`, and how fast that is changing.
void measure_gap(const MovingPose& from, const MovingPose& to, float interval, float* gap) noexcept;

/// Adds what is left of the gap, `elapsed` seconds into a fade. If joints fade at different rates,
/// `progress` says how far each joint and channel is, from 0 to 1.
void apply_gap(const float* gap, float elapsed, float duration, Pose& pose,
               std::span<const float> progress = {}) noexcept;

/// The share of a gap that is left when its fade is `done`, from 0 to 1: a quartic that starts
/// level, and lands with no speed or acceleration.
constexpr double gap_left(double done) {
  return (1 - done) * (1 - done) * (1 - done) * (1 + 3 * done);
}

/// Its integral from 0.
constexpr double gap_left_summed(double done) {
  return done * (1 + done * done * (-2 + done * (2 - 0.6 * done)));
}

}  // namespace tendon
