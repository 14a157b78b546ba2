#include "edits/cut.hpp"

#include <cmath>
#include <numbers>

#include "support/importing.hpp"

namespace tendon::test {
namespace {

using namespace importers;

// Frames 0 to 4, a second apart. The joint is at x = seconds.
SceneClip sliding() {
  return {.motion = {.frames = {0, 1, 2, 3, 4},
                     .pose_at = [](double seconds,
                                   std::span<Trs> pose) { pose[0].translation.x = seconds; }},
          .wrap = Wrap::kLoop};
}

double x_at(const SceneClip& clip, double seconds) {
  return local_pose(std::vector<SceneJoint>(1), clip, seconds)[0].translation.x;
}

std::vector<double> inputs_of(const SceneCurve& curve) {
  std::vector<double> inputs;
  for (const CurveKey& key : curve.keys) inputs.push_back(key.input);
  return inputs;
}

TEST_CASE("a cut starts at time 0 and gains frames at ends that fall between two") {
  const SceneClip cut = cut_clip(sliding(), 0.5, 2.25, UpAxis::kY);
  CHECK(cut.motion.frames == std::vector{0.0, 0.5, 1.5, 1.75});
  CHECK(x_at(cut, 1) == 1.5);
  CHECK(x_at(cut, 1.75) == 2.25);
  CHECK(cut.wrap == Wrap::kClamp);
}

TEST_CASE("a cut is clamped to the clip, snaps to frames, and may be one frame") {
  CHECK(cut_clip(sliding(), -1, 9, UpAxis::kY).wrap == Wrap::kLoop);
  CHECK(cut_clip(sliding(), 1 - 1e-12, 2 + 1e-12, UpAxis::kY).motion.frames ==
        std::vector{0.0, 1.0});
  const SceneClip still = cut_clip(sliding(), 3, 3, UpAxis::kY);
  CHECK(still.motion.frames == std::vector{0.0});
  CHECK(x_at(still, 0) == 3);
}

TEST_CASE("a step stays on its frame however the times round") {
  for (int step = 2; step < 60; ++step) {
    SceneClip clip;
    for (int frame = 1; frame <= 60; ++frame) clip.motion.frames.push_back(frame / 30.0);
    clip.motion.steps = {1 / 30.0, step / 30.0};
    clip.motion.pose_at = [=](double seconds, std::span<Trs> pose) {
      pose[0].translation.x = seconds >= step / 30.0 ? 1 : 0;
    };
    const SceneClip cut = cut_clip(clip, 1 / 30.0, 2, UpAxis::kY);
    REQUIRE(cut.motion.steps == std::vector{cut.motion.frames.at(step - 1)});
    CHECK(x_at(cut, cut.motion.steps[0]) == 1);
    CHECK(x_at(cut, std::nextafter(cut.motion.steps[0], 0)) == 0);
  }
}

TEST_CASE("a cut curve keeps the keys that shape the range") {
  SceneClip clip = sliding();
  clip.curves = {{.keys = {{0}, {1}, {2}, {3}, {4}}},
                 {.keys = {{0}, {0.25}, {0.5}}, .after = Infinity::kCycle},
                 {.keys = {{0}, {1}}},
                 {.keys = {{0}, {1}}, .driver = "speed"}};
  const SceneClip cut = cut_clip(clip, 1.5, 3, UpAxis::kY);
  CHECK(inputs_of(cut.curves[0]) == std::vector{-0.5, 0.5, 1.5});
  CHECK(inputs_of(cut.curves[1]) == std::vector{-1.5, -1.25, -1.0});
  CHECK(inputs_of(cut.curves[2]) == std::vector{-0.5});
  CHECK(inputs_of(cut.curves[3]) == std::vector{0.0, 1.0});
}

TEST_CASE("a cut keeps the events and markers in its range, both ends included") {
  SceneClip clip = sliding();
  clip.events = {{0.5, "before"}, {1, "first"}, {3, "last"}, {3.5, "after"}};
  clip.markers = {{0, "left"}, {2, "right"}};
  const SceneClip cut = cut_clip(clip, 1, 3, UpAxis::kY);
  REQUIRE(cut.events.size() == 2);
  CHECK(cut.events[0].name == "first");
  CHECK(cut.events[1].seconds == 2);
  REQUIRE(cut.markers.size() == 1);
  CHECK(cut.markers[0].seconds == 1);
}

TEST_CASE("root motion starts again from where the character stands and faces") {
  constexpr double kQuarter = std::numbers::pi / 2;
  SceneClip clip = sliding();
  clip.root_motion = {{0}, {1, {1, 0, 0}, kQuarter}, {3, {5, 0, 0}, 2 * kQuarter}};
  const std::vector<SceneRootKey> keys = cut_clip(clip, 1, 2, UpAxis::kZ).root_motion;
  REQUIRE(keys.size() == 2);
  check_near(keys[0].translation, {0, 0, 0});
  check_near(keys[1].translation, {0, -2, 0});
  CHECK(keys[1].seconds == 1);
  CHECK(keys[1].yaw == doctest::Approx(kQuarter / 2));
  check_near(cut_clip(clip, 1, 2, UpAxis::kY).root_motion.at(1).translation, {0, 0, 2});
}

}  // namespace
}  // namespace tendon::test
