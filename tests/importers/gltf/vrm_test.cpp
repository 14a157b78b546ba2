#include <fmt/format.h>

#include <algorithm>

#include "model.hpp"
#include "support/importing.hpp"
#include "tendon/importers/compile.hpp"
#include "tendon/tendon.hpp"

namespace tendon::test {
namespace {

using namespace importers;

// Its primitive draws three of four vertices. One target raises them by 1, and the other by 10.
std::string avatar_with(std::string_view extension) {
  Model model;
  model.floats("VEC3", {9, 9, 9, 0, 0, 0, 1, 0, 0, 0, 1, 0});
  model.floats("VEC3", {0, 0, 1, 0, 0, 1, 0, 0, 1, 0, 0, 1});
  model.floats("VEC3", {0, 0, 10, 0, 0, 10, 0, 0, 10, 0, 0, 10});
  model.floats("SCALAR", {1, 2, 3});
  return model.glb(fmt::format(R"("extensions": {{{}}},
    "nodes": [{{"name": "a", "children": [1, 2]}}, {{"name": "b"}}, {{"name": "face", "mesh": 0}}],
    "meshes": [{{"primitives": [{{"attributes": {{"POSITION": 0, "NORMAL": 1}}, "indices": 3,
      "targets": [{{"POSITION": 1}}, {{"POSITION": 2}}],
      "extras": {{"targetNames": ["lips", "cheeks"]}}}}]}}])",
                               extension));
}

constexpr std::string_view kVersion0 = R"("VRM": {
  "humanoid": {"humanBones": [{"bone": "hips", "node": 0}, {"bone": "jaw", "node": -1},
                              {"bone": "leftThumbProximal", "node": 1}]},
  "blendShapeMaster": {"blendShapeGroups": [
    {"name": "Joy", "presetName": "joy",
     "binds": [{"mesh": 0, "index": 0, "weight": 100}, {"mesh": 0, "index": 1, "weight": 50}]},
    {"name": "wink", "presetName": "unknown", "isBinary": true,
     "binds": [{"mesh": 0, "index": 0, "weight": 100}]}]}})";

constexpr std::string_view kVersion1 = R"("VRMC_vrm": {
  "humanoid": {"humanBones": {"hips": {"node": 0}, "leftThumbMetacarpal": {"node": 1}}},
  "expressions": {
    "preset": {"happy": {"morphTargetBinds":
      [{"node": 2, "index": 0, "weight": 1}, {"node": 2, "index": 1, "weight": 0.5}]}},
    "custom": {"wink":
      {"isBinary": true, "morphTargetBinds": [{"node": 2, "index": 0, "weight": 1}]}}}})";

// Over a second, the expression's weight rises from 0 to 1.
std::string animation_of_expression(std::string_view name) {
  Model model;
  model.floats("SCALAR", {0, 1}).floats("VEC3", {0, 7, 7, 1, 7, 7});
  return model.glb(fmt::format(R"("nodes": [{{"name": "control"}}],
    "extensions": {{"VRMC_vrm_animation": {{"expressions": {{"custom": {{"{}": {{"node": 0}}}}}}}}}},
    "animations": [{{"samplers": [{{"input": 0, "output": 1}}],
      "channels": [{{"sampler": 0, "target": {{"node": 0, "path": "translation"}}}}]}}])",
                               name));
}

// How far the runtime raises the avatar's face.
float rise_of_face(std::string_view avatar, std::string_view expression, float seconds) {
  const Folder folder;
  Report report;
  const std::array paths{folder.write("a.vrm", avatar_with(avatar)),
                         folder.write("b.vrma", animation_of_expression(expression))};
  const std::vector<std::byte> blob = compile(import_files(paths, {}, report), {}, report);
  CHECK(report.warnings.empty());
  const Asset asset = *Asset::open(blob);
  CHECK(asset.skeleton().joint_count() == 3);
  Pose pose{asset.skeleton()};
  sample(asset.clip(0), seconds, pose);
  std::vector<glm::vec3> positions(asset.mesh(0).vertex_count());
  apply_morphs(asset.mesh(0), pose.channels(), positions, {});
  return positions.at(0).z;
}

TEST_CASE("an avatar of either version names its bones as VRM 1.0 does") {
  for (const std::string_view version : {kVersion0, kVersion1}) {
    Report report;
    const Scene scene = import_path(Folder{}.write("a.vrm", avatar_with(version)), report);
    CHECK(scene.joints.at(0).role == "hips");
    CHECK(scene.joints.at(1).role == "leftThumbMetacarpal");
    CHECK(scene.joints.at(2).role.empty());
    CHECK(scene.channels.at(1).name == "cheeks");
  }
}

TEST_CASE("an avatar of either version has its springs and colliders") {
  constexpr std::string_view kOld = R"("VRM": {"secondaryAnimation": {
    "colliderGroups": [{"node": 0, "colliders": [{"offset": {"x": 1, "y": 2, "z": -3}, "radius": 0.5}]}],
    "boneGroups": [{"stiffiness": 2, "dragForce": 0.5, "gravityPower": 0.1, "hitRadius": 0.02, "center": -1,
                    "gravityDir": {"x": 0, "y": -1, "z": 0}, "bones": [1], "colliderGroups": [0]}]}})";
  constexpr std::string_view kNew = R"("VRMC_vrm": {}, "VRMC_springBone": {
    "colliders": [{"node": 0, "shape": {"sphere": {"offset": [1, 2, 3], "radius": 0.5}}}],
    "colliderGroups": [{"colliders": [0]}],
    "springs": [{"colliderGroups": [0], "joints": [
      {"node": 1, "stiffness": 2, "dragForce": 0.5, "gravityPower": 0.1, "hitRadius": 0.02}, {"node": 2}]}]})";
  for (const std::string_view version : {kOld, kNew}) {
    const std::string file = Model{}
                                 .floats("SCALAR", {0})
                                 .glb(fmt::format(R"("extensions": {{{}}},
      "nodes": [{{"children": [1]}}, {{"children": [2]}}, {{"translation": [0, -0.1, 0]}}])",
                                                  version));
    Report report;
    const Scene scene = import_path(Folder{}.write("a.vrm", file), report);
    CHECK(report.warnings.empty());
    check_near(scene.joints[0].colliders.at(0).to, {1, 2, 3});
    const SceneSpring spring = scene.joints[1].spring.value();
    CHECK(spring.collider_groups == std::vector{scene.joints[0].colliders[0].group});
    check_near(spring.tip, {0, -0.1, 0});
    // VRM's own rule holds a bone where its stiffness and its gravity add up, and halves its speed
    // in a step.
    const double pull = std::pow(2 * 3.14159265 * spring.frequency, 2) * 0.1;
    CHECK(-spring.gravity.y / pull == doctest::Approx(0.1 / 2));
    CHECK(1 / (1 + spring.drag / 60) == doctest::Approx(0.5));
    CHECK(scene.joints[2].spring.has_value() == (version == kOld));
  }
}

TEST_CASE("an avatar's primitive keeps only the vertices that it draws") {
  Report report;
  const Scene scene = import_path(Folder{}.write("a.vrm", avatar_with(kVersion1)), report);
  CHECK(scene.meshes.at(0).source_vertices == std::vector<std::uint32_t>{1, 2, 3});
  CHECK(scene.meshes[0].indices == std::vector<std::uint32_t>{0, 1, 2});
  CHECK(scene.meshes[0].positions.at(1) == glm::vec3{1, 0, 0});
}

TEST_CASE("an animation's expressions move the morph targets that the avatar binds to them") {
  for (const std::string_view version : {kVersion0, kVersion1}) {
    CHECK(rise_of_face(version, "happy", 0.5F) == doctest::Approx(3));
    CHECK(rise_of_face(version, "wink", 0.49F) == doctest::Approx(0));
    CHECK(rise_of_face(version, "wink", 0.51F) == doctest::Approx(1));
    CHECK(rise_of_face(version, "wink", 1) == doctest::Approx(1));
  }
}

}  // namespace
}  // namespace tendon::test
