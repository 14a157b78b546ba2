// Version 6100, and the blend shapes that 7100 still stores as it did.

#include "files.hpp"

namespace tendon::test::fbx {
namespace {

constexpr std::string_view kLegacy = R"(; FBX 6.1.0 project file
FBXHeaderExtension: { FBXVersion: 6100 }
Objects: {
  Model: "Model::arm", "Limb" {
    Properties60: { Property: "Lcl Translation", "Lcl Translation", "A+",0,0,2 }
  }
  Model: "Model::body", "Mesh" {
    Properties60: { Property: "grin", "Number", "A+N",50 }
    Vertices: 0,0,0,1,0
      ,0,0,1,0
    PolygonVertexIndex: 0,1,-3
    LayerElementTexture: 0 { MappingInformationType: "AllSame" TextureId: 1 }
    Shape: "grin" { Indexes: 1 Vertices: 3,0,0 }
  }
  Material: "Material::cloth", "" {
    Properties60: { Property: "DiffuseColor", "ColorRGB", "",0,1,0 }
  }
  Texture: "Texture::glow", "" { FileName: "glow.png" }
  Texture: "Texture::cloth", "" { FileName: "cloth.png" }
  Video: "Video::cloth", "Clip" { Content: "UDYgMSAxIDI1NQoBAgM=" }
  Deformer: "Deformer::skin", "Skin" { }
  Deformer: "SubDeformer::cluster", "Cluster" {
    Indexes: 0,1,2
    Weights: 1,1,1
    Transform: 1,0,0,0,0,1,0,0,0,0,1,0,0,0,-2,1
    TransformLink: 1,0,0,0,0,1,0,0,0,0,1,0,0,0,2,1
  }
  GlobalSettings: {
    Properties60: {
      Property: "UpAxis", "int", "",2
      Property: "UnitScaleFactor", "double", "",2.54
    }
  }
}
Connections: {
  Connect: "OO", "Model::arm", "Model::Scene"
  Connect: "OO", "Model::body", "Model::Scene"
  Connect: "OO", "Material::cloth", "Model::body"
  Connect: "OO", "Texture::glow", "Model::body"
  Connect: "OO", "Texture::cloth", "Model::body"
  Connect: "OO", "Video::cloth", "Texture::cloth"
  Connect: "OO", "Deformer::skin", "Model::body"
  Connect: "OO", "SubDeformer::cluster", "Deformer::skin"
  Connect: "OO", "Model::arm", "SubDeformer::cluster"
}
Takes: {
  Current: "wave"
  Take: "wave" {
    LocalTime: 0,92372316000
    Model: "Model::arm" {
      Channel: "Transform" {
        Channel: "T" {
          Channel: "X" { Default: 0 Key: 0,0,L,92372316000,4,L }
          Channel: "Y" { Default: 6 }
        }
      }
    }
    Model: "Model::body" { Channel: "grin" { Key: 0,0,L,92372316000,100,L } }
  }
}
Version5: { Settings: { FrameRate: "25" } }
)";

TEST_CASE("a version 6100 character has its skin, shapes, texture, units and take") {
  in_both_encodings(std::string{kLegacy}, [](const Scene& scene) {
    CHECK(scene.up == UpAxis::kZ);
    CHECK(scene.metres_per_unit == doctest::Approx(0.0254));
    CHECK(scene.joints.size() == 1);
    const importers::SceneClip& clip = scene.clips.at(0);
    CHECK(clip.name == "wave");
    CHECK(clip.motion.frames.size() == 51);
    check_near(skinned(scene, clip, 1, 0, 1), {3, 6, 0});
    CHECK(channel_at(clip, "grin", 0.5) == doctest::Approx(0.25));
    check_near(scene.meshes.at(0).morphs.at(0).deltas.at(0).position, {3, 0, 0});
    CHECK(scene.meshes.at(0).material == "cloth");
    CHECK(scene.textures.at(0).name == "cloth");
  });
}

TEST_CASE("each kind of version 6100 key takes its own number of fields") {
  // The first key is 0, and the second is 4 two seconds later, with a level or a stated slope.
  const auto check = [](const std::string& first, double seconds, double expected) {
    INFO(first);
    in_both_encodings(
        replaced(kLegacy, "0,0,L,92372316000,4,L", "0,0," + first + ",92372316000,4,U,a,n"),
        [&](const Scene& scene) {
          check_near(posed(scene, scene.clips.at(0), seconds, "arm"), {expected, 6, 2});
        });
  };
  check("C,s", 1, 0);
  check("C,n", 1, 4);
  check("C", 1, 0);
  check("U,s,4,0,n", 1, 3);
  check("U,b,4,0", 1, 3);
  check("U,s,0,0,a,0.8,0.1", 1.525, 2);
  check("U,s,0,0,r,1", 1.5, 2);
  check("U,s,0,0,l,1", 0.5, 2);
  check("U,a,c", 1, 2);
  check("U,p,7,7,n,n", 1, 2);
  check("U,d,7,n", 1, 2);
  check("U,t,0,0,0", 1, 2.5);
  check_error(replaced(kLegacy, "0,0,L,9", "0,0,X,9"), "'X' is not a kind of key");
  check_error(replaced(kLegacy, "Default: 0", "KeyCount: 3"), "declares 3 keys but has 2");
}

TEST_CASE("a still channel of version 6100 may count the frames that it was thinned from") {
  const auto with_keys = [](const std::string& keys) {
    return replaced(kLegacy, "Key: 0,0,L,92372316000,4,L", keys);
  };
  in_both_encodings(with_keys("KeyCount: 51 Key: 0,4,L,92372316000,4,L"), [](const Scene& scene) {
    CHECK(posed(scene, scene.clips.at(0), 1, "arm").x == doctest::Approx(4));
  });
  check_error(with_keys("KeyCount: 51 Key: 0,0,L,92372316000,4,L"), "declares 51 keys but has 2");
  check_error(with_keys("KeyCount: 51 Key: 0,4,L,1539538600,4,L"), "declares 51 keys but has 2");
}

TEST_CASE("version 7100 keeps shapes inside the geometry") {
  Fbx file{7100};
  const auto geometry =
      file.triangle(file.model("m", "Mesh", 0), "Shape: \"grin\" {\n" + array("Indexes", "2") +
                                                    array("Vertices", "0,3,0") + "}\n");
  file.stack("talk", 0, 1);
  file.animate(geometry, "grin", "grin", {{0, 0}, {1, 100}});
  in_both_encodings(file.text(), [](const Scene& scene) {
    CHECK(scene.meshes.at(0).morphs.at(0).deltas.at(0).vertex == 2);
    CHECK(channel_at(scene.clips.at(0), "grin", 0.75) == doctest::Approx(0.75));
  });
}

}  // namespace
}  // namespace tendon::test::fbx
