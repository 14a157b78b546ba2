#include <cmath>

#include "fixtures.hpp"

namespace tendon::test {
namespace {

// Keys at frames 0, 2 and 6, all with one tangent type.
SceneCurve three_keys(std::string_view type, glm::dvec3 values, std::string_view settings = "") {
  return Importer{}.curve(
      anim_data(fmt::format("0 {1} {0} {0} 1 1 0; 2 {2} {0} {0} 1 1 0; 6 {3} {0} {0} 1 1 0;", type,
                            values.x, values.y, values.z),
                settings));
}

double slope_after(const SceneCurve& curve, double frame) {
  constexpr double kStep = 1e-7;
  return (evaluate(curve, frame + kStep) - evaluate(curve, frame)) / kStep;
}

SceneCurve repeating(std::string_view mode) {
  return Importer{}.curve(anim_data("1 2 spline spline 1 1 0; 5 10 spline spline 1 1 0;",
                                    fmt::format("preInfinity {0}; postInfinity {0};", mode)));
}

TEST_CASE("each tangent type gives its slope at an inner key") {
  const glm::dvec3 rising{0, 4, 8};  // Chords of slope 2 and 1, a third of the way along.
  CHECK(slope_after(three_keys("linear", rising), 2) == about(1));
  CHECK(slope_after(three_keys("flat", rising), 2) == about(0));
  for (const char* type : {"spline", "clamped", "plateau", "auto"}) {
    CHECK(slope_after(three_keys(type, rising), 2) == about(8.0 / 6));
  }
  CHECK(slope_after(three_keys("automix", rising), 2) == about(5.0 / 3));
  CHECK(slope_after(three_keys("autoease", rising), 2) == about(2 - 7.0 / 27));
}

TEST_CASE("auto and plateau tangents do not overshoot") {
  CHECK(slope_after(three_keys("auto", {0, 4, 1}), 2) == about(0));
  CHECK(slope_after(three_keys("auto", {0, 8, 8.4}), 2) == about(0.3));
  CHECK(slope_after(three_keys("plateau", {0, 8, 8.4}), 2) == about(0));
  CHECK(slope_after(three_keys("auto", {0, 4, 8}), 0) == about(0));
  CHECK(slope_after(three_keys("spline", {0, 4, 8}), 0) == about(2));
}

TEST_CASE("clamped tangents judge closeness in centimetres and radians") {
  CHECK(slope_after(three_keys("clamped", {0, 2, 12}, "output linear;"), 2) == about(2));
  CHECK(slope_after(three_keys("clamped", {0, 2, 12}, "output angular;"), 2) == about(0));
}

TEST_CASE("step holds until the next key, and stepnext leaves at once") {
  const SceneCurve step = three_keys("step", {1, 2, 3});
  CHECK(evaluate(step, 1.999) == 1);
  CHECK(evaluate(step, 2) == 2);
  const SceneCurve next = three_keys("stepnext", {1, 2, 3});
  CHECK(evaluate(next, 2) == 2);
  CHECK(evaluate(next, 2.001) == 3);
}

TEST_CASE("a fixed angle is in values per frame, and its weight counts only if weighted") {
  const std::string keys = "0 0 fixed fixed 0 0 0 45 1 45 8; 12 0 flat flat 1 1 0;";
  CHECK(evaluate(Importer{}.curve(anim_data(keys)), 6) == about(12.0 / 8));
  // Halfway along the Bézier (0, 0), (h, h), (8, 0), (12, 0).
  const double h = 8 / std::sqrt(2.0);
  const SceneCurve weighted = Importer{}.curve(anim_data(keys, "weighted 1;"));
  CHECK(evaluate(weighted, (3 * h + 3 * 8 + 12) / 8) == about(3 * h / 8));
}

TEST_CASE("Maya 2 wrote fixed angles in seconds and radians") {
  const std::string data =
      anim_data("0 0 fixed fixed 0 0 0 45 1 45 1; 9 0 flat flat 1 1 0;", "output angular;");
  const SceneCurve curve = Importer{}.curve(data, kAnimHeader + "mayaVersion 2.5;\n");
  CHECK(slope_after(curve, 0) == about(1 / kDegree / 10));
}

TEST_CASE("handles that would turn time back are cut to four thirds and one third") {
  const SceneCurve curve = Importer{}.curve(
      anim_data("0 0 fixed fixed 0 0 0 0 1 0 90; 9 8 fixed fixed 0 0 0 0 90 0 1;", "weighted 1;"));
  CHECK(evaluate(curve, (3 * 12 + 3 * 6 + 9) / 8.0) == doctest::Approx{4}.epsilon(1e-4));
  for (int i = 0; i < 90; ++i) CHECK(evaluate(curve, i / 10.0) <= evaluate(curve, (i + 1) / 10.0));
}

TEST_CASE("the five infinity modes continue a curve on both sides") {
  const auto around = [](std::string_view mode) {
    const SceneCurve curve = repeating(mode);
    return glm::dvec3{evaluate(curve, 0), evaluate(curve, 6), evaluate(curve, 10)};
  };
  CHECK(is_near(around("constant"), {2, 10, 10}));
  CHECK(is_near(around("linear"), {0, 12, 20}));
  CHECK(is_near(around("cycle"), {8, 4, 4}));
  CHECK(is_near(around("cycleRelative"), {0, 12, 20}));
  CHECK(is_near(around("oscillate"), {4, 8, 4}));
}

TEST_CASE("a far seam of a cycle falls on the same side in frames and in seconds") {
  SceneCurve curve = repeating("cycle");
  CHECK(evaluate(curve, 4'000'001) == 2);
  CHECK(evaluate(curve, -3'999'999) == 10);
  rebase_inputs(curve, 0, 24);
  for (int frame = 9; frame < 1000; frame += 4) CHECK(evaluate(curve, frame / 24.0) == about(2));
}

TEST_CASE("one key is a constant, even in a cycle") {
  const SceneCurve curve = Importer{}.curve(
      anim_data("3 7 auto auto 1 1 0;", "preInfinity linear; postInfinity cycle;"));
  CHECK(evaluate(curve, -100) == 7);
  CHECK(evaluate(curve, 100) == 7);
}

TEST_CASE("a tangent type that cannot be reproduced is named once") {
  Importer importer;
  importer.curve(anim_data("0 0 slow slow 1 1 0; 1 1 slow slow 1 1 0;"));
  CHECK(importer.report.warnings.size() == 1);
  CHECK(importer.warned("\"slow\" tangents"));
}

}  // namespace
}  // namespace tendon::test
