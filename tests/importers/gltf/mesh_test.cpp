#include <fmt/format.h>

#include <cmath>

#include "images/texture.hpp"
#include "model.hpp"

namespace tendon::test {
namespace {

using namespace importers;

// One rigid mesh with this primitive.
std::string rigid(std::string_view primitive, std::string_view node = {}) {
  return fmt::format(R"("nodes": [{{"mesh": 0{}}}], "meshes": [{{"primitives": [{{{}}}]}}])", node,
                     primitive);
}

const std::string kPositionsOnly = rigid(R"("attributes": {"POSITION": 0})");

glm::dvec3 face_normal(const Scene& scene, std::size_t triangle) {
  const std::vector<glm::dvec3> points = vertices(scene, 0);
  const std::uint32_t* corner = &scene.meshes[0].indices.at(3 * triangle);
  return glm::cross(points[corner[1]] - points[corner[0]], points[corner[2]] - points[corner[0]]);
}

TEST_CASE("interleaved attributes are read through their stride") {
  Model model;
  model.view<float>({1, 2, 3, 0, 0, 1, 4, 5, 6, 0, 1, 0, 7, 8, 9, 1, 0, 0}, R"(, "byteStride": 24)")
      .accessor(R"("bufferView": 0, "componentType": 5126, "type": "VEC3", "count": 3)")
      .accessor(
          R"("bufferView": 0, "byteOffset": 12, "componentType": 5126, "type": "VEC3", "count": 3)");
  const SceneMesh mesh =
      model.import(rigid(R"("attributes": {"POSITION": 0, "NORMAL": 1})")).meshes.at(0);
  CHECK(is_near(mesh.positions.at(2), {7, 8, 9}));
  CHECK(is_near(mesh.normals.at(1), {0, 1, 0}));
}

TEST_CASE("normalised integers span -1 or 0 to 1, and others keep their value") {
  const auto second_vertex = [](std::string_view format) {
    Model model;
    model.view<std::uint8_t>(
        {0, 0, 0, 0, 0, 0, 0, 0, 0x80, 0x7F, 0xFF, 0xFF, 0, 0x80, 0, 0, 1, 1, 1, 1, 1, 1},
        R"(, "byteStride": 8)");
    model.accessor(fmt::format(R"("bufferView": 0, "type": "VEC3", "count": 3, {})", format));
    return model.import(kPositionsOnly).meshes.at(0).positions.at(1);
  };
  CHECK(
      is_near(second_vertex(R"("componentType": 5120, "normalized": true)"), {-1, 1, -1 / 127.0}));
  CHECK(is_near(second_vertex(R"("componentType": 5121, "normalized": true)"),
                {128 / 255.0, 127 / 255.0, 1}));
  CHECK(is_near(second_vertex(R"("componentType": 5122)"), {32640, -1, -32768}));
  CHECK(is_near(second_vertex(R"("componentType": 5123, "normalized": true)"),
                {32640 / 65535.0, 1, 32768 / 65535.0}));
}

TEST_CASE("sparse values replace stored ones, or zeros") {
  const auto model = [](std::string_view base, std::uint16_t index) {
    return Model{}
        .view<float>(std::vector<float>(9, 1))
        .view<std::uint16_t>({index})
        .view<float>({4, 5, 6})
        .accessor(fmt::format(
            R"({}"componentType": 5126, "type": "VEC3", "count": 3, "sparse": {{"count": 1,
          "indices": {{"bufferView": 1, "componentType": 5123}}, "values": {{"bufferView": 2}}}})",
            base));
  };
  const auto stored =
      model(R"("bufferView": 0, )", 2).import(kPositionsOnly).meshes.at(0).positions;
  CHECK(is_near(stored.at(1), {1, 1, 1}));
  CHECK(is_near(stored.at(2), {4, 5, 6}));
  CHECK(is_near(model("", 2).import(kPositionsOnly).meshes.at(0).positions.at(1), {0, 0, 0}));
  CHECK(contains(model("", 3).error(kPositionsOnly), "sparse index 3"));
}

TEST_CASE("an accessor that reaches outside its data is refused") {
  const auto error = [](std::string_view members) {
    return Model{}
        .view(std::vector<float>(9))
        .accessor(fmt::format(R"("componentType": 5126, {})", members))
        .error(kPositionsOnly);
  };
  CHECK(contains(error(R"("bufferView": 0, "type": "VEC3", "count": 6)"),
                 "accessors[0] (POSITION of meshes[0].primitives[0]) runs past the end"));
  CHECK(contains(error(R"("bufferView": 0, "type": "VEC3", "count": 3, "byteOffset": 4)"),
                 "runs past"));
  CHECK(contains(error(R"("bufferView": 0, "type": "VEC2", "count": 3)"), "wrong type"));
  CHECK(contains(error(R"("type": "VEC3", "count": 2000000000)"), "vertices"));
  CHECK(contains(error(R"("type": "VEC3", "count": 30000000)"), "expands to more than"));
  CHECK(contains(Model{}.floats("VEC3", {0, 0, 0, 0, NAN, 0, 0, 0, 0}).error(kPositionsOnly),
                 "nan in element 1"));
}

TEST_CASE("normals that are not finite are left for the compiler to make") {
  Model model;
  model.triangle().floats("VEC3", {0, 0, 1, NAN, NAN, NAN, 0, 0, 1});
  const Scene scene = model.import(rigid(R"("attributes": {"POSITION": 0, "NORMAL": 3})"));
  CHECK(scene.meshes.at(0).normals.empty());
  CHECK(model.warned("accessors[3] (NORMAL of meshes[0].primitives[0]) is not finite"));
}

TEST_CASE("an index must name a vertex") {
  Model model;
  model.triangle().view<std::uint16_t>({0, 1, 3}).accessor(
      R"("bufferView": 3, "componentType": 5123, "type": "SCALAR", "count": 3)");
  CHECK(contains(model.error(rigid(R"("attributes": {"POSITION": 0}, "indices": 3)")), "below 3"));
}

TEST_CASE("strips and fans become triangles that face one way, with flat normals") {
  const Scene strip = Model{}
                          .floats("VEC3", {0, 0, 0, 1, 0, 0, 0, 1, 0, 1, 1, 0})
                          .import(rigid(R"("attributes": {"POSITION": 0}, "mode": 5)"));
  const Scene fan = Model{}
                        .floats("VEC3", {0, 0, 0, 1, 0, 0, 1, 1, 0, 0, 1, 0})
                        .import(rigid(R"("attributes": {"POSITION": 0}, "mode": 6)"));
  for (const Scene& scene : {strip, fan}) {
    CHECK(is_near(face_normal(scene, 0), {0, 0, 1}));
    CHECK(is_near(face_normal(scene, 1), {0, 0, 1}));
    CHECK(is_near(scene.meshes[0].normals.at(5), {0, 0, 1}));
  }
}

TEST_CASE("lines are left out with a warning") {
  Model model;
  CHECK(
      model.triangle().import(rigid(R"("attributes": {"POSITION": 0}, "mode": 1)")).meshes.empty());
  CHECK(model.warned("meshes[0].primitives[0] has no triangles"));
}

TEST_CASE("a primitive with vertices but no whole triangle is left out with a warning") {
  Model model;
  model.floats("VEC3", {0, 0, 0, 1, 0, 0});
  CHECK(model.import(rigid(R"("attributes": {"POSITION": 0}, "mode": 5)")).meshes.empty());
  CHECK(model.warned("meshes[0].primitives[0] has no triangles"));
}

TEST_CASE("a rigid mesh under a mirroring node still faces the same way") {
  const Scene scene = Model{}.triangle().import(
      rigid(R"("attributes": {"POSITION": 0})", R"(, "scale": [-1, 1, 1])"));
  CHECK(is_near(face_normal(scene, 0), {0, 0, 1}));
}

TEST_CASE("weights beyond the fourth count, and empty slots may name any joint") {
  const std::string members = R"(
    "skins": [{"joints": [1, 2]}],
    "nodes": [{"mesh": 0, "skin": 0}, {}, {"translation": [0, 0, 8]}],
    "meshes": [{"primitives": [{"attributes":
      {"POSITION": 0, "JOINTS_0": 1, "WEIGHTS_0": 2, "JOINTS_1": 3, "WEIGHTS_1": 4}}]}])";
  const auto model = [](float second_slot) {
    return Model{}
        .triangle()
        .joints({1, 99, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0})
        .floats("VEC4", {1, second_slot, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0});
  };
  CHECK(is_near(vertices(model(0).import(members), 0)[0], {0, 0, 4}));
  CHECK(contains(model(1).error(members), "ties vertex 0 to joint 99, but its skin has 2 joints"));
}

TEST_CASE("the base colour comes with its texture, its UV set and that set's transform") {
  const SceneTexture pixel{.width = 1, .height = 1, .rgba = {10, 20, 30, 255}};
  Model model;
  model.triangle().floats("VEC2", {0, 0, 1, 0, 0, 1}).bytes(encode_png(pixel));
  const Scene scene =
      model.import(rigid(R"("attributes": {"POSITION": 0, "TEXCOORD_1": 3}, "material": 0)") + R"(,
    "images": [{"bufferView": 4, "name": "cloth"}], "textures": [{"source": 0}],
    "materials": [{"name": "coat", "normalTexture": {"index": 0}, "pbrMetallicRoughness": {
      "baseColorFactor": [1, 0.5, 0.25, 1],
      "baseColorTexture": {"index": 0, "texCoord": 1, "extensions": {"KHR_texture_transform":
        {"offset": [0, 1], "rotation": 1.57079632679, "scale": [0.5, 0.5]}}}}}])");
  const SceneMesh& mesh = scene.meshes.at(0);
  CHECK(mesh.material == "coat");
  CHECK(is_near(mesh.base_color, {1, 0.5, 0.25}));
  CHECK(scene.textures.at(mesh.texture).rgba == pixel.rgba);
  CHECK(is_near({mesh.uvs.at(1), 0}, {0, 0.5, 0}));
  CHECK(model.warned("not normalTexture"));
}

TEST_CASE("flat normals follow a morph target, and each corner knows its vertex") {
  Model model;
  model.triangle().floats("VEC3", {0, 0, 0, 0, 0, 0, 0, -1, 1}).floats("SCALAR", {1, 2, 0});
  const Scene scene = model.import(
      rigid(R"("attributes": {"POSITION": 0}, "indices": 4, "targets": [{"POSITION": 3}])"));
  const SceneMesh& mesh = scene.meshes.at(0);
  CHECK(mesh.source_vertices == std::vector<std::uint32_t>{1, 2, 0});
  REQUIRE(mesh.morphs.at(0).deltas.size() == 3);
  for (const MorphDelta& delta : mesh.morphs[0].deltas) {
    CHECK(is_near(mesh.normals.at(delta.vertex) + delta.normal, {0, -1, 0}));
  }
}

TEST_CASE("each GPU instance of a mesh is placed under its node") {
  Model model;
  model.triangle().floats("VEC3", {5, 0, 0, 7, 0, 0}).floats("VEC3", {1, 1, 1, 2, 2, 2});
  const Scene scene =
      model.import(kTriangleMesh + R"("nodes": [{"mesh": 0, "translation": [0, 0, 1],
    "extensions": {"EXT_mesh_gpu_instancing": {"attributes": {"TRANSLATION": 3, "SCALE": 4}}}}])");
  REQUIRE(scene.meshes.size() == 2);
  CHECK(is_near(vertices(scene, 0).at(2), {5, 1, 1}));
  CHECK(is_near(vertices(scene, 1).at(2), {7, 2, 1}));
}

}  // namespace
}  // namespace tendon::test
