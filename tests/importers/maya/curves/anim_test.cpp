#include "fixtures.hpp"

namespace tendon::test {
namespace {

// Nodes a, b, c... with one curve each, from their rows and child counts.
std::string nodes(std::initializer_list<std::string_view> positions) {
  std::string body;
  char name = 'a';
  for (const std::string_view position : positions) {
    body +=
        anim_line(std::string(1, name++), "rotateX", fmt::format("{} 0", position)) + ramp(0, 1);
  }
  return body;
}

TEST_CASE("stray words after a semicolon are skipped, and units are read in any case") {
  Importer importer;
  const SceneCurve curve =
      importer.curve(anim_data("0 0 linear linear 1 1 0; first key\n1 2 linear linear 1 1 0;",
                               "inputUnit SEC; seconds\noutputUnit M;"),
                     "animVersion 1.1; by a script\ntimeUnit NTSC; not film\n");
  CHECK(evaluate(curve, 0.5) == about(1));
  CHECK(importer.report.warnings.empty());
}

TEST_CASE("a no-break space is read as a space") {
  Importer importer;
  const SceneCurve curve = importer.curve(
      anim_data("\u00A0\u00A00 0 linear linear 1 1 0;\n30\u00A02 linear linear\u00A01 1 0;"),
      "animVersion\u00A01.1;\ntimeUnit\u00A0ntsc;\n");
  CHECK(evaluate(curve, 7.5) == about(0.5));
  CHECK(importer.report.warnings.empty());
}

TEST_CASE("rows give the hierarchy, whatever shapes the child counts include") {
  Importer importer;
  const Scene scene = importer.anim(nodes({"0 3", "1 2", "2 1", "1 0"}) + "anim e 0 0 0;\n");
  CHECK(parents_of(scene) == std::vector{-1, 0, 1, 0, -1});
  CHECK(scene.joints[4].name == "e");
  CHECK(importer.report.warnings.empty());
}

TEST_CASE("child counts give the hierarchy when every row is 0") {
  CHECK(parents_of(Importer{}.anim(nodes({"0 2", "0 1", "0 0", "0 0"}))) ==
        std::vector{-1, 0, 1, 0});
}

TEST_CASE("numbers that describe no tree leave the nodes flat, with a warning") {
  for (const std::string& body : {nodes({"0 1", "0 1", "0 1"}), nodes({"0 0", "1 0", "2 0"})}) {
    Importer importer;
    CHECK(parents_of(importer.anim(body)) == std::vector{-1, -1, -1});
    CHECK(importer.warned("no hierarchy"));
  }
}

TEST_CASE("a repeated name starts a new node when its curves are counted from 0 again") {
  const Scene scene = Importer{}.anim(anim_line("hip", "translateX", "0 0 0") + ramp(1, 1) +
                                      anim_line("hip", "translateY", "0 0 1") + ramp(2, 2) +
                                      anim_line("hip", "translateZ", "0 0 0") + ramp(3, 3));
  REQUIRE(scene.joints.size() == 2);
  CHECK(is_near(scene.joints[0].rest.translation, {1, 2, 0}));
  CHECK(is_near(scene.joints[1].rest.translation, {0, 0, 3}));
}

TEST_CASE("a converter that numbers every curve 0 still gives one node") {
  const Scene scene = Importer{}.anim(anim_line("hip", "translateX") + ramp(1, 1) +
                                      anim_line("hip", "translateY") + ramp(2, 2));
  CHECK(scene.joints.size() == 1);
}

TEST_CASE("curves without a node or an attribute become channels") {
  const Scene scene =
      Importer{}.anim("anim glow 0 0 0;\n" + ramp(0, 4) + "anim 0 0 0;\n" + ramp(0, 8));
  CHECK(evaluate(curve_of(scene, "glow"), 0.5) == about(2));
  CHECK(evaluate(curve_of(scene, "curve1"), 0.5) == about(4));
}

TEST_CASE("a pose needs no units, range or breakdown flag") {
  Importer importer;
  const Scene scene = importer.read("pose.anim", "animVersion 1.0;\n/ A comment.\n" +
                                                     anim_line("\"my hip\"", "rotateZ") +
                                                     anim_data("5 90 linear linear 1 1;"));
  CHECK(scene.joints.at(0).name == "my hip");
  CHECK(scene.clips.at(0).name == "pose");
  CHECK(scene.clips[0].motion.frames == std::vector{0.0});
  CHECK(is_near(pose_of(scene, 0, 0).rotation * glm::dvec3{1, 0, 0}, {0, 1, 0}));
  CHECK(importer.report.warnings.empty());
}

TEST_CASE("a curve's own units are converted to the header's, but never for a scale") {
  const std::string keys = "0 0 linear linear 1 1 0; 2 3 linear linear 1 1 0;";
  const std::string data = anim_data(keys, "output linear; inputUnit sec; outputUnit m;");
  const Scene scene = Importer{}.anim("linearUnit mm;\n" + anim_line("a", "translateX") + data +
                                      anim_line("a", "scaleX", "0 0 1") + data);
  CHECK(scene.metres_per_unit == about(0.001));
  CHECK(scene.clips[0].motion.frames.back() == about(2));
  CHECK(pose_of(scene, 0, 2).translation.x == about(3000));
  CHECK(pose_of(scene, 0, 2).scale.x == about(3));
}

TEST_CASE("the motion has a frame on every key, and a step where one jumps") {
  const Scene scene = Importer{}.anim(
      "startTime 1;\nendTime 4;\n" + anim_line("a", "translateX") +
      anim_data("0 0 flat step 1 1 0; 2.5 1 flat step 1 1 0; 3.00002 1 flat flat 1 1 0;"));
  const Motion& motion = scene.clips[0].motion;
  CHECK(motion.continuous);
  CHECK(motion.frames == std::vector{0.0, 0.1, 0.15, 0.2, 0.3});
  CHECK(motion.steps == std::vector{0.15});
  CHECK(pose_of(scene, 0, 0.1499).translation.x == 0);
  CHECK(pose_of(scene, 0, 0.15).translation.x == 1);
}

TEST_CASE("a range of frames may reach into a cycle, whose seams are steps") {
  Importer importer{{.frames = FrameRange{15, 25}}};
  const Scene scene = importer.anim(
      anim_line("a", "translateX") +
      anim_data("0 0 linear linear 1 1 0; 10 10 linear linear 1 1 0;", "postInfinity cycle;"));
  CHECK(scene.clips[0].motion.steps == std::vector{0.5});
  CHECK(pose_of(scene, 0, 0.2).translation.x == about(7));
  CHECK(pose_of(scene, 0, 0.7).translation.x == about(2));
}

TEST_CASE("other attributes stay curves, in seconds from the clip's start") {
  const std::string keys = "0 0 linear linear 1 1 0; 10 5 linear linear 1 1 0;";
  Importer importer;
  const Scene scene = importer.anim(
      "startTime 4;\n" + anim_line("a", "glow") + anim_data(keys, "postInfinity cycle;") +
      anim_line("a", "rotateX", "0 0 1") + anim_data(keys, "input unitless;"));
  CHECK(evaluate(curve_of(scene, "a.glow"), 0.2) == about(3));
  CHECK(curve_of(scene, "a.glow").after == Infinity::kCycle);
  CHECK(curve_of(scene, "a.rotateX").driver == "");
  CHECK(evaluate(curve_of(scene, "a.rotateX"), 4) == about(2));
  CHECK(importer.warned("move no joint"));
}

TEST_CASE("keys are sorted, and the later of two at one time wins") {
  Importer importer;
  const SceneCurve curve = importer.curve(
      anim_data("4 1 linear linear 1 1 0; 0 0 linear linear 1 1 0; 4 8 linear linear 1 1 0;"));
  CHECK(evaluate(curve, 2) == about(4));
  CHECK(importer.warned("share their input"));
}

TEST_CASE("a file with a range but no keys is an empty clip, with a warning") {
  Importer importer;
  const Scene scene =
      importer.anim("startTime 0;\nendTime 10;\n" + anim_line("a", "rotateX") + anim_data(""));
  CHECK(scene.clips.at(0).motion.frames.back() == about(1));
  CHECK(importer.warned("no keys"));
}

TEST_CASE("bad .anim input is refused with its place and cause") {
  const auto error = [](const std::string& body) {
    return Importer{}.error("bad.anim", kAnimHeader + body);
  };
  const std::string line = anim_line("a", "rotateX");
  CHECK(error(line + anim_data("0 1,5 flat flat 1 1 0;"))
            .starts_with("bad.anim:7:3: error: \"1,5\""));
  CHECK(contains(error(line + anim_data("0 nan flat flat 1 1 0;")), "not a finite number"));
  CHECK(contains(error(line + anim_data("0 1 fixed flat 1 1 0;")), "an angle and a weight"));
  CHECK(contains(error(line + anim_data("", "postInfinity loop;")), "cycleRelative"));
  CHECK(contains(error("linearUnit cubit;\n"), "a linear unit"));
  CHECK(contains(error("startTime 5;\nendTime 1;\n"), "before startTime"));
  CHECK(contains(error("endTime 1e12;\n" + line + ramp(0, 1)), "--frames"));
  CHECK(contains(error(""), "no motion"));
  CHECK(contains(Importer{}.error("a.anim", "%YAML 1.1\n--- !u!74 &1\nAnimationClip:\n"), "Unity"));
  CHECK(contains(Importer{}.error("a.anim", "hello"), "animVersion"));
}

TEST_CASE("a .anim file cut anywhere inside a curve is refused") {
  const std::string body = anim_line("a", "rotateX") + ramp(0, 1);
  for (std::size_t length = 0; length + 1 < body.size(); ++length) {
    CHECK(
        Importer{}.error("cut.anim", kAnimHeader + body.substr(0, length)).starts_with("cut.anim"));
  }
}

TEST_CASE("a .mov file has a frame a row, and compound channels take three columns") {
  Importer importer{
      {.mov_channels = {"hip.t", "hip.rz", "face.smile"}, .mov_frames_per_second = 2}};
  const Scene scene = importer.read("take.mov", "# A take\n1 2 3 0 0\n4 5 6 90 1\n\n");
  CHECK(scene.clips.at(0).motion.frames == std::vector{0.0, 0.5});
  CHECK_FALSE(scene.clips[0].motion.continuous);
  CHECK(is_near(pose_of(scene, 0, 0.5).translation, {4, 5, 6}));
  CHECK(is_near(pose_of(scene, 0, 0.5).rotation * glm::dvec3{1, 0, 0}, {0, 1, 0}));
  CHECK(evaluate(curve_of(scene, "face.smile"), 0.25) == about(0.5));
  CHECK(importer.report.warnings.empty());
}

TEST_CASE("a .mov file needs its channels, whole rows and a rate") {
  CHECK(contains(Importer{}.error("a.mov", "1 2\n"), "--mov-channels"));
  Importer importer{{.mov_channels = {"a.tx", "a.ty"}}};
  CHECK(importer.error("a.mov", "1 2\n3\n").starts_with("a.mov:2:1: error: this row has 1"));
  CHECK(contains(importer.error("a.mov", {"\0\0\0\024ftypqt  ", 12}), "QuickTime"));
  importer.read("a.mov", "1 2\n");
  CHECK(importer.warned("--mov-rate"));
}

}  // namespace
}  // namespace tendon::test
