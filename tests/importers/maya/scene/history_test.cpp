// The orders of points, edges and faces here are those of meshes that Maya saved or exported.

#include "importers/maya/scene/scenes.hpp"
#include "maya/scene/history/replay.hpp"
#include "maya/scene/reader/statements.hpp"

namespace tendon::test {
namespace {

using namespace importers;

std::string listed(std::string_view attribute, std::string_view components) {
  return fmt::format(R"({} -type "componentList" {} {})", attribute,
                     std::ranges::count(components, '['), components);
}

const std::string kAllFaces = listed("ics", R"("f[*]")");

struct Step {
  std::string type{};
  std::string values{};
};

// Nodes called n0, n1 and so on, each feeding the next. The last feeds `to`.
std::string chain_of(const std::vector<Step>& steps, std::string_view to = "shape.i") {
  std::string text;
  std::string output;
  for (std::size_t i = 0; i < steps.size(); ++i) {
    const std::string name = fmt::format("n{}", i);
    const bool generic = steps[i].type == "deleteComponent" || steps[i].type == "groupParts" ||
                         steps[i].type == "transformGeometry";
    const bool deformer = steps[i].type == "skinCluster" || steps[i].type == "blendShape";
    text += node(steps[i].type, name, {}, steps[i].values);
    if (i > 0) text += link(output, name + (deformer ? ".ip[0].ig" : generic ? ".ig" : ".ip"));
    output = name + (deformer ? ".og[0]" : generic ? ".og" : ".out");
  }
  return text + link(output, to);
}

std::string with_shape(const std::string& statements) {
  return node("joint", "root") + node("transform", "body") + node("mesh", "shape", "body") +
         statements;
}

ma::Surface replayed(const std::string& statements) {
  const Folder folder;
  const std::string path = folder.write("a.ma", std::string{kMaHeader} + with_shape(statements));
  Report report;
  const ImportOptions options;
  ma::Document document;
  ma::read_scene(document, read_file(path, report), {options, report});
  ma::Graph graph{document, 0};
  return ma::History{graph}.build({document.find("shape")});
}

Polygons polygons_of(const std::vector<Step>& steps) { return replayed(chain_of(steps)).polygons; }

std::string list_faces(const Polygons& mesh) {
  std::string text;
  for (const Polygons::Face& face : mesh.faces) {
    for (std::uint32_t corner = face.begin; corner < face.end; ++corner) {
      text += std::to_string(mesh.corners[corner].point) + (corner + 1 < face.end ? " " : "|");
    }
  }
  return text;
}

// A smooth edge has a tilde.
std::string list_edges(const Polygons& mesh) {
  std::string text;
  for (const auto& [ends, smooth] : mesh.edges) {
    text += fmt::format("{}{}{} ", std::min(ends[0], ends[1]), smooth ? '~' : '-',
                        std::max(ends[0], ends[1]));
  }
  return text;
}

glm::dvec3 uv_at(const Polygons& mesh, std::size_t face, std::uint32_t corner) {
  return {mesh.uvs.at(mesh.corners.at(mesh.faces.at(face).begin + corner).uv), 0};
}

// Positive if the faces of a closed mesh face outwards.
double volume_of(const Polygons& mesh) {
  double sum = 0;
  for (const Polygons::Face& face : mesh.faces) {
    sum += glm::dot(mesh.area(face, mesh.points), mesh.points[mesh.corners[face.begin].point]);
  }
  return sum / 6;
}

TEST_CASE("a cube has Maya's points, edges, faces and UVs") {
  const Polygons cube = polygons_of({{"polyCube", "cuv 4"}});
  CHECK(list_faces(cube) == "0 1 3 2|2 3 5 4|4 5 7 6|6 7 1 0|1 7 5 3|6 0 2 4|");
  CHECK(list_edges(cube) == "0-1 2-3 4-5 6-7 0-2 1-3 2-4 3-5 4-6 5-7 0-6 1-7 ");
  check_near(cube.points.at(0), {-0.5, -0.5, 0.5});
  check_near(cube.points.at(5), {0.5, 0.5, -0.5});
  check_near(uv_at(cube, 3, 2), {0.625, 1, 0});
  check_near(uv_at(cube, 4, 1), {0.875, 0, 0});

  const Polygons divided = polygons_of({{"polyCube", "sw 2; sh 4; sd 2; w 2; h 4; d 6"}});
  REQUIRE(divided.points.size() == 42);
  check_near(divided.points[36], {1, -1, 0});
  check_near(divided.points[41], {-1, 1, 0});
  check_contains(list_faces(divided), "|35 32 29 36|2 35 36 5|36 29 26 37|");
  CHECK(volume_of(divided) == doctest::Approx(48));
}

TEST_CASE("a plane starts at its front left corner, and only its border is hard") {
  const Polygons plane = polygons_of({{"polyPlane", "sw 2; sh 1; w 4; cuv 0"}});
  CHECK(list_faces(plane) == "0 1 4 3|1 2 5 4|");
  CHECK(list_edges(plane) == "0-1 0-3 1-2 1~4 2-5 3-4 4-5 ");
  check_near(plane.points.at(0), {-2, 0, 0.5});
  CHECK(plane.uvs.empty());
  CHECK(polygons_of({{"polyPlane"}}).points.size() == 121);
}

TEST_CASE("cylinders, cones, spheres and tori are numbered ring by ring") {
  const Polygons cylinder = polygons_of({{"polyCylinder", "sa 4; sc 1; cuv 3"}});
  CHECK(list_faces(cylinder) ==
        "0 1 5 4|1 2 6 5|2 3 7 6|3 0 4 7|1 0 8|2 1 8|3 2 8|0 3 8|4 5 9|5 6 9|6 7 9|7 4 9|");
  check_contains(list_edges(cylinder), "4-7 0-4 1-5 2-6 3-7 0~8 1~8 2~8 3~8 4~9");
  check_near(cylinder.points.at(0), {0, -1, -1});
  check_near(uv_at(cylinder, 0, 3), {0.375, 0.6875, 0});
  check_contains(list_faces(polygons_of({{"polyCylinder", "sa 4"}})), "|2 1 0 3|7 4 5 6|");
  check_contains(list_edges(polygons_of({{"polyCylinder"}})), " 20-39 0~20 ");
  CHECK(volume_of(polygons_of({{"polyCylinder", "sa 4; sh 2; sc 3"}})) == doctest::Approx(4));

  CHECK(list_faces(polygons_of({{"polyCone", "sa 5"}})) ==
        "0 4 3 2 1|0 1 5|1 2 5|2 3 5|3 4 5|4 0 5|");

  const Polygons sphere = polygons_of({{"polySphere"}});
  REQUIRE(sphere.points.size() == 382);
  check_near(sphere.points[0], {0.1488, -0.9877, -0.0483}, 1e-3);
  check_near(sphere.points[381], {0, 1, 0});
  check_near(uv_at(sphere, 360, 2), {0.025, 0, 0});

  const Polygons torus = polygons_of({{"polyTorus", "sa 10; sh 4"}});
  CHECK(list_faces(torus).starts_with("1 0 10 11|2 1 11 12|"));
  check_near(torus.points.at(19), {1, 0.5, 0});
}

TEST_CASE("a primitive follows its axis, its baseline and the scene's unit") {
  check_near(polygons_of({{"polyCube", "ax 0 0 1; h 4"}}).points.at(2), {-0.5, -0.5, 2});
  check_near(polygons_of({{"polyCube", "hbl -1; h 4"}}).points.at(0), {-0.5, 0, 0.5});
  check_near(replayed("currentUnit -l m;" + chain_of({{"polyCube", "w 2"}})).polygons.points.at(1),
             {100, -0.5, 0.5});
}

TEST_CASE("deleting faces, edges or points keeps the order of the rest") {
  const auto without = [](std::string_view components) {
    return polygons_of(
        {{"polyPlane", "sw 3; sh 1"}, {"deleteComponent", listed("dc", components)}});
  };
  CHECK(list_faces(without(R"("f[0]")")) == "0 1 4 3|1 2 5 4|");
  check_near(without(R"("f[0]")").points.at(0), {-1.0 / 6, 0, 0.5});
  CHECK(list_faces(without(R"("e[3]")")) == "0 1 2 6 5 4|2 3 7 6|");
  CHECK(list_faces(without(R"("vtx[0]")")) == "0 4 3|0 1 5 4|1 2 6 5|");
}

TEST_CASE("a mirror adds a reversed image, and merges the border that lies on its plane") {
  const Step half{"polyPlane", "sw 1; sh 1"};
  const Polygons merged = polygons_of({half, {"polyMirror", kAllFaces + "; p -0.5 0 0; fnf 1"}});
  CHECK(list_faces(merged) == "0 1 3 2|0 2 5 4|");
  check_near(merged.points.at(4), {-1.5, 0, 0.5});
  const Polygons apart = polygons_of(
      {half,
       {"polyMirror", kAllFaces + R"(; ix -type "matrix" 1 0 0 0 0 1 0 0 0 0 1 0 0 0 3 1; )"
                                  "ws yes; a 2; mm 0; fnf 1"}});
  check_near(apart.points.at(4), {-0.5, 0, -6.5});
  // Before Maya 2017 the image's points follow its faces.
  const Polygons old = polygons_of({half, {"polyMirror", kAllFaces + "; p 0.5 0 0"}});
  REQUIRE(old.points.size() == 8);
  check_near(old.points[4], {1.5, 0, 0.5});
  check_near(old.points[6], {0.5, 0, -0.5});
}

TEST_CASE("a mirror drops the faces beyond its plane, but does not guess at a cut through one") {
  const auto cut = [](int faces) {
    return replayed(chain_of({{"polyPlane", fmt::format("sw {}; sh 1", faces)},
                              {"polyMirror", kAllFaces + "; cm yes; fnf 1"}}));
  };
  CHECK(cut(2).polygons.points.size() == 6);
  CHECK(cut(1).obstacle != ma::kNoNode);
}

std::string three_cubes(std::string_view to) {
  std::string text = node("polyCube", "cube") + node("polyUnite", "unite");
  for (const int i : {2, 0, 1}) {
    text += fmt::format(R"(setAttr ".im[{}]" -type "matrix" {} 0 0 0 0 1 0 0 0 0 1 0 {} 0 0 1;)", i,
                        i == 1 ? -1 : 1, 10 * i) +
            link("cube.out", fmt::format("unite.ip[{}]", i));
  }
  return text + link("unite.out", to);
}

TEST_CASE("combining takes meshes in order to the world, and separating takes them apart") {
  const Polygons united = replayed(three_cubes("shape.i")).polygons;
  check_near(united.points.at(16), {19.5, -0.5, 0.5});
  CHECK(volume_of(united) == doctest::Approx(3));

  const auto piece = [](std::string_view values, int index) {
    return replayed(node("polySeparate", "apart", {}, values) + three_cubes("apart.ip") +
                    link(fmt::format("apart.out[{}]", index), "shape.i"));
  };
  check_near(piece("ic 3", 2).polygons.points.at(0), {19.5, -0.5, 0.5});
  CHECK(piece("ic 3", 2).polygons.points.size() == 8);
  const std::string_view selected = R"(ic 3; rs -type "Int32Array" 1 2)";
  check_near(piece(selected, 0).polygons.points.at(0), {19.5, -0.5, 0.5});
  CHECK(piece(selected, 1).polygons.points.size() == 16);
  CHECK(piece("ic 2; uss yes; sf 6; ef 17", 1).polygons.points.size() == 16);
  CHECK(piece("ic 4", 0).obstacle != ma::kNoNode);
}

TEST_CASE("of merged points the first stays, and a face loses an edge that collapses") {
  // Points 0 to 2 are the near row and 3 to 5 the far one. The tweak brings 4 next to 1.
  const auto merged = [](std::string_view gap, std::string_view points, std::string_view values) {
    return replayed(
        chain_of({{"polyPlane", "sw 2; sh 1; w 2"},
                  {"polyTweak", fmt::format("tk[4] 0 {} 1", gap)},
                  {"polyMergeVert", fmt::format("{}; {}", listed("ics", points), values)}}));
  };
  const std::string_view all = R"("vtx[*]")";
  const Polygons mesh = merged("0.002", all, "d 0.01").polygons;
  CHECK(list_faces(mesh) == "0 1 3|1 2 4|");
  CHECK(mesh.edges.size() == 6);
  check_near(mesh.points.at(1), {0, 0.001, 0.5});
  check_near(mesh.points.at(4), {1, 0, -0.5});
  CHECK(merged("0.1", all, "d 0.01").polygons.points.size() == 6);
  CHECK(merged("0.002", R"("vtx[0:3]")", "d 0.01").polygons.points.size() == 6);
  CHECK(merged("0.1", R"("vtx[1]" "vtx[4]")", "d 0.01; am yes").polygons.points.size() == 5);

  // Near the threshold, and where a face would vanish or be pinched, only Maya knows.
  CHECK(merged("0.009", all, "d 0.01").stopped_at != ma::kNoNode);
  CHECK(merged("0", all, "d 100").stopped_at != ma::kNoNode);
  CHECK(merged("1", R"("vtx[0]" "vtx[4]")", "am yes").stopped_at != ma::kNoNode);
}

TEST_CASE("meshes with one fault share a warning") {
  std::string text = node("joint", "root") + node("polyCube", "cube");
  for (const std::string name : {"a", "b"}) {
    text += node("transform", name) + node("mesh", name + "Uv", name) +
            node("mesh", name + "Lost", name) + node("polyTweakUV", name + "_uv") +
            node("polyPipe", name + "_pipe") + link("cube.out", name + "_uv.ip") +
            link(name + "_uv.out", name + "Uv.i") + link(name + "_pipe.out", name + "Lost.i");
  }
  check_warnings(MaScene{text}.report,
                 {R"(meshes "aUv", "bUv" lacks the edits to UVs, colours or normals in its )"
                  R"(history ("a_uv", "b_uv"))",
                  R"(meshes "aLost", "bLost" is left out, because it exists only as modelling )"
                  R"(history ("a_pipe", "b_pipe"))"});
}

TEST_CASE("reversed normals turn the faces over") {
  CHECK(volume_of(polygons_of({{"polyCube"}, {"polyNormal", kAllFaces}})) == doctest::Approx(-1));
}

TEST_CASE("nodes that change nothing are passed through in silence") {
  const MaScene ma{with_shape(chain_of({{"polyCube"},
                                        {"polySmoothFace", "dv 0"},
                                        {"polySmoothFace"},
                                        {"polyExtrudeFace", "nds 1"},
                                        {"polyNormal", kAllFaces + "; nm 2"},
                                        {"polyTriangulate", kAllFaces}}) +
                              node("transform", "control") + "addAttr -ln smooth -at long;" +
                              link("control.smooth", "n2.dv"))};
  CHECK(ma.scene.meshes.at(0).indices.size() == 36);
  check_warnings(ma.report, {});
}

TEST_CASE("a mesh is shown unsmoothed, unless weights are meant for the smoothed one") {
  const MaScene plain{with_shape(chain_of({{"polyCube"}, {"polySmoothFace"}}))};
  CHECK(plain.scene.meshes.size() == 1);
  check_warnings(plain.report, {"without the effect of: \"n1\""});
  for (const std::string type : {"skinCluster", "polyTweak", "polyExtrudeFace"}) {
    const MaScene ma{with_shape(chain_of({{"polyCube"}, {"polySmoothFace"}, {type}}))};
    CHECK(ma.scene.meshes.empty());
    check_warnings(ma.report, {"exists only as modelling history (\"n1\")"});
  }
}

TEST_CASE("nothing is deleted by numbers that are not known") {
  check_warnings(MaScene{with_shape(chain_of({{"polyCube"},
                                              {"polyTriangulate", kAllFaces},
                                              {"deleteComponent", listed("dc", R"("f[3]")")}}))}
                     .report,
                 {"history (\"n2\")"});
  check_warnings(MaScene{with_shape(chain_of({{"polyCylinder", "sc 2; rcp yes"}}))}.report,
                 {"history (\"n0\")"});
}

TEST_CASE("weights, morph targets and materials follow their points through later history") {
  const MaScene ma{with_shape(
      chain_of(
          {{"polyPlane", "sw 3; sh 1; w 3"},
           {"groupParts", listed("ic", R"("f[2]")")},
           {"blendShape", R"(it[0].itg[0].iti[6000].ipt -type "pointArray" 2 0 1 0 1 0 2 0 1; )" +
                              listed("it[0].itg[0].iti[6000].ict", R"("vtx[0]" "vtx[3]")")},
           {"skinCluster", "wl[0:7].w 1 0 1 1 0 1 1 0 1 1 1 1 1 0 1 1 0 1 1 0 1 1 0 1"},
           {"deleteComponent", listed("dc", R"("f[0]")")}}) +
      node("joint", "tip") + ramp("TL", "lift", "tip.ty", 0, 5) + link("root.wm", "n3.ma[0]") +
      link("tip.wm", "n3.ma[1]") + node("groupId", "id") + link("id.id", "n1.gi") +
      link("id.id", "shape.iog.og[0].gid") + node("shadingEngine", "engine") +
      node("lambert", "red") + link("red.oc", "engine.ss") +
      link("shape.iog.og[0]", "engine.dsm"))};
  check_warnings(ma.report, {});
  REQUIRE(ma.scene.meshes.size() == 2);
  const SceneMesh& red = ma.scene.meshes[1];
  CHECK(red.material == "red");
  const auto corner = static_cast<std::uint32_t>(
      std::ranges::find(red.positions, glm::vec3{1.5, 0, 0.5}) - red.positions.begin());
  check_near(skinned(ma.scene, ma.clip(), 1, 1, corner), {1.5, 5, 0.5});
  const std::vector<MorphDelta>& deltas = red.morphs.at(0).deltas;
  const auto delta = std::ranges::find(deltas, corner, &MorphDelta::vertex);
  REQUIRE(delta != deltas.end());
  check_near(delta->position, {0, 2, 0});
}

TEST_CASE("animated history is named") {
  check_warnings(
      MaScene{with_shape(chain_of({{"polyCube"}}) + ramp("TL", "c", "n0.w", 1, 2))}.report,
      {"has animated history, which is held at the first frame: \"n0\""});
}

TEST_CASE("history that would fill the memory, or never end, is left out") {
  const std::string_view refusal = "too large to rebuild";
  for (const std::string type : {"polyCube", "polyPlane", "polySphere", "polyCylinder"}) {
    check_warnings(
        MaScene{with_shape(chain_of({{type, "sw 1e9; sh 1e300; sd 1e9; sa 1e9"}}))}.report,
        {refusal});
  }
  check_warnings(MaScene{with_shape(node("polyUnite", "loop") + link("loop.out", "loop.ip[0]") +
                                    link("loop.out", "loop.ip[1]") + link("loop.out", "shape.i"))}
                     .report,
                 {refusal});
  std::vector<Step> doubling(40, {"polyMirror", kAllFaces + "; mm 0"});
  doubling.front() = {"polyCube"};
  CHECK(replayed(chain_of(doubling)).too_large);
}

}  // namespace
}  // namespace tendon::test
