#include <cmath>
#include <filesystem>

#include "images/texture.hpp"
#include "scene/geometry.hpp"
#include "support/importing.hpp"

namespace tendon::test {
namespace {

using namespace importers;
using namespace std::string_literals;

// An uncompressed 24-bit TGA, whose rows run upward and whose pixels are blue first.
std::string tga(const std::string& width_and_height, const std::string& pixels) {
  return "\0\0\2\0\0\0\0\0\0\0\0\0"s + width_and_height + "\x18\0"s + pixels;
}

const std::string kRedOverBlue = tga("\1\0\2\0"s, "\xFF\0\0\0\0\xFF"s);

TEST_CASE("normals are smooth across a UV seam") {
  SceneMesh fold{.positions = {{0, 0, 0}, {1, 0, 0}, {0, 1, 0}, {-0.F, 0, 0}, {0, 1, 0}, {0, 0, 5}},
                 .indices = {0, 1, 2, 3, 4, 5}};
  complete_mesh(fold);
  check_near(fold.normals.at(1), {0, 0, 1});
  check_near(fold.normals.at(0), {std::sqrt(0.5), 0, std::sqrt(0.5)});
  CHECK(fold.normals.at(3) == fold.normals[0]);
}

TEST_CASE("the two sides of a sheet keep their own normals") {
  SceneMesh sheet{.positions = {{0, 0, 0}, {1, 0, 0}, {0, 1, 0}, {0, 0, 0}, {1, 0, 0}, {0, 1, 0}},
                  .indices = {0, 1, 2, 3, 5, 4}};
  complete_mesh(sheet);
  check_near(sheet.normals.at(0), {0, 0, 1});
  check_near(sheet.normals.at(3), {0, 0, -1});
}

TEST_CASE("a tangent points to the image's right, and its sign shows mirroring") {
  SceneMesh upright{.positions = {{0, 0, 0}, {1, 0, 0}, {0, 1, 0}},
                    .uvs = {{0, 1}, {1, 1}, {0, 0}},
                    .indices = {0, 1, 2}};
  SceneMesh mirrored = upright;
  mirrored.uvs[1].x = -1;
  complete_mesh(upright);
  complete_mesh(mirrored);
  CHECK(upright.tangents.at(0) == glm::vec4{1, 0, 0, 1});
  CHECK(mirrored.tangents.at(0) == glm::vec4{-1, 0, 0, -1});
}

TEST_CASE("degenerate triangles, loose vertices and useless UVs still give unit frames") {
  for (const std::size_t uv_count : {0, 4}) {
    SceneMesh mesh{.positions = {{0, 0, 0}, {1, 0, 0}, {2, 0, 0}, {9, 9, 9}},
                   .uvs = std::vector(uv_count, glm::vec2{0}),
                   .indices = {0, 1, 2, 1, 1, 1}};
    complete_mesh(mesh);
    for (std::size_t vertex = 0; vertex < 4; ++vertex) {
      const glm::vec3 bitangent =
          glm::cross(mesh.normals.at(vertex), glm::vec3{mesh.tangents.at(vertex)});
      CHECK(glm::length(bitangent) == doctest::Approx(1));
    }
  }
}

TEST_CASE("normals that a mesh has are kept") {
  SceneMesh mesh{.positions = {{0, 0, 0}}, .normals = {{1, 0, 0}}, .indices = {0, 0, 0}};
  complete_mesh(mesh);
  CHECK(mesh.normals == std::vector<glm::vec3>{{1, 0, 0}});
}

TEST_CASE("an image is decoded to RGBA with its top row first") {
  const SceneTexture texture = decode_image(kRedOverBlue, {});
  CHECK(texture.width == 1);
  CHECK(texture.rgba == std::vector<std::uint8_t>{255, 0, 0, 255, 0, 0, 255, 255});
}

TEST_CASE("a PNG has an alpha channel only if it needs one") {
  constexpr std::size_t kColorType = 25;
  SceneTexture texture{"", 2, 1, {1, 2, 3, 255, 4, 5, 6, 255}};
  CHECK(encode_png(texture).at(kColorType) == 2);
  CHECK(decode_image(encode_png(texture), {}).rgba == texture.rgba);
  texture.rgba.back() = 7;
  CHECK(encode_png(texture).at(kColorType) == 6);
  CHECK(decode_image(encode_png(texture), {}).rgba == texture.rgba);
}

TEST_CASE("images that are cut, huge or not images are refused") {
  const auto error = [](const std::string& bytes) {
    return error_of([&] { decode_image(bytes, {"a"}); });
  };
  check_contains(error("plain text"), "a: error: the image is damaged or in an unknown format");
  check_contains(error(tga("\xFF\xFF\1\0"s, "")), "65535 by 1");
  check_contains(error(tga("\0\x40\0\x40"s, "")), "cut short");
  const std::string whole = tga("\x40\0\2\0"s, std::string(64 * 2 * 3, 'x'));
  CHECK(error(whole) == "no error");
  for (std::size_t size = 0; size < whole.size(); ++size) {
    check_contains(error(whole.substr(0, size)), "a: error: ");
  }
}

TEST_CASE("a texture is loaded once under any of its names, and a bad one is a warning") {
  Importer importer;
  const std::string path = importer.folder.write("skin.001.TGA", kRedOverBlue);
  importer.folder.write("broken.png", "not an image");
  Scene scene;
  const auto load = [&](std::string_view name) {
    return load_texture(scene, name, importer.folder.path("model"), {"model", 3},
                        {importer.options, importer.report});
  };
  CHECK(load("/somewhere/else/skin.001.tga") == 0);
  CHECK(load("skin.001") == 0);
  CHECK(load("skin.001.dds") == 0);
  CHECK(scene.textures.size() == 1);
  REQUIRE(importer.report.files_read.size() == 1);
  // Where the file system ignores case, the file is listed as it was spelled.
  CHECK(std::filesystem::equivalent(importer.report.files_read[0], path));
  CHECK(load("gone.png") == -1);
  CHECK(load("broken.png") == -1);
  check_warnings(importer.report, {"model:3: warning: cannot find", "model:3: warning: left out"});
}

}  // namespace
}  // namespace tendon::test
