#pragma once

// A capture to match against, and a character that is made from it.

#include "load/description/description.hpp"
#include "support/people.hpp"

namespace tendon::test {

/// The default person with one clip, "roam", in which it stands, walks and turns at paces that keep
/// changing, up to 1.2 a second. Its feet stay roughly where they land, and its arms hang.
inline Scene wandering(double seconds, double frames_per_second = 30) {
  constexpr double kStepsASecond = 2;
  constexpr double kLeg = 0.8;
  Scene scene = person();
  std::vector<Trs> poses;
  glm::dvec3 place{0};
  double yaw = 0;
  for (int frame = 0; frame <= seconds * frames_per_second; ++frame) {
    const double now = frame / frames_per_second;
    const double speed = std::clamp(0.7 - 1.1 * std::cos(now * 0.9), 0.0, 1.2);
    yaw += 1.3 * speed * std::sin(now * 0.67) * std::cos(now * 0.11) / frames_per_second;
    const glm::dquat facing = glm::angleAxis(yaw, kY);
    place += facing * kZ * (speed / frames_per_second);

    std::vector<Trs> local = rest_pose(scene.joints);
    const auto joint = [&](const std::string& name) -> Trs& {
      return local[joint_named(scene, name)];
    };
    joint("Hips") = {joint("Hips").translation + place, facing};
    for (const std::string side : {"Left", "Right"}) {
      const double step = std::fmod(now * kStepsASecond + (side == "Left" ? 0 : 1), 2);
      const double ahead = (std::abs(step - 1) - 0.5) * speed / kStepsASecond;
      const double bend = step > 1 ? 100 * speed * (step - 1) * (2 - step) : 0;
      joint(side + "UpLeg").rotation = turn(-glm::degrees(std::asin(ahead / kLeg)) - bend - 8, kX);
      joint(side + "Leg").rotation = turn(2 * bend + 16, kX);
      joint(side + "Arm").rotation = turn(side == "Left" ? -80 : 80, kZ);
    }
    poses.insert(poses.end(), local.begin(), local.end());
  }
  scene.clips = {{"roam", importers::sampled_motion(frames_per_second, scene.joints.size(),
                                                    std::move(poses))}};
  return scene;
}

/// A small scene with what release 1.1 added: a motion database with the tags "early" and "late",
/// an animator with a matching state under a masked layer, contacts and springs.
inline Scene wanderer() {
  Scene scene = wandering(12, 15);
  scene.metres_per_unit = 1;
  scene.clips.push_back(dance(scene));
  const std::string json = R"({
    "clips": {"roam": {"events": {"halfway": 90}}, "dance": {"wrap": "loop"}},
    "masks": {"arm": "RightArm"},
    "springs": {"LeftForeArm": {"frequency": 2, "gravity": 9.8, "colliders": "leg"}},
    "colliders": {"leg": {"joint": "LeftUpLeg", "to": "LeftLeg", "radius": 0.08}},
    "motion_matching": {"clips": [{"clip": "roam", "frames": [0, 90], "tags": "early"},
                                  {"clip": "roam", "frames": [91, 180], "tags": "late"}]},
    "animator": {"parameters": {"dancing": 0, "waving": 0}, "layers": {
      "body": {"states": {"move": {"matching": true}, "dance": "dance"},
               "transitions": [{"from": "move", "to": "dance", "when": "dancing > 0.5", "duration": 0.3, "inertial": true},
                               {"from": "dance", "to": "move", "when": "dancing < 0.5", "duration": 0.3}]},
      "arm": {"mask": "arm", "weight": "waving", "states": {"wave": "dance"}}}}})";
  importers::Report report;
  apply_description(scene, {"wanderer.json", json}, {}, {{}, report});
  return scene;
}

/// A whole character that roams: feet, a gaze, hands, and a spring that swings about a centre. Its
/// one event is after six seconds.
inline Scene walker() {
  Scene scene = wandering(12, 15);
  scene.metres_per_unit = 1;
  const std::string json = R"({
    "clips": {"roam": {"root_motion": "Hips", "events": {"halfway": 90}}},
    "feet": true,
    "gaze": [{"joints": {"Neck": {"share": 0.5, "max_degrees": 40}, "Head": {}}}],
    "hands": true,
    "springs": {"LeftForeArm": {"frequency": 2, "gravity": 9.8},
                "RightHandIndex1": {"centre": "Hips"}},
    "animator": {"layers": {"body": {"states": {"roam": "roam"}}}}})";
  importers::Report report;
  apply_description(scene, {"walker.json", json}, {}, {{}, report});
  return scene;
}

}  // namespace tendon::test
