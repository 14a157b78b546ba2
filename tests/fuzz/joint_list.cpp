#include "fuzz/joint_list.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numbers>
#include <sstream>

#include "support/figures.hpp"

namespace tendon::test {

using namespace importers;

namespace {

Motion swinging(const std::vector<double>& degrees) {
  return {.frames = {0, 0.25, 0.5, 0.75, 1},
          .pose_at = [degrees](double seconds, std::span<Trs> pose) {
            const double wave = std::sin(2 * std::numbers::pi * seconds);
            for (std::size_t joint = 0; joint < pose.size(); ++joint)
              pose[joint].rotation = turn(degrees[joint] * wave, kX);
            pose[0].translation.z += seconds;
          }};
}

}  // namespace

Scene read_joint_list(std::string_view text) {
  Scene scene{.source = "list"};
  SceneMesh skin{.name = "skin", .indices = {0, 1, 2}};
  std::vector<glm::dvec3> places;
  std::vector<double> swings;
  std::istringstream lines{std::string{text}};
  for (std::string line; std::getline(lines, line);) {
    std::string name;
    std::string parent_name;
    glm::dvec3 place{0};
    double depth = 0;
    double swing = 0;
    std::istringstream fields{line};
    if (!(fields >> name >> parent_name >> place.x >> place.y >> place.z >> depth >> swing) ||
        glm::length(place) + std::abs(depth) > kMaxMagnitude) {
      continue;
    }
    const auto found = std::ranges::find(scene.joints, parent_name, &SceneJoint::name);
    const int parent =
        found == scene.joints.end() ? -1 : static_cast<int>(found - scene.joints.begin());
    if (depth >= 0) {
      const auto index = static_cast<std::uint32_t>(skin.positions.size());
      skin.positions.emplace_back(place - kY * depth);
      skin.bindings.push_back({static_cast<int>(places.size()), to_matrix(Trs{-place})});
      skin.influences.push_back({index, index, 1});
    }
    scene.joints.push_back({name, parent, {parent < 0 ? place : place - places[parent]}});
    places.push_back(place);
    swings.push_back(swing);
  }
  if (skin.positions.size() >= skin.indices.size()) scene.meshes = {skin};
  if (!scene.joints.empty()) scene.clips = {{"walk", swinging(swings)}};
  return scene;
}

std::string write_joint_list(const Scene& scene, bool is_skinned) {
  constexpr double kDepth = 0.04;      // Less than any seed's ankle is above the ground.
  constexpr double kDegreesByX = 120;  // Legs are 0.1 from the middle.
  const std::vector<glm::dmat4> model = model_pose(scene.joints, rest_pose(scene.joints));
  std::string text;
  for (std::size_t index = 0; index < model.size(); ++index) {
    const SceneJoint& joint = scene.joints[index];
    const glm::dvec3 place{model[index][3]};
    text += fmt::format("{} {} {:.3g} {:.3g} {:.3g} {} {:.0f}\n", joint.name,
                        joint.parent < 0 ? "none" : scene.joints[joint.parent].name, place.x,
                        place.y, place.z, is_skinned ? kDepth : -1, kDegreesByX * place.x);
  }
  return text;
}

}  // namespace tendon::test
