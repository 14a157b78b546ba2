// What becomes of a joint that cannot be evaluated, and when a warning is due.

#include "scenes.hpp"

namespace tendon::test {
namespace {

// The knee is bound at (0, 5, 2) and a quarter turn about z, below a hip at (0, 9, 0).
const std::string kBoundLeg =
    node("joint", "hip", {}, R"(ty 9; bps -type "matrix" 1 0 0 0 0 1 0 0 0 0 1 0 0 9 0 1)") +
    node("joint", "knee", "hip", R"(bps -type "matrix" 0 1 0 0 -1 0 0 0 0 0 1 0 0 5 2 1)") +
    node("plugIn", "unknown");

TEST_CASE("a joint that an unknown node drives holds its bind pose under its moving parent") {
  const MaScene ma{kBoundLeg + link("unknown.a", "knee.t") + link("unknown.b", "knee.rz") +
                   ramp("TL", "c", "hip.tx", 0, 4)};
  check_warnings(ma.report,
                 {"\"unknown\" of type plugIn cannot be evaluated; this affects \"knee\""});
  check_near(ma.at("knee", 1), {4, 5, 2});
  check_near(ma.axis("knee", {1, 0, 0}, 1), {0, 1, 0});
}

TEST_CASE("the bind pose stands in for one side of a pairBlend, and the keys on the other count") {
  const MaScene ma{kBoundLeg + node("pairBlend", "blend", {}, "it1 8 0 0") +
                   link("unknown.a", "blend.it2") + link("blend.ot", "knee.t") +
                   ramp("TU", "c", "blend.w", 1, 0)};
  check_near(ma.at("knee", 0), {0, 5, 2});
  check_near(ma.at("knee", 1), {8, 9, 0});
}

TEST_CASE("a joint that a gap further upstream leaves at the origin holds its bind pose") {
  const MaScene pinned{kBoundLeg + node("decomposeMatrix", "split") +
                       link("unknown.matrix", "split.imat") + link("split.ot", "knee.t")};
  check_near(pinned.at("knee"), {0, 5, 2});
  const MaScene carried{node("transform", "rivet") + node("follicle", "hair", "rivet") +
                        link("hair.ot", "rivet.t") + node("joint", "j", "rivet") +
                        node("skinCluster", "skin", {},
                             R"(pm[3] -type "matrix" 1 0 0 0 0 1 0 0 0 0 1 0 -1 -2 -3 1)") +
                        link("j.wm", "skin.ma[3]")};
  check_warnings(carried.report, {"needs a surface that is missing"});
  check_near(carried.at("j"), {1, 2, 3});
}

// "j" is saved at x = 2, and constrained to "ctrl", which goes from 0 to 8.
const std::string kConstrained =
    node("joint", "j", {}, "tx 2") + node("transform", "ctrl") + ramp("TL", "c", "ctrl.tx", 0, 8) +
    node("pointConstraint", "pc", "j") + link("ctrl.t", "pc.tg[0].tt") +
    link("ctrl.pm", "pc.tg[0].tpm") + link("pc.ctx", "j.tx");

TEST_CASE("a blocked node has no effect, whether its state is set or driven") {
  const auto check_at = [](const std::string& state, double x) {
    const MaScene ma{kConstrained + state};
    check_warnings(ma.report, {});
    check_near(ma.at("j", 1), {x, 0, 0});
  };
  const std::string driven = link("switch.tx", "pc.nds");
  check_at("setAttr pc.nodeState 2;", 2);
  check_at("setAttr c.nds 2;", 0);
  check_at(node("transform", "switch", {}, "tx 2") + driven, 2);
  check_at(node("transform", "switch") + driven, 8);
}

TEST_CASE("a node that is blocked for part of the clip has no effect there, with a warning") {
  const MaScene ma{kConstrained + node("animCurveTU", "state", {}, "tan 5; ktv[0:1] 0 0 18 2") +
                   link("state.o", "pc.nds")};
  check_warnings(ma.report, {"\"pc\" is switched off in some frames"});
  check_near(ma.at("j", 0.5), {4, 0, 0});
  check_near(ma.at("j", 1), {2, 0, 0});
}

TEST_CASE("a target that never has weight closes no cycle") {
  const std::string text = kConstrained + node("transform", "child", "j") +
                           link("child.pm", "pc.tg[1].tpm") + node("reverse", "other") +
                           link("other.ox", "pc.tg[1].tw");
  const MaScene unused{text + "setAttr other.ix 1;"};
  check_warnings(unused.report, {});
  check_near(unused.at("j", 1), {8, 0, 0});
  check_warnings(MaScene{text}.report, {"part of a cycle"});
}

// A leg of two bones of length 5, whose knee may straighten by only `limit` degrees.
std::string limited_leg(double limit, double goal_height) {
  return node("joint", "hip", {}, "ty 10") +
         node("joint", "knee", "hip",
              fmt::format("t 0 -4 3; mnrl {} -360 -360; mrxe yes", -limit)) +
         node("joint", "ankle", "knee", "t 0 -4 -3") +
         node("ikEffector", "eff", "knee", "t 0 -4 -3") +
         node("ikHandle", "handle", {}, fmt::format("ty {}", goal_height)) +
         node("ikRPsolver", "solver") + link("hip.msg", "handle.hsj") +
         link("eff.hp", "handle.hee") + link("solver.msg", "handle.hsv");
}

TEST_CASE("a knee's limit is a warning only where the limb is not at full stretch") {
  check_warnings(MaScene{limited_leg(70, -5)}.report, {});
  check_warnings(MaScene{limited_leg(10, 0.5)}.report, {"reaches a rotation limit"});
}

TEST_CASE("a blocked IK handle leaves its joints as they are") {
  check_near(MaScene{limited_leg(90, 5)}.at("ankle"), {0, 5, 0});
  check_near(MaScene{limited_leg(90, 5) + "setAttr handle.nds 2;"}.at("ankle"), {0, 2, 0});
}

TEST_CASE("a gap that only adds to a joint's keys leaves it moving") {
  const MaScene ma{kBoundLeg + node("addDoubleLinear", "add") + link("unknown.a", "add.i1") +
                   ramp("TL", "c", "add.i2", 1, 3) + link("add.o", "knee.tx")};
  check_near(ma.at("knee", 1), {3, 9, 0});
}

TEST_CASE("nodes with the same fault share a warning") {
  const MaScene ma{node("joint", "a") + node("joint", "b") + node("noise", "n1") +
                   node("noise", "n2") + link("n1.oa", "a.tx") + link("n2.oa", "b.tx")};
  check_warnings(ma.report, {R"("n1" of type noise cannot be evaluated; the same goes for "n2"; )"
                             R"(this affects "a", "b";)"});
}

TEST_CASE("a constraint with lockOutput is evaluated without a warning") {
  const MaScene ma{node("joint", "j") + node("transform", "goal", {}, "tx 4") +
                   node("pointConstraint", "c", "j", "lo yes") + link("goal.t", "c.tg[0].tt") +
                   link("goal.pm", "c.tg[0].tpm") + link("c.ct", "j.t")};
  check_warnings(ma.report, {});
  check_near(ma.at("j"), {4, 0, 0});
}

// Bones of 5 along x, whose handle comes in from full length to 6 over a second.
importers::Report chain_report(const std::vector<std::string_view>& inner_joints) {
  std::string text = node("joint", "j0");
  std::string last = "j0";
  for (const std::string_view values : inner_joints) {
    text += node("joint", last + "0", last, fmt::format("tx 5; paz 20; {}", values));
    last += "0";
  }
  return MaScene{text + node("ikEffector", "end", last, "tx 5") + node("ikHandle", "h") +
                 link("j0.msg", "h.hsj") + link("end.hp", "h.hee") +
                 ramp("TL", "c", "h.tx", 5.0 * static_cast<double>(inner_joints.size() + 1), 6)}
      .report;
}

TEST_CASE("stiffness is doubted only where it would share a bend otherwise") {
  check_warnings(chain_report({"st 0 0 50"}), {});
  check_warnings(chain_report({"st 0 0 50", "st 0 0 50"}), {});
  check_warnings(chain_report({"st 0 0 50", "st 0 0 0"}), {"unequal stiffness"});
}

TEST_CASE("a limit in an IK chain is doubted only if the clip reaches it") {
  // At 6, the elbow is bent by 106 degrees.
  check_warnings(chain_report({"xrze yes; xrzl 110"}), {});
  check_warnings(chain_report({"xrze yes; xrzl 100"}), {"\"j00\" reaches a rotation limit"});
}

}  // namespace
}  // namespace tendon::test
