#include <cmath>

#include "fixtures.hpp"

namespace tendon::test {
namespace {

const std::string kHeader = "atomVersion 1.0;\ntimeUnit 10fps;\nstartTime 0;\nendTime 10;\n";

std::string fixed(std::string_view attribute, double value, std::string_view layer = "") {
  return fmt::format("static {0} {0} 0 {1};\n{{ {2} }}\n", attribute, layer, value);
}

std::string keyed(std::string_view attribute, const std::string& data,
                  std::string_view layer = "") {
  return fmt::format("anim {0} {0} 0 {1};\n{2}", attribute, layer, data);
}

std::string block(std::string_view kind, std::string_view line,
                  const std::string& attributes = "") {
  return fmt::format("{} {{\n{};\n{}}}\n", kind, line, attributes);
}

// One node under the layers A and B, whose settings are given.
Scene layered(const std::string& a, const std::string& b, const std::string& attributes,
              const ImportOptions& options = {}) {
  return Importer{options}.read(
      "walk.atom", kHeader + "animLayers { BaseAnimation A B }\n" + block("animLayer", "A 0 0", a) +
                       block("animLayer", "B 0 0", b) + block("dagNode", "hip 1 0", attributes));
}

double layered_x(const std::string& a, const std::string& b, double seconds = 0) {
  const std::string values = fixed("translateX", 100, "B") + fixed("translateX", 10, "A") +
                             fixed("translateX", 1, "BaseAnimation");
  return pose_of(layered(a, b, values), 0, seconds).translation.x;
}

TEST_CASE("depth alone gives the hierarchy, and shapes and other nodes are not joints") {
  const Scene scene = Importer{}.read(
      "a.atom",
      kHeader + block("node", "blend 0 0", fixed("smile", 0.5)) + block("dagNode", "|a 3 9") +
          block("shape", "aShape 4 0", fixed("visibility", 0)) + block("dagNode", "b 6 0") +
          block("dagNode", "c 4 0") + block("dagNode", "d 1 0"));
  CHECK(parents_of(scene) == std::vector{-1, 0, 0, -1});
  CHECK(evaluate(curve_of(scene, "blend.smile"), 0) == 0.5);
  CHECK(evaluate(curve_of(scene, "aShape.visibility"), 0) == 0);
}

TEST_CASE("static values go by their long name and may be vectors, bytes or empty") {
  Importer importer;
  const Scene scene = importer.read(
      "a.atom",
      kHeader + block("dagNode", "a 1 0",
                      "static scale.sx scaleX 0;\n{ 2 }\nstatic t translate 1;\n{ 1 2 3 }\n"
                      "static c color 2;\n{ 4 5 6 }\nstatic b byte 3;\n{ # }\n"
                      "static n notes 4;\n{ }\nstatic l label 5;\n{ left arm }\n"));
  CHECK(is_near(scene.joints.at(0).rest.scale, {2, 1, 1}));
  CHECK(is_near(scene.joints[0].rest.translation, {1, 2, 3}));
  CHECK(evaluate(curve_of(scene, "a.color[2]"), 0) == 6);
  CHECK(evaluate(curve_of(scene, "a.byte"), 0) == 35);
  CHECK(importer.report.warnings.size() == 1);
  CHECK(importer.warned("\"label\""));
}

TEST_CASE("cached values are one a frame, and their rotations take the short way") {
  const std::string header = "atomVersion 1.0;\ntimeUnit sec;\nstartTime 5;\nendTime 7;\n";
  const auto file = [&](std::string_view values) {
    return header +
           block("dagNode", "a 1 0", fmt::format("cached r.rz rotateZ 0;\n{{ {} }}\n", values));
  };
  const Scene scene = Importer{}.read("a.atom", file("90 170 -170"));
  CHECK(is_near(pose_of(scene, 0, 0).rotation * glm::dvec3{1, 0, 0}, {0, 1, 0}));
  CHECK(is_near(pose_of(scene, 0, 1.5).rotation * glm::dvec3{1, 0, 0}, {-1, 0, 0}));
  CHECK(contains(Importer{}.error("a.atom", file("1 2")), "has 2 values; expected 3"));
  CHECK(contains(Importer{}.error("a.atom", file("1 x 2")), "expected a number"));
}

TEST_CASE("cached values without a range are refused") {
  const std::string node = block("dagNode", "a 1 0", "cached tx translateX 0;\n{ 1 }\n");
  CHECK(contains(Importer{}.error("a.atom", "atomVersion 1.0;\n" + node), "startTime"));
}

TEST_CASE("pivots, orient and rotate order in the file shape the pose") {
  const std::string values = fixed("rotatePivotX", 1) + fixed("rotateZ", 90);
  const Scene scene =
      Importer{}.read("a.atom", kHeader + block("dagNode", "door 1 0", values) +
                                    block("dagNode", "arm 1 0",
                                          fixed("rotateOrder", 5) + fixed("rotateZ", 90) +
                                              fixed("rotateX", 90) + fixed("jointOrientY", 90)));
  CHECK(is_near(pose_of(scene, 0, 0).translation, {1, -1, 0}));
  // Z takes x to y, X takes that to z, and the orient takes that back to x.
  CHECK(is_near(pose_of(scene, 1, 0).rotation * glm::dvec3{1, 0, 0}, {1, 0, 0}));
}

TEST_CASE("additive layers add by their weight, which may be animated") {
  CHECK(layered_x("", "") == about(111));
  CHECK(layered_x(fixed("weight", 0.5), keyed("weight", ramp(0, 1)), 0.25) == about(31));
}

TEST_CASE("an override layer fades from what is below only with passthrough") {
  const std::string half = fixed("override", 1) + fixed("weight", 0.5);
  CHECK(layered_x(half, "") == about(105.5));
  CHECK(layered_x("", half) == about(55.5));
  CHECK(layered_x("", half + fixed("passthrough", 0)) == about(50));
}

TEST_CASE("mute skips a layer and solo skips the others, but not the base") {
  CHECK(layered_x(fixed("mute", 1), "") == about(101));
  CHECK(layered_x(fixed("solo", 1), "") == about(11));
  const std::string blink = keyed("mute", anim_data("0 0 flat step 1 1 0; 5 1 flat step 1 1 0;"));
  CHECK(layered_x("", blink, 0.4) == about(111));
  CHECK(layered_x("", blink, 0.5) == about(11));
}

TEST_CASE("scales multiply or add") {
  const std::string values = fixed("scaleX", 3) + fixed("scaleX", 4, "A");
  const std::string half = fixed("weight", 0.5);
  CHECK(pose_of(layered(half, "", values), 0, 0).scale.x == about(6));
  CHECK(pose_of(layered(half + fixed("scaleAccumulationMode", 0), "", values), 0, 0).scale.x ==
        about(5));
}

TEST_CASE("rotations accumulate by component or by layer") {
  const std::string values = fixed("rotateX", 90) + fixed("rotateZ", 90, "A");
  const auto x_axis = [&](double mode) {
    const Scene scene = layered(fixed("rotationAccumulationMode", mode), "", values);
    return pose_of(scene, 0, 0).rotation * glm::dvec3{1, 0, 0};
  };
  CHECK(is_near(x_axis(0), {0, 1, 0}));  // X, then Z.
  CHECK(is_near(x_axis(1), {0, 0, 1}));  // The layer's Z, then X.
}

TEST_CASE("a layered channel is flattened into one curve that keeps its jumps") {
  const std::string steps = anim_data("0 0 flat step 1 1 0; 4 1 flat step 1 1 0;");
  const Scene scene = layered(keyed("weight", ramp(0, 1)), "",
                              keyed("glow", steps) + keyed("glow", ramp(0, 8), "A") +
                                  fixed("visibility", 1) + keyed("visibility", steps, "B"));
  for (const double t : {0.0, 0.13, 0.399, 0.4, 0.77, 1.0}) {
    const double stepped = t < 0.4 ? 0 : 1;
    CHECK(evaluate(curve_of(scene, "hip.glow"), t) == about(stepped + 8 * t * t));
    CHECK(evaluate(curve_of(scene, "hip.visibility"), t) == stepped);
  }
}

TEST_CASE("kept layers are additive clips that add up to the flattened one") {
  const std::string values = fixed("rotateX", 30) + fixed("scaleY", 2) + fixed("glow", 1) +
                             keyed("rotateY", ramp(0, 80), "A") + fixed("glow", 2, "A") +
                             fixed("translateZ", 7, "B") + fixed("scaleY", 5, "B");
  const std::string over = fixed("override", 1);
  const Trs flat = pose_of(layered("", over, values), 0, 0.5);
  const Scene scene = layered("", over, values, {.keep_layers = true});
  REQUIRE(scene.clips.size() == 3);
  CHECK(scene.clips[1].name == "walk.A");
  CHECK(scene.clips[1].additive);
  CHECK(evaluate(curve_of(scene, "hip.glow", 0), 0) == 1);
  CHECK(evaluate(curve_of(scene, "hip.glow", 1), 0) == 2);
  Trs sum = pose_of(scene, 0, 0.5);
  for (const int clip : {1, 2}) {
    const Trs more = pose_of(scene, 0, 0.5, clip);
    sum = {sum.translation + more.translation, sum.rotation * more.rotation,
           sum.scale * more.scale};
  }
  CHECK(is_near(sum.translation, {0, 0, 7}));
  CHECK(is_near(sum.scale, {1, 5, 1}));
  CHECK(std::abs(glm::dot(sum.rotation, flat.rotation)) == about(1));
}

TEST_CASE("a shear is named, since no joint can follow it") {
  Importer importer;
  importer.read("a.atom",
                kHeader + block("dagNode", "a 1 0", fixed("shearXY", 1) + fixed("shearXZ", 0)));
  CHECK(importer.warned("\"a.shearXY\""));
  CHECK_FALSE(importer.warned("shearXZ"));
}

TEST_CASE("a .atom file cut anywhere inside a node is refused") {
  const std::string body =
      block("dagNode", "a 1 0", fixed("scaleX", 2) + keyed("rotateX", ramp(0, 1)));
  for (std::size_t length = 0; length + 1 < body.size(); ++length) {
    CHECK(Importer{}.error("cut.atom", kHeader + body.substr(0, length)).starts_with("cut.atom"));
  }
}

}  // namespace
}  // namespace tendon::test
