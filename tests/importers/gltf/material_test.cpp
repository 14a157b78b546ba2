#include <fmt/format.h>

#include "images/texture.hpp"
#include "model.hpp"
#include "support/importing.hpp"
#include "support/samples.hpp"
#include "tendon/importers/compile.hpp"
#include "tendon/importers/export.hpp"

namespace tendon::test {
namespace {

using namespace importers;

// Accessors 3 and 4 are UV sets, and buffer views 5 and 6 are a KTX2 and a PNG image.
Model painted_triangle() {
  Model model;
  model.triangle().floats("VEC2", {0, 0, 1, 0, 0, 1}).floats("VEC2", {5, 5, 6, 5, 5, 6});
  model.bytes(kKtx2Header).bytes(encode_png({"", 1, 1, {10, 20, 30, 255}}));
  return model;
}

std::string painted_with(std::string_view material, std::string_view texture = R"("source": 1)") {
  return fmt::format(R"("nodes": [{{"mesh": 0}}], "materials": [{{{}}}], "textures": [{{{}}}],
    "images": [{{"bufferView": 5}}, {{"bufferView": 6}}], "meshes": [{{"primitives":
      [{{"attributes": {{"POSITION": 0, "TEXCOORD_0": 3, "TEXCOORD_1": 4}}, "material": 0}}]}}])",
                     material, texture);
}

constexpr std::string_view kTextured =
    R"("pbrMetallicRoughness": {"baseColorTexture": {"index": 0}})";
constexpr std::string_view kBasisSource = R"("extensions": {"KHR_texture_basisu": {"source": 0}})";

Scene exported_and_read(const Scene& scene, const ImportOptions& options = {}) {
  Report report;
  return import_files(std::array{Folder{}.write("a.glb", export_glb(scene, report))}, options,
                      report);
}

TEST_CASE("alpha mode, cut-off, sidedness and the second UV set are read and written") {
  const Scene scene = painted_triangle().import(
      painted_with(R"("alphaMode": "MASK", "alphaCutoff": 0.25, "doubleSided": true)"));
  for (const Scene& each : {scene, exported_and_read(scene)}) {
    const SceneMesh& mesh = each.meshes.at(0);
    CHECK(mesh.alpha_mode == AlphaMode::kMask);
    CHECK(mesh.alpha_cutoff == 0.25F);
    CHECK(mesh.double_sided);
    CHECK(mesh.second_uvs.at(1) == glm::vec2{6, 5});
  }
}

TEST_CASE("the alpha of an opaque material does not make it blend") {
  const std::string faint = R"("pbrMetallicRoughness": {"baseColorFactor": [1, 1, 1, 0.5]})";
  const Scene opaque = exported_and_read(painted_triangle().import(painted_with(faint)));
  CHECK(opaque.meshes.at(0).alpha_mode == AlphaMode::kOpaque);
  const Scene blended = exported_and_read(
      painted_triangle().import(painted_with(faint + R"(, "alphaMode": "BLEND")")));
  CHECK(blended.meshes.at(0).alpha_mode == AlphaMode::kBlend);
  CHECK(blended.meshes[0].base_color.a == 0.5F);
}

TEST_CASE("a misspelt alpha mode costs only that property") {
  Model model = painted_triangle();
  CHECK(model.import(painted_with(R"("alphaMode": "CLIP", "doubleSided": true)"))
            .meshes.at(0)
            .double_sided);
  CHECK(model.warned("materials[0].alphaMode is \"CLIP\""));
}

TEST_CASE("the second UV set is the one that the colour leaves, placed as its own map says") {
  const Scene scene = painted_triangle().import(painted_with(R"(
    "pbrMetallicRoughness": {"baseColorTexture": {"index": 0, "texCoord": 1}},
    "occlusionTexture": {"index": 0, "extensions": {"KHR_texture_transform": {"scale": [3, 3]}}})"));
  CHECK(scene.meshes.at(0).uvs.at(1) == glm::vec2{6, 5});
  CHECK(scene.meshes[0].second_uvs.at(1) == glm::vec2{3, 0});
}

TEST_CASE("a KTX2 texture gives way to its PNG copy, or costs only itself") {
  Model model = painted_triangle();
  const std::string both = fmt::format(R"("source": 1, {})", kBasisSource);
  CHECK(model.import(painted_with(kTextured, both)).textures.at(0).rgba.at(1) == 20);
  CHECK_FALSE(model.warned("warning"));

  const Scene scene = model.import(R"("extensionsRequired": ["KHR_texture_basisu"],)" +
                                   painted_with(kTextured, kBasisSource));
  CHECK(scene.meshes.at(0).texture == -1);
  CHECK(model.warned("images[0]: Tendon cannot decode KTX2; pass --textures encoded"));
}

TEST_CASE("an encoded texture is exported as it is, under the extension that its format needs") {
  Model model = painted_triangle();
  model.options.textures = TextureStorage::kEncoded;
  const Scene scene = model.import(painted_with(kTextured, kBasisSource));
  Report report;
  CHECK(contains(export_glb(scene, report), R"("extensionsRequired": ["KHR_texture_basisu"])"));
  CHECK(as_file_bytes(exported_and_read(scene, model.options).textures.at(0).encoded) ==
        kKtx2Header);
  CHECK(exported_and_read(model.import(painted_with(kTextured))).textures.at(0).rgba.at(2) == 30);
}

TEST_CASE("a sampler is kept through a blob and an export, and a bad one costs only itself") {
  const std::string sampled = painted_with(kTextured, R"("source": 1, "sampler": 0)");
  Model model = painted_triangle();
  const Scene scene = model.import(
      R"("samplers": [{"magFilter": 9728, "minFilter": 9986, "wrapS": 33071, "wrapT": 33648}],)" +
      sampled);
  const TextureSampler wanted{TextureWrap::kClamp, TextureWrap::kMirror, TextureFilter::kNearest,
                              TextureFilter::kNearestMipmapLinear};
  Report report;
  const std::vector<std::byte> blob = compile(scene, {}, report);
  const Asset asset = *Asset::open(blob);
  CHECK(asset.mesh(0).material().sampler == wanted);
  CHECK(exported_and_read(decompile(asset)).meshes.at(0).sampler == wanted);

  const Scene faulty = model.import(R"("samplers": [{"magFilter": 9987}],)" + sampled);
  CHECK(faulty.meshes.at(0).sampler == TextureSampler{});
  CHECK(faulty.textures.size() == 1);
  CHECK(model.warned("samplers[0].magFilter is 9987"));
}

TEST_CASE("without a colour image, the UVs take the transform of another map") {
  const std::string map =
      R"({"index": 0, "extensions": {"KHR_texture_transform": {"scale": [3, 3]}}})";
  for (const std::string& material :
       {R"("normalTexture": )" + map,
        R"("extensions": {"KHR_materials_sheen": {"sheenColorTexture": )" + map + "}}"}) {
    CHECK(painted_triangle().import(painted_with(material)).meshes.at(0).uvs.at(1) ==
          glm::vec2{3, 0});
  }
}

TEST_CASE("MToon ignores vertex colours") {
  const auto has_colors = [](const std::string& extension, const std::string& material) {
    const std::string members =
        replaced(painted_with(material), R"("POSITION": 0)", R"("POSITION": 0, "COLOR_0": 0)");
    return !painted_triangle().import(extension + members).meshes.at(0).colors.empty();
  };
  CHECK(has_colors("", ""));
  CHECK_FALSE(has_colors("", R"("extensions": {"VRMC_materials_mtoon": {}})"));
  CHECK_FALSE(has_colors(
      R"("extensions": {"VRM": {"materialProperties": [{"shader": "VRM/MToon"}]}},)", ""));
}

}  // namespace
}  // namespace tendon::test
