// The files in compressed/ are one skinned strip: as it was written, after glTF-Transform's Draco,
// and after gltfpack's meshopt with its filters.

#include <fmt/format.h>

#include <algorithm>

#include "model.hpp"

namespace tendon::test {
namespace {

using namespace importers;

std::string strip_bytes(std::string_view name) {
  return read_bytes(fmt::format("tests/importers/gltf/compressed/{}.glb", name));
}

std::string strip_error(std::string_view bytes) {
  return import_error(Folder{}.write("a.glb", bytes));
}

[[maybe_unused]] void check_like_plain_strip(std::string_view name) {
  Report report;
  const Scene plain = import_path(Folder{}.write("a.glb", strip_bytes("plain")), report);
  const Scene packed = import_path(Folder{}.write("b.glb", strip_bytes(name)), report);
  CHECK(report.warnings.empty());
  CHECK(packed.meshes.at(0).indices.size() == 12);
  for (const double seconds : {0.0, 0.4, 1.0}) {
    const std::vector<glm::dvec3> got = vertices(packed, 0, 0, seconds);
    for (const glm::dvec3& expected : vertices(plain, 0, 0, seconds)) {
      CHECK(std::ranges::any_of(got, [&](const auto& at) { return is_near(at, expected, 1e-3); }));
    }
  }
  for (const glm::vec3& normal : packed.meshes[0].normals) {
    CHECK(is_near(normal, plain.meshes.at(0).normals.at(0), 0.01));
  }
}

#ifdef TENDON_USES_DRACO
TEST_CASE("a Draco mesh moves like the one that was compressed") {
  check_like_plain_strip("draco");
}

TEST_CASE("a damaged Draco stream is refused by its primitive") {
  std::string bytes = strip_bytes("draco");
  bytes.replace(bytes.find("DRACO"), 5, "DRACK");
  CHECK(
      contains(strip_error(bytes), "meshes[0].primitives[0]: its Draco stream cannot be decoded"));
}
#else
TEST_CASE("without Draco, the error says what to install") {
  CHECK(contains(strip_error(strip_bytes("draco")), "install libdraco-dev"));
}
#endif

// A triangle whose view also has a meshopt stream, which has only these members and a header.
std::string with_meshopt_stream(std::string_view members, char header, bool has_copy) {
  const std::vector<float> corners{0, 0, 0, 1, 0, 0, 0, 1, 0};
  const std::string stream = header + std::string(63, '\x7F');
  const std::string extension = fmt::format(
      R"(, "extensions": {{"KHR_meshopt_compression":
        {{"buffer": 0, "byteOffset": 36, "byteLength": 64, {}}}}})",
      members);
  Model model;
  model.view(corners, extension).bytes(stream);
  model.accessor(R"("bufferView": 0, "componentType": 5126, "type": "VEC3", "count": 3)");
  std::string text = model.json(R"("extensionsRequired": ["KHR_meshopt_compression"],
    "nodes": [{"mesh": 0}], "meshes": [{"primitives": [{"attributes": {"POSITION": 0}}]}])");
  if (!has_copy) {
    text.replace(text.find(R"("buffer": 0)"), 11, R"("buffer": 1)");
    text.insert(text.find(R"(], "bufferViews")"), R"(, {"byteLength": 36})");
  }
  const Folder folder;
  folder.write("data.bin", model.buffer());
  return import_error(folder.write("a.gltf", text));
}

constexpr std::string_view kThreeVectors = R"("mode": "ATTRIBUTES", "count": 3, "byteStride": 12)";

#ifdef TENDON_USES_MESHOPTIMIZER
TEST_CASE("a meshopt file moves like the one that was compressed, under either name") {
  check_like_plain_strip("meshopt");
  std::string bytes = strip_bytes("meshopt");
  for (std::size_t at = 0; (at = bytes.find("EXT_meshopt")) != std::string::npos;) {
    bytes.replace(at, 3, "KHR");
  }
  CHECK(strip_error(bytes) == "no error");
}

TEST_CASE("a meshopt stream that cannot be decoded is refused by its view") {
  const auto error = [](std::string_view members) {
    return with_meshopt_stream(members, '\xA0', false);
  };
  CHECK(contains(error(kThreeVectors), "bufferViews[0]: its meshopt stream is damaged"));
  CHECK(contains(error(R"("mode": "ATTRIBUTES", "count": 3, "byteStride": 7)"), "do not suit"));
  CHECK(contains(error(R"("mode": "TRIANGLES", "count": 4, "byteStride": 2)"), "do not suit"));
  CHECK(contains(error(R"("mode": "QUADS", "count": 4, "byteStride": 2)"), "no mode \"QUADS\""));
  CHECK(contains(error(R"("mode": "INDICES", "count": 9000000, "byteStride": 4)"), "damaged"));
}
#else
TEST_CASE("without meshoptimizer, the error says what to install") {
  CHECK(contains(strip_error(strip_bytes("meshopt")), "install libmeshoptimizer-dev"));
}
#endif

TEST_CASE("an uncompressed copy stands in for a stream that cannot be decoded") {
  CHECK(with_meshopt_stream(kThreeVectors, '\xA1', true) == "no error");
  CHECK(contains(with_meshopt_stream(kThreeVectors, '\xA1', false), "bufferViews[0]: "));

  Model model;
  const Scene scene = model.triangle().bytes("no Draco").import(R"("nodes": [{"mesh": 0}],
    "meshes": [{"primitives": [{"attributes": {"POSITION": 0}, "extensions":
      {"KHR_draco_mesh_compression": {"bufferView": 3, "attributes": {"POSITION": 0}}}}]}])");
  CHECK(is_near(vertices(scene, 0).at(2), {0, 1, 0}));
}

}  // namespace
}  // namespace tendon::test
