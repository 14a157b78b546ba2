#include "images/texture.hpp"
#include "importers/maya/scene/scenes.hpp"
#include "scene/curve.hpp"

namespace tendon::test {
namespace {

using namespace importers;

// Two unit squares that meet at a right angle along the y axis: one faces +z and one faces -x.
std::string fold(int smooth = 0) {
  return fmt::format(
      "vt[0:5] 0 0 0 1 0 0 1 1 0 0 1 0 0 0 -1 0 1 -1; "
      "ed[0:6] 0 1 0 1 2 0 2 3 0 3 0 {} 3 5 0 5 4 0 4 0 0; "
      R"(fc[0:1] -type "polyFaces" f 4 0 1 2 3 f 4 -4 4 5 6)",
      smooth);
}

std::string rigid(const std::string& values) {
  return node("transform", "body") + node("mesh", "shape", "body", values);
}

// "shape" shows the fold after `deformers`, which lead from "orig.w" to "shape.i".
std::string deformed(const std::string& deformers) {
  return node("transform", "body") + node("mesh", "shape", "body") +
         node("mesh", "orig", "body", fold() + "; io yes") + deformers;
}

std::string skin(std::string_view weights, std::string_view from = "orig.w",
                 std::string_view to = "shape.i") {
  return node("joint", "a") + node("joint", "b", {}, "tx 1") + ramp("TL", "c", "b.ty", 2, 4) +
         node(
             "skinCluster", "skin", {},
             fmt::format(R"({}; pm[5] -type "matrix" 1 0 0 0 0 1 0 0 0 0 1 0 -1 0 0 1)", weights)) +
         link("a.wm", "skin.ma[0]") + link("b.wm", "skin.ma[5]") + link(from, "skin.ip[0].ig") +
         link("skin.og[0]", to);
}

std::uint32_t vertex_at(const SceneMesh& mesh, const glm::vec3& position) {
  const auto found = std::ranges::find(mesh.positions, position);
  REQUIRE(found != mesh.positions.end());
  return static_cast<std::uint32_t>(found - mesh.positions.begin());
}

// The triangles' areas as seen from +z, all of which have to face it.
double area(const SceneMesh& mesh) {
  double sum = 0;
  for (std::size_t i = 0; i < mesh.indices.size(); i += 3) {
    const glm::vec3 a = mesh.positions[mesh.indices[i]];
    const double twice =
        glm::cross(mesh.positions[mesh.indices[i + 1]] - a, mesh.positions[mesh.indices[i + 2]] - a)
            .z;
    CHECK(twice >= 0);
    sum += twice / 2;
  }
  return sum;
}

TEST_CASE("a hard edge splits its vertices and a smooth one shares their normals") {
  const SceneMesh hard = MaScene{rigid(fold())}.scene.meshes.at(0);
  CHECK(hard.positions.size() == 8);
  CHECK(hard.indices.size() == 12);
  check_near(hard.normals.front(), {0, 0, 1});
  check_near(hard.normals.back(), {-1, 0, 0});
  const SceneMesh smooth = MaScene{rigid(fold(1))}.scene.meshes.at(0);
  CHECK(smooth.positions.size() == 6);
  check_near(smooth.normals[vertex_at(smooth, {0, 0, 0})], {-std::sqrt(0.5), 0, std::sqrt(0.5)});
}

TEST_CASE("locked normals are kept") {
  const SceneMesh mesh =
      MaScene{rigid(fold(1) + "; n[0:5] 1e+020 1e+020 1e+020 0 1 0 0 0 1 0 0 1 -1 0 0 -1 0 0")}
          .scene.meshes.at(0);
  check_near(mesh.normals[vertex_at(mesh, {1, 0, 0})], {0, 1, 0});
  check_near(mesh.normals[vertex_at(mesh, {0, 0, 0})], {-std::sqrt(0.5), 0, std::sqrt(0.5)});
}

TEST_CASE("locked normals that face away from the surface are computed instead") {
  const MaScene ma{rigid(fold(1) + "; n[0:5] 0 1 0 0 1 0 0 1 0 0 1 0 0 1 0 0 1 0")};
  check_near(ma.scene.meshes.at(0).normals.at(vertex_at(ma.scene.meshes[0], {1, 0, 0})), {0, 0, 1});
  check_warnings(ma.report, {"locked normals that do not fit"});
}

TEST_CASE("a UV seam splits vertices, v is turned over, and shown colours are kept") {
  const std::string values =
      replaced(fold(1), "f 4 -4 4 5 6",
               "mu 0 4 0 0 0 0 mc 0 4 0 0 0 -1 f 4 -4 4 5 6 mu 0 4 1 1 1 1") +
      "; uvst[0].uvsp[0:1] 0.5 0.25 1 1; clst[0].clsp[0] 1 0 0 1; dcol yes";
  const SceneMesh mesh = MaScene{rigid(values)}.scene.meshes.at(0);
  CHECK(mesh.positions.size() == 8);
  CHECK(mesh.uvs.front() == glm::vec2{0.5, 0.75});
  CHECK(mesh.colors.front() == glm::vec4{1, 0, 0, 1});
}

TEST_CASE("concave faces and holes are covered exactly") {
  CHECK(area(MaScene{rigid("vt[0:5] 2 1 0 1 1 0 1 2 0 0 2 0 0 0 0 2 0 0; ed[0:5] 0 1 0 1 2 0 2 3 0 "
                           "3 4 0 4 5 0 5 0 0; "
                           "fc[0] f 6 0 1 2 3 4 5")}
                 .scene.meshes.at(0)) == 3);
  CHECK(area(MaScene{
            rigid("vt[0:10] 0 0 0 6 0 0 6 3 0 0 3 0 1 1 0 2 1 0 2 2 0 1 2 0 4 1 0 4 2 0 5 1 0; "
                  "ed[0:10] 0 1 0 1 2 0 2 3 0 3 0 0 4 5 0 5 6 0 6 7 0 7 4 0 8 9 0 9 10 0 10 8 0; "
                  "fc[0] f 4 0 1 2 3 h 4 4 5 6 7 h 3 8 9 10")}
                 .scene.meshes.at(0)) == 16.5);
}

TEST_CASE("a rigid mesh follows its node, in centimetres, and so does each instance") {
  const MaScene ma{"currentUnit -l meter;" + rigid(fold() + "; pt[0] 0 0 2") +
                   ramp("TL", "c", "body.tx", 0, 1) + node("transform", "copy", {}, "sx -1") +
                   R"(parent -s -nc -r -add "shape" "copy";)"};
  REQUIRE(ma.scene.meshes.size() == 2);
  check_near(skinned(ma.scene, ma.clip(), 1, 0, vertex_at(ma.scene.meshes[0], {0, 0, 200})),
             {100, 0, 200});
  check_near(skinned(ma.scene, ma.clip(), 1, 1, vertex_at(ma.scene.meshes[1], {100, 0, 0})),
             {-100, 0, 0});
}

TEST_CASE("both encodings of skin weights give the same skin, at rest in the bind pose") {
  for (const char* weights :
       {"wl[1].w[0] 0.75; wl[1].w[4:5] 0 0.25; wl[2].w[5] 1", "wl[1:2].w 2 0 0.75 5 0.25 1 5 1"}) {
    const MaScene ma{deformed(skin(weights))};
    const SceneMesh& mesh = ma.scene.meshes.at(0);
    check_near(skinned(ma.scene, ma.clip(), 1, 0, vertex_at(mesh, {1, 0, 0})), {1, 1, 0});
    check_near(skinned(ma.scene, ma.clip(), 1, 0, vertex_at(mesh, {1, 1, 0})), {1, 5, 0});
    check_near(skinned(ma.scene, {}, 0, 0, vertex_at(mesh, {1, 1, 0})), {1, 1, 0});
    check_warnings(ma.report, {});
  }
}

TEST_CASE("tweaks, frozen transforms and softened edges in the history are replayed") {
  const MaScene ma{deformed(
      node("polyTweak", "p", {}, "tk[1] 1 0 0") + node("tweak", "t", {}, "vl[0].vt[2] 0 0 3") +
      node("transformGeometry", "f", {}, R"(txf -type "matrix" 2 0 0 0 0 2 0 0 0 0 2 0 0 0 0 1)") +
      node("polySoftEdge", "s", {}, R"(ics -type "componentList" 1 "e[*]"; a 180)") +
      link("orig.o", "p.ip") + link("p.out", "s.ip") + link("s.out", "f.ig") +
      link("f.og", "t.ip[0].ig") + link("t.og[0]", "shape.i"))};
  const SceneMesh& mesh = ma.scene.meshes.at(0);
  CHECK(mesh.positions.size() == 6);
  CHECK(vertex_at(mesh, {4, 0, 0}) != vertex_at(mesh, {2, 2, 3}));
  check_warnings(ma.report, {});
}

TEST_CASE("blend shapes become morph targets, with in-betweens, from offsets or from live meshes") {
  const MaScene ma{deformed(
      node("transform", "smile") + node("mesh", "target", "smile", fold() + "; pt[2] 0 0 1") +
      node(
          "blendShape", "face", {},
          R"(it[0].itg[3].iti[5500].ipt -type "pointArray" 1 2 0 0 1; it[0].itg[3].iti[5500].ict -type "componentList" 1 "vtx[1]"; )"
          R"(it[0].itg[3].tw[2] 0.5; aal -type "attributeAlias" {"smile","weight[3]"})") +
      link("target.w", "face.it[0].itg[3].iti[6000].igt") + link("orig.w", "face.ip[0].ig") +
      link("face.og[0]", "shape.i") + ramp("TU", "c", "face.smile", 0, 1))};
  REQUIRE(ma.scene.meshes.size() == 1);
  const SceneMesh& mesh = ma.scene.meshes[0];
  REQUIRE(mesh.morphs.size() == 2);
  const auto delta = [&](std::size_t morph, const glm::vec3& at) {
    return *std::ranges::find(mesh.morphs[morph].deltas, vertex_at(mesh, at), &MorphDelta::vertex);
  };
  CHECK(mesh.morphs[0].channel == "face.smile");
  CHECK(mesh.morphs[0].peak == 0.5);
  check_near(delta(0, {1, 0, 0}).position, {2, 0, 0});
  check_near(delta(1, {1, 1, 0}).position, {0, 0, 0.5});
  check_near(delta(1, {1, 0, 0}).normal + glm::vec3{0, 0, 1},
             glm::normalize(glm::dvec3{-1, -1, 4}));
  CHECK(evaluate(ma.clip().curves.at(0), 0.5) == doctest::Approx(0.5));
}

TEST_CASE("faces are grouped by material, with colours and textures") {
  const MaScene ma{
      rigid(
          fold() +
          R"(; iog[0].og[0].gcl -type "componentList" 1 "f[0]"; iog[0].og[1].gcl -type "componentList" 1 "f[1]")") +
          node("blinn", "red", {}, "c 1 0 0") + node("lambert", "wood") +
          node("shadingEngine", "sg0") + node("shadingEngine", "sg1") +
          node("file", "image", {}, R"(ftn -type "string" "D:\\art\\wood.png")") +
          link("image.oc", "wood.c") + link("image.ot", "wood.it") + link("red.oc", "sg0.ss") +
          link("wood.oc", "sg1.ss") + link("shape.iog.og[0]", "sg0.dsm") +
          link("shape.iog.og[1]", "sg1.dsm"),
      {{"wood.png", encode_png({"", 1, 1, {1, 2, 3, 255}})}}};
  REQUIRE(ma.scene.meshes.size() == 2);
  CHECK(ma.scene.meshes[0].name == "body/red");
  CHECK(ma.scene.meshes[0].base_color == glm::vec4{1, 0, 0, 1});
  CHECK(ma.scene.textures.at(ma.scene.meshes[1].texture).rgba.at(2) == 3);
  CHECK(ma.scene.meshes[0].alpha_mode == AlphaMode::kOpaque);
  CHECK(ma.scene.meshes[1].alpha_mode == AlphaMode::kBlend);
}

TEST_CASE("a shape is double-sided unless it says otherwise") {
  CHECK(MaScene{rigid(fold())}.scene.meshes.at(0).double_sided);
  CHECK_FALSE(MaScene{rigid(fold() + "; ds no")}.scene.meshes.at(0).double_sided);
}

TEST_CASE("a mesh that only Maya could rebuild is named, with the remedy") {
  const std::string bevel = node("polyBevel3", "bevel");
  const MaScene before{
      deformed(bevel + link("orig.o", "bevel.ip") + skin("wl[0].w[0] 1", "bevel.out"))};
  CHECK(before.scene.meshes.empty());
  check_warnings(before.report, {"\"shape\" is left out, because it exists only as modelling "
                                 "history (\"bevel\"); in Maya, select it and "
                                 "choose Edit > Delete by Type > Non-Deformer History"});
  const MaScene after{
      deformed(bevel + skin("wl[0].w[0] 1", "orig.w", "bevel.ip") + link("bevel.out", "shape.i"))};
  CHECK(after.scene.meshes.size() == 1);
  check_warnings(after.report, {"without the effect of: \"bevel\""});
  check_warnings(MaScene{node("joint", "j") + rigid({}) + node("polyPipe", "pipe") +
                         link("pipe.out", "shape.i")}
                     .report,
                 {"history (\"pipe\")"});
}

TEST_CASE("hidden meshes are left out, unless they are the only skins") {
  const std::string hide = R"(setAttr "body.v" no;)";
  check_warnings(MaScene{node("joint", "j") + rigid(fold()) + hide}.report,
                 {"hidden meshes are left out: \"shape\""});
  CHECK(MaScene{deformed(skin("wl[0].w[0] 1")) + hide}.scene.meshes.size() == 1);
}

TEST_CASE("a hidden skin gives way to a proxy on the rig, but not to a prop or a floor") {
  const auto shown = [](std::string_view parent, std::string_view scale) {
    const MaScene ma{deformed(skin("wl[0].w[0] 1")) + R"(setAttr "body.v" no;)" +
                     node("transform", "other", parent, scale) +
                     node("mesh", "otherShape", "other", fold())};
    CHECK(ma.scene.meshes.at(0).name == "other");
    return ma.scene.meshes.size();
  };
  CHECK(shown("b", "s 0.9 0.9 0.9") == 1);
  CHECK(shown("b", "s 0.2 0.2 0.2") == 2);
  CHECK(shown({}, "s 9 9 9") == 2);
}

TEST_CASE("a skin that only a display layer hides takes the place of a proxy on another layer") {
  const auto on_layer = [](const std::string& name, std::string_view place) {
    return node("transform", name, "a", place) + node("mesh", name + "Shape", name, fold()) +
           node("displayLayer", name + "Layer") + link(name + "Layer.di", name + ".do");
  };
  const MaScene ma{deformed(skin("wl[0].w[0] 1")) + node("displayLayer", "smooth", {}, "v no") +
                   link("smooth.di", "body.do") + on_layer("proxy", {}) + on_layer("head", "ty 2")};
  REQUIRE(ma.scene.meshes.size() == 2);
  CHECK(ma.scene.meshes[0].name == "head");
  CHECK(ma.scene.meshes[1].name == "body");
  check_contains(ma.report.notes.at(0), "in place of its proxy: \"proxyShape\"");
}

TEST_CASE("a keyed vertex is where its curve puts it, with a warning only if it moves") {
  const std::string mesh = rigid(fold() + "; pt[2] 0 9 0.5");
  const MaScene still{mesh + node("animCurveTL", "p", {}, "ktv[0] 70 3") +
                      link("p.o", "shape.pt[2].py")};
  check_warnings(still.report, {});
  CHECK(std::ranges::count(still.scene.meshes.at(0).positions, glm::vec3{1, 4, 0.5}) == 1);
  const MaScene tweaked{deformed(node("tweak", "tweak") + link("orig.w", "tweak.ip[0].ig") +
                                 link("tweak.og[0]", "shape.i") +
                                 ramp("TL", "p", "tweak.vl[0].vt[2].vx", 5, 6))};
  check_warnings(tweaked.report, {"has animated vertices"});
  CHECK(std::ranges::count(tweaked.scene.meshes.at(0).positions, glm::vec3{6, 1, 0}) == 1);
}

TEST_CASE("a blocked skin moves nothing, and a weight that is no number counts as none") {
  const auto moved = [](std::string_view settings) {
    const MaScene ma{deformed(skin(settings))};
    return skinned(ma.scene, ma.clip(), 1, 0, vertex_at(ma.scene.meshes.at(0), {1, 0, 0}));
  };
  check_near(moved("wl[1].w[5] 1; nds 2"), {1, 0, 0});
  check_near(moved("wl[1].w 2 0 -nan(ind) 5 1"), {1, 4, 0});
}

MaScene shaded(const std::string& shader) {
  return MaScene{rigid(fold()) + shader + node("shadingEngine", "sg") + link("shader.oc", "sg.ss") +
                     link("shape.iog", "sg.dsm"),
                 {{"a.png", encode_png({"", 1, 1, {1, 2, 3, 128}})}}};
}

TEST_CASE("a ramp shader has the colour at the end of its ramp") {
  const MaScene ma = shaded(node("rampShader", "shader", {},
                                 "clr[0].clrp 0.7; clr[0].clrcr 1; clr[1].clrp 0; "
                                 "clr[1].clrc 0.2 0.2 0.2; it[0].itc 0.25 0.25 0.25"));
  CHECK(ma.scene.meshes.at(0).base_color == glm::vec4{1, 0, 0, 0.75});
  check_warnings(shaded(node("toonPlugIn", "shader")).report,
                 {"toonPlugIn is not known, so it is grey"});
}

TEST_CASE("opacity counts if it comes from the colour's image by any route, and else is named") {
  const auto with_opacity_from = [](std::string_view image) {
    return shaded(node("aiStandardSurface", "shader") + node("reverse", "flip") +
                  node("file", "color", {}, R"(ftn -type "string" "a.png")") +
                  node("file", "mask", {}, R"(ftn -type "string" "b.png")") +
                  link("color.oc", "shader.base_color") +
                  link(fmt::format("{}.ot", image), "flip.i") + link("flip.ox", "shader.opacityr"));
  };
  CHECK(with_opacity_from("color").scene.meshes.at(0).alpha_mode == AlphaMode::kBlend);
  check_warnings(with_opacity_from("mask").report, {"the transparency that \"mask\" gives"});
}

TEST_CASE("a colour that is fed by no image gets a warning") {
  const auto fed_by = [](std::string_view type) {
    return shaded(node("lambert", "shader") + node(type, "map") + link("map.oc", "shader.c"));
  };
  check_warnings(fed_by("file").report, {"\"map\" names no image"});
  check_warnings(fed_by("checker").report, {"\"map\" of type checker is left out"});
}

TEST_CASE("indices that lead nowhere are refused") {
  check_contains(ma_error(rigid(replaced(fold(), "f 4 0 1", "f 4 9 1"))), "edge 9 does not exist");
  check_contains(ma_error(rigid(replaced(fold(), "ed[0:6] 0", "ed[0:6] 6"))),
                 "vertex 6 does not exist");
  check_contains(ma_error(rigid(replaced(fold(), "f 4 0 1", "f 2000000000 0 1"))), "too many");
  check_contains(ma_error(rigid(replaced(fold(), "vt[0:5]", "vt[0:999999999]"))),
                 "expected another number");
}

}  // namespace
}  // namespace tendon::test
