// Curve files, played on the nodes of a scene.

#include "scene/curve.hpp"
#include "scenes.hpp"

namespace tendon::test {
namespace {

const std::string kControlledArm = node("transform", "rig:ctrl") + node("joint", "arm") +
                                   node("joint", "hand", "arm", "tx 10") +
                                   link("rig:ctrl.r", "arm.r");

// A straight line over the second from frame 10 to frame 20.
std::string keys_between(double from, double to) {
  return fmt::format(
      "animData {{ keys {{ 10 {} linear linear 1 1 0; 20 {} linear linear 1 1 0; }} }}\n", from,
      to);
}

std::string anim_file(std::string_view node, std::string_view attribute, double from, double to) {
  return fmt::format("animVersion 1.1; timeUnit 10fps; anim {0} {0} {1} 0 0 0;\n{2}", attribute,
                     node, keys_between(from, to));
}

std::string atom_file(const std::string& body) {
  return "atomVersion 1.0; timeUnit 10fps; startTime 10; endTime 20;\n" + body;
}

struct Played {
  Played(const std::string& statements, Files files, const importers::ImportOptions& options = {}) {
    Importer importer{.options = options};
    files.emplace(files.begin(), "rig.ma", std::string{kMaHeader} + statements);
    scene = importer.read(files);
    report = importer.report;
  }

  [[nodiscard]] const importers::SceneClip& clip(std::string_view name) const {
    return scene.clips.at(std::ranges::find(scene.clips, name, &importers::SceneClip::name) -
                          scene.clips.begin());
  }

  [[nodiscard]] glm::dvec3 at(std::string_view name, std::string_view joint, double seconds,
                              const glm::dvec3& point = {}) const {
    return posed(scene, clip(name), seconds, joint, point);
  }

  importers::Scene scene{};
  importers::Report report{};
};

TEST_CASE("keys on a control move the joints, as one clip for each kind of file") {
  const Played played{kControlledArm,
                      {{"up.anim", anim_file("ctrl", "rotateZ", 0, 90)},
                       {"back.atom", atom_file("dagNode { other:ctrl 1 0; anim ry rotateY 0;\n" +
                                               keys_between(0, 90) + "}")},
                       {"down.mov", "0\n-90\n"}},
                      {.mov_channels = {"ctrl.rz"}, .mov_frames_per_second = 1}};
  check_warnings(played.report, {});
  CHECK(played.scene.clips.size() == 3);
  CHECK(played.scene.joints.size() == 2);
  check_near(played.at("up", "hand", 1), {0, 10, 0});
  check_near(played.at("up", "hand", 1.0 / 3), {5 * std::sqrt(3), 5, 0});
  check_near(played.at("back", "hand", 1), {0, 0, -10});
  check_near(played.at("down", "hand", 1), {0, -10, 0});
}

TEST_CASE("keys reach custom attributes, in the file's units, and what those drive") {
  const Played played{
      kControlledArm + R"(select "rig:ctrl"; addAttr -ln "reach" -at "doubleLinear";)" +
          R"(select "hand"; addAttr -ln "echo" -at "double";)" + link("rig:ctrl.reach", "hand.tx") +
          link("rig:ctrl.reach", "hand.echo"),
      {{"far.anim", replaced(anim_file("ctrl", "reach", 0, 2), "10fps;", "10fps; linearUnit m;")}}};
  check_near(played.at("far", "hand", 0.5), {100, 0, 0});
  const auto& curves = played.clip("far").curves;
  CHECK(curves.size() == 2);
  CHECK(curves.at(0).channel == "rig:ctrl.reach");
  const auto echo = std::ranges::find(curves, "hand.echo", &importers::SceneCurve::channel);
  REQUIRE(echo != curves.end());
  CHECK(evaluate(*echo, 0.5) == doctest::Approx(100));
}

TEST_CASE("a file's keys replace the scene's, and the scene's others stand still") {
  const Played played{
      kControlledArm + ramp("TA", "a", "rig:ctrl.rz", 0, 45) + ramp("TL", "b", "arm.tz", 3, 50),
      {{"up.anim", anim_file("ctrl", "rotateZ", 0, 90)}}};
  check_near(played.at("up", "hand", 1), {0, 10, 3});
  CHECK(played.at("rig", "hand", 1).z == doctest::Approx(50));
}

TEST_CASE("a static value sets a control, but not a joint that the rig computes") {
  const Played played{
      kControlledArm,
      {{"pose.atom", atom_file("dagNode { ctrl 1 0; static rz rotateZ 0; { 90 } }\n"
                               "dagNode { arm 1 0; static rz rotateZ 0; { 0 } }")}}};
  check_near(played.at("pose", "hand", 0), {0, 10, 0});
}

TEST_CASE("keys on a handle are solved") {
  const Played played{node("joint", "a") + node("joint", "b", "a", "tx 5; paz 20") +
                          node("joint", "c", "b", "tx 5") + node("ikEffector", "end", "b", "tx 5") +
                          node("ikHandle", "h") + link("a.msg", "h.hsj") + link("end.hp", "h.hee"),
                      {{"in.anim", anim_file("h", "translateX", 10, 6)}}};
  check_near(played.at("in", "c", 0.5), {8, 0, 0});
}

TEST_CASE("keys on a constrained control go to its pairBlend") {
  const Played played{kControlledArm + node("pairBlend", "blend", {}, "w 0.5; irz2 80") +
                          link("blend.orz", "rig:ctrl.rz"),
                      {{"up.anim", anim_file("ctrl", "rotateZ", 0, 100)}}};
  check_near(played.at("up", "hand", 1), {0, 10, 0});
}

TEST_CASE("joints that were baked from the rig play without it") {
  const Played played{kControlledArm + node("transform", "pin", {}, "rz 45") +
                          link("pin.r", "hand.r") + node("reverse", "flip") +
                          link("arm.rz", "flip.ix") + link("flip.ox", "hand.ty"),
                      {{"baked.anim", anim_file("arm", "rotateZ", 0, 90)}}};
  check_near(played.at("baked", "hand", 1), {-1, 10, 0});
}

TEST_CASE("translation keys keep a joint's offsetParentMatrix") {
  const Played played{
      node("joint", "j", {}, R"(opm -type "matrix" 0 1 0 0 -1 0 0 0 0 0 1 0 0 0 7 1)"),
      {{"slide.anim", anim_file("j", "translateX", 0, 2)}}};
  check_warnings(played.report, {});
  check_near(played.at("slide", "j", 1), {0, 2, 7});
}

TEST_CASE("scale keys are compensated, with helpers that the other clips get too") {
  const Played played{node("joint", "arm") + node("joint", "hand", "arm", "tx 10; rz 45") +
                          link("arm.s", "hand.is"),
                      {{"first.anim", anim_file("arm", "rotateZ", 0, 90)},
                       {"long.anim", anim_file("arm", "scaleX", 1, 3)},
                       {"even.anim", anim_file("hand", "rotateZ", 0, 90)}}};
  check_warnings(played.report, {});
  check_near(played.at("long", "hand", 1, {std::sqrt(2), 0, 0}), {31, 1, 0});
  check_near(played.at("first", "hand", 1, {std::sqrt(2), 0, 0}), {-1, 11, 0});
  check_near(played.at("even", "hand", 1, {1, 0, 0}), {10, 1, 0});
}

TEST_CASE("layers on a control are flattened, or kept as additive clips") {
  const Files layered{
      {"wave.atom",
       atom_file("animLayers { BaseAnimation More }\n"
                 "dagNode { ctrl 1 0; anim rz rotateZ 0 BaseAnimation;\n" +
                 keys_between(0, 30) + "anim rz rotateZ 1 More;\n" + keys_between(0, 60) + "}")}};
  check_near(Played{kControlledArm, layered}.at("wave", "hand", 1), {0, 10, 0});
  const Played kept{kControlledArm, layered, {.keep_layers = true}};
  check_near(kept.at("wave", "hand", 1), {5 * std::sqrt(3), 5, 0});
  const importers::SceneClip& more = kept.clip("wave.More");
  CHECK(more.additive);
  CHECK(glm::degrees(glm::angle(local_pose(kept.scene.joints, more, 1).at(0).rotation)) ==
        doctest::Approx(60));
}

TEST_CASE("the scene's warnings are not repeated for a curve file, and unknown nodes are named") {
  const Played played{kControlledArm + node("noise", "n") + link("n.oa", "hand.ty"),
                      {{"up.anim", anim_file("ctrl", "rotateZ", 0, 90) + "anim tail 0 0 0;"}}};
  check_warnings(played.report, {"of type noise", "match nothing in"});
  check_contains(played.report.warnings.back(), ": \"tail\"");
}

}  // namespace
}  // namespace tendon::test
