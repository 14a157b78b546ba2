// FBX files with each other, and with Maya's.

#include <fmt/format.h>

#include "files.hpp"

namespace tendon::test::fbx {
namespace {

std::string axes(std::string_view up, std::string_view front, std::string_view side) {
  const auto axis = [](const std::string& name, std::string_view way) {
    return property(name, std::to_string(way[1] - 'X')) +
           property(name + "Sign", way[0] == '-' ? "-1" : "1");
  };
  return axis("UpAxis", up) + axis("FrontAxis", front) + axis("CoordAxis", side);
}

struct Leg {
  Fbx file{};
  std::int64_t hip = 0;
  std::int64_t knee = 0;

  explicit Leg(std::string_view knee_at = "0,-40,0", std::string settings = {})
      : file{.settings = std::move(settings)},
        hip{file.bone("hip")},
        knee{file.bone("knee", hip,
                       property("Lcl Translation", knee_at) + property("InheritType", "2"))} {}

  Leg& dressed() {
    file.cluster(file.skin(file.geometry(file.model("body", "Mesh", 0))), hip, "0,1,2", "1,1,1",
                 {});
    return *this;
  }

  Leg& moving(std::string_view name, std::string_view axis, double from, double to) {
    file.stack("mixamo.com", 1, 2);
    file.animate(hip, name, axis, {{1, from}, {2, to}});
    return *this;
  }

  [[nodiscard]] std::string bytes() const { return to_binary(file.text()); }
};

TEST_CASE("files of clips alone bind to the character by name, in any order") {
  Importer importer;
  const Scene scene =
      importer.read({{"walk.fbx", Leg{}.moving("Lcl Translation", "Z", 0, 10).bytes()},
                     {"hero.fbx", Leg{}.dressed().bytes()},
                     {"run.fbx", Leg{}.moving("Lcl Translation", "Z", 0, 30).bytes()}});
  check_warnings(importer.report, {});
  CHECK(scene.clips.at(0).name == "walk");
  CHECK(scene.clips.at(1).name == "run");
  check_near(skinned(scene, scene.clips[1], 0.5, 0, 1), {1, 0, 15});
}

TEST_CASE("two exports may list the same joints in any order") {
  Leg hero;
  hero.file.bone("tail", hero.hip);
  Fbx wag;
  const auto hip = wag.bone("hip");
  const auto tail = wag.bone("tail", hip);
  wag.bone("knee", hip, property("Lcl Translation", "0,-40,0"));
  wag.stack("wag", 0, 1);
  wag.animate(tail, "Lcl Translation", "X", {{0, 0}, {1, 2}});
  Importer importer;
  const Scene scene =
      importer.read({{"hero.fbx", hero.dressed().bytes()}, {"wag.fbx", wag.text()}});
  check_warnings(importer.report, {});
  check_near(posed(scene, scene.clips.at(0), 1, "tail"), {2, 0, 0});
}

TEST_CASE("a description cuts the clips of an FBX file") {
  const Scene scene = Importer{}.read(
      {{"walk.fbx", Leg{}.moving("Lcl Translation", "Z", 0, 30).bytes()},
       {"hero.json", R"({"clips": {"end": {"from": "walk", "frames": [15, 30]}}})"}});
  check_near(posed(scene, scene.clips.back(), 0.25, "hip"), {0, 0, 22.5});
}

TEST_CASE("a clip in other axes and units is turned to those of the character") {
  const auto check = [](Leg& walk, const std::string& hero, const glm::dvec3& knee) {
    Importer importer;
    const Scene scene = importer.read(
        {{"hero.fbx", Leg{"0,-40,0", hero}.dressed().bytes()}, {"walk.fbx", walk.bytes()}});
    check_warnings(importer.report, {});
    check_near(posed(scene, scene.clips.at(0), 1, "knee"), knee);
  };
  // Each walks one metre towards its own front.
  const std::string metres = property("UnitScaleFactor", "100");
  Leg z_up{"0,0,-0.4", axes("+Z", "-Y", "+X") + metres};
  check(z_up.moving("Lcl Translation", "Y", 0, -1), "", {0, -40, 100});
  check(z_up, axes("+Y", "+X", "-Z"), {100, -40, 0});
  Leg x_up{"-40,0,0", axes("+X", "+Y", "+Z")};
  check(x_up.moving("Lcl Translation", "Y", 0, 100), "", {0, -40, 100});
}

TEST_CASE("a model whose up axis is X keeps its axes, until an up axis is asked for") {
  const Files files{{"a.fbx", Leg{"-40,0,0", axes("+X", "+Y", "+Z")}.bytes()}};
  Importer importer;
  check_near(resting(importer.read(files), "knee"), {-40, 0, 0});
  importer.options.up = UpAxis::kZ;
  check_near(resting(importer.read(files), "knee"), {0, 0, -40});
  importer.read({{"b.fbx", Leg{"0,1,0", axes("+Y", "-Z", "+X")}.bytes()}});
  check_warnings(importer.report, {"pass --up", "left-handed"});
}

TEST_CASE("a clip that scales unevenly brings its helper joint to the character") {
  Importer importer;
  const Scene scene =
      importer.read({{"hero.fbx", Leg{}.dressed().bytes()},
                     {"squash.fbx", Leg{}.moving("Lcl Scaling", "X", 1, 3).bytes()},
                     {"walk.fbx", Leg{}.moving("Lcl Translation", "Z", 0, 8).bytes()}});
  check_warnings(importer.report, {});
  CHECK(joint_names(scene) == std::vector<std::string>{"hip", "hip.scale", "knee"});
  check_near(skinned(scene, scene.clips.at(0), 1, 0, 1), {3, 0, 0});
  check_near(posed(scene, scene.clips.at(0), 1, "knee", {1, 0, 0}), {1, -40, 0});
  check_near(skinned(scene, scene.clips.at(1), 1, 0, 1), {1, 0, 8});
}

constexpr std::string_view kReferringScene = R"(//Maya ASCII 2020 scene
file -r -ns "rig" -rfn "rigRN" -typ "FBX" "C:/art/hero.fbx";
currentUnit -l centimeter -a degree -t ntsc;
createNode script -n "configuration";
setAttr ".b" -type "string" "playbackOptions -min 30 -max 60 ";
createNode animCurveTA -n "kick";
setAttr ".tan" 2;
setAttr -s 2 ".ktv[0:1]" 30 0 60 90;
connectAttr "kick.o" "rig:hip.rz";
)";

TEST_CASE("a Maya scene animates the joints of an FBX file that it references") {
  Importer importer;
  Leg hero{"0,-0.4,0", property("UnitScaleFactor", "100")};
  hero.file.bone("toe tip", hero.knee);
  importer.folder.write("hero.fbx", hero.dressed().moving("Lcl Translation", "Z", 0, 1).bytes());
  const Scene scene = importer.read({{"shot.ma", std::string{kReferringScene}}});
  check_warnings(importer.report, {});
  CHECK(joint_names(scene) ==
        std::vector<std::string>{"rig:hip", "rig:knee", "rig:toeFBXASC032tip"});
  CHECK(scene.meshes.at(0).name == "rig:body");
  check_near(posed(scene, scene.clips.at(0), 0.5, "rig:hip"), {0, 0, 50});
  check_near(posed(scene, scene.clips.at(0), 1, "rig:knee"), {40, 0, 100});
  check_near(skinned(scene, scene.clips.at(0), 1, 0, 1), {0, 100, 100});
}

TEST_CASE("a referenced FBX file is turned to the scene's up axis") {
  Importer importer;
  importer.folder.write("hero.fbx", Leg{}.bytes());
  const Scene scene = importer.read(
      {{"shot.ma",
        std::string{kReferringScene} +
            "createNode transform -s -n \"front\";\nsetAttr \".r\" -type \"double3\" 90 0 0;\n"}});
  CHECK(scene.up == UpAxis::kZ);
  check_near(posed(scene, scene.clips.at(0), 0, "rig:knee"), {0, 0, -40});
}

// A unit square on the hip, of two triangles or of one, and so far along Z.
Leg with_square(bool is_fine, int z = 0, const std::string& layers = {}) {
  Leg leg;
  const std::string body = array("Vertices", fmt::format("0,0,{0},1,0,{0},1,1,{0},0,1,{0}", z)) +
                           array("PolygonVertexIndex", is_fine ? "0,1,-3,0,2,-4" : "0,1,-3") +
                           layers;
  leg.file.cluster(leg.file.skin(leg.file.geometry(leg.file.model("body", "Mesh", 0), body)),
                   leg.hip, "0,1,2,3", "1,1,1,1", {});
  return leg;
}

TEST_CASE("a clip's file adds no coarser copy of a mesh, whichever file comes first") {
  Files files{{"hero.fbx", with_square(true).bytes()},
              {"walk.fbx", with_square(false).moving("Lcl Translation", "Z", 0, 1).bytes()}};
  for (int order = 0; order < 2; ++order) {
    Importer importer;
    const Scene scene = importer.read(files);
    REQUIRE(scene.meshes.size() == 1);
    CHECK(scene.meshes[0].indices.size() == 6);
    check_warnings(importer.report, {});
    check_contains(importer.report.notes.at(0), "only one is kept: \"body\"");
    std::ranges::reverse(files);
  }
  files[1].second = with_square(false, 5).moving("Lcl Translation", "Z", 0, 1).bytes();
  CHECK(Importer{}.read(files).meshes.size() == 2);  // It is somewhere else, and so no copy.
}

TEST_CASE("a clip's faceted copy of a mesh is not added, and its missing image is no warning") {
  const auto painted = [](Leg leg) {
    const auto material = leg.file.add("Material", "old", "");
    leg.file.connect(material, leg.knee + 1);
    leg.file.connect(leg.file.add("Texture", "t", "", {}, "FileName: \"gone.png\"\n"), material,
                     "DiffuseColor");
    return leg.moving("Lcl Translation", "Z", 0, 1).bytes();
  };
  const std::string facets = "LayerElementNormal: 0 {\nMappingInformationType: \"ByPolygon\"\n" +
                             array("Normals", "0,0.1,1,0.1,0,1") + "}\n";
  Importer importer;
  const std::string hero = with_square(true).bytes();
  const Scene scene =
      importer.read({{"hero.fbx", hero}, {"walk.fbx", painted(with_square(true, 0, facets))}});
  REQUIRE(scene.meshes.size() == 1);
  CHECK(scene.meshes[0].positions.size() == 4);
  check_warnings(importer.report, {});

  importer.read({{"hero.fbx", hero}, {"cape.fbx", painted(with_square(true, 5))}});
  check_warnings(importer.report, {"cannot find the texture \"gone.png\""});
}

TEST_CASE("a rigid part that a clip lacks is no warning, but a bone is") {
  Leg hero;
  hero.dressed().file.geometry(
      hero.file.model("spur", "Mesh", hero.file.model("gear", "Null", hero.knee)));
  Leg walk;
  walk.moving("Lcl Translation", "Z", 0, 1).file.model("body", "Null", 0);
  Importer importer;
  importer.read({{"hero.fbx", hero.bytes()}, {"walk.fbx", walk.bytes()}});
  check_warnings(importer.report, {});

  const auto tail = hero.file.bone("tail", hero.hip);
  hero.file.cluster(hero.file.skin(hero.file.geometry(hero.file.model("fur", "Mesh", 0))), tail,
                    "0,1,2", "1,1,1", {});
  importer.read({{"hero.fbx", hero.bytes()}, {"walk.fbx", walk.bytes()}});
  check_warnings(importer.report, {": \"tail\"; they stay at rest"});
}

TEST_CASE("a rig of two joints is told that its clip has another size") {
  Importer importer;
  importer.read({{"hero.fbx", Leg{}.dressed().bytes()},
                 {"walk.fbx", Leg{"0,-400,0"}.moving("Lcl Translation", "Z", 0, 1).bytes()}});
  check_warnings(importer.report, {"bones are 10 times as long"});
}

}  // namespace
}  // namespace tendon::test::fbx
