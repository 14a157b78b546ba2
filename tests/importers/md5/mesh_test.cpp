#include <fmt/format.h>

#include "images/texture.hpp"
#include "support/importing.hpp"
#include "support/samples.hpp"

namespace tendon::test {
namespace {

using namespace importers;

Scene read_changed(Importer& importer, std::string_view from, std::string_view to) {
  return importer.read({{"arm.md5mesh", replaced(kArmMesh, from, to)}});
}

std::string mesh_error(std::string_view from, std::string_view to) {
  return import_error({{"a.md5mesh", replaced(kArmMesh, from, to)}});
}

// The arm in another version, with `extra` after each vertex.
std::string versioned(const std::string& version, const std::string& extra) {
  std::string text = replaced(kArmMesh, "Version 10", "Version " + version);
  for (const std::string_view end : {") 0 1", ") 1 1", ") 2 2"}) {
    text.insert(text.find(end) + end.size(), extra);
  }
  return text;
}

// The name of the texture that the arm gets from a shader, with these images beside it.
std::string texture_for(Importer& importer, const std::string& shader,
                        const std::vector<std::string>& images) {
  for (const std::string& image : images) {
    importer.folder.write(image, encode_png({"", 1, 1, {1, 2, 3, 255}}));
  }
  const Scene scene = read_changed(importer, "skin", shader);
  return scene.meshes.at(0).texture < 0 ? "none" : scene.textures.at(scene.meshes[0].texture).name;
}

TEST_CASE("a mesh is Z up and counter-clockwise, with its UVs as written") {
  Importer importer;
  const Scene scene = importer.read({{"arm.md5mesh", kArmMesh}});
  check_warnings(importer.report, {});
  const SceneMesh& mesh = scene.meshes.at(0);
  CHECK(scene.up == UpAxis::kZ);
  CHECK(mesh.name == "arm");
  CHECK(mesh.material == "skin");
  CHECK(mesh.positions == std::vector<glm::vec3>{{0, 0, 1}, {3, 0, 1}, {2, 1, 1}});
  CHECK(mesh.indices == std::vector<std::uint32_t>{0, 1, 2});
  CHECK(mesh.uvs == std::vector<glm::vec2>{{0, 0.25}, {1.5, 0}, {0, 1}});
}

TEST_CASE("joints are in model space, and their rotations have a negative w") {
  std::string text = replaced(kArmMesh, "( 0 0 1 ) ( 0 0 0 )", "( 0 0 1 ) ( 0 0 0.70710678 )");
  const Scene scene = Importer{}.read({{"a.md5mesh", text}});
  check_near(posed(scene, {}, 0, "shoulder", {1, 0, 0}), {0, -1, 1});
  check_near(posed(scene, {}, 0, "elbow", {1, 0, 0}), {3, 0, 1});
  check_near(skinned(scene, {}, 0, 0, 1), {3, 0, 1});
}

TEST_CASE("all weights are kept, in shared runs too, apart from those of zero") {
  std::string joints;
  std::string weights;
  for (int i = 0; i < 21; ++i) {
    joints += "\"twin\" -1 (0 0 0) (0 0 0)\n";
    weights += fmt::format("weight 0 {} {} (1 2 3)\n", i, i < 20 ? 0.05 : 0);
  }
  const Scene scene = Importer{}.read(
      {{"a.md5mesh", "MD5Version 10 commandline \"\" numJoints 21 numMeshes 2 joints {" + joints +
                         "}"
                         "mesh { shader \"\" numverts 0 numtris 0 numweights 0 }"
                         "mesh { shader \"\" numverts 2 vert 7 (0 0) 0 21 vert 7 (0 0) 0 21 "
                         "numtris 1 tri 0 0 1 1 "
                         "numweights 21 " +
                         weights + "}"}});
  CHECK(scene.joints.size() == 21);
  REQUIRE(scene.meshes.size() == 1);
  CHECK(scene.meshes[0].influences.size() == 40);
  check_near(scene.meshes[0].positions.at(1), {1, 2, 3});
}

TEST_CASE("a mesh takes its name from a keyword or from the exporter's comment") {
  Importer importer;
  CHECK(read_changed(importer, "mesh {", "mesh { name \"Arm\"").meshes.at(0).name == "Arm");
  CHECK(read_changed(importer, "mesh {", "mesh { // meshes: Left arm").meshes.at(0).name ==
        "Left arm");
}

TEST_CASE("version 11 has flags and vertex colours") {
  Importer importer;
  const std::string text =
      replaced(versioned("11", " (1 0.5 0 1)"), "numverts", "flags { noAnimate } numverts");
  CHECK(importer.read({{"a.md5mesh", text}}).meshes.at(0).colors.at(2) == glm::vec4{1, 0.5, 0, 1});
  check_warnings(importer.report, {"mesh flags have no effect: noAnimate"});
}

TEST_CASE("version 12 has normals and tangents in the heaviest joint's space, and colours") {
  std::string text = versioned("12", " (1 0 0) (0 1 0 -1)");
  text = replaced(text, "( 2 0 1 ) ( 0 0 0 )", "( 2 0 1 ) ( 0 0 -0.70710678 )");
  text = replaced(text, "0.5 ( 0 1 0 )",
                  "0.5 ( 1 0 0 ) numvertexcolors 3 vertexcolor 0 (1 1 1 1) "
                  "vertexcolor 1 (0 1 0 1) vertexcolor 2 (1 1 1 1)");
  const SceneMesh mesh = Importer{}.read({{"a.md5mesh", text}}).meshes.at(0);
  check_near(mesh.normals.at(0), {1, 0, 0});
  check_near(mesh.normals.at(1), {0, 1, 0});
  check_near(mesh.tangents.at(1), {-1, 0, 0});
  CHECK(mesh.tangents[1].w == -1);
  CHECK(mesh.colors.at(1) == glm::vec4{0, 1, 0, 1});
}

TEST_CASE("weights that one bind position cannot honour get a warning") {
  Importer importer;
  read_changed(importer, "0.5 ( 0 1 0 )", "0.5 ( 0 1.001 0 )");
  check_warnings(importer.report, {});
  read_changed(importer, "0.5 ( 0 1 0 )", "0.5 ( 0 2 0 )");
  read_changed(importer, "weight 1 1 1", "weight 1 1 0.5");
  check_warnings(importer.report, {":14:8: warning: this vertex's weights disagree",
                                   ":13:8: warning: this vertex's weights are negative or do not"});
}

TEST_CASE("a shader's image is found beside the model") {
  Importer importer;
  CHECK(texture_for(importer, R"(C:\art\body.png)", {"body.png", "face_d.png"}) == "body");
  CHECK(texture_for(importer, "models/hero/body", {}) == "body");
  CHECK(texture_for(importer, "models/hero/face", {}) == "face_d");
  CHECK(texture_for(importer, "Material", {}) == "none");
  const std::string guessed = texture_for(importer, "Material", {"Arm.png"});
  const bool ignores_case = !read_bytes(importer.folder.path("arm.png")).empty();
  CHECK(guessed == std::string{ignores_case ? "arm" : "Arm"});
  check_warnings(importer.report, {});
}

TEST_CASE("the folder's only image stands in for a material, but not for a named image") {
  Importer importer;
  CHECK(texture_for(importer, "models/hero/body", {}) == "none");
  CHECK(texture_for(importer, "Material", {"only.png"}) == "only");
  CHECK(texture_for(importer, "legs.png", {}) == "none");
  check_warnings(importer.report, {":10:11: warning: cannot find the texture \"models/hero/body\"",
                                   "cannot find the texture \"legs.png\""});
}

TEST_CASE("a bad mesh is refused with its place and cause") {
  check_contains(mesh_error("Version 10", "Version 6"), ":1:12: error: MD5 version 6 is not");
  check_contains(mesh_error("numJoints 2", "numJoints 0"), "at least one joint");
  check_contains(mesh_error("numJoints 2", "numJoints 2000000000"), "too many");
  check_contains(mesh_error("numverts 3", "numverts 3000000"), "too short");
  check_contains(mesh_error("tri 0 0 2 1", "tri 0 0 3 1"),
                 ":16:11: error: vertex 3 does not exist");
  check_contains(mesh_error("weight 1 1", "weight 1 2"), "joint 2 does not exist");
  check_contains(mesh_error(") 2 2", ") 2 3"), ":14:8: error: this vertex uses weights 2 to 4");
  check_contains(mesh_error(") 2 2", ") 2 0"), "no weights");
  check_contains(mesh_error("0.25", "0,25"), "decimal comma");
  check_contains(mesh_error("( 2 0 1 )", "( 2e30 0 1 )"), "too large");
}

TEST_CASE("a mesh that is cut anywhere is refused") {
  const std::string whole = kArmMesh;
  for (std::size_t size = 0; size <= whole.rfind('}'); ++size) {
    check_contains(import_error({{"a.md5mesh", whole.substr(0, size)}}), "a.md5mesh:");
  }
}

}  // namespace
}  // namespace tendon::test
