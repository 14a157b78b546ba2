// The trunk and arms follow sine waves. The feet follow paths on the ground, and the legs are
// solved to reach them, so a planted foot cannot slide.

#include "clips.hpp"

#include <algorithm>
#include <cmath>
#include <functional>
#include <numbers>

namespace character {
namespace {

/// 1 at `peak` and again after each whole turn of `phase`.
double wave(double phase, double peak = 0) {
  return std::cos(2 * std::numbers::pi * (phase - peak));
}

/// Where a foot is, relative to the root.
struct Step {
  Vec3 ankle{0};
  double pitch = 0;  ///< Positive with the heel raised.
  double toe_bend = 0;
  double splay = 0;
};

void plant(Pose& pose, const Side& side, const Step& step) {
  const Transform root = pose["Root"];
  const Transform hips = pose.model(joint_index("Hips"));
  const Vec3 socket = pose.model(joint_index(side.joint("UpLeg"))).position;
  const Vec3 to_ankle = root.apply(side.mirror(step.ankle)) - socket;
  const Quat heading = side.mirror(yaw(step.splay));

  const double reach = std::min(glm::length(to_ankle), (kThigh + kShin) * 0.9995);
  const auto corner = [](double a, double b, double opposite) {
    return glm::degrees(std::acos((a * a + b * b - opposite * opposite) / (2 * a * b)));
  };
  const Vec3 up = -glm::normalize(to_ankle);
  const Vec3 ahead = glm::normalize(glm::cross(heading * Vec3{1, 0, 0}, up));
  const Quat thigh = glm::quat_cast(glm::dmat3{glm::cross(up, ahead), up, ahead}) *
                     pitch(-corner(kThigh, reach, kShin));
  const Quat knee = pitch(180 - corner(kThigh, kShin, reach));

  pose[side.joint("UpLeg")].rotation = glm::conjugate(hips.rotation) * thigh;
  pose[side.joint("Leg")].rotation = knee;
  pose[side.joint("Foot")].rotation = glm::conjugate(thigh * knee) * heading * pitch(step.pitch);
  pose[side.joint("ToeBase")].rotation = pitch(-step.toe_bend);
}

/// In degrees, apart from `grip`, which runs from a flat hand at 0 to a fist at 1.
struct Arm {
  double swing = 0;  ///< Forward.
  double lift = 0;   ///< Sideways.
  double twist = 0;  ///< Outward.
  double elbow = 0;
  double wrist = 0;  ///< Toward the thumb.
  double grip = 0;
};

Arm mix(const Arm& a, const Arm& b, double t) {
  return {std::lerp(a.swing, b.swing, t), std::lerp(a.lift, b.lift, t),
          std::lerp(a.twist, b.twist, t), std::lerp(a.elbow, b.elbow, t),
          std::lerp(a.wrist, b.wrist, t), std::lerp(a.grip, b.grip, t)};
}

void close_hand(Pose& pose, const Side& side, double grip) {
  pose.turn(side, "HandThumb1", pitch(22 * grip) * thumb_rest() * roll(-12 * grip));
  pose.turn(side, "HandThumb2", roll(-30 * grip));
  pose.turn(side, "HandThumb3", roll(-45 * grip));
  for (std::size_t i = 1; i < kFingers.size(); ++i) {
    const std::string name{kFingers[i].name};
    const auto rank = static_cast<double>(i);
    const double curl = grip * (0.8 + 0.08 * rank);
    const double spread = (rank - 2.3) * 9 * (1 - glm::smoothstep(0.0, 0.4, grip));
    pose.turn(side, name + "1", pitch(spread) * roll(-65 * curl));
    pose.turn(side, name + "2", roll(-90 * curl));
    pose.turn(side, name + "3", roll(-55 * curl));
  }
}

void hold(Pose& pose, const Side& side, const Arm& arm) {
  // The collarbone takes a share of every movement of the arm.
  const double shrug = 0.16 * (arm.lift - 15);
  pose.turn(side, "Shoulder", yaw(-0.14 * arm.swing) * roll(shrug));
  pose.turn(side, "Arm", roll(arm.lift - shrug) * pitch(-arm.swing) * yaw(arm.twist));
  pose.turn(side, "ForeArm", pitch(-arm.elbow));
  pose.turn(side, "Hand", pitch(-arm.wrist) * yaw(-12) * roll(-8 * arm.grip));
  close_hand(pose, side, arm.grip);
}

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
void bend_trunk(Pose& pose, const Attitude& hips, const Attitude& chest, const Attitude& head) {
  const auto share = [](const Attitude& from, const Attitude& to, double part) {
    return glm::slerp(Quat{1, 0, 0, 0}, glm::conjugate(from.rotation()) * to.rotation(), part);
  };
  pose["Hips"].rotation = hips.rotation();
  for (const char* name : {"Spine", "Spine1", "Spine2"}) {
    pose[name].rotation = share(hips, chest, 1.0 / 3);
  }
  pose["Neck"].rotation = pose["Head"].rotation = share(chest, head, 0.5);
}

/// A point of the ankle's path through the air.
struct SwingKey {
  double at;   ///< The share of the swing that has passed.
  Vec3 value;  ///< Distance ahead of the root, height and pitch.
};

struct Gait {
  int frames;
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

constexpr double kSplay = 5;

/// The foot rocks on its heel, lies flat, then rolls over its ball.
Step stance_step(const Gait& gait, double phase) {
  const double done = phase / gait.stance;
  const double rocking = std::max(0.0, 1 - done / 0.2);
  const double rolling = std::max(0.0, (done - gait.heel_rise) / (1 - gait.heel_rise));
  const double angle = gait.land_pitch * rocking * rocking + gait.push_pitch * rolling * rolling;
  const Vec3 pivot = angle < 0 ? kHeelFromAnkle : kBallFromAnkle;
  const Vec3 flat{gait.track, kAnkleHeight, gait.landing - gait.stride * phase};
  return {flat + yaw(kSplay) * (pivot - pitch(angle) * pivot), angle, std::max(angle, 0.0), kSplay};
}

/// A cubic spline through the gait's keys, which leaves and meets the ground without a jolt.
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

Arm resting_arm(double breath) {
  return {.swing = -4 + breath,
          .lift = 10 + breath,
          .twist = -10,
          .elbow = 17 + 2 * breath,
          .grip = 0.34 + 0.03 * breath};
}

/// Stands with the weight on the left foot at a `shift` of 1, and on the right at -1.
Pose stand(double shift, double breath, const Attitude& head) {
  Pose pose;
  pose["Hips"].position = {0.026 * shift, 0.971 + 0.001 * breath - 0.002 * shift * shift, 0.012};
  bend_trunk(pose, {1.5, 2 * shift, 2.2 * shift}, {-1.2 * breath, 0.15 * head.yaw, -1.8 * shift},
             head);
  for (const Side& side : {kLeft, kRight}) {
    plant(pose, side, {.ankle = {0.125, kAnkleHeight, 0.02 * side.sign}, .splay = 10});
    hold(pose, side, resting_arm(breath));
  }
  return pose;
}

Pose idle(double phase) {
  const double glance = std::tanh(2 * wave(phase, 0.25)) * (0.5 - 0.5 * wave(phase));
  return stand(wave(phase, 0.25), wave(2 * phase, 0.25), {1 + wave(2 * phase), 16 * glance, 0});
}

/// Starts and ends at rest, so that it works once as well as in a loop.
Pose greet(double phase) {
  const auto raised = [phase](double lead) {
    return glm::smoothstep(0.0, 0.24 - lead, phase) - glm::smoothstep(0.72 + lead, 1.0, phase);
  };
  const double up = raised(0);
  const double breath = wave(phase, 0.25);
  Pose pose = stand(0.9 * up, breath, {2 - 4 * up, -6 * up, 6 * up});
  const Arm waving{.swing = 24,
                   .lift = 82 + 4 * wave(6 * phase, 0.4),
                   .twist = 78,
                   .elbow = 78 + 22 * wave(6 * phase, 0.5),
                   .wrist = 14 * wave(6 * phase, 0.68),
                   .grip = 0.04};
  Arm arm = mix(resting_arm(breath), waving, up);
  arm.elbow = std::lerp(resting_arm(breath).elbow, waving.elbow, raised(0.08));
  hold(pose, kRight, arm);
  return pose;
}

/// Points ahead with the right hand, and lowers it again.
Pose point(double phase) {
  const double up = glm::smoothstep(0.0, 0.25, phase) - glm::smoothstep(0.75, 1.0, phase);
  Pose pose = stand(0, 0, {1, -8 * up, 0});
  hold(pose, kRight,
       mix(resting_arm(0), {.swing = 98, .lift = 22, .twist = 10, .elbow = 6, .grip = 0.95}, up));
  for (const char* joint : {"HandIndex1", "HandIndex2", "HandIndex3"})
    pose.turn(kRight, joint, roll(-20 * (1 - up)));
  return pose;
}

/// From both feet to both feet. It is in the air from a third of the way through to two thirds.
Pose jump(double phase) {
  constexpr double kDistance = 1.3;
  const auto swell = [phase](double start, double peak, double end) {
    return glm::smoothstep(start, peak, phase) - glm::smoothstep(peak, end, phase);
  };
  const double flown = std::clamp(3 * phase - 1, 0.0, 1.0);
  const double arc = 4 * flown * (1 - flown);
  const double crouch = swell(0, 0.21, 0.37) + 1.05 * swell(0.62, 0.76, 1);
  const double pushing = swell(0.2, 1.0 / 3, 0.55);
  const double reaching = swell(0.45, 2.0 / 3, 0.85);
  Pose pose;
  pose["Root"].position.z = kDistance * flown;
  pose["Hips"].position = {0, 0.971 - 0.27 * crouch + 0.33 * arc - 0.03 * (pushing + reaching),
                           0.012 - 0.09 * crouch + 0.26 * pushing - 0.2 * reaching};
  const double lean = 38 * crouch + 16 * pushing + 10 * arc;
  bend_trunk(pose, {1.5 + 0.7 * lean}, {lean}, {0.3 * lean});
  const double thrown = swell(0.21, 0.42, 0.95) - 0.65 * swell(0, 0.2, 0.32);
  for (const Side& side : {kLeft, kRight}) {
    plant(pose, side,
          {.ankle = {0.125, kAnkleHeight + 0.33 * arc + 0.26 * arc * arc, 0.02 * side.sign},
           .pitch = 30 * arc,
           .splay = 10});
    Arm arm = resting_arm(0);
    arm.swing += 85 * thrown;
    arm.lift += 16 * std::abs(thrown);
    arm.elbow += 25 * std::max(thrown, 0.0);
    hold(pose, side, arm);
  }
  return pose;
}

Clip record(std::string name, int frames, const std::function<Pose(double phase)>& pose_at) {
  Clip clip{std::move(name), {}};
  for (int i = 0; i <= frames; ++i) clip.frames.push_back(pose_at(static_cast<double>(i) / frames));
  return clip;
}

Clip record(std::string name, const Gait& gait) {
  return record(std::move(name), gait.frames, [&](double phase) { return stride(gait, phase); });
}

}  // namespace

std::vector<Clip> make_clips() {
  return {record("walk", walk()),
          record("run", run()),
          record("idle", 6 * kFramesPerSecond, idle),
          record("wave", 3 * kFramesPerSecond, greet),
          record("point", 2 * kFramesPerSecond, point),
          record("jump", 90, jump)};
}

}  // namespace character
