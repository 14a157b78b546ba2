#include <fmt/format.h>

#include "model.hpp"

namespace tendon::test {
namespace {

using namespace importers;

// Each joint as "name<parent's index".
std::string outline(const Scene& scene) {
  std::string text;
  for (const SceneJoint& joint : scene.joints)
    text += fmt::format("{}<{} ", joint.name, joint.parent);
  return text;
}

TEST_CASE("children that are listed before their parents still follow them") {
  const Scene scene = Model{}.import(R"("nodes": [
    {"name": "hand", "translation": [0, 0, 3]},
    {"name": "arm", "translation": [0, 2, 0], "children": [0]},
    {"name": "hip", "translation": [1, 0, 0], "children": [1]}])");
  CHECK(outline(scene) == "hip<-1 arm<0 hand<1 ");
  CHECK(is_near(joint_matrix(scene, "hand")[3], {1, 2, 3}));
}

TEST_CASE("nodes above and between the joints of a skin move it") {
  const Scene scene = Model{}.triangle().import(kTriangleMesh + R"(
    "skins": [{"joints": [3, 1], "skeleton": 1}],
    "nodes": [
      {"name": "armature", "scale": [0.01, 0.01, 0.01], "rotation": [0.70710678, 0, 0, 0.70710678],
       "children": [1, 4]},
      {"name": "hip", "translation": [0, 100, 0], "children": [2]},
      {"name": "offset", "translation": [100, 0, 0], "children": [3]},
      {"name": "hand"},
      {"name": "body", "mesh": 0, "skin": 0}])");
  CHECK(outline(scene) == "armature<-1 hip<0 offset<1 hand<2 ");
  CHECK(is_near(vertices(scene, 0)[2], {1, 0, 1.01}));
}

TEST_CASE("the transform of a skinned mesh's own node is ignored, but moves its children") {
  const Scene scene = Model{}.triangle().import(kTriangleMesh + R"(
    "skins": [{"joints": [0]}],
    "nodes": [{"name": "hip"},
              {"mesh": 0, "skin": 0, "translation": [5, 0, 0], "children": [2]},
              {"name": "socket"}])");
  CHECK(is_near(vertices(scene, 0)[1], {1, 0, 0}));
  CHECK(is_near(joint_matrix(scene, "socket")[3], {5, 0, 0}));
}

TEST_CASE("two skins bind one joint in different poses") {
  Model model;
  model.triangle().floats("MAT4", {1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 0, -2, 0, 1});
  const Scene scene = model.import(kTriangleMesh + R"(
    "skins": [{"joints": [0], "inverseBindMatrices": 3}, {"joints": [0]}],
    "nodes": [{"translation": [0, 2, 0]}, {"mesh": 0, "skin": 0}, {"mesh": 0, "skin": 1}])");
  CHECK(scene.joints.size() == 1);
  CHECK(is_near(vertices(scene, 0)[0], {0, 0, 0}));
  CHECK(is_near(vertices(scene, 1)[0], {0, 2, 0}));
}

TEST_CASE("only the default scene is read, with the joints that it uses from outside") {
  Model model;
  const Scene scene = model.triangle().import(kTriangleMesh + R"(
    "scene": 1, "scenes": [{"nodes": [0]}, {"nodes": [1]}],
    "skins": [{"joints": [3]}],
    "nodes": [{"name": "other", "mesh": 0}, {"mesh": 0, "skin": 0},
              {"name": "rig", "children": [3]}, {"name": "hip"}])");
  CHECK(outline(scene) == "rig<-1 hip<0 ");
  CHECK(scene.meshes.size() == 1);
  CHECK(model.warned("only scenes[1] is read"));
}

TEST_CASE("nodes with the same name or none stay apart") {
  const Scene scene = Model{}.import(R"("nodes": [
    {"name": "bone", "children": [1, 2]}, {"name": "bone"}, {}, {"name": null}])");
  CHECK(outline(scene) == "bone<-1 bone<0 node_2<0 node_3<-1 ");
}

TEST_CASE("a node's matrix is kept exactly, whether it mirrors, shears or flattens") {
  const auto check = [](const glm::dmat3& axes, std::size_t joint_count) {
    std::string numbers;
    for (int i = 0; i < 3; ++i)
      numbers += fmt::format("{}, {}, {}, 0, ", axes[i].x, axes[i].y, axes[i].z);
    const Scene scene = Model{}.import(fmt::format(
        R"("nodes": [{{"name": "a", "matrix": [{} 7, 8, 9, 1], "children": [1]}},
                     {{"name": "b", "translation": [1, 1, 1]}}])",
        numbers));
    CHECK(scene.joints.size() == joint_count);
    for (int i = 0; i < 3; ++i) CHECK(is_near(joint_matrix(scene, "a")[i], axes[i], 1e-12));
    CHECK(is_near(joint_matrix(scene, "b")[3], axes * glm::dvec3{1} + glm::dvec3{7, 8, 9}, 1e-12));
  };
  check({0, 2, 0, 3, 0, 0, 0, 0, 4}, 2);
  check({1, 0, 0, 0, 0, 0, 0, 0, 1}, 2);
  check({1, 0, 0, 0.5, 1, 0, 0, 0, 1}, 3);
  check({2, 1, -3, 0.5, -1, 4, 7, 0.25, 1}, 3);
  check({-2, -1, 3, 0.5, -1, 4, 7, 0.25, 1}, 3);
  check({1, 2, 3, 2, 4, 6, 0, 1, 1}, 3);
}

TEST_CASE("a node that shears can still be moved by a clip") {
  const Scene scene = Model{}.floats("SCALAR", {0}).floats("VEC3", {0, 3, 0}).import(R"(
    "nodes": [{"name": "a", "matrix": [1, 0, 0, 0, 1, 1, 0, 0, 0, 0, 1, 0, 9, 9, 9, 1]}],
    "animations": [{"samplers": [{"input": 0, "output": 1}],
                    "channels": [{"sampler": 0, "target": {"node": 0, "path": "translation"}}]}])");
  CHECK(is_near(joint_matrix(scene, "a", 0) * glm::dvec4{0, 1, 0, 1}, {1, 4, 0}));
}

TEST_CASE("a chain of many thousands of nodes needs no recursion") {
  std::string nodes = R"("nodes": [)";
  for (int i = 1; i < 30'000; ++i) nodes += fmt::format(R"({{"children": [{}]}},)", i);
  CHECK(Model{}.import(nodes + "{}]").joints.back().parent == 29'998);
}

TEST_CASE("nodes that do not form trees are refused") {
  CHECK(contains(Model{}.error(R"("nodes": [{"children": [1]}, {"children": [0]}])"), "cycle"));
  CHECK(contains(Model{}.error(R"("nodes": [{"children": [0]}])"), "cycle"));
  CHECK(contains(Model{}.error(R"("nodes": [{"children": [2]}, {"children": [2]}, {}])"),
                 "nodes[2] is a child of both nodes[0] and nodes[1]"));
  CHECK(contains(Model{}.error(R"("nodes": [])"), "no nodes"));
}

TEST_CASE("a file of clips binds by name to the skeleton of another") {
  const Folder folder;
  const std::vector paths{
      folder.write("wave.glb",
                   Model{}.floats("SCALAR", {0, 1}).floats("VEC3", {0, 1, 0, 0, 3, 0}).glb(R"(
        "nodes": [{"name": "hand", "translation": [0, 1, 0]}, {"name": "hip", "children": [0]}],
        "animations": [{"samplers": [{"input": 0, "output": 1}],
          "channels": [{"sampler": 0, "target": {"node": 0, "path": "translation"}}]}])")),
      folder.write("body.glb", Model{}.triangle().glb(kTriangleMesh + R"(
        "skins": [{"joints": [2]}],
        "nodes": [{"mesh": 0, "skin": 0}, {"name": "hip", "children": [2]},
                  {"name": "hand", "translation": [0, 1, 0]}])"))};
  Report report;
  const Scene scene = import_files(paths, {}, report);
  CHECK(report.warnings.empty());
  CHECK(scene.clips.at(0).name == "wave");
  CHECK(is_near(vertices(scene, 0, 0, 0.5)[1], {1, 2, 0}));
}

}  // namespace
}  // namespace tendon::test
