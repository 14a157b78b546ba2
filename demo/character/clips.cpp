#include "clips.hpp"

#include <algorithm>
#include <cmath>
#include <functional>

#include "gait.hpp"

namespace character {
namespace {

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
  return record(std::move(name), static_cast<int>(gait.frames),
                [&](double phase) { return stride(gait, phase); });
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
