#include <numbers>

#include "importers/maya/scene/scenes.hpp"
#include "scene/curve.hpp"

namespace tendon::test {
namespace {

using namespace importers;

constexpr double kPi = std::numbers::pi;

// Scale 2, then a quarter turn about z, then a move by (1, 2, 3).
constexpr std::string_view kMatrix = R"(-type "matrix" 0 2 0 0 -2 0 0 0 0 0 2 0 1 2 3 1)";
constexpr std::string_view kShift = R"(-type "matrix" 1 0 0 0 0 1 0 0 0 0 1 0 10 0 0 1)";

glm::dvec3 probed(const std::string& nodes, std::string_view output, std::string_view input,
                  const glm::dvec3& point = {}) {
  const MaScene ma{nodes + node("joint", "probe") + link(output, fmt::format("probe.{}", input))};
  check_warnings(ma.report, {});
  return ma.at("probe", 0, point);
}

void check_triple(std::string_view type, std::string_view values, std::string_view output,
                  const glm::dvec3& expected) {
  INFO(std::string{type}, ": ", std::string{values});
  check_near(probed(node(type, "n", {}, values), fmt::format("n.{}", output), "t"), expected);
}

void check_number(std::string_view type, std::string_view values, std::string_view output,
                  double expected) {
  INFO(std::string{type}, ": ", std::string{values});
  check_near(probed(node(type, "n", {}, values), fmt::format("n.{}", output), "tx"),
             {expected, 0, 0});
}

// By where it takes the point (1, 0, 0).
void check_matrix(std::string_view type, const std::string& values, std::string_view output,
                  const glm::dvec3& expected) {
  INFO(std::string{type}, ": ", values);
  check_near(probed(node(type, "n", {}, values), fmt::format("n.{}", output), "opm", {1, 0, 0}),
             expected);
}

TEST_CASE("arithmetic nodes") {
  check_triple("multiplyDivide", "i1 2 3 4; i2 2 2 -1", "o", {4, 6, -4});
  check_triple("multiplyDivide", "op 2; i1 2 3 4; i2x 4", "o", {0.5, 3, 4});
  check_triple("multiplyDivide", "op 3; i1 2 3 4; i2 3 2 0.5", "o", {8, 9, 2});
  check_number("plusMinusAverage", "i1[0:1] 1 2; i1[7] 4", "o1", 7);
  check_number("plusMinusAverage", "op 3; i2[0:1] 1 2 3 6", "o2y", 4);
  check_triple("plusMinusAverage", "op 2; i3[0] 5 5 5; i3[1].i3y 2", "o3", {5, 3, 5});
  check_number("addDoubleLinear", "i1 2; i2 3", "o", 5);
  check_number("multDoubleLinear", "i1 2; i2 3", "o", 6);
  check_number("floatMath", "_cnd 1; _fb 3", "of", -2);
  check_number("floatConstant", "_f -4", "of", -4);
  check_triple("reverse", "i 0 1 0.25", "o", {1, 0, 0.75});
  check_triple("clamp", "ip -1 0.5 9; mx 1 1 1", "op", {0, 0.5, 1});
  check_triple("condition", "op 2; ft 3; st 2; ct 7 8 9", "oc", {7, 8, 9});
  check_number("condition", "ft 3; st 2; cfg 6", "ocg", 6);
  check_triple("setRange", "v 5 20 -1; om 10 10 10; n 1 1 1; m 3 3 3", "o", {2, 3, 1});
  check_number("remapValue", "i 3; imx 4; omx 10; vl[0:2] 0 0 1 1 0 1 0.5 1 1", "ov", 5);
  check_number("choice", "s 1; i[0] 4; i[1] 5", "o", 5);
  check_number("unitConversion", "i 3; cf 2", "o", 6);
  check_number("mute", "i 3; m yes; h 8", "o", 8);
}

TEST_CASE("vector nodes") {
  check_number("distanceBetween", fmt::format("p1 7 4 0; im2 {}", kShift), "d", 5);
  check_number("distanceDimShape", "sp 1 1 1; ep 1 4 5", "dist", 5);
  check_number("vectorProduct", "i1 1 2 3; i2 4 5 6", "ox", 32);
  check_triple("vectorProduct", "op 2; no yes; i1 2 0 0; i2 0 2 0", "o", {0, 0, 1});
  check_triple("vectorProduct", fmt::format("op 3; i1 1 0 0; m {}", kMatrix), "o", {0, 2, 0});
  check_triple("pointMatrixMult", fmt::format("ip 1 0 0; im {}", kMatrix), "o", {1, 4, 3});
  check_number("angleBetween", "v1 1 0 0; v2 1 1 0", "a", kPi / 4);
  check_triple("angleBetween", "v1 1 0 0; v2 0 1 0", "eu", {0, 0, kPi / 2});
  check_near(probed(node("transform", "a", {}, "ty 2") + node("locator", "s", "a", "lp 1 0 0"),
                    "s.wp[0]", "t"),
             {1, 2, 0});
}

TEST_CASE("matrix nodes") {
  const std::string input = fmt::format("imat {}", kMatrix);
  check_matrix("multMatrix", fmt::format("i[0] {}; i[1] {}", kShift, kMatrix), "o", {1, 24, 3});
  check_matrix("inverseMatrix", input, "omat", {-1, 0, -1.5});
  check_matrix("holdMatrix", fmt::format("i {}", kMatrix), "o", {1, 4, 3});
  check_matrix("addMatrix", fmt::format("i[3] {}", kShift), "o", {11, 0, 0});
  check_matrix("wtAddMatrix",
               fmt::format("i[0].m {}; i[0].w 0.5; i[1].m {}; i[1].w 0.5", kShift, kMatrix), "o",
               {6, 2, 1.5});
  check_matrix("fourByFourMatrix", "i00 2; i31 5", "o", {2, 5, 0});
  check_matrix("composeMatrix", "it 1 2 3; ir 0 0 90; is 2 2 2", "omat", {1, 4, 3});
  check_matrix("composeMatrix", "uer no; iq 0 0 1 0", "omat", {-1, 0, 0});
  check_matrix("pickMatrix", input + "; rot no", "omat", {3, 2, 3});
  check_matrix("blendMatrix", fmt::format("tgt[0].tmat {}; tgt[0].wgt 0.5; tgt[0].rot 0", kMatrix),
               "omat", {2, 1, 1.5});
  check_matrix(
      "holdMatrix",
      R"(i -type "matrix" "xform" 2 2 2 0 0 1.5707963267948966 0 1 2 3 0 0 0 0 0 0 0 0 0 0 0 0 0 0 0 0 0 0 1 0 0 0 1 1 1 1 yes)",
      "o", {1, 4, 3});
  check_triple("decomposeMatrix", input, "ot", {1, 2, 3});
  check_triple("decomposeMatrix", input, "or", {0, 0, kPi / 2});
  check_triple("decomposeMatrix", input, "os", {2, 2, 2});
  check_number("decomposeMatrix", input, "oqz", std::sqrt(0.5));
  check_number("eulerToQuat", "irx 60", "oqx", 0.5);
  check_triple("quatToEuler", "iq 1 0 0 1", "ort", {kPi / 2, 0, 0});
}

TEST_CASE("blend nodes") {
  check_number("blendWeighted", "i[0:1] 2 3; w[1] 2", "o", 8);
  check_number("blendTwoAttr", "i[0:1] 2 6; ab 0.25", "o", 3);
  check_triple("blendColors", "c1 4 0 0; c2 0 4 0; b 0.25", "op", {1, 3, 0});
  check_triple("pairBlend", "it1 4 4 4; itx2 8; w 0.25; tym 1; tzm 2", "ot", {5, 4, 0});
  check_triple("pairBlend", "irz1 170; irz2 -170; w 0.25", "or", {0, 0, kPi * 85 / 180});
  check_triple("pairBlend", "irz1 170; irz2 -170; w 0.25; ri 1", "or", {0, 0, kPi * 175 / 180});
  check_number("animBlendNodeAdditiveScale", "ia 3; ib 4; wb 0.5; acm 1", "o", 6);
  check_number("animBlendNodeEnum", "ia 3; ib 4; wb 0", "o", 3);
  check_triple("animBlendNodeAdditiveRotation", "ia 90 0 0; ib 0 90 0; wb 0.5", "o",
               {kPi / 2, kPi / 4, 0});
}

TEST_CASE("layers add, override, and fall silent when muted or upstaged") {
  const auto layered = [](std::string_view top, std::string_view other = {}) {
    return MaScene{node("joint", "j") + node("animLayer", "base") +
                   node("animLayer", "top", {}, top) + node("animLayer", "other", {}, other) +
                   node("animBlendNodeAdditiveDL", "n", {}, "ia 10; ib 2") +
                   link("other.sl", "base.chsl[0]") + link("top.sl", "base.chsl[1]") +
                   link("base.csol", "top.sslo") + link("base.fgwt", "top.pwth") +
                   link("base.omte", "top.pmte") + link("top.bgwt", "n.wa") +
                   link("top.fgwt", "n.wb") + link("n.o", "j.tx")};
  };
  CHECK(layered("wgth 0.5").at("j").x == 11);
  CHECK(layered("wgth 0.5; ovrd yes").at("j").x == 6);
  CHECK(layered("sl yes").at("j").x == 12);
  CHECK(layered("ovrd yes", "sl yes").at("j").x == 10);
  CHECK(layered("mt yes").at("j").x == 10);
  const importers::Report muted = layered("mt yes").report;
  check_warnings(muted, {});
  check_contains(muted.notes.at(0), "muted animation layers are left out: \"top\"");
}

TEST_CASE("fixed tangents are in seconds and radians, whatever the keys are in") {
  const MaScene ma{node("joint", "j") +
                   node("animCurveTA", "c", {},
                        "tan 3; wgt no; ktv[0:1] 0 0 24 0; kot[0] 1; kox[0] 0.6; koy[0] 0.8") +
                   link("c.o", "j.rz")};
  const double angle = 0.8 / 0.6 / 8;  // A Hermite span's start slope counts for 1/8 at its middle.
  check_near(ma.axis("j", {1, 0, 0}, 0.5), {std::cos(angle), std::sin(angle), 0});
  CHECK(ma.clip().motion.continuous);
}

TEST_CASE("stepped keys are steps of the motion, and curves repeat") {
  const MaScene ma{node("joint", "j") +
                       node("animCurveTL", "c", {}, "tan 5; ktv[0:2] 0 0 6.5 1 12 2; pst 4") +
                       link("c.o", "j.tx"),
                   {},
                   {.frames = FrameRange{0, 20}}};
  CHECK(ma.clip().motion.steps.front() == doctest::Approx(6.5 / 24));
  CHECK(ma.at("j", 19.0 / 24).x == 3);
}

TEST_CASE("a driven key follows an attribute through a character set and a unit conversion") {
  const MaScene ma{node("joint", "j") + node("transform", "knob") + node("character", "set") +
                   ramp("TA", "c", "set.av[3]", 0, 12) + link("set.av[3]", "knob.rx") +
                   node("unitConversion", "u", {}, "cf 57.29577951308232") +
                   link("knob.rx", "u.i") + ramp("UL", "driven", "j.ty", 0, 48) +
                   link("u.o", "driven.i")};
  check_near(ma.at("j", 0.5), {0, 12, 0});
  CHECK_FALSE(ma.clip().motion.continuous);
}

TEST_CASE("time converts to frames") {
  const MaScene ma{node("joint", "j") + node("timeToUnitConversion", "u", {}, "cf 0.004") +
                       link(":time1.o", "u.i") + link("u.o", "j.tx"),
                   {},
                   {.frames = FrameRange{0, 24}}};
  check_near(ma.at("j", 0.5), {12, 0, 0});
}

TEST_CASE("custom attributes and visibility become channels") {
  const MaScene ma{node("joint", "j") +
                   R"(addAttr -sn "gl" -ln "glow" -at "double"; addAttr -ln "dim" -at "double";
                       addAttr -ln "mode" -at "enum"; addAttr -ln "idle" -at "double";)" +
                   ramp("TU", "c", "j.gl", 0, 1) + node("reverse", "r") + link("j.glow", "r.ix") +
                   link("r.ox", "j.dim") + link("c.o", "j.mode") + link("r.ox", "j.v")};
  const std::vector<SceneCurve> curves = ma.clip().curves;
  const auto curve = [&](std::string_view name) {
    return *std::ranges::find(curves, name, &SceneCurve::channel);
  };
  REQUIRE(curves.size() == 4);
  CHECK(curve("j.glow").keys.size() == 2);
  CHECK(evaluate(curve("j.glow"), 0.25) == doctest::Approx(0.25));
  CHECK(evaluate(curve("j.dim"), 0.3) == doctest::Approx(0.7));
  CHECK(evaluate(curve("j.mode"), 0.49) == 0);
  CHECK(evaluate(curve("j.visibility"), 0.9) == 0);
}

TEST_CASE("a node that cannot be evaluated is named with the joints that it affects") {
  const MaScene ma{node("joint", "a", {}, "tx 3") + node("joint", "b") + node("joint", "c") +
                   node("transform", "unused") + node("expression", "e") + node("noise", "n") +
                   node("noise", "harmless") + link("e.out[0]", "a.tx") + link("a.tx", "b.ty") +
                   link("n.oa", "c.tx") + link("harmless.oa", "unused.tx")};
  check_warnings(ma.report,
                 {"\"e\" is an expression that sets no attribute; this affects \"a\", \"b\";",
                  "\"n\" of type noise cannot be evaluated; this affects \"c\";"});
  check_near(ma.at("b"), {0, 3, 0});
}

TEST_CASE("a time warp, Trax clips and stand-in tangents are named") {
  check_warnings(MaScene{node("joint", "j") + R"(select -ne :time1; setAttr ".etw" yes;)"}.report,
                 {"time warp is ignored"});
  check_warnings(
      MaScene{node("joint", "j") + node("character", "set") + node("clipLibrary", "clips") +
              link("clips.cel[0].cev[0].cevr", "set.lc[1]") + link("set.lv[1]", "j.tx")}
          .report,
      {"\"set\" plays Trax clips"});
  check_warnings(
      MaScene{node("joint", "j") + replaced(ramp("TL", "c", "j.tx", 0, 1), "\" 2;", "\" 6;")}
          .report,
      {"\"c\" has slow tangents"});
}

TEST_CASE("a cycle is named, and gives the same pose every time") {
  const MaScene ma{node("joint", "j") + node("addDoubleLinear", "a", {}, "i2 1") +
                   link("a.o", "a.i1") + link("a.o", "j.tx")};
  check_warnings(ma.report, {"\"a\" is part of a cycle; this affects \"j\""});
  CHECK(ma.at("j").x == 1);
  CHECK(ma.at("j").x == 1);
}

TEST_CASE("a chain of nodes may be as long as the file") {
  constexpr int kLength = 50'000;
  std::string text = node("joint", "j") + node("addDoubleLinear", "n0");
  for (int i = 1; i <= kLength; ++i) {
    text += node("addDoubleLinear", fmt::format("n{}", i), {}, "i2 1") +
            link(fmt::format("n{}.o", i - 1), fmt::format("n{}.i1", i));
  }
  CHECK(MaScene{text + link(fmt::format("n{}.o", kLength), "j.tx")}.at("j").x == kLength);
}

TEST_CASE("a pose that is not finite is refused") {
  check_contains(
      ma_error(node("joint", "j") + node("multiplyDivide", "n", {}, "op 3; i1x -1; i2x 0.5") +
               link("n.ox", "j.tx")),
      "the transform of \"j\" is not finite");
}

}  // namespace
}  // namespace tendon::test
