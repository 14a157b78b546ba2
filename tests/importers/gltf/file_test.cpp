#include <fmt/format.h>

#include <algorithm>
#include <filesystem>

#include "images/texture.hpp"
#include "model.hpp"

namespace tendon::test {
namespace {

using namespace importers;

const std::string kProp = kTriangleMesh + R"("nodes": [{"name": "prop", "mesh": 0}])";

std::string textured_prop(const std::string& uri) {
  return R"("nodes": [{"mesh": 0}], "textures": [{"source": 0}],
    "meshes": [{"primitives": [{"attributes": {"POSITION": 0}, "material": 0}]}],
    "materials": [{"pbrMetallicRoughness": {"baseColorTexture": {"index": 0}}}],
    "images": [{"uri": ")" +
         uri + "\"}]";
}

std::string text_error(std::string_view text) {
  return import_error(Folder{}.write("a.gltf", text));
}

TEST_CASE("buffers and images beside the file are read and listed") {
  const Folder folder;
  const Model model = Model{}.triangle();
  const std::string buffer = folder.write("my data.bin", model.buffer());
  const std::string image =
      folder.write("maps/skin.png", encode_png({.width = 1, .height = 1, .rgba = {1, 2, 3, 255}}));
  const std::string path =
      folder.write("a.gltf", model.json(textured_prop("./maps/skin.png"), "my%20data.bin"));
  Report report;
  CHECK(import_path(path, report).textures.at(0).name == "skin");
  CHECK(report.files_read == std::vector{path, buffer, image});
}

TEST_CASE("a buffer may be a data URI") {
  // The floats 0, 0, 0, 1, 0, 0, 0, 2, 0.
  const std::string uri = "data:;base64,AAAAAAAAAAAAAAAAAACAPwAAAAAAAAAAAAAAAAAAAEAAAAAA";
  const std::string text =
      Model{}
          .floats("VEC3", std::vector<float>(9))
          .json(
              R"("nodes": [{"mesh": 0}], "meshes": [{"primitives": [{"attributes": {"POSITION": 0}}]}])",
              uri);
  Report report;
  CHECK(is_near(vertices(import_path(Folder{}.write("a.gltf", text), report), 0)[2], {0, 2, 0}));
}

TEST_CASE("a missing image is a warning, a missing or short buffer an error") {
  Model model;
  CHECK(model.triangle().import(textured_prop("gone.png")).meshes.at(0).texture == -1);
  CHECK(model.warned("\"gone.png\": cannot read"));
  const Folder folder;
  const std::string path = folder.write("a.gltf", model.json(kProp));
  CHECK(contains(import_error(path), "buffers[0]: \"data.bin\": cannot read"));
  folder.write("data.bin", "1234");
  CHECK(contains(import_error(path), "it has 4 of 96 bytes"));
}

TEST_CASE("a URI that leaves the model's folder is not read") {
  const Folder folder;
  const Model model = Model{}.triangle();
  const std::string outside = folder.write("outside.bin", model.buffer());
  folder.write("model/data.bin", model.buffer());
  folder.link("model/link.bin", outside);
  for (const std::string& uri : std::vector<std::string>{
           "../outside.bin", "%2e%2E/outside.bin", R"(..\\outside.bin)", "a/../../outside.bin",
           "link.bin", "a/../link.bin", "file://" + outside, outside}) {
    CAPTURE(uri);
    if (uri.ends_with("link.bin") && !std::filesystem::exists(folder.path("model/link.bin")))
      continue;
    CHECK(contains(import_error(folder.write("model/a.gltf", model.json(kProp, uri))),
                   "leaves the model's folder"));
    Report report;
    import_path(folder.write("model/a.gltf", model.json(textured_prop(uri))), report);
    CHECK(warned(report, "leaves the model's folder"));
    CHECK(report.files_read.size() == 2);
  }
}

TEST_CASE("a search path allows a folder, and finds an image that is named by its author's path") {
  const Folder folder;
  const Model model = Model{}.triangle();
  folder.write("shared/data.bin", model.buffer());
  folder.write("shared/maps/skin.png", encode_png({"", 1, 1, {1, 2, 3, 255}}));
  for (const char* uri : {"../shared/maps/skin.png", "C:/art/maps/Skin.PNG"}) {
    const std::string path =
        folder.write("model/a.gltf", model.json(textured_prop(uri), "../shared/data.bin"));
    Report report;
    const Scene scene = import_files({&path, 1}, {.search_paths = {folder.path("shared")}}, report);
    CHECK(scene.textures.at(0).rgba.at(2) == 3);
    CHECK(report.warnings.empty());
  }
}

TEST_CASE("a file saved with a byte-order mark or as UTF-16 reads the same") {
  const std::string text = Model{}.json(R"("nodes": [{"name": "hip"}])");
  std::string wide = "\xFF\xFE";
  for (const char c : text) wide += {c, '\0'};
  for (const std::string& bytes : {"\xEF\xBB\xBF" + text, wide}) {
    Report report;
    CHECK(import_path(Folder{}.write("A.GLTF", bytes), report).joints.at(0).name == "hip");
  }
}

TEST_CASE("bad JSON is refused at its line and column") {
  CHECK(contains(text_error("{\n \"asset\": {\n  \"a\" 1}}"),
                 "a.gltf:3:7: error: bad JSON: unexpected number"));
  CHECK(contains(text_error("{\n \"a\": 1e999}"), "a.gltf:2:7: error: the number"));
  CHECK(contains(text_error("{\"a\": \"[\\\"[\",\n\"b\":\n" + std::string(100'000, '[')),
                 "a.gltf:3:64: error: this is nested more than 64 deep"));
}

TEST_CASE("a property of the wrong kind is refused by its path") {
  const auto error = [](std::string_view node) {
    return Model{}.error(R"("nodes": [{}, {)" + std::string{node} + "}]");
  };
  CHECK(contains(error(R"("translation": [1, "2", 3])"), "nodes[1].translation must be 3 numbers"));
  CHECK(contains(error(R"("scale": [1e30, 1, 1])"), "nodes[1].scale must be 3 numbers"));
  CHECK(contains(error(R"("children": [0.5])"), "nodes[1].children[0] must be a whole number"));
  CHECK(contains(error(R"("children": [4294967296])"), "must be a whole number"));
  CHECK(contains(error(R"("mesh": 0)"), "nodes[1].mesh is 0, but there is no meshes[0]"));
  CHECK(contains(text_error("{}"), "asset is missing"));
  CHECK(contains(text_error(R"({"asset": {"version": "1.0"}, "nodes": {}})"),
                 "export it as glTF 2.0"));
}

TEST_CASE("an optional index of -1, like an empty array for an object, stands for nothing") {
  const Scene scene = Model{}.triangle().import(R"(
    "nodes": [{"mesh": 0, "skin": -1, "extensions": []}, {"mesh": -1}],
    "meshes": [{"primitives":
      [{"attributes": {"POSITION": 0, "TANGENT": -1}, "indices": -1, "material": -1}]}])");
  CHECK(scene.meshes.at(0).indices.size() == 3);
  CHECK(contains(Model{}.error(R"("nodes": [{"children": [-1]}])"), "must be a whole number"));
}

TEST_CASE("an unsupported extension is an error if required, and otherwise a warning") {
  for (const std::string name : {"ACME_mesh_compression", "KHR_gaussian_splatting"}) {
    CHECK(contains(Model{}.error(R"("extensionsRequired": [")" + name + "\"]"), name));
    Model model;
    model.import(R"("nodes": [{}], "extensionsUsed": [")" + name + "\"]");
    CHECK(model.warned(name));
  }
}

TEST_CASE("a required extension that moves no vertex is only a warning") {
  for (const char* name :
       {"KHR_techniques_webgl", "EXT_lights_image_based", "VRMC_node_constraint"}) {
    Model model;
    model.import(fmt::format(
        R"("nodes": [{{}}], "extensionsUsed": ["{0}"], "extensionsRequired": ["{0}"])", name));
    CHECK(model.warned(name));
  }
}

TEST_CASE("flat and toon shading are only noted, since the base colour is right") {
  Model model;
  model.import(
      R"("nodes": [{}], "extensionsUsed": ["KHR_materials_unlit", "VRMC_materials_mtoon"])");
  CHECK(model.report().warnings.empty());
  CHECK(model.report().notes.size() == 2);
}

TEST_CASE("a GLB file that is cut anywhere is refused by name") {
  const Folder folder;
  const std::string whole = Model{}.triangle().glb(kProp);
  for (std::size_t length = 0; length < whole.size(); length += 7) {
    CHECK(contains(import_error(folder.write("cut.glb", whole.substr(0, length))), "cut.glb"));
  }
}

}  // namespace
}  // namespace tendon::test
