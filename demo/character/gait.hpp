#pragma once

// Walking and running in a straight line. The trunk and arms follow sine waves. The feet follow
// paths on the ground, and the legs are solved to reach them, so a planted foot cannot slide.

#include "posing.hpp"

namespace character {

/// A point of the ankle's path through the air.
struct SwingKey {
  double at;   ///< The share of the swing that has passed.
  Vec3 value;  ///< Distance ahead of the root, height and pitch.
};

struct Gait {
  double frames;      ///< In one cycle.
  double stride;      ///< Metres in one cycle.
  double stance;      ///< The share of the cycle that a foot spends on the ground.
  double landing;     ///< How far ahead of the root the foot comes down.
  double track;       ///< How far from the centre line.
  double land_pitch;  ///< Negative: heel first.
  double push_pitch;
  double heel_rise;  ///< The share of the stance after which the heel lifts.
  std::vector<SwingKey> swing;
  double hip_height;
  double bounce;
  double bounce_peak;  ///< The phase at which the hips are highest.
  double sway;
  double lean;
  double twist;
  Arm arm_back;
  Arm arm_forward;
};

/// Degrees by which the toes point outward.
inline constexpr double kSplay = 5;

Gait walk();
Gait run();
/// A gait between two that have as many swing keys.
Gait mix(const Gait& a, const Gait& b, double t);

/// The foot rocks on its heel, lies flat, then rolls over its ball. It lands at phase 0.
Step stance_step(const Gait& gait, double phase);
/// `done` is the share of the swing that has passed.
Step swing_step(const Gait& gait, double done);

/// The whole body. The left heel lands at phase 0.
Pose stride(const Gait& gait, double phase);

}  // namespace character
