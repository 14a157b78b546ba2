#include "gait.hpp"

#include <algorithm>
#include <cmath>

namespace character {

Step stance_step(const Gait& gait, double phase) {
  const double done = phase / gait.stance;
  const double rocking = std::max(0.0, 1 - done / 0.2);
  const double rolling = std::max(0.0, (done - gait.heel_rise) / (1 - gait.heel_rise));
  const double angle = gait.land_pitch * rocking * rocking + gait.push_pitch * rolling * rolling;
  const Vec3 pivot = angle < 0 ? kHeelFromAnkle : kBallFromAnkle;
  const Vec3 flat{gait.track, kAnkleHeight, gait.landing - gait.stride * phase};
  return {flat + yaw(kSplay) * (pivot - pitch(angle) * pivot), angle, std::max(angle, 0.0), kSplay};
}

// A cubic spline through the gait's keys, which leaves and meets the ground without a jolt.
Step swing_step(const Gait& gait, double done) {
  const auto grounded = [&](double phase) {
    const Step step = stance_step(gait, phase);
    return Vec3{step.ankle.z, step.ankle.y, step.pitch};
  };
  constexpr double kNudge = 0.02;
  const double nudge = kNudge * (1 - gait.stance);
  std::vector<SwingKey> keys{{-kNudge, grounded(gait.stance - nudge)}, {0, grounded(gait.stance)}};
  keys.insert(keys.end(), gait.swing.begin(), gait.swing.end());
  keys.push_back({1, grounded(0)});
  keys.push_back({1 + kNudge, grounded(nudge)});

  // The slope of the parabola through a key and its two neighbours.
  const auto slope = [&](std::size_t i) {
    const double before = keys[i].at - keys[i - 1].at;
    const double after = keys[i + 1].at - keys[i].at;
    return glm::mix((keys[i].value - keys[i - 1].value) / before,
                    (keys[i + 1].value - keys[i].value) / after, before / (before + after));
  };
  std::size_t i = 1;
  while (i + 3 < keys.size() && done > keys[i + 1].at) ++i;
  const double span = keys[i + 1].at - keys[i].at;
  const double t = (done - keys[i].at) / span;
  const Vec3 value = glm::mix(keys[i].value, keys[i + 1].value, t * t * (3 - 2 * t)) +
                     span * t * (1 - t) * ((1 - t) * slope(i) - t * slope(i + 1));

  const double across = glm::mix(stance_step(gait, gait.stance).ankle.x,
                                 stance_step(gait, 0).ankle.x, glm::smoothstep(0.0, 1.0, done));
  const double clearance = 0.012 * (1 - wave(done));
  return {{across + clearance, value.y, value.x},
          value.z,
          gait.push_pitch * (1 - glm::smoothstep(0.0, 0.35, done)),
          kSplay};
}

Pose stride(const Gait& gait, double phase) {
  Pose pose;
  const double support = wave(phase, gait.stance / 2);  // 1 on the left foot, -1 on the right.
  const double bounce = wave(2 * phase, 2 * gait.bounce_peak);
  pose["Root"].position.z = gait.stride * phase;
  pose["Hips"].position = {gait.sway * support, gait.hip_height + gait.bounce * bounce, 0};
  bend_trunk(pose, {0.7 * gait.lean, -gait.twist * wave(phase, -0.03), 3.5 * wave(phase, 0.15)},
             {gait.lean * (1 - 0.14 * bounce), 1.1 * gait.twist * wave(phase, -0.03), -support},
             {0.3 * gait.lean + 0.8 * bounce, 1.2 * wave(phase), 0});
  for (const Side& side : {kLeft, kRight}) {
    const double own = glm::fract(phase + (side.sign > 0 ? 0 : 0.5));
    plant(pose, side,
          own <= gait.stance ? stance_step(gait, own)
                             : swing_step(gait, (own - gait.stance) / (1 - gait.stance)));

    // An arm opposes its leg, which a runner throws forward well before it lands. The forearm and
    // the hand trail.
    const auto arm_at = [&](double delay) {
      const double peak = 0.3 + gait.stance / 3 + delay;
      return mix(gait.arm_back, gait.arm_forward, 0.5 + 0.5 * wave(own, peak));
    };
    Arm arm = arm_at(0);
    arm.elbow = arm_at(0.05).elbow;
    arm.wrist = arm_at(0.12).wrist;
    hold(pose, side, arm);
  }
  return pose;
}

Gait walk() {
  return {
      .frames = 62,
      .stride = 1.36,
      .stance = 0.6,
      .landing = 0.315,
      .track = 0.072,
      .land_pitch = -20,
      .push_pitch = 58,
      .heel_rise = 0.52,
      .swing = {{0.25, {-0.235, 0.215, 54}}, {0.55, {0.03, 0.14, 12}}, {0.82, {0.27, 0.118, -14}}},
      .hip_height = 0.9545,
      .bounce = 0.0145,
      .bounce_peak = 0.275,
      .sway = 0.02,
      .lean = 3,
      .twist = 6,
      .arm_back = {.swing = -22, .lift = 10, .twist = -4, .elbow = 12, .wrist = -5, .grip = 0.3},
      .arm_forward = {.swing = 15, .lift = 8, .twist = -12, .elbow = 36, .wrist = 7, .grip = 0.36}};
}

Gait run() {
  return {
      .frames = 42,
      .stride = 2.66,
      .stance = 0.3,
      .landing = 0.26,
      .track = 0.055,
      .land_pitch = -10,
      .push_pitch = 56,
      .heel_rise = 0.35,
      .swing = {{0.22, {-0.55, 0.42, 100}}, {0.5, {-0.14, 0.44, 70}}, {0.8, {0.34, 0.23, 4}}},
      .hip_height = 0.93,
      .bounce = 0.036,
      .bounce_peak = 0.39,
      .sway = 0.012,
      .lean = 11,
      .twist = 10,
      .arm_back = {.swing = -46, .lift = 17, .twist = -6, .elbow = 74, .wrist = -8, .grip = 0.75},
      .arm_forward = {
          .swing = 28, .lift = 10, .twist = -24, .elbow = 104, .wrist = 6, .grip = 0.8}};
}

Gait mix(const Gait& a, const Gait& b, double t) {
  Gait gait = a;
  for (double Gait::*number :
       {&Gait::frames, &Gait::stride, &Gait::landing, &Gait::track, &Gait::land_pitch,
        &Gait::push_pitch, &Gait::heel_rise, &Gait::hip_height, &Gait::bounce, &Gait::bounce_peak,
        &Gait::sway, &Gait::lean, &Gait::twist}) {
    gait.*number = std::lerp(a.*number, b.*number, t);
  }
  // The legs limit how far the body goes while a foot is down, whatever the stride.
  gait.stance = std::lerp(a.stance * a.stride, b.stance * b.stride, t) / gait.stride;
  for (std::size_t key = 0; key < gait.swing.size(); ++key) {
    gait.swing[key] = {std::lerp(a.swing[key].at, b.swing[key].at, t),
                       glm::mix(a.swing[key].value, b.swing[key].value, t)};
  }
  gait.arm_back = mix(a.arm_back, b.arm_back, t);
  gait.arm_forward = mix(a.arm_forward, b.arm_forward, t);
  return gait;
}

}  // namespace character
