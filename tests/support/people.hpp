#pragma once

// Humanoid skeletons of any naming, size and rest pose.

#include <fmt/format.h>

#include "support/figures.hpp"
#include "support/importing.hpp"

namespace tendon::test {

struct Naming {
  std::vector<std::string> spine{};  ///< From the hips to the chest.
  std::vector<std::string> neck{};   ///< Up to the head.
  std::array<std::string, 2> sides{};
  /// With `{}` for the side: thigh, shin, foot, toe, clavicle, upper arm, forearm, hand, and the
  /// first two joints of the index finger.
  std::array<std::string, 10> limbs{};

  [[nodiscard]] std::string limb(std::size_t side, std::size_t bone) const {
    return fmt::format(fmt::runtime(limbs.at(bone)), sides.at(side));
  }
};

inline Naming mixamo() {
  return {{"Hips", "Spine", "Spine1", "Spine2"},
          {"Neck", "Head"},
          {"Left", "Right"},
          {"{}UpLeg", "{}Leg", "{}Foot", "{}ToeBase", "{}Shoulder", "{}Arm", "{}ForeArm", "{}Hand",
           "{}HandIndex1", "{}HandIndex2"}};
}

inline Naming unreal() {
  return {{"pelvis", "spine_01", "spine_02", "spine_03", "spine_04", "spine_05"},
          {"neck_01", "neck_02", "head"},
          {"l", "r"},
          {"thigh_{}", "calf_{}", "foot_{}", "ball_{}", "clavicle_{}", "upperarm_{}", "lowerarm_{}",
           "hand_{}", "index_01_{}", "index_02_{}"}};
}

/// By default in a T pose, Y-up, facing +Z, with legs 0.8 long and ankles 0.08 above the ground.
struct Build {
  Naming naming = mixamo();
  double size = 1;
  double arm_drop = 0;  ///< In degrees.
  UpAxis up = UpAxis::kY;
  glm::dquat placement{1, 0, 0, 0};
  unsigned axes_seed = 0;  ///< Unless it is 0, every joint has random axes.
};

inline int joint_named(const Scene& scene, std::string_view name) {
  const auto found = std::ranges::find(scene.joints, name, &importers::SceneJoint::name);
  if (found == scene.joints.end()) throw std::out_of_range{"no joint " + std::string{name}};
  return static_cast<int>(found - scene.joints.begin());
}

inline Scene person(const Build& build = {}) {
  Scene scene{.source = "person", .up = build.up};
  std::vector<glm::dmat4> model;
  std::mt19937 random{build.axes_seed};
  const auto angle = [&] { return build.axes_seed == 0 ? 0 : static_cast<double>(random() % 360); };
  const auto add = [&](const std::string& name, int parent, const glm::dvec3& position) {
    glm::dquat axes = turn(angle(), kX);
    axes *= turn(angle(), kY);
    model.push_back(to_matrix(Trs{build.placement * position * build.size, axes}));
    const glm::dmat4 above = parent < 0 ? glm::dmat4{1} : model[parent];
    scene.joints.push_back({name, parent, importers::to_trs(glm::inverse(above) * model.back())});
    return static_cast<int>(model.size()) - 1;
  };
  const auto add_chain = [&](const std::vector<std::string>& names, int parent, double from,
                             double to) {
    for (std::size_t i = 0; i < names.size(); ++i) {
      const double share = static_cast<double>(i) / static_cast<double>(names.size() - 1);
      parent = add(names[i], parent, kY * std::lerp(from, to, share));
    }
    return parent;
  };
  const int chest = add_chain(build.naming.spine, -1, 0.95, 1.3);
  add_chain(build.naming.neck, chest, 1.45, 1.6);
  const glm::dvec3 top{0.2, 1.4, 0};
  const glm::dvec3 arm = turn(-build.arm_drop, kZ) * kX;
  const std::array<glm::dvec3, 10> positions{{{0.1, 0.88, 0},
                                              {0.1, 0.48, 0},
                                              {0.1, 0.08, 0},
                                              {0.1, 0.02, 0.14},
                                              {0.05, 1.4, 0},
                                              top,
                                              top + arm * 0.3,
                                              top + arm * 0.55,
                                              top + arm * 0.65,
                                              top + arm * 0.7}};
  for (std::size_t side = 0; side < 2; ++side) {
    int parent = 0;
    for (std::size_t bone = 0; bone < positions.size(); ++bone) {
      parent = add(build.naming.limb(side, bone), bone == 4 ? chest : parent,
                   positions[bone] * glm::dvec3{side == 0 ? 1 : -1, 1, 1});
    }
  }
  return scene;
}

/// One second at 30 Hz, in which every joint turns its own way and the first moves too.
inline SceneClip dance(const Scene& scene, std::string name = "dance") {
  std::vector<Trs> poses;
  for (int frame = 0; frame <= 30; ++frame) {
    for (int joint = 0; joint < std::ssize(scene.joints); ++joint) {
      Trs& local = poses.emplace_back(scene.joints[joint].rest);
      const glm::dvec3 axis{std::sin(joint), std::cos(joint * 2), 0.5};
      local.rotation *= turn(frame * (1 + joint % 3) / 2.0, glm::normalize(axis));
      if (joint == 0) local.translation += glm::dvec3{0.3, -0.1, 1} * (frame / 30.0);
    }
  }
  return {std::move(name), importers::sampled_motion(30, scene.joints.size(), std::move(poses))};
}

inline std::string blob_of(const Scene& scene) {
  const Compiled compiled{scene, {.tolerance = 1e-3}};
  return {reinterpret_cast<const char*>(compiled.blob.data()), compiled.blob.size()};
}

}  // namespace tendon::test
