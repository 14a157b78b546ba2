#include <fmt/format.h>

#include <array>
#include <cmath>

#include "support/importing.hpp"
#include "support/samples.hpp"

namespace tendon::test {
namespace {

using namespace importers;

std::string anim_error(std::string_view from, std::string_view to) {
  return import_error({{"a.md5anim", replaced(kArmAnim, from, to)}});
}

TEST_CASE("each of the 64 flag values replaces just its components of the base frame") {
  constexpr std::array kBase{1.0, 2.0, 3.0, 0.1, 0.2, 0.3};
  constexpr std::array kAnimated{-4.0, -5.0, -6.0, -0.4, -0.5, -0.6};
  for (unsigned flags = 0; flags < 64; ++flags) {
    CAPTURE(flags);
    std::array expected = kBase;
    std::string values = "99";  // Before the start index, so it belongs to nobody.
    int count = 1;
    for (unsigned bit = 0; bit < 6; ++bit) {
      if ((flags & 1U << bit) == 0) continue;
      expected[bit] = kAnimated[bit];
      values += fmt::format(" {}", kAnimated[bit]);
      ++count;
    }
    const Scene scene = Importer{}.read(
        {{"a.md5anim",
          fmt::format(
              "MD5Version 10 commandline \"\" numFrames 1 numJoints 1 frameRate 24 "
              "numAnimatedComponents {} hierarchy {{ \"a\" -1 {} 1 }} bounds {{ (0 0 0) (0 0 0) }} "
              "baseframe {{ (1 2 3) (0.1 0.2 0.3) }} frame 0 {{ {} }}",
              count, flags, values)}});
    const Trs got = local_pose(scene.joints, scene.clips.at(0), 0)[0];
    check_near(got.translation, {expected[0], expected[1], expected[2]});
    check_near({got.rotation.x, got.rotation.y, got.rotation.z},
               {expected[3], expected[4], expected[5]});
    CHECK(got.rotation.w < 0);
    CHECK(scene.clips[0].motion.frames == std::vector{0.0});
  }
}

TEST_CASE("an animation alone gives a skeleton at rest in frame 0, not in the base frame") {
  const Scene scene = Importer{}.read({{"bend.md5anim", kArmAnim}});
  CHECK(scene.up == UpAxis::kZ);
  CHECK(scene.clips.at(0).name == "bend");
  CHECK(scene.clips[0].motion.frames == std::vector{0.0, 0.5});
  check_near(posed(scene, {}, 0, "elbow", {1, 0, 0}), {3, 0, 1});
}

TEST_CASE("a mesh follows its animation, on frames and between them") {
  Importer importer;
  const Scene scene = importer.read({{"arm.md5mesh", kArmMesh}, {"bend.md5anim", kArmAnim}});
  check_warnings(importer.report, {});
  check_near(skinned(scene, scene.clips.at(0), 0.5, 0, 1), {2, 1, 1});
  check_near(skinned(scene, scene.clips[0], 0.5, 0, 2), {1.5, 0.5, 1});
  check_near(skinned(scene, scene.clips[0], 0.25, 0, 1), {2 + std::sqrt(0.5), std::sqrt(0.5), 1});
}

TEST_CASE("an animation may have no animated components, and nonsense for bounds") {
  std::string text = replaced(kArmAnim, "Components 1", "Components 0");
  text = replaced(replaced(text, "0 32 0", "0 0 77"), "( 0 0 0 ) ( 0 0 0 )", "( -1.#INF 0 0 )");
  text = replaced(replaced(text, "{ 0 }", "{}"), "-0.70710678118654752", "");
  const Scene scene = Importer{}.read({{"a.md5anim", text}});
  check_near(posed(scene, scene.clips.at(0), 0.5, "elbow"), {2, 0, 1});
}

TEST_CASE("a rotation that rounding made too long is still a half turn") {
  const Scene scene =
      Importer{}.read({{"a.md5anim", replaced(kArmAnim, "{ 0 }", "{ 1.0000001 }")}});
  check_near(posed(scene, scene.clips.at(0), 0, "elbow", {1, 0, 0}), {1, 0, 1}, 2e-3);
}

TEST_CASE("a joint that comes before its parent is sorted after it") {
  std::string text = replaced(kArmAnim, "\"shoulder\" -1 0 0", "\"elbow\" 1 32 0");
  text = replaced(text, "\"elbow\" 0 32 0", "\"shoulder\" -1 0 0");
  text =
      replaced(replaced(text, "( 2 0 0 ) ( 0 0 0.3 )", "(0 0 1) (0 0 0)"), "( 0 0 1 )", "(2 0 0)");
  Importer importer;
  const Scene scene = importer.read({{"arm.md5mesh", kArmMesh}, {"a.md5anim", text}});
  check_warnings(importer.report, {"a.md5anim:8:4: warning: joint \"elbow\" comes before its"});
  check_near(skinned(scene, scene.clips.at(0), 0.5, 0, 1), {2, 1, 1});
}

TEST_CASE("frames beyond the count are left out with a warning") {
  Importer importer;
  const Scene scene = importer.read({{"a.md5anim", replaced(kArmAnim, "Frames 2", "Frames 1")}});
  CHECK(scene.clips.at(0).motion.frames.size() == 1);
  check_warnings(importer.report, {"a.md5anim:20:1: warning: the header's counts end here"});
}

TEST_CASE("a bad animation is refused with its place and cause") {
  check_contains(anim_error("frameRate 2", "frameRate 0"), ":5:11: error: the frame rate must");
  check_contains(anim_error("numFrames 2", "numFrames 0"), "at least one frame");
  check_contains(anim_error("numFrames 2", "numFrames 3"), "ends after 2 of its 3 frames");
  check_contains(anim_error("numFrames 2", "numFrames 2000000000"), "too many");
  check_contains(anim_error("numJoints 2", "numJoints 3"), "fewer are listed");
  check_contains(anim_error("0 32 0", "0 64 0"), "flags must be 0 to 63");
  check_contains(anim_error("0 32 0", "0 33 0"), "takes 2 values from index 0");
  check_contains(anim_error("0 32 0", "0 32 -1"), "from index -1");
  check_contains(anim_error("0 32 0", "2 32 0"), "parent joint 2 does not exist");
  check_contains(anim_error("-1 0 0", "1 0 0"), "is its own ancestor");
  check_contains(anim_error("frame 1", "frame 2"), "expected frame 1");
  check_contains(anim_error("{ 0 }", "{ 0 0 }"), ":19:7: error: frame 0 has 2 values");
  check_contains(anim_error("{ 0 }", "{ 1.#QNAN }"), "not a finite number");
}

}  // namespace
}  // namespace tendon::test
