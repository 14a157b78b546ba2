#include "scene/key_gaps.hpp"
#include "support/figures.hpp"
#include "support/importing.hpp"
#include "tendon/limits.hpp"

namespace tendon::test {
namespace {

using namespace importers;

// A file in which one joint turns through these "frame degrees" keys.
std::string turning_anim(std::initializer_list<std::string_view> keys, std::string_view tangent) {
  std::string text =
      "animVersion 1.1;\ntimeUnit film;\nlinearUnit cm;\nangularUnit deg;\n"
      "anim rotate.rotateX rotateX hip 0 0 0;\nanimData {\ninput time;\noutput angular;\nkeys {\n";
  for (const std::string_view key : keys) {
    text.append(key).append(" ").append(tangent).append(" ").append(tangent).append(" 1 1 0;\n");
  }
  return text + "}\n}\n";
}

TEST_CASE("a stray key is named with the range that leaves it out") {
  Importer importer;
  importer.read({{"a.anim", turning_anim({"1 0", "12 30", "24 0", "40000 5"}, "flat")}});
  REQUIRE(importer.report.notes.size() == 1);
  check_contains(importer.report.notes[0], "\"hip.rotateX\" has a key at frame 40000,");
  check_contains(importer.report.notes[0], "--frames=1:24");

  Importer scene;
  scene.read({{"a.ma",
               "//Maya ASCII\ncreateNode joint -n j; createNode animCurveTA -n spin;"
               "setAttr \".ktv[0:2]\" -9000 0 1 0 20 9; connectAttr spin.o j.rx;"}});
  check_contains(scene.report.notes.at(0), "\"spin\" has a key at frame -9000,");
  check_contains(scene.report.notes.at(0), "--frames=1:20");
}

TEST_CASE("keys that are all far apart are not stray") {
  for (const std::string& text : {turning_anim({"0 0", "9000 90"}, "flat"),
                                  turning_anim({"0 0", "4000 90", "10000 0"}, "flat")}) {
    Importer importer;
    importer.read({{"a.anim", text}});
    CHECK(importer.report.notes.empty());
  }
}

TEST_CASE("a gap stays cheap in a clip that is turned, scaled and bound to another file") {
  Importer importer{.options = {.up = UpAxis::kZ, .scale = 2}};
  const Scene scene = importer.read(
      {{"a.ma", "//Maya ASCII\ncreateNode joint -n root; createNode joint -n hip -p root;"},
       {"b.anim", turning_anim({"0 0", "10 20", "60000 0"}, "flat")}});
  const std::vector<KeyGap> gaps = key_gaps(scene.clips.at(0).motion);
  REQUIRE(gaps.size() == 1);
  CHECK(gaps[0].first == 10);
  CHECK(gaps[0].last == 60000);
}

TEST_CASE("a long gap between keys costs little, and a brief move within the clip is kept") {
  Scene scene = Importer{}.read(
      {{"a.anim", turning_anim({"0 0", "30000 20", "30001 60", "30002 20", "60000 0"}, "flat")}});
  std::size_t poses = 0;
  Motion& motion = scene.clips.at(0).motion;
  REQUIRE(motion.frames.size() == 60001);
  REQUIRE(key_gaps(motion).size() == 2);
  const std::vector<Knot> knots = [] {
    std::vector<Knot> all(60001, {.is_key = false});
    for (const int key : {0, 30000, 30001, 30002, 60000}) all[key].is_key = true;
    return all;
  }();
  motion.pose_at = [&poses, inner = motion.pose_at](double seconds, std::span<Trs> pose) {
    ++poses;
    inner(seconds, pose);
  };
  CHECK(key_gaps(motion).empty());
  declare_key_gaps(motion, knots);

  const Compiled compiled{scene, {.tolerance = 0.01, .shell = 1}};
  CHECK(poses < 6000);
  for (const double frame : {700.3, 15000.0, 30000.5, 30001.0, 44444.0}) {
    CHECK(compiled.error_at(frame / 24, 1) <= 0.01);
  }
}

TEST_CASE("a wheel that makes whole turns across a gap is not taken to stand still") {
  // Of the 100 turns between the frames beside the keys, each probe falls on a whole one.
  const Compiled compiled{
      Importer{}.read({{"a.anim", turning_anim({"0 0", "3602 36020"}, "linear")}}),
      {.tolerance = 0.01, .shell = 1}};
  for (const double frame : {10.0, 500.5, 2000.0}) CHECK(compiled.error_at(frame / 24, 1) <= 0.01);
}

TEST_CASE("a clip that would need too many frames is refused after a sample of them") {
  Scene scene = chain(1);
  Motion motion{.frames = {}, .continuous = true};
  std::size_t poses = 0;
  // Each step takes two frames.
  motion.frames.resize(kMaxFrames * 3 / 4);
  for (std::size_t frame = 0; frame < motion.frames.size(); ++frame) {
    motion.frames[frame] = static_cast<double>(frame);
  }
  motion.steps = motion.frames;
  motion.pose_at = [&poses](double seconds, std::span<Trs> pose) {
    ++poses;
    pose[0].translation.x = std::fmod(std::floor(seconds), 2);
  };
  scene.joints.push_back({"tip", 0, {.translation = kY}});
  scene.clips = {{"shake", motion}};
  check_contains(test::error_of([&] { Compiled{scene}; }), "more than 4194304 frames");
  CHECK(poses < 50'000);
}

}  // namespace
}  // namespace tendon::test
