#pragma once

/// @file
/// A transition that samples one animation, where a cross-fade samples two.

#include "tendon/pose.hpp"

namespace tendon {

/// A pose and the same animation a moment earlier, which tells how it is moving.
struct MovingPose {
  const Pose& now;
  const Pose& earlier;
};

/// Hides a cut between two animations while only the new one is sampled: the gap in position and
/// velocity is measured once and then fades. Only construction allocates.
class Inertializer {
 public:
  explicit Inertializer(const Skeleton& skeleton,
                        std::pmr::memory_resource* memory = std::pmr::get_default_resource());
  /// A copy in this memory.
  Inertializer(const Inertializer& other, std::pmr::memory_resource* memory);

  /// Begins a fade of `duration` seconds at the moment of the cut. `from` is what was being shown,
  /// so starting again during a fade is as smooth as ever. Both `earlier` poses are from `interval`
  /// seconds ago. It may be negative, and 0 ignores them.
  void start(const MovingPose& from, const MovingPose& to, float interval, float duration) noexcept;
  /// Moves the fade on. Call it once for each frame. A NaN is ignored.
  void advance(float seconds) noexcept;
  /// Adds what is left of the gap to a sample of the new animation.
  void apply(Pose& pose) const noexcept;
  /// Whether any of the gap is left.
  [[nodiscard]] bool is_active() const noexcept { return elapsed_ < duration_; }

 private:
  Skeleton skeleton_;
  float elapsed_ = 0;
  float duration_ = 0;
  std::pmr::vector<float> gap_;
};

}  // namespace tendon
