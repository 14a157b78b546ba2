#include "support/importing.hpp"
#include "support/samples.hpp"
#include "tendon/limits.hpp"

namespace tendon::test {
namespace {

using namespace importers;

Scene read_changed(std::string_view from, std::string_view to) {
  return Importer{}.read({{"a.bvh", replaced(kLegBvh, from, to)}});
}

std::string bvh_error(std::string_view from, std::string_view to) {
  return error_of([&] { read_changed(from, to); });
}

// Where one joint with these channels puts the point (1, 2, 3).
glm::dvec3 moved_by(const std::string& channels, const std::string& values) {
  const Scene scene =
      Importer{}.read({{"a.bvh", "HIERARCHY ROOT a { OFFSET 0 0 0 CHANNELS " + channels +
                                     " } MOTION Frames: 1 Frame Time: 0\n" + values}});
  return posed(scene, scene.clips.at(0), 0, "a", {1, 2, 3});
}

TEST_CASE("position channels replace the offset, and End Sites are not joints") {
  Importer importer;
  const Scene scene = importer.read({{"kick.bvh", kLegBvh}});
  check_warnings(importer.report, {});
  CHECK(scene.up == UpAxis::kY);
  CHECK(scene.joints.size() == 2);
  CHECK(scene.clips.at(0).name == "kick");
  CHECK(scene.clips[0].motion.frames == std::vector{0.0, 0.25, 0.5});
  check_near(posed(scene, {}, 0, "knee"), {0, 4.5, 0});
  check_near(posed(scene, scene.clips[0], 0.25, "knee"), {1, 5.5, 0});
  check_near(posed(scene, scene.clips[0], 0.5, "knee"), {6.5, 10, 0});
}

TEST_CASE("rotations multiply in the order listed, whatever the other channels are") {
  check_near(moved_by("2 Zrotation Xrotation", "90 90"), {3, 1, 2});
  check_near(moved_by("2 Xrotation Zrotation", "90 90"), {-2, -3, 1});
  check_near(moved_by("3 Yrotation Xposition Zscale", "90 10 2"), {16, 2, -1});
}

TEST_CASE("an angle that wraps between frames takes the short way") {
  std::string text =
      replaced(replaced(kLegBvh, "1 10 0 0", "0 10 0 170"), "2 10 0 90", "0 10 0 -170");
  const Scene scene = Importer{}.read({{"a.bvh", text}});
  check_near(posed(scene, scene.clips.at(0), 0.375, "knee"), {0, 14.5, 0});
}

TEST_CASE("names may hold spaces, colons and the word End") {
  CHECK(read_changed("knee", "rig:Left Knee \t").joints.at(1).name == "rig:Left Knee");
  CHECK(read_changed("knee", "End Site").joints.at(1).name == "End Site");
  CHECK(read_changed("knee", "").joints.at(1).name == "joint1");
}

TEST_CASE("there may be several roots, joints without channels and wrapped rows") {
  const Scene scene = read_changed("MOTION", "root prop { offset 1 2 3 } motion");
  CHECK(scene.joints.at(2).parent == -1);
  check_near(posed(scene, scene.clips.at(0), 0.5, "prop"), {1, 2, 3});
  const Scene wrapped = read_changed("1 10 0 ", "\n1 10 0\n");
  check_near(posed(wrapped, wrapped.clips.at(0), 0.25, "hips"), {1, 10, 0});
}

TEST_CASE("where the offsets are not the bones, the first frame is the rest pose") {
  std::string text = replaced(kLegBvh, "0 -4.5 0", "0 0 0");
  text = replaced(text, "3 Zrotation Xrotation Yrotation", "3 Xposition Yposition Zposition");
  const Scene scene =
      Importer{}.read({{"a.bvh", replaced(text, "0 10 0 0 0 0 0 0", "0 10 0 0 0 0 0 -4")}});
  check_near(posed(scene, {}, 0, "knee"), {0, 6, 0});
}

TEST_CASE("a file of no frames gives a skeleton, and surplus rows a warning") {
  Importer importer;
  const Scene still = importer.read({{"a.bvh", replaced(kLegBvh, "Frames: 3", "Frames: 0")}});
  CHECK(still.joints.size() == 2);
  CHECK(still.clips.empty());
  const Scene shorter = importer.read({{"a.bvh", replaced(kLegBvh, "Frames: 3", "Frames: 2")}});
  CHECK(shorter.clips.at(0).motion.frames.size() == 2);
  check_warnings(importer.report, {"no frames", ":21:1: warning: the header says 2 frames"});
}

TEST_CASE("a chain may be as deep as the limit on joints, and no deeper") {
  const auto chain = [](std::size_t depth) -> Files {
    std::string text = "HIERARCHY ROOT a { OFFSET 0 0 0 CHANNELS 1 Xposition\n";
    for (std::size_t i = 1; i < depth; ++i) text += "JOINT a { OFFSET 0 1 0\n";
    return {{"a.bvh", text + std::string(depth, '}') + "MOTION Frames: 1 Frame Time: 1\n0"}};
  };
  CHECK(Importer{}.read(chain(kMaxJoints)).joints.size() == kMaxJoints);
  check_contains(import_error(chain(kMaxJoints + 1)), "too many joints");
}

TEST_CASE("a bad file is refused with its place and cause") {
  check_contains(bvh_error("1 10 0 0", "1 10 0"),
                 ":20:1: error: this row has 8 values, but the hierarchy has 9");
  check_contains(bvh_error("1 10 0 0", "1 10 0 0 0"), ":20:1: error: this row has 10 values");
  check_contains(bvh_error("2 10 0 90", "2 10 0"), ":21:1: error: this row has 8 values");
  check_contains(bvh_error("Frames: 3", "Frames: 4"), "ends after 3 of its 4 frames");
  check_contains(bvh_error("Frames: 3", "Frames: 2000000000"), "too many");
  check_contains(bvh_error("0.25", "0"), "the frame time must be above 0");
  check_contains(bvh_error("0.25", "0,25"), "decimal comma");
  check_contains(bvh_error("Xposition", "Wrotation"), "expected a channel");
  check_contains(bvh_error("}\nMOTION", "MOTION"), R"(the "}" of "hips", found "MOTION")");
}

}  // namespace
}  // namespace tendon::test
