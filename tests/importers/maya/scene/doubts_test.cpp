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
  check_warnings(carried.report, {"of type follicle"});
  check_near(carried.at("j"), {1, 2, 3});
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
