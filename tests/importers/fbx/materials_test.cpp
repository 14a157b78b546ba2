#include <fmt/format.h>

#include "files.hpp"
#include "images/codecs.hpp"

namespace tendon::test::fbx {
namespace {

using Pixels = std::vector<std::uint8_t>;

// A triangle with one material, and UVs of (0.25, 0.25).
struct Shaded {
  Fbx file{};
  std::int64_t material = 0;
  Importer importer{};

  explicit Shaded(std::string_view properties = {}) {
    const auto model = file.model("m", "Mesh", 0);
    file.triangle(model, "LayerElementUV: 0 {\nMappingInformationType: \"AllSame\"\n" +
                             array("UV", "0.25,0.25") + "}\n");
    material = file.add("Material", "hair", "", properties);
    file.connect(material, model);
  }

  /// A row of pixels, in a file that is named after the image's number.
  Shaded& map(std::string_view slot, const Pixels& rgba, std::string_view properties = {}) {
    const std::string name = fmt::format("{}.png", file.last_id % 100);
    if (!rgba.empty())
      importer.folder.write(
          name, importers::encode_png({"", static_cast<int>(rgba.size() / 4), 1, rgba}));
    file.connect(file.add("Texture", "t", "", properties, fmt::format("FileName: \"{}\"\n", name)),
                 material, slot);
    return *this;
  }

  Scene read() { return importer.read({{"a.fbx", file.text()}}); }
};

const Pixels kRedPixel{200, 0, 0, 255};
const Pixels kBluePixel{0, 0, 200, 255};

TEST_CASE("a shader's colour image is told from its others by the property's name") {
  for (const char* slot : {"Maya|DiffuseTexture", "Maya|TEX_color_map", "Maya|TEX_albedo_map",
                           "3dsMax|HwShaderParams|g_DiffuseSampler", "Maya|_MainTex"}) {
    CAPTURE(slot);
    const Scene scene = Shaded{}
                            .map("Maya|TEX_global_diffuse_cube", kBluePixel)
                            .map("Maya|diffuseRoughness", kBluePixel)
                            .map("Maya|specularColor", kBluePixel)
                            .map(slot, kRedPixel)
                            .read();
    REQUIRE(scene.textures.size() == 1);
    CHECK(scene.textures[0].rgba == kRedPixel);
  }
}

TEST_CASE("a Stingray material has its own colour, placement and opacity") {
  const std::string properties = property("Maya|base_color", "0,1,0") +
                                 property("Maya|uv_scale", "2,3") + property("Maya|opacity", "0.5");
  const importers::SceneMesh plain =
      Shaded{properties + property("Maya|use_opacity_map", "0")}.read().meshes.at(0);
  CHECK(plain.base_color == glm::vec4{0, 1, 0, 0.5});
  CHECK(plain.uvs.at(0) == glm::vec2{0.5, 0.25});
  const Scene mapped = Shaded{properties + property("Maya|use_opacity_map", "1")}
                           .map("Maya|TEX_color_map", {9, 9, 9, 0})
                           .read();
  CHECK(mapped.meshes.at(0).alpha_mode == AlphaMode::kBlend);
  CHECK(mapped.meshes[0].base_color == glm::vec4{1});
}

TEST_CASE("opacity in a second image becomes the alpha of the first") {
  const Pixels by_brightness{0, 0, 0, 255, 100, 100, 100, 255};
  const Pixels by_alpha{255, 255, 255, 0, 0, 0, 0, 100};
  for (const Pixels& opacity : {by_brightness, by_alpha}) {
    const Scene scene =
        Shaded{}.map("DiffuseColor", kRedPixel).map("TransparentColor", opacity).read();
    REQUIRE(scene.textures.size() == 1);
    CHECK(scene.textures[0].rgba == Pixels{200, 0, 0, 0, 200, 0, 0, 100});
    CHECK(scene.meshes.at(0).alpha_mode == AlphaMode::kBlend);
  }
  Shaded alone{property("DiffuseColor", "0,1,0")};
  alone.importer.options.textures = importers::TextureStorage::kEncoded;
  const Scene scene = alone.map("3dsMax|Parameters|cutout_map", by_brightness).read();
  CHECK(scene.meshes.at(0).base_color == glm::vec4{0, 1, 0, 1});
  CHECK(importers::decode_image(importers::as_file_bytes(scene.textures.at(0).encoded), {}).rgba ==
        Pixels{255, 255, 255, 0, 255, 255, 255, 100});
}

TEST_CASE("an opacity image that is solid, missing or placed elsewhere leaves the colour opaque") {
  const auto check_opaque = [](const Pixels& opacity, std::string_view properties,
                               const std::vector<std::string_view>& warnings) {
    Shaded shaded;
    const Scene scene =
        shaded.map("DiffuseColor", kRedPixel).map("TransparentColor", opacity, properties).read();
    CHECK(scene.meshes.at(0).alpha_mode == AlphaMode::kOpaque);
    CHECK(scene.textures.at(0).rgba == kRedPixel);
    check_warnings(shaded.importer.report, warnings);
  };
  check_opaque({255, 255, 255, 255}, {}, {});
  check_opaque({}, {}, {"cannot find the texture"});
  check_opaque(kBluePixel, property("Scaling", "2,2,1"), {"not placed as the colour's is"});
}

TEST_CASE("without a colour image, the UVs are placed as another map is") {
  const Scene scene = Shaded{}.map("NormalMap", {}, property("Scaling", "2,2,1")).read();
  CHECK(scene.meshes.at(0).uvs.at(0) == glm::vec2{0.5, 0.5});
}

TEST_CASE("a colour map that leads to no image gets a warning, unless no textures are wanted") {
  for (const bool has_video : {false, true}) {
    Shaded shaded;
    const auto checker = shaded.file.add("Texture", "checker", "");
    shaded.file.connect(checker, shaded.material, "3dsMax|Parameters|base_color_map");
    if (has_video) shaded.file.connect(shaded.file.add("Video", "none", "Clip"), checker);
    CHECK(shaded.read().textures.empty());
    shaded.importer.options.textures = importers::TextureStorage::kNone;
    shaded.read();
    check_warnings(shaded.importer.report, {"the colour map of \"hair\" leads to no image"});
  }
  Shaded keyed;
  keyed.file.stack("glow", 0, 1);
  keyed.file.animate(keyed.material, "DiffuseColor", "X", {{0, 0}, {1, 1}});
  keyed.read();
  check_warnings(keyed.importer.report, {});
}

}  // namespace
}  // namespace tendon::test::fbx
