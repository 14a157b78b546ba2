#pragma once

// Motion with known properties for the figures of people.hpp, and retargeting it as scenes.

#include "retarget/retarget.hpp"
#include "support/people.hpp"

namespace tendon::test {

/// One second at 30 Hz. `pose` gets the share of it that has passed, and a way to set a joint.
template <class Posing>
Scene performing(Scene scene, const Posing& pose) {
  std::vector<Trs> poses;
  for (int frame = 0; frame <= 30; ++frame) {
    std::vector<Trs> local = rest_pose(scene.joints);
    pose(frame / 30.0,
         [&](std::string_view joint) -> Trs& { return local[joint_named(scene, joint)]; });
    poses.insert(poses.end(), local.begin(), local.end());
  }
  scene.clips.push_back(
      {"act", importers::sampled_motion(30, scene.joints.size(), std::move(poses))});
  return scene;
}

/// The default person sinks on planted feet, stooping and looking aside all the while, and bends
/// its elbows with its arms lowered.
inline Scene squatting() {
  return performing(person(), [](double share, const auto& joint) {
    const double degrees = 20 + 25 * share;
    joint("Hips").translation.y -= 0.8 * (1 - std::cos(glm::radians(degrees)));
    joint("Spine").rotation = turn(20, kX);
    joint("Head").rotation = turn(25, kY);
    for (const std::string side : {"Left", "Right"}) {
      const double sign = side == "Left" ? -1 : 1;
      joint(side + "UpLeg").rotation = turn(-degrees, kX);
      joint(side + "Leg").rotation = turn(2 * degrees, kX);
      joint(side + "Foot").rotation = turn(-degrees, kX);
      joint(side + "Arm").rotation = turn(70 * sign, kZ);
      joint(side + "ForeArm").rotation = turn((30 + 60 * share) * sign, kY);
    }
  });
}

struct Retargeted {
  Scene scene;
  importers::Report report{};

  Retargeted(const Scene& source, Scene target, const importers::RetargetChoices& choices = {})
      : scene{std::move(target)} {
    scene.clips =
        retarget_clips(source.clips, source, scene, importers::retargeting::analyse_figure(scene),
                       choices, {"clip"}, report);
  }

  [[nodiscard]] glm::dvec3 at(double seconds, std::string_view joint,
                              const glm::dvec3& point = {}) const {
    return posed(scene, scene.clips.at(0), seconds, joint, point);
  }
};

/// Checks that each joint of the default person, and the skin around it, is where `expected` has
/// it.
inline void check_same_motion(const Retargeted& result, const Scene& expected, double limit) {
  for (const importers::SceneJoint& joint : expected.joints) {
    INFO(joint.name);
    for (const double seconds : {0.0, 1.0}) {
      const glm::dvec3 point{0.1, 0.1, 0};
      check_near(result.at(seconds, joint.name, point),
                 posed(expected, expected.clips[0], seconds, joint.name, point), limit);
    }
  }
}

/// Binds a mesh to every joint in the scene's rest pose, with a vertex on each.
inline void add_skin(Scene& scene) {
  importers::SceneMesh& mesh = scene.meshes.emplace_back();
  for (const glm::dmat4& model : model_pose(scene.joints, rest_pose(scene.joints))) {
    const auto index = static_cast<std::uint32_t>(mesh.positions.size());
    mesh.positions.emplace_back(model[3]);
    mesh.bindings.push_back({static_cast<int>(index), glm::inverse(model)});
    mesh.influences.push_back({index, index, 1});
  }
  mesh.indices = {0, 1, 2};
}

}  // namespace tendon::test
