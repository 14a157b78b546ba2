#include "importers/maya/scene/scenes.hpp"

namespace tendon::test {
namespace {

using namespace importers;

const glm::dvec3 kX{1, 0, 0};
const glm::dvec3 kY{0, 1, 0};
const glm::dvec3 kZ{0, 0, 1};

// Wires a constraint "c" as Maya does. Each of `outputs` is "t", "r" or "s".
std::string constrain(std::string_view type, std::string_view values,
                      std::initializer_list<std::string_view> targets,
                      std::initializer_list<std::string_view> outputs) {
  std::string text = node(fmt::format("{}Constraint", type), "c", "j", values) +
                     link("j.pim", "c.cpim") + link("j.jo", "c.cjo") + link("j.ro", "c.cro");
  int index = 0;
  for (const std::string_view target : targets) {
    for (const char* part : {"t", "rp", "r", "ro", "s", "pm"}) {
      text += link(fmt::format("{}.{}", target, part), fmt::format("c.tg[{}].t{}", index, part));
    }
    ++index;
  }
  for (const std::string_view output : outputs) {
    text += link(fmt::format("c.c{}", output), fmt::format("j.{}", output));
  }
  return text;
}

// The joint's parent is moved, turned and scaled, and it has an orient and an order of its own.
const std::string kStage =
    node("transform", "stage", {}, "t 5 5 5; r 10 20 30; s 2 2 2") +
    node("joint", "j", "stage", "jo 40 50 60; ro 4") +
    node("transform", "a", {}, "t 1 0 0; rp 0 0 1; r 0 0 90; s 3 3 3; sp 0 0 1") +
    node("transform", "b", {}, "t 5 4 1");

// A handle "h" on the chain from "j0" to `end`, whose parent is `last`.
std::string handle(std::string_view solver, std::string_view last, std::string_view end,
                   std::string_view values) {
  return node("ikEffector", "e", last) + link(fmt::format("{}.t", end), "e.t") +
         node("ikHandle", "h", {}, values) + node(solver, "solver") + link("j0.msg", "h.hsj") +
         link("e.hp", "h.hee") + link("solver.msg", "h.hsv");
}

// Two bones of length 5 along x, which prefer to bend about z.
const std::string kArm = node("joint", "j0") + node("joint", "j1", "j0", "tx 5; pa 0 0 -30") +
                         node("joint", "j2", "j1", "tx 5");

// Two sides of a square: 5 along z, then 5 along y.
const std::string kCorner = node("transform", "path") +
                            node("nurbsCurve", "curve", "path",
                                 R"(cc -type "nurbsCurve" 1 2 0 no 3 3 0 1 2 3 0 0 1 0 0 6 0 5 6)");

TEST_CASE("a transform scales and turns about its pivots") {
  const MaScene ma{node("transform", "a", {},
                        "t 0 0 1; rp 1 0 0; rpt 0 0 2; sp 0 1 0; spt 1 0 0; s 2 2 2; r 0 0 90") +
                   node("joint", "j", "a")};
  check_near(ma.at("j"),
             {2, 0, 3});  // Scaled to (0, -1, 0), moved to (1, -1, 0), turned to (2, 0, 0).
}

TEST_CASE("a joint turns by its axis, its angles in their order, and then its orient") {
  const MaScene ma{node("joint", "j", {}, "ra 0 0 90; ro 5; r 90 90 0; jo 0 90 0")};
  check_near(ma.axis("j", kX), kX);  // To y, which y keeps and x takes to z, and then to x.
  const EulerRig rig = ma.scene.joints.at(0).euler.value();
  CHECK(rig.order == RotateOrder::kZyx);
  check_near(rig.orient * kZ, kX);
  check_near(rig.axis * kX, kY);
  check_near(glm::degrees(rig.rest_angles), {90, 90, 0}, 1e-4);
}

TEST_CASE("segment scale compensation is exact, by a helper joint where it would shear") {
  const auto chain = [](std::string_view scale, std::string_view child) {
    return MaScene{node("joint", "a", {}, scale) + node("joint", "b", "a", child) +
                   node("joint", "c", "b", "tx 2") + link("a.s", "b.is")};
  };
  const double root2 = std::sqrt(2);
  const MaScene stretched = chain("sx 3", "tx 1; rz 45");
  check_near(stretched.at("c"), {3 + root2, root2, 0});
  CHECK(stretched.scene.joints.at(1).name == "b.compensate");
  CHECK(chain("s 3 3 3", "tx 1; rz 45").scene.joints.size() == 3);
  check_near(chain("sx 3", "tx 1; rz 45; ssc no").at("c"), {3 + 3 * root2, root2, 0});
  check_warnings(chain("sx 0", "tx 1").report, {"cannot undo a scale of zero"});
}

TEST_CASE("a joint that shears only later in the clip still gets its helper") {
  const std::string chain = node("joint", "a", {}, "sx 3") + node("joint", "b", "a", "rz 90") +
                            node("joint", "c", "b", "tx 2") + link("a.s", "b.is");
  check_near(MaScene{chain + ramp("TA", "k", "b.rz", 0, 30)}.at("c", 1), {std::sqrt(3), 1, 0});
  check_near(MaScene{chain + R"(setAttr "b.rz" 30;)" + ramp("TU", "k", "a.sx", 1, 3)}.at("c", 1),
             {std::sqrt(3), 1, 0});
}

TEST_CASE("shear and offsetParentMatrix are exact") {
  const MaScene ma{
      node("transform", "a", {},
           R"(sh 1 0 0; sy 2; rz 90; opm -type "matrix" 1 0 0 0 0 1 1 0 0 0 1 0 7 0 0 1)") +
      node("joint", "j", "a", "ty 1") + ramp("TU", "c", "a.shxy", 1, 3)};
  check_near(ma.at("j", 0), {5, 2, 2});  // (0, 2, 0), sheared to (2, 2, 0), turned to (-2, 2, 0).
  check_near(ma.at("j", 1), {5, 6, 6});
}

TEST_CASE("limits hold, and a node need not inherit") {
  check_near(MaScene{node("joint", "j", {}, "t 5 5 -5; mxtl 2 2 2; xtxe yes; mtze yes")}.at("j"),
             {2, 5, -1});
  check_near(
      MaScene{node("transform", "a", {}, "tx 1") + node("joint", "j", "a", "ty 1; it no")}.at("j"),
      kY);
}

TEST_CASE("without joints or meshes, the animated transforms are the skeleton") {
  const MaScene ma{node("transform", "still") + node("transform", "group") +
                   node("transform", "ball", "group") + ramp("TL", "c", "ball.tx", 0, 1)};
  REQUIRE(ma.scene.joints.size() == 2);
  CHECK(ma.scene.joints[1].name == "ball");
}

TEST_CASE("a point constraint averages its targets' pivots by weight") {
  check_near(MaScene{kStage + constrain("point", "tg[1].tw 3", {"a", "b"}, {"t"})}.at("j"),
             {4, 3, 1});
  check_near(MaScene{node("joint", "j") + node("transform", "a") +
                     constrain("point", "o 0 1 0", {"a"}, {"t"})}
                 .at("j"),
             kY);
  check_near(MaScene{node("joint", "j") + node("transform", "a") +
                     constrain("point", "tg[0].tw 0; rst 0 0 1", {"a"}, {"t"})}
                 .at("j"),
             kZ);
}

TEST_CASE("an orient constraint turns by its offset and then as its targets do") {
  check_near(MaScene{kStage + constrain("orient", "o 90 0 0", {"a"}, {"r"})}.axis("j", kZ),
             2.0 * kX);
  for (const char* type : {"int 1", "int 2"}) {
    check_near(MaScene{kStage + constrain("orient", type, {"a", "b"}, {"r"})}.axis("j", kX),
               std::sqrt(2) * (kX + kY));
  }
}

TEST_CASE("a parent constraint carries its offsets in the target's space") {
  const MaScene ma{kStage +
                   constrain("parent", "tg[0].tot 1 0 0; tg[0].tor 0 0 90", {"a"}, {"t", "r"})};
  check_near(ma.at("j"), {1, 3, 1});
  check_near(ma.axis("j", kX), -2.0 * kX);
}

TEST_CASE("a mirrored target gives the rotation of its three axes reversed") {
  const MaScene ma{kStage + R"(setAttr "b.sx" -1;)" + constrain("parent", {}, {"b"}, {"r"})};
  check_near(ma.axis("j", {1, 2, 3}), {2, -4, -6});
}

TEST_CASE("a scale constraint gives its target's size in the world") {
  CHECK(glm::length(MaScene{kStage + constrain("scale", "o 2 2 2", {"a"}, {"s"})}.axis("j", kY)) ==
        doctest::Approx(6));
}

TEST_CASE("an aim constraint points at its target, with each kind of up") {
  const auto aimed = [](std::string_view values) {
    return MaScene{kStage + node("transform", "goal", {}, "t 5 5 9") +
                   node("transform", "up", {}, "t 5 0 5; rz 90") +
                   constrain("aim", values, {"goal"}, {"r"}) + link("j.t", "c.ct") +
                   link("up.wm", "c.wum")};
  };
  check_near(aimed("wut 4").axis("j", kX), 2.0 * kZ);
  check_near(aimed("a 0 -1 0; u 1 0 0").axis("j", -kY), 2.0 * kZ);
  check_near(aimed("wut 0").axis("j", kY), 2.0 * kY);
  check_near(aimed("wut 1").axis("j", kY), -2.0 * kY);
  check_near(aimed("wut 2").axis("j", kY), -2.0 * kX);
  check_near(aimed("wu 1 0 1").axis("j", kY), 2.0 * kX);
}

TEST_CASE("rotate-plane IK reaches its goal with the elbow towards the pole") {
  const MaScene ma{kArm + handle("ikRPsolver", "j1", "j2", "t 0 6 0; pv 0 1 1") +
                   ramp("TA", "c", "h.twi", 0, 90)};
  check_near(ma.at("j2"), {0, 6, 0});
  check_near(ma.at("j1"), {0, 3, 4});
  check_near(ma.at("j1", 1), {4, 3, 0});
  check_warnings(ma.report, {});
  check_near(MaScene{kArm + handle("ikRPsolver", "j1", "j2", "t 0 60 0")}.at("j2"), {0, 10, 0});
}

TEST_CASE("a single bone turns its z axis to the pole") {
  const MaScene ma{kArm + handle("ikRPsolver", "j0", "j1", "t 5 0 0; pv 0 1 0")};
  check_near(ma.axis("j0", kZ), kY);
}

TEST_CASE("a pole vector constraint aims the plane from the first joint") {
  const MaScene ma{kArm + R"(setAttr "j0.tz" 9;)" + handle("ikRPsolver", "j1", "j2", "t 6 0 9") +
                   node("transform", "pole", {}, "t 0 0 2") +
                   node("poleVectorConstraint", "c", "h") + link("pole.t", "c.tg[0].tt") +
                   link("pole.pm", "c.tg[0].tpm") + link("h.pim", "c.cpim") +
                   link("j0.pm", "c.ps") + link("j0.t", "c.crp") + link("c.ct", "h.pv")};
  check_near(ma.at("j1"), {3, 0, 5});
}

TEST_CASE("IK overrides the joints' own curves as far as it is blended in") {
  const MaScene ma{node("joint", "j0") + node("joint", "j1", "j0", "tx 1") +
                   handle("ikSCsolver", "j0", "j1", "t 0 3 0") +
                   ramp("TA", "own", "j0.rz", -90, -30) + ramp("TU", "c", "h.ikb", 1, 0)};
  check_near(ma.at("j1", 0), kY);
  check_near(ma.at("j1", 1), {std::sqrt(0.75), -0.5, 0});
}

TEST_CASE("single-chain IK rolls with its handle") {
  check_near(MaScene{kArm + handle("ikSCsolver", "j1", "j2", "t 6 0 0")}.at("j1"), {3, 4, 0});
  check_near(MaScene{kArm + handle("ikSCsolver", "j1", "j2", "t 6 0 0; rx 90")}.at("j1"),
             {3, 0, 4});
}

TEST_CASE("a long chain straightens in proportion, and folds most where it is farthest out") {
  const std::string chain = node("joint", "j0") + node("joint", "j1", "j0", "tx 1; jo 0 0 -60") +
                            node("joint", "j2", "j1", "tx 1; jo 0 0 -60") +
                            node("joint", "j3", "j2", "tx 1");
  const auto solved = [&](double length) {
    return MaScene{chain +
                   handle("ikRPsolver", "j2", "j3", fmt::format("tx {}; pv 0 1 0", length))};
  };
  check_near(solved(1 + std::sqrt(3)).at("j1"), {std::sqrt(0.75), 0.5, 0});
  check_near(solved(1).at("j2"), {1, 1, 0});
}

TEST_CASE("spline IK lays the joints on the curve, rolled and twisted") {
  const auto on_curve = [](std::string_view values) {
    return MaScene{kArm + kCorner + handle("ikSplineSolver", "j1", "j2", values) +
                   link("curve.ws", "h.ic")};
  };
  const MaScene plain = on_curve("roc yes");
  check_near(plain.at("j0"), kZ);
  check_near(plain.at("j2"), {0, 5, 6});
  check_near(plain.axis("j0", kY), kY);
  check_near(on_curve("roc no").at("j0"), {});
  check_near(on_curve("roc yes; rol 90").axis("j0", kY), -kX);
  check_near(on_curve("roc yes; twi 180").axis("j1", kY), -kX);
  check_near(on_curve("roc yes; dtce yes; dwut 5; dwuv 1 0 0").axis("j1", kY), kX);
}

TEST_CASE("a curve follows its skin and its clusters") {
  const auto deformed = [](const std::string& deformer) {
    return MaScene{kCorner + node("nurbsCurve", "moved", "path") +
                   node("joint", "pull", {}, "ty 3") + deformer + link("d.og[0]", "moved.cr") +
                   node("pointOnCurveInfo", "at", {}, "pr 1; top yes") + node("curveInfo", "info") +
                   link("moved.ws", "at.ic") + link("moved.ws", "info.ic") + node("joint", "end") +
                   node("joint", "length") + link("at.p", "end.t") + link("info.al", "length.tx")};
  };
  const MaScene skin = deformed(node("skinCluster", "d", {}, "wl[2].w[0] 1") +
                                link("pull.wm", "d.ma[0]") + link("curve.ws", "d.ip[0].ig"));
  check_near(skin.at("end"), {0, 8, 6});
  check_near(skin.at("length"), {13, 0, 0});
  const MaScene cluster = deformed(
      node("cluster", "d") + node("groupParts", "g", {}, R"(ic -type "componentList" 1 "cv[2]")") +
      link("pull.wm", "d.ma") + link("curve.ws", "g.ig") + link("g.og", "d.ip[0].ig"));
  check_near(cluster.at("length"), {13, 0, 0});
}

TEST_CASE("IK that cannot be solved as Maya would is named") {
  check_warnings(MaScene{kArm + handle("ikSpringSolver", "j1", "j2", "tx 6")}.report,
                 {"has the solver ikSpringSolver"});
  check_warnings(MaScene{kArm + handle("ikSplineSolver", "j1", "j2", {})}.report,
                 {"\"h\" needs a curve"});
  check_warnings(MaScene{kArm + node("ikHandle", "h")}.report,
                 {"do not lead to their effectors: \"h\""});
}

TEST_CASE("a .anim file binds to a scene's joints through their orients") {
  Importer importer;
  const Scene scene = importer.read(
      {{"rig.ma", std::string{kMaHeader} + node("joint", "j", {}, "jo 0 0 90")},
       {"turn.anim",
        "animVersion 1.1; timeUnit film; linearUnit cm; angularUnit deg;\n"
        "anim rotate.rotateX rotateX j 0 0 0;\nanimData { input time; output angular;\n"
        "keys { 0 0 linear linear 1 1 0; 24 90 linear linear 1 1 0; } }"}});
  check_near(posed(scene, scene.clips.at(0), 1, "j", kZ), kX);
}

}  // namespace
}  // namespace tendon::test
