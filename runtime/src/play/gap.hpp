#pragma once

// Inertialization over memory that the caller keeps: `Inertializer`'s, or an animator's state.

#include "core/mixer.hpp"
#include "play/fade.hpp"
#include "play/root_motion.hpp"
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

/// How far a gap has faded, and the root's part of it: the velocity that was lost at the cut.
struct RootGap {
  Fade fade;
  RootMotion velocity;  // In model space, in units and radians a second.

  /// What is still to be added to the new animation's velocity. It falls by a quartic that starts
  /// level, and lands with no speed or acceleration.
  [[nodiscard]] RootMotion velocity_left() const {
    const double done = fade.done();
    return velocity * static_cast<float>((1 - done) * (1 - done) * (1 - done) * (1 + 3 * done));
  }

  /// Moves the fade on, and adds the integral of `velocity_left` over that time to `motion`.
  void advance(float seconds, RootMotion& motion) {
    if (!fade.is_running()) return;
    const auto integral = [](double x) { return x * (1 + x * x * (-2 + x * (2 - 0.6 * x))); };
    const double before = integral(fade.done());
    fade.move_on(seconds);
    motion =
        motion + velocity * static_cast<float>((integral(fade.done()) - before) * fade.duration);
  }
};

/// A cut from one animation to another, and the memory for the gap that hides it.
struct Cut {
  float duration;     // Of the fade.
  float look_ahead;   // Seconds over which velocities are measured.
  ScratchPose poses;  // The first of four.
  float* gap;
  RootGap& root;

  /// Calls `change()`, and measures the gap that it makes. `sample(ahead, pose)` shows the
  /// animation some seconds from now, and `velocity(seconds)` measures its root's over that time.
  template <class Sample, class Velocity, class Change>
  void hide(Scratch& scratch, Sample sample, Velocity velocity, Change change) const {
    const auto measure = [&](std::size_t first) {
      Pose& now = borrow(scratch, first, kMaxJoints);
      Pose& later = borrow(scratch, first + 1, kMaxJoints);
      sample(0, now);
      sample(look_ahead, later);
      return MovingPose{now, later};
    };
    const MovingPose before = measure(poses);
    // Looking back, since a clip that has come to its end has nothing ahead.
    const RootMotion old_velocity = velocity(-look_ahead);
    change();
    root.fade = {};
    measure_gap(before, measure(poses + 2), -look_ahead, gap);
    const RootMotion lost = old_velocity + velocity(look_ahead) * -1;
    root = {{0, positive_part(duration)},
            {glm::clamp(lost.translation, -kMaxMagnitude, kMaxMagnitude),
             std::clamp(lost.yaw, -kMaxMagnitude, kMaxMagnitude)}};
  }
};

}  // namespace tendon
