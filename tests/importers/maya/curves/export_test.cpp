#include <cmath>

#include "fixtures.hpp"
#include "tendon/importers/export.hpp"

namespace tendon::test {
namespace {

// Not in depth-first order. The root tumbles through gimbal lock and the hand jumps at 0.5 s.
Scene tumbler() {
  Scene scene{.metres_per_unit = 1,
              .joints = {{"root"}, {"left arm", 0}, {"leg", 0}, {"hand", 1, {{0, 1, 0}}}}};
  Motion motion{.steps = {0.5}, .continuous = true};
  for (int frame = 1; frame <= 30; ++frame) motion.frames.push_back(frame / 30.0);
  motion.pose_at = [](double seconds, std::span<Trs> pose) {
    pose[0].rotation = glm::angleAxis(9 * seconds, glm::normalize(glm::dvec3{0.1, 1, 0.05}));
    pose[1].scale.y = 1 + seconds;
    pose[3].translation.x = seconds < 0.5 ? seconds : 2;
  };
  scene.clips.push_back({"tumble", motion});
  return scene;
}

Scene read_back(const Scene& scene, const Scene* base = nullptr) {
  Importer importer{.base = base};
  Scene copy = importer.read("copy.anim", export_anim(scene, scene.clips[0], importer.report));
  CHECK(importer.report.warnings.empty());
  return copy;
}

glm::dvec3 fingertip(const Scene& scene, int hand, double seconds) {
  const auto pose = local_pose(scene.joints, scene.clips[0], seconds);
  return model_pose(scene.joints, pose).at(hand) * glm::dvec4{0, 0, 1, 1};
}

TEST_CASE("an exported clip reads back to the same motion, on frames and between them") {
  const Scene scene = tumbler();
  const Scene copy = read_back(scene);
  CHECK(parents_of(copy) == std::vector{-1, 0, 1, 0});
  CHECK(copy.joints[1].name == "left arm");
  CHECK(copy.metres_per_unit == 1);
  CHECK(copy.clips[0].motion.steps == std::vector{0.5});
  for (int i = 0; i <= 210; ++i) {
    const double limit = i % 7 == 0 ? 1e-6 : 5e-3;
    CHECK(is_near(fingertip(copy, 2, i / 210.0), fingertip(scene, 3, i / 210.0), limit));
  }
}

TEST_CASE("an exported clip does not depend on the orients of the rig that reads it") {
  const Scene scene = tumbler();
  Scene rig = scene;
  rig.joints[0].euler = {RotateOrder::kYzx, glm::angleAxis(1.0, glm::dvec3{1, 0, 0})};
  CHECK(is_near(fingertip(read_back(scene, &rig), 3, 0.2), fingertip(scene, 3, 0.2)));
  CHECK(is_near(fingertip(read_back(rig), 2, 0.2), fingertip(scene, 3, 0.2)));
}

TEST_CASE("exported curves keep their handles, steps, infinities and names") {
  Scene scene = tumbler();
  const std::vector<CurveKey> keys{{0, 1, {1, 2}, {0.3, 4}},
                                   {0.4, 2, {0.05, -1}, {}, CurveSpan::kStep},
                                   {0.7, 5, {}, {}, CurveSpan::kStepNext},
                                   {0.9, 3}};
  for (const char* name : {"hand.grip", "face.smile", "blink"}) {
    scene.clips[0].curves.push_back({name, keys, Infinity::kLinear, Infinity::kOscillate});
  }
  scene.clips[0].curves[1].driver = "";
  const Scene copy = read_back(scene);
  CHECK(copy.joints.size() == 4);
  for (const SceneCurve& curve : scene.clips[0].curves) {
    const SceneCurve& read = curve_of(copy, curve.channel.c_str());
    CHECK(read.driver == curve.driver);
    for (int i = -9; i < 40; ++i)
      CHECK(evaluate(read, i / 19.0) == about(evaluate(curve, i / 19.0)));
  }
}

TEST_CASE("a jump just after a key is exported as one, from curves and from a blob's frames") {
  const Scene keyed = Importer{}.anim(
      anim_line("a", "translateX") +
      anim_data("0 0 flat step 1 1 0; 5 1 flat stepnext 1 1 0; 10 4 flat flat 1 1 0;"));
  Scene stored = keyed;
  std::vector<double>& frames = stored.clips[0].motion.frames;
  frames.insert(frames.begin() + 6, 0.500001);
  for (const Scene& copy : {read_back(keyed), read_back(stored)}) {
    CHECK(pose_of(copy, 0, 0.4999999).translation.x == 0);
    CHECK(pose_of(copy, 0, 0.5).translation.x == 1);
    CHECK(pose_of(copy, 0, 0.5000001).translation.x == 4);
  }
}

TEST_CASE("export names what .anim cannot hold") {
  Scene scene = tumbler();
  scene.clips[0].events = {{0.5, "snap"}};
  Importer importer;
  export_anim(scene, scene.clips[0], importer.report);
  CHECK(importer.warned("events"));
}

}  // namespace
}  // namespace tendon::test
