#include "files.hpp"
#include "images/texture.hpp"

namespace tendon::test::fbx {
namespace {

using importers::SceneMesh;

// A binary PPM of one pixel, whose colour is (1, 2, 3), in two pieces of base64.
constexpr std::string_view kPixel = "\"UDYgMSAxIDI1NQo=\",\n\"AQID\"";

std::string element(std::string_view name, std::string_view mapping, std::string_view reference,
                    const std::string& arrays) {
  return "LayerElement" + std::string{name} + ": 0 {\nMappingInformationType: \"" +
         std::string{mapping} + "\"\nReferenceInformationType: \"" + std::string{reference} +
         "\"\n" + arrays + "}\n";
}

// Two triangles that meet at a right angle along the Y axis. They face +Z and +X.
std::string fold(const std::string& more) {
  return array("Vertices", "0,0,0,1,0,0,0,1,0,0,0,1") +
         array("PolygonVertexIndex", "0,1,-3,0,2,-4") + more;
}

void check_mesh(const std::string& body, const std::function<void(const SceneMesh&)>& check,
                const std::vector<std::string_view>& warnings = {}) {
  Fbx file;
  file.geometry(file.model("m", "Mesh", 0), body);
  in_both_encodings(
      file.text(), [&](const Scene& scene) { check(scene.meshes.at(0)); }, warnings);
}

TEST_CASE("a concave polygon is cut into triangles that stay inside it") {
  check_mesh(array("Vertices", "4,0,0,1,1,0,0,4,0,0,0,0") + array("PolygonVertexIndex", "0,1,2,-4"),
             [](const SceneMesh& mesh) {
               REQUIRE(mesh.indices.size() == 6);
               for (const std::size_t first : {0, 3}) {
                 const auto at = [&](int i) { return mesh.positions[mesh.indices[first + i]]; };
                 check_near(glm::cross(at(1) - at(0), at(2) - at(0)), {0, 0, 4});
               }
             });
}

TEST_CASE("normals, UVs and colours are read by any mapping, and split the vertices") {
  const std::string layers =
      element("Normal", "ByPolygon", "Direct", array("Normals", "0,0,2,0,1,0")) +
      element("UV", "ByPolygonVertex", "IndexToDirect",
              array("UV", "0.25,0.25,1,0") + array("UVIndex", "0,1,0,0,0,1")) +
      element("Color", "ByVertice", "Direct", array("Colors", "1,0,0,1,0,1,0,1,0,0,1,1,1,1,1,0.5"));
  check_mesh(fold(layers), [](const SceneMesh& mesh) {
    REQUIRE(mesh.positions.size() == 6);
    CHECK(mesh.normals[0] == glm::vec3{0, 0, 1});
    CHECK(mesh.normals[5] == glm::vec3{0, 1, 0});
    CHECK(mesh.uvs[0] == glm::vec2{0.25, 0.75});
    CHECK(mesh.uvs[5] == glm::vec2{1, 1});
    CHECK(mesh.colors[4] == glm::vec4{0, 0, 1, 1});
    CHECK(mesh.colors[5] == glm::vec4{1, 1, 1, 0.5});
  });
}

TEST_CASE("missing normals are computed, smooth unless the smoothing says otherwise") {
  const auto is_smooth = [](const SceneMesh& mesh) {
    CHECK(mesh.positions.size() == 4);
    check_near(mesh.normals.at(0), {std::sqrt(0.5), 0, std::sqrt(0.5)});
  };
  const auto is_hard = [](const SceneMesh& mesh) { check_near(mesh.normals.at(0), {0, 0, 1}); };
  check_mesh(fold(""), is_smooth);
  check_mesh(fold(element("Normal", "AllSame", "Direct", array("Normals", "nan,0,0"))), is_smooth);
  check_mesh(fold(element("Smoothing", "ByPolygon", "Direct", array("Smoothing", "3,2"))),
             is_smooth);
  check_mesh(fold(element("Smoothing", "ByPolygon", "Direct", array("Smoothing", "1,2"))), is_hard);
  check_mesh(fold(array("Edges", "0,2") +
                  element("Smoothing", "ByEdge", "Direct", array("Smoothing", "1,0"))),
             is_hard);
}

TEST_CASE("a bad polygon is an error, and a bad UV a warning") {
  const auto text_of = [](std::string_view indices) {
    Fbx file;
    file.geometry(file.model("m", "Mesh", 0));
    return replaced(file.text(), "0,1,-3", indices);
  };
  check_error(text_of("0,1,-4"), "\"m\" has a polygon with vertex 3, which does not exist");
  check_error(text_of("0,1,2"), "a last polygon that never ends");
  check_mesh(fold(element("UV", "ByVertice", "Direct", array("UV", "1,1"))),
             [](const SceneMesh& mesh) {
               CHECK(mesh.uvs.at(1) == glm::vec2{0, 1});
             },
             {"\"m\" lacks some values in its LayerElementUV"});
}

TEST_CASE("each instance has its own geometric transform, which moves no child") {
  Fbx file;
  const auto first = file.model("first", "Mesh", 0, property("GeometricTranslation", "0,0,5"));
  file.bone("child", first);
  const auto geometry = file.geometry(first);
  file.connect(geometry, file.model("second", "Mesh", 0, property("GeometricScaling", "-2,1,1")));
  in_both_encodings(file.text(), [](const Scene& scene) {
    check_near(skinned(scene, {}, 0, 0, 1), {1, 0, 5});
    check_near(resting(scene, "child"), {0, 0, 0});
    // Mirrored, the triangle is turned over to go on facing +Z.
    const auto at = [&](int i) {
      return skinned(scene, {}, 0, 1, scene.meshes.at(1).indices.at(i));
    };
    check_near(glm::cross(at(1) - at(0), at(2) - at(0)), {0, 0, 2});
  });
}

TEST_CASE("weights are normalised, and a vertex without any follows the mesh's node") {
  Fbx file;
  const auto near = file.bone("near", 0, property("Lcl Translation", "0,1,4"));
  const auto far = file.bone("far", 0, property("Lcl Translation", "0,0,8"));
  const auto skin =
      file.skin(file.geometry(file.model("m", "Mesh", 0, property("Lcl Translation", "7,0,0"))));
  file.cluster(skin, near, "0,1", "0.2,0.3", {0, 1, 0});
  file.cluster(skin, far, "1", "0.1", {});
  file.cluster(skin, file.bone("idle"), "", "", {});
  in_both_encodings(file.text(), [](const Scene& scene) {
    check_near(skinned(scene, {}, 0, 0, 0), {0, 0, 4});
    check_near(skinned(scene, {}, 0, 0, 1), {1, 0, 5});
    check_near(skinned(scene, {}, 0, 0, 2), {7, 1, 0});
  });
}

TEST_CASE("what a mesh cannot do is warned of by name") {
  Fbx file;
  const auto geometry = file.geometry(file.model("m", "Mesh", 0));
  const auto skin = file.skin(geometry, "SkinningType: \"DualQuaternion\"\n");
  file.cluster(skin, file.bone("a"), "0,1,2,3", "1,1,1,1", {});
  file.cluster(skin, 12345, "0", "1", {});
  file.connect(file.add("Deformer", "", "VertexCacheDeformer"), geometry);
  file.geometry(
      file.model("spare", "Mesh", file.model("group", "Null", 0, property("Visibility", "0"))));
  file.model("ball", "NurbsSurface", 0);
  in_both_encodings(
      file.text(), [](const Scene& scene) { CHECK(scene.meshes.size() == 1); },
      {"hidden meshes are left out: \"spare\"", "1 weights for joints that are not in",
       "1 weights for vertices that do not exist", "skinned linearly: \"m\"",
       "do not play theirs: \"m\"", "convert these: \"ball\""});
}

std::int64_t add_shapes(Fbx& file, std::int64_t geometry, std::string_view full_weights,
                        const std::vector<std::string>& offsets) {
  const auto deformer = file.add("Deformer", "", "BlendShape");
  file.connect(deformer, geometry);
  const auto channel =
      file.add("Deformer", "smile", "BlendShapeChannel", property("DeformPercent", "20"),
               array("FullWeights", full_weights));
  file.connect(channel, deformer);
  for (const std::string& numbers : offsets) {
    file.connect(
        file.add("Geometry", "", "Shape", {}, array("Indexes", "1,2") + array("Vertices", numbers)),
        channel);
  }
  return channel;
}

TEST_CASE("a blend shape has in-betweens, turns the normals, and is driven in shares") {
  Fbx file;
  const auto channel = add_shapes(file, file.geometry(file.model("m", "Mesh", 0)), "25,100",
                                  {"1,0,0,0,0,0", "0,0,0,0,-1,1"});
  file.stack("talk", 0, 1);
  file.animate(channel, "DeformPercent", "DeformPercent", {{0, 0}, {1, 100}});
  in_both_encodings(file.text(), [](const Scene& scene) {
    const std::vector<importers::SceneMorph>& morphs = scene.meshes.at(0).morphs;
    CHECK(morphs.at(0).peak == 0.25);
    CHECK(morphs.at(0).deltas.size() == 1);
    CHECK(morphs.at(1).peak == 1);
    check_near(morphs.at(1).deltas.at(2).position, {0, -1, 1});
    check_near(morphs.at(1).deltas.at(0).normal, {0, -1, -1});
    CHECK(scene.channels.at(0).rest == doctest::Approx(0.2));
    CHECK(channel_at(scene.clips.at(0), "smile", 0.5) == doctest::Approx(0.5));
  });
}

TEST_CASE("Blender's percentages scale each offset, and shared names get their mesh's") {
  Fbx file;
  for (const char* name : {"face", "beard"}) {
    add_shapes(file, file.geometry(file.model(name, "Mesh", 0)), "50,100", {"2,0,0,0,2,0"});
  }
  in_both_encodings(file.text(), [](const Scene& scene) {
    const importers::SceneMorph& morph = scene.meshes.at(1).morphs.at(0);
    CHECK(morph.channel == "beard.smile");
    CHECK(morph.peak == 1);
    check_near(morph.deltas.at(0).position, {1, 0, 0});
    check_near(morph.deltas.at(1).position, {0, 2, 0});
  });
}

struct Painted {
  Fbx file{};
  std::int64_t skin = 0;
  std::int64_t texture = 0;

  Painted() {
    const auto model = file.model("m", "Mesh", 0);
    file.geometry(
        model, fold(element("Material", "ByPolygon", "IndexToDirect", array("Materials", "1,0")) +
                    element("UV", "AllSame", "Direct", array("UV", "0.25,0.25"))));
    file.connect(file.add("Material", "red", "",
                          property("DiffuseColor", "1,0,0") + property("Opacity", "0.5")),
                 model);
    skin = file.add("Material", "skin", "", property("DiffuseColor", "0,0,0"));
    file.connect(skin, model);
    texture = file.add("Texture", "t", "",
                       property("Scaling", "2,2,1") + property("Translation", "0.25,0,0"),
                       "RelativeFilename: \"C:\\art\\skin.png\"\n");
    file.connect(texture, skin, "DiffuseColor");
  }
};

TEST_CASE("each material is a mesh, and an embedded texture takes the colour's place") {
  Painted painted;
  const std::string video = "RelativeFilename: \"C:\\art\\skin.png\"\n";
  painted.file.add("Video", "with", "Clip", {},
                   video + "Content: ,\n" + std::string{kPixel} + "\n");
  painted.file.connect(painted.file.add("Video", "without", "Clip", {}, video), painted.texture);
  in_both_encodings(painted.file.text(), [](const Scene& scene) {
    CHECK(scene.meshes.at(0).name == "m/skin");
    CHECK(scene.meshes.at(0).base_color == glm::vec4{1});
    CHECK(scene.meshes.at(0).uvs.at(0) == glm::vec2{0.75, 0.5});
    CHECK(scene.textures.at(scene.meshes.at(0).texture).name == "skin");
    CHECK(scene.textures.at(0).rgba == std::vector<std::uint8_t>{1, 2, 3, 255});
    CHECK(scene.meshes.at(1).base_color == glm::vec4{1, 0, 0, 0.5});
    CHECK(scene.meshes.at(0).alpha_mode == AlphaMode::kOpaque);
    CHECK(scene.meshes.at(1).alpha_mode == AlphaMode::kBlend);
  });

  Importer importer{.options = {.textures = importers::TextureStorage::kEncoded}};
  CHECK(importer.read({{"a.fbx", painted.file.text()}}).textures.at(0).media_type == "image/png");
}

TEST_CASE("without textures a mesh is otherwise the same, and none is looked for") {
  Painted painted;
  painted.file.connect(painted.texture, painted.skin, "TransparentColor");
  Importer importer{.options = {.textures = importers::TextureStorage::kNone}};
  const SceneMesh mesh = importer.read({{"a.fbx", painted.file.text()}}).meshes.at(0);
  check_warnings(importer.report, {});
  CHECK(mesh.base_color == glm::vec4{1});
  CHECK(mesh.uvs.at(0) == glm::vec2{0.75, 0.5});
  CHECK(mesh.alpha_mode == AlphaMode::kBlend);
}

TEST_CASE("a second UV set splits vertices, which know their control points") {
  const std::string layers = element("Normal", "AllSame", "Direct", array("Normals", "0,0,1")) +
                             element("UV", "AllSame", "Direct", array("UV", "0.25,0.25")) +
                             element("UV", "ByPolygon", "Direct", array("UV", "0,0,1,0.25"));
  check_mesh(fold(layers), [](const SceneMesh& mesh) {
    CHECK(mesh.source_vertices == std::vector<std::uint32_t>{0, 1, 2, 0, 2, 3});
    CHECK(mesh.second_uvs.at(0) == glm::vec2{0, 1});
    CHECK(mesh.second_uvs.at(3) == glm::vec2{1, 0.75});
  });
}

TEST_CASE("a texture outside the file is looked for beside it") {
  const std::string text = Painted{}.file.text();
  in_both_encodings(text,
                    [](const Scene& scene) {
                      CHECK(scene.textures.empty());
                      CHECK(scene.meshes.at(0).base_color.x == 0.8F);
                    },
                    {"cannot find the texture"});
  Importer importer;
  importer.folder.write("skin.png", importers::encode_png({"", 1, 1, {9, 8, 7, 255}}));
  CHECK(importer.read({{"a.fbx", text}}).textures.at(0).rgba.at(0) == 9);
}

}  // namespace
}  // namespace tendon::test::fbx
