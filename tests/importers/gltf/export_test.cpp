#include "tendon/importers/export.hpp"

#include <cmath>
#include <glm/gtc/quaternion.hpp>
#include <numbers>

#include "model.hpp"
#include "scene/transform.hpp"

namespace tendon::test {
namespace {

using namespace importers;

// A hip with a hand one unit along X, a triangle on both, and a one-second clip that is still.
Scene figure() {
  Scene scene;
  scene.joints = {{"hip"}, {"hand", 0, {{1, 0, 0}}}};
  scene.meshes.push_back({.name = "body",
                          .positions = {{0, 0, 0}, {1, 0, 0}, {0, 1, 2}},
                          .indices = {0, 1, 2},
                          .bindings = {{0}, {1, to_matrix({{-1, 0, 0}})}},
                          .influences = {{1, 1, 1}, {2, 0, 3}, {2, 1, 0.5}, {2, 1, 0.5}}});
  scene.clips.push_back({.name = "clip", .motion = {.frames = {0, 1}}});
  return scene;
}

Scene round_trip(const Scene& scene, Report& report) {
  return import_path(Folder{}.write("out.glb", export_glb(scene, report)), report);
}

Scene round_trip(const Scene& scene) {
  Report report;
  Scene result = round_trip(scene, report);
  CHECK(report.warnings.empty());
  return result;
}

void check_same_vertices(const Scene& a, const Scene& b, int mesh, double seconds) {
  const std::vector<glm::dvec3> expected = vertices(a, mesh, 0, seconds);
  const std::vector<glm::dvec3> got = vertices(b, mesh, 0, seconds);
  REQUIRE(got.size() == expected.size());
  for (std::size_t i = 0; i < got.size(); ++i) CHECK(is_near(got[i], expected[i], 1e-3));
}

SceneCurve ramp(const std::string& channel, double last_input, double last_value) {
  const glm::dvec2 handle{last_input / 3, last_value / 3};
  return {channel, {{0, 0, handle, handle}, {last_input, last_value, handle, handle}}};
}

TEST_CASE("an export poses as its source does, between frames too") {
  Scene scene = figure();
  scene.clips[0].motion.continuous = true;
  scene.clips[0].motion.pose_at = [](double seconds, std::span<Trs> pose) {
    pose[0].rotation = glm::angleAxis(7 * seconds * seconds, glm::dvec3{0, 0, 1});
    pose[1].translation.y = std::sin(2 * std::numbers::pi * seconds);
    pose[1].scale.x = 1 + seconds;
  };
  const Scene back = round_trip(scene);
  CHECK(back.joints.size() == 2);
  CHECK(back.clips.at(0).name == "clip");
  for (int i = 0; i <= 23; ++i) check_same_vertices(scene, back, 0, i / 23.0);
}

TEST_CASE("an export is Y up and in metres, and its triangles keep their winding") {
  Scene scene = figure();
  scene.up = UpAxis::kZ;
  scene.metres_per_unit = 0.01;
  const Scene back = round_trip(scene);
  CHECK(is_near(vertices(back, 0)[2], {0, 0.02, -0.01}, 1e-8));
  CHECK(back.meshes[0].indices == scene.meshes[0].indices);
}

TEST_CASE("a clip in which nothing moves keeps its length") {
  CHECK(round_trip(figure()).clips.at(0).motion.frames.back() == 1);
}

TEST_CASE("a step stays a step, alone or amid smooth motion") {
  Scene scene = figure();
  scene.clips[0].motion = {{0, 0.7, 1}, {0.7}, true, [](double seconds, std::span<Trs> pose) {
                             pose[0].translation.x = seconds < 0.7 ? 0 : 5;
                             pose[1].translation.y = seconds < 0.7 ? seconds : -seconds;
                           }};
  const Scene back = round_trip(scene);
  CHECK(back.clips[0].motion.steps == std::vector<double>{0.7F});
  for (const double seconds : {0.3, 0.69999, 0.7, 0.70001})
    check_same_vertices(scene, back, 0, seconds);
}

TEST_CASE("root motion goes back into the root, even through a whole turn") {
  Scene scene = figure();
  scene.clips[0].root_motion = {{0}, {1, {0, 0, 8}, 2 * std::numbers::pi}};
  CHECK(is_near(joint_matrix(round_trip(scene), "hand", 0, 0.25)[3], {0, 0, 1}, 1e-3));
}

TEST_CASE("several roots get a common one, and a joint may be bound twice") {
  Scene scene = figure();
  scene.joints[1].parent = -1;
  scene.meshes.push_back(scene.meshes[0]);
  scene.meshes[1].bindings[1].joint_from_mesh = to_matrix({{0, 3, 0}});
  const Scene back = round_trip(scene);
  CHECK(back.joints.at(0).name == "skeleton");
  check_same_vertices(scene, back, 0, 0);
  check_same_vertices(scene, back, 1, 0);
}

TEST_CASE("more than four weights survive") {
  Scene scene = figure();
  for (std::uint32_t joint = 2; joint < 7; ++joint) {
    scene.joints.push_back({"finger", 1, {{0, joint, 0}}});
    scene.meshes[0].bindings.push_back({static_cast<int>(joint)});
    scene.meshes[0].influences.push_back({2, joint, 1});
  }
  check_same_vertices(scene, round_trip(scene), 0, 0);
}

TEST_CASE("in-betweens become targets whose weights hand over to each other") {
  Scene scene = figure();
  scene.meshes[0].morphs = {{"smile", 1, {{1, {0, 4, 0}}}}, {"smile", 0.4, {{1, {1, 0, 0}}}}};
  scene.clips[0].curves = {ramp("smile", 1, 1)};
  const Scene back = round_trip(scene);
  CHECK(is_near(back.meshes[0].morphs.at(0).deltas.at(0).position, {0, 4, 0}));
  CHECK(channel_value(back, "smile@0.4", 0.1) == doctest::Approx(0.25).epsilon(1e-3));
  CHECK(channel_value(back, "smile", 0.1) == 0);
  CHECK(channel_value(back, "smile@0.4", 0.85) == doctest::Approx(0.25).epsilon(1e-3));
  CHECK(channel_value(back, "smile", 0.85) == doctest::Approx(0.75).epsilon(1e-3));
}

TEST_CASE("stepped and driven curves become weight animation") {
  Scene scene = figure();
  scene.meshes[0].morphs = {{"blink", 1, {{0, {1, 0, 0}}}}, {"bulge", 1, {{1, {1, 0, 0}}}}};
  const SceneCurve blink{"blink",
                         {{.span = CurveSpan::kStep},
                          {.input = 0.25, .value = 1, .span = CurveSpan::kStepNext},
                          {.input = 1, .value = 0.5}}};
  scene.clips[0].curves = {blink, ramp("bulge", 10, 1), ramp("bend", 1, 5)};
  scene.clips[0].curves[1].driver = "bend";
  const Scene back = round_trip(scene);
  CHECK(channel_value(back, "blink", 0.2499) == 0);
  CHECK(channel_value(back, "blink", 0.2501) == doctest::Approx(0.5));
  CHECK(channel_value(back, "bulge", 0.5) == doctest::Approx(0.25));
}

TEST_CASE("materials and textures survive") {
  Scene scene = figure();
  scene.textures.push_back({"cloth", 2, 1, {1, 2, 3, 255, 4, 5, 6, 7}});
  SceneMesh& mesh = scene.meshes[0];
  mesh.uvs = {{0, 0}, {1, 0}, {0.25, 0.75}};
  mesh.material = "coat";
  mesh.base_color = {0.5, 0.25, 1, 1};
  mesh.texture = 0;
  const Scene back = round_trip(scene);
  CHECK(back.textures.at(back.meshes[0].texture).rgba == scene.textures[0].rgba);
  CHECK(back.meshes[0].material == "coat");
  CHECK((back.meshes[0].uvs == mesh.uvs && back.meshes[0].base_color == mesh.base_color));
}

TEST_CASE("what glTF cannot hold is named in a warning") {
  Scene scene = figure();
  scene.masks.push_back({"arm", {0, 1}});
  SceneClip& clip = scene.clips[0];
  clip.events = {{0.5, "shot"}};
  clip.curves = {ramp("lamp.glow", 1, 1)};
  clip.additive = true;
  clip.motion.pose_at = [](double, std::span<Trs> pose) { pose[1].translation.y = 2; };
  Report report;
  CHECK(is_near(joint_matrix(round_trip(scene, report), "hand", 0)[3], {1, 2, 0}));
  for (const char* loss : {"masks", "events", "\"lamp.glow\"", "additive"})
    CHECK(warned(report, loss));
  CHECK_THROWS_AS(export_glb({}, report), ImportError);
}

}  // namespace
}  // namespace tendon::test
