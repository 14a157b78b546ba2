#include "support/figures.hpp"

namespace tendon::test {
namespace {

using namespace importers;

Scene one_second(std::vector<SceneEvent> events, std::vector<SceneRootKey> root_motion = {}) {
  Scene scene = chain(1);
  scene.clips = {slide("clip", 4, {0, 1, 2, 3, 4})};
  scene.clips[0].events = std::move(events);
  scene.clips[0].root_motion = std::move(root_motion);
  return scene;
}

std::string heard(Playback playback, int steps, float seconds) {
  std::string names;
  for (int step = 0; step < steps; ++step)
    for_each_event(playback.advance(seconds), [&](const Event& event) { names += event.name; });
  return names;
}

TEST_CASE("events fire once each and in order, however time is stepped") {
  const Compiled figure{one_second({{0.5, "b"}, {0, "a"}})};
  const Clip clip = figure.asset.clip(0);
  for (const int steps : {1, 11, 275}) {
    const float seconds = 2.75F / static_cast<float>(steps);
    CHECK(heard({clip, Wrap::kLoop}, steps, seconds) == "ababab");
    CHECK(heard({clip, Wrap::kLoop, -1}, steps, seconds) == "ababab");
    CHECK(heard({clip, Wrap::kClamp}, steps, seconds) == "ab");
    CHECK(heard({clip, Wrap::kLoopOpen}, steps, seconds) == "ababa");
    CHECK(heard({clip, Wrap::kPingPong}, steps, seconds) == "abbab");
  }
}

TEST_CASE("an event on the last frame fires once, and a clamped clip turns round at once") {
  const Compiled figure{one_second({{1, "z"}, {0.5, "m"}})};
  Playback playback{figure.asset.clip(0)};
  CHECK(heard(playback, 12, 0.25F) == "mz");
  CHECK(heard({playback.clip, Wrap::kPingPong}, 8, 0.25F) == "mzm");
  playback.advance(9);
  CHECK(playback.is_finished());
  playback.speed = -2;
  playback.advance(0.125F);
  CHECK_FALSE(playback.is_finished());
  Pose pose{figure.skeleton};
  sample(playback, pose);
  CHECK(std::abs(pose.local(0).translation.x - 3) < 1e-3);
}

TEST_CASE("root motion is right over loops, backward and in ping-pong") {
  const Compiled figure{one_second({}, {{}, {1, kX * 2.0}})};
  const auto moved = [&](double from, double by, Wrap wrap = Wrap::kLoop) {
    return root_motion({figure.asset.clip(0), from, from + by, wrap}).translation.x;
  };
  CHECK(moved(0.9, 0.2) == doctest::Approx(0.4));
  CHECK(moved(0.9, 2.2) == doctest::Approx(4.4));
  CHECK(moved(0.1, -0.2) == doctest::Approx(-0.4));
  CHECK(moved(0.1, 2, Wrap::kPingPong) == doctest::Approx(0));
  CHECK(moved(0.5, 9, Wrap::kClamp) == doctest::Approx(1));
  CHECK(moved(0.9, 2.2, Wrap::kLoopOpen) == doctest::Approx(4.4));
}

TEST_CASE("root motion keeps its turn, so four quarter turns come home") {
  const Compiled figure{one_second({}, {{}, {1, kZ, glm::radians(90.0)}})};
  Playback playback{figure.asset.clip(0), Wrap::kLoop};
  Transform placement;
  const auto play = [&](std::initializer_list<float> steps) {
    for (const float seconds : steps)
      placement = apply(root_motion(playback.advance(seconds)), placement, UpAxis::kY);
  };
  play({0.1F, 0.65F, 0.25F});
  CHECK(distance(placement, {kZ, turn(90, kY)}) < 1e-4);
  play({0.3F, 2.2F, 0.01F, 0.49F});
  CHECK(distance(placement, Trs{}) < 1e-3);
}

TEST_CASE("blend-space weights mix only neighbours on a line, and are 1 on a point") {
  std::array<WeightedClip, 4> clips;
  const auto weights = [&] {
    return glm::vec4{clips[0].weight, clips[1].weight, clips[2].weight, clips[3].weight};
  };
  const std::array line{4.0F, 0.0F, 1.0F, 8.0F};
  set_weights(clips, line, 1.75F);
  CHECK(weights() == glm::vec4{0.25F, 0, 0.75F, 0});
  set_weights(clips, line, -3);
  CHECK(weights() == glm::vec4{0, 1, 0, 0});
  const auto square = std::to_array<glm::vec2>({{1, 0}, {0, 1}, {-1, 0}, {0, -1}});
  set_weights(clips, square, {-1, 0});
  CHECK(weights() == glm::vec4{0, 0, 1, 0});
  set_weights(clips, square, {0, 0});
  CHECK(weights() == glm::vec4{0.25F});
}

TEST_CASE("blended clips reach like-named markers together, at their average pace") {
  Scene scene = chain(1);
  scene.clips = {slide("walk", 1, {0, 0}), slide("run", 2, {0, 0})};
  scene.clips[0].markers = {{0.1, "left"}, {0.5, "right"}};
  scene.clips[1].markers = {{0.1, "right"}, {0.4, "left"}};
  scene.clips[0].root_motion = {{}, {1, kZ}};
  scene.clips[1].root_motion = {{}, {0.5, kZ * 2.0}};
  const Compiled figure{scene};
  std::array clips{WeightedClip{figure.asset.clip(0), 0, 0.5F, Wrap::kLoop},
                   WeightedClip{figure.asset.clip(1), 0, 0.5F, Wrap::kLoop}};
  // From left to right takes the walk 0.4 s and the run 0.2 s.
  const double right = advance_phase(clips, 0, 0.3F);
  CHECK(right == doctest::Approx(0.5));
  set_phase(clips, right);
  CHECK(clips[0].seconds == doctest::Approx(0.5));
  CHECK(clips[1].seconds == doctest::Approx(0.1));
  CHECK(advance_phase(clips, 0, 1.5F) == doctest::Approx(2));
  CHECK(advance_phase(clips, right, -0.3F) == doctest::Approx(0));
  CHECK(root_motion(clips, 0.3, 2.3).translation.z == doctest::Approx(3));
}

TEST_CASE("an additive clip, or one with other markers, does not upset a blend") {
  Scene scene = chain(1);
  scene.clips = {slide("walk", 1, {0, 0}), slide("breathe", 0.25, {0, 0})};
  scene.clips[0].markers = {{0, "left"}};
  scene.clips[0].root_motion = {{}, {0.5, kZ}};
  scene.clips[1].markers = {{1, "left"}, {2, "right"}};
  scene.clips[1].additive = true;
  for (SceneClip& clip : scene.clips) clip.wrap = Wrap::kLoop;
  const Compiled figure{scene};
  std::array clips{WeightedClip{figure.asset.clip(0)}, WeightedClip{figure.asset.clip(1)}};
  CHECK(advance_phase(clips, 0, 3) == doctest::Approx(3));
  CHECK(root_motion(clips, 0, 3).translation.z == doctest::Approx(3));
  set_phase(clips, 1.75);
  CHECK(clips[1].seconds == doctest::Approx(3));
}

TEST_CASE("an event on a loop's last frame waits until the lap is done, in both directions") {
  Scene scene = chain(1);
  scene.clips = {{.name = "loop",
                  .motion = {.frames = {0, 1}},
                  .events = {{0, "start"}, {1, "end"}},
                  .wrap = Wrap::kLoop}};
  const Compiled figure{scene};
  const auto heard = [&](double from, double to) {
    std::string names;
    for_each_event({figure.asset.clip(0), from, to},
                   [&](const Event& event) { names += event.name.front(); });
    return names;
  };
  CHECK(heard(0, 0.1) == "s");
  CHECK(heard(0.1, 1) + "|" + heard(1, 2.5) == "e|ses");
  CHECK(heard(1, 0.9) == "e");
  CHECK(heard(1.9, 1) + "|" + heard(1, -0.5) == "s|ese");
}

}  // namespace
}  // namespace tendon::test
