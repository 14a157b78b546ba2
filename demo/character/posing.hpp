#pragma once

// Poses the character's legs, arms and trunk from a few numbers each.

#include "rig.hpp"

namespace character {

/// 1 at `peak` and again after each whole turn of `phase`.
double wave(double phase, double peak = 0);

/// Where a foot is, relative to the root.
struct Step {
  Vec3 ankle{0};
  double pitch = 0;  ///< Positive with the heel raised.
  double toe_bend = 0;
  double splay = 0;
};

/// Solves the leg to reach the step.
void plant(Pose& pose, const Side& side, const Step& step);

/// In degrees, apart from `grip`, which runs from a flat hand at 0 to a fist at 1.
struct Arm {
  double swing = 0;  ///< Forward.
  double lift = 0;   ///< Sideways.
  double twist = 0;  ///< Outward.
  double elbow = 0;
  double wrist = 0;  ///< Toward the thumb.
  double grip = 0;
};

Arm mix(const Arm& a, const Arm& b, double t);
Arm resting_arm(double breath);
void hold(Pose& pose, const Side& side, const Arm& arm);

/// Angles in degrees, relative to the root.
struct Attitude {
  double pitch = 0;
  double yaw = 0;
  double roll = 0;

  [[nodiscard]] Quat rotation() const {
    return character::yaw(yaw) * character::pitch(pitch) * character::roll(roll);
  }
};

/// Spreads the differences between hips, chest and head over the joints that lie between them.
void bend_trunk(Pose& pose, const Attitude& hips, const Attitude& chest, const Attitude& head);

/// Stands with the weight on the left foot at a `shift` of 1, and on the right at -1.
Pose stand(double shift, double breath, const Attitude& head);

}  // namespace character
