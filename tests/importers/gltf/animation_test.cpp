#include <fmt/format.h>

#include <cmath>

#include "model.hpp"

namespace tendon::test {
namespace {

using namespace importers;

// Accessors 0 and 1 animate node 0.
std::string animation(std::string_view path, std::string_view interpolation) {
  return fmt::format(R"("animations": [{{
    "samplers": [{{"input": 0, "output": 1, "interpolation": "{}"}}],
    "channels": [{{"sampler": 0, "target": {{"node": 0, "path": "{}"}}}}]}}])",
                     interpolation, path);
}

std::string one_node(std::string_view path, std::string_view interpolation) {
  return R"("nodes": [{"name": "a"}],)" + animation(path, interpolation);
}

double x_at(const Scene& scene, double seconds) {
  return joint_matrix(scene, "a", 0, seconds)[3].x;
}

// Accessor 2 is both the triangle and its one target.
Scene morphing(const std::vector<float>& times, const std::vector<float>& weights,
               std::string_view interpolation) {
  return Model{}
      .floats("SCALAR", times)
      .floats("SCALAR", weights)
      .triangle()
      .import(R"(
    "nodes": [{"mesh": 0}],
    "meshes": [{"extras": {"targetNames": ["smile"]},
                "primitives": [{"attributes": {"POSITION": 2}, "targets": [{"POSITION": 2}]}]}],)" +
              animation("weights", interpolation));
}

TEST_CASE("frames are the key times of every track, from time 0") {
  Model model;
  model.floats("SCALAR", {1, 2}).floats("VEC3", {4, 0, 0, 8, 0, 0});
  model.floats("SCALAR", {1.5, std::nextafter(2.0F, 0.0F), 3})
      .floats("VEC3", std::vector<float>(9, 1));
  const Scene scene = model.import(R"("nodes": [{"name": "a"}], "animations": [{"name": "walk",
    "samplers": [{"input": 0, "output": 1}, {"input": 2, "output": 3}],
    "channels": [{"sampler": 0, "target": {"node": 0, "path": "translation"}},
                 {"sampler": 1, "target": {"node": 0, "path": "scale"}}]}])");
  CHECK(scene.clips.at(0).name == "walk");
  CHECK(scene.clips[0].motion.frames == std::vector<double>{0, 1, 1.5, 2, 3});
  CHECK(scene.clips[0].motion.continuous);
  CHECK(x_at(scene, 0) == 4);
  CHECK(x_at(scene, 1.25) == 5);
  CHECK(x_at(scene, 3) == 8);
}

TEST_CASE("STEP holds each value up to the next key, which is a step if the value changes") {
  const Scene scene = Model{}
                          .floats("SCALAR", {0, 1, 2})
                          .floats("VEC3", {4, 0, 0, 8, 0, 0, 8, 0, 0})
                          .import(one_node("translation", "STEP"));
  CHECK(x_at(scene, 0.999) == 4);
  CHECK(x_at(scene, 1) == 8);
  CHECK(scene.clips[0].motion.steps == std::vector<double>{1});
}

TEST_CASE("two LINEAR keys at one time are a step") {
  const Scene scene = Model{}
                          .floats("SCALAR", {0, 1, 1})
                          .floats("VEC3", {0, 0, 0, 2, 0, 0, 9, 0, 0})
                          .import(one_node("translation", "LINEAR"));
  CHECK(x_at(scene, 0.5) == 1);
  CHECK(x_at(scene, 1) == 9);
  CHECK(scene.clips[0].motion.steps == std::vector<double>{1});
  const Scene face = morphing({0, 1, 1}, {0, 1, 0.25}, "LINEAR");
  CHECK(channel_value(face, "smile", 0.5) == doctest::Approx(0.5));
  CHECK(channel_value(face, "smile", 1) == 0.25);
}

TEST_CASE("LINEAR turns at a steady rate along the short arc") {
  const float half = std::sqrt(0.5F);
  const Scene scene = Model{}
                          .floats("SCALAR", {0, 3})
                          .floats("VEC4", {0, 0, 0, 1, 0, 0, -half, -half})
                          .import(one_node("rotation", "LINEAR"));
  CHECK(is_near(joint_matrix(scene, "a", 0, 1)[0], {std::sqrt(0.75), 0.5, 0}));
}

TEST_CASE("CUBICSPLINE follows the cubic that its values and slopes describe") {
  // x = t^3 + t, from t = 0 to 2. The outer tangents must have no effect.
  const Scene scene =
      Model{}
          .floats("SCALAR", {0, 2})
          .floats("VEC3", {99, 0, 0, 0, 0, 0, 1, 0, 0, 13, 0, 0, 10, 0, 0, 99, 0, 0})
          .import(one_node("translation", "CUBICSPLINE"));
  const Scene face = morphing({0, 2}, {99, 0, 1, 13, 10, 99}, "CUBICSPLINE");
  for (const double t : {0.25, 1.0, 1.5}) {
    CHECK(x_at(scene, t) == doctest::Approx(t * t * t + t));
    CHECK(channel_value(face, "smile", t) == doctest::Approx(t * t * t + t));
  }
}

TEST_CASE("weights become curves, and give the clip its length") {
  const Scene scene = morphing({0, 2}, {0, 1}, "LINEAR");
  CHECK(scene.clips.at(0).motion.frames.back() == 2);
  CHECK(channel_value(scene, "smile", 0.5) == doctest::Approx(0.25));
  CHECK(scene.meshes.at(0).morphs.at(0).channel == "smile");
  CHECK(scene.meshes[0].morphs[0].deltas.size() == 2);
  CHECK(channel_value(morphing({0, 2}, {0, 1}, "STEP"), "smile", 1.9) == 0);
}

TEST_CASE("each node has channels of its own, with its own rest weights") {
  const Scene scene = Model{}.triangle().import(R"(
    "nodes": [{"name": "a", "mesh": 0}, {"name": "a", "mesh": 0, "weights": [1, 0]}],
    "meshes": [{"extras": {"targetNames": ["smile", ""]}, "weights": [0.5, 0.25], "primitives":
      [{"attributes": {"POSITION": 0}, "targets": [{"POSITION": 0}, {"POSITION": 0}]}]}])");
  std::string channels;
  for (const auto& [name, rest] : scene.channels) channels += fmt::format("{}={} ", name, rest);
  CHECK(channels == "a.smile=0.5 a.weight1=0.25 a.smile_2=1 a.weight1_2=0 ");
  CHECK(scene.meshes.at(1).morphs.at(0).channel == "a.smile_2");
}

TEST_CASE("keys that make no sense are refused") {
  const auto error = [](const std::vector<float>& times, std::string_view interpolation) {
    return Model{}
        .floats("SCALAR", times)
        .floats("VEC4", {0, 0, 0, 1, 0, 0, 0, 0})
        .error(one_node("rotation", interpolation));
  };
  CHECK(contains(error({1, 0}, "LINEAR"), "animations[0].samplers[0] goes back in time at key 1"));
  CHECK(contains(error({0, 1}, "CUBICSPLINE"), "need 24 numbers, not 8"));
  CHECK(contains(error({0, 1}, "BEZIER"), "unknown interpolation"));
  CHECK(contains(error({0, 1}, "STEP"), "all zeros at key 1"));
}

TEST_CASE("a track for a property that the node lacks is named in a warning") {
  Model model;
  model.floats("SCALAR", {0}).floats("SCALAR", {1}).import(one_node("weights", "STEP"));
  CHECK(model.warned("\"weights\" of nodes[0] does not exist"));
}

TEST_CASE("a channel that names no node is ignored") {
  Model model;
  model.floats("SCALAR", {0, 1}).floats("VEC3", {0, 0, 0, 4, 0, 0});
  const importers::Scene scene = model.import(R"("nodes": [{"name": "hip"}], "animations": [{
    "samplers": [{"input": 0, "output": 1}],
    "channels": [{"sampler": 0, "target": {"path": "scale"}},
                 {"sampler": 0, "target": {"path": "pointer"}},
                 {"sampler": 0, "target": {"node": 0, "path": "translation"}}]}])");
  CHECK(is_near(joint_matrix(scene, "hip", 0, 0.5) * glm::dvec4{0, 1, 0, 1}, {2, 1, 0}));
  CHECK_FALSE(model.warned("warning"));
}

std::string pointing(std::string_view pointer, int sampler = 0) {
  return fmt::format(R"({{"sampler": {}, "target": {{"path": "pointer",
    "extensions": {{"KHR_animation_pointer": {{"pointer": "{}"}}}}}}}})",
                     sampler, pointer);
}

TEST_CASE("a pointer to a node animates it, and any other is named in a warning") {
  Model model;
  model.floats("SCALAR", {0, 1}).floats("VEC3", {0, 0, 0, 4, 0, 0});
  const Scene scene = model.import(fmt::format(
      R"("nodes": [{{"name": "hip"}}], "extensionsRequired": ["KHR_animation_pointer"],
         "animations": [{{"samplers": [{{"input": 0, "output": 1}}], "channels": [{}, {}]}}])",
      pointing("/nodes/0/translation"), pointing("/materials/0/emissiveFactor")));
  CHECK(is_near(joint_matrix(scene, "hip", 0, 0.5)[3], {2, 0, 0}));
  CHECK(model.warned(R"(not "/materials/0/emissiveFactor")"));
}

TEST_CASE("a pointer sets one morph weight, of a node or of its mesh") {
  Model model;
  model.triangle().floats("SCALAR", {0, 1}).floats("SCALAR", {0, 0.5});
  const Scene scene = model.import(fmt::format(
      R"("nodes": [{{"name": "face", "mesh": 0}}], "meshes": [{{"primitives": [{{"attributes":
           {{"POSITION": 0}}, "targets": [{{"POSITION": 0}}, {{"POSITION": 0}}, {{"POSITION": 0}}]}}]}}],
         "animations": [{{"samplers": [{{"input": 3, "output": 3}}, {{"input": 3, "output": 4}}],
                          "channels": [{}, {}, {}]}}])",
      pointing("/nodes/0/weights/2"), pointing("/meshes/0/weights/1", 1),
      pointing("/nodes/0/weights/3")));
  CHECK(scene.clips.at(0).curves.size() == 2);
  CHECK(channel_value(scene, "face.weight1", 0.5) == doctest::Approx(0.25));
  CHECK(channel_value(scene, "face.weight2", 0.5) == doctest::Approx(0.5));
  CHECK(model.warned("\"weights/3\" of nodes[0] does not exist"));
}

TEST_CASE("a mesh is visible while its node and all above it are") {
  Model model;
  model.triangle().floats("SCALAR", {0, 1, 3}).floats("SCALAR", {0, 2, 4});
  model.view<std::uint8_t>({0, 1, 0}).accessor(
      R"("bufferView": 5, "componentType": 5121, "count": 3, "type": "SCALAR")");
  constexpr std::string_view kHidden =
      R"("extensions": {"KHR_node_visibility": {"visible": false}})";
  const Scene scene = model.import(fmt::format(
      R"({0} "extensionsUsed": ["KHR_node_visibility"],
         "nodes": [{{"name": "gun", "children": [1, 2, 3], {1}}}, {{"name": "flash", "mesh": 0}},
                   {{"name": "barrel", "mesh": 0}}, {{"name": "spare", "mesh": 0, {1}}}],
         "animations": [{{"samplers": [{{"input": 3, "output": 5, "interpolation": "STEP"}},
                                       {{"input": 4, "output": 5, "interpolation": "STEP"}}],
                          "channels": [{2}, {3}]}}])",
      kTriangleMesh, kHidden, pointing("/nodes/0/extensions/KHR_node_visibility/visible"),
      pointing("/nodes/1/extensions/KHR_node_visibility/visible", 1)));
  CHECK_FALSE(model.warned("warning"));
  CHECK(scene.meshes.size() == 2);
  CHECK(scene.channels.at(0).rest == 0);
  for (const double seconds : {0.5, 1.5, 2.5, 3.5}) {
    CHECK(channel_value(scene, "barrel.visibility", seconds) ==
          (seconds > 1 && seconds < 3 ? 1 : 0));
    CHECK(channel_value(scene, "flash.visibility", seconds) ==
          (seconds > 2 && seconds < 3 ? 1 : 0));
  }
}

}  // namespace
}  // namespace tendon::test
