#include "support/figures.hpp"
#include "tendon/importers/scene_animator.hpp"

namespace tendon::test {
namespace {

using namespace importers;

constexpr ParameterId kSpeed = 0;
constexpr ParameterId kWave = 1;

// Each clip holds both joints at its own x, so that a pose tells the weights.
SceneClip holding(std::string name, double x, double stride, Wrap wrap = Wrap::kLoop) {
  return {.name = name,
          .motion = sampled_motion(1, 2, std::vector<Trs>(4, {kX * x})),
          .events = {{0.5, name}},
          .root_motion = {{}, {1, kZ * stride}},
          .wrap = wrap};
}

Scene character(bool inertial) {
  Scene scene = chain(2, glm::dvec3{0});
  scene.clips = {holding("idle", 0, 0), holding("walk", 1, 1), holding("run", 3, 4),
                 holding("wave", 10, 99, Wrap::kClamp)};
  scene.masks = {{"arm", {0, 1}}};
  const SceneAnimator::Layer base{
      "base",
      {{"idle", {{"idle"}}}, {"move", {{"walk", {1, 0}}, {"run", {4, 0}}}, "speed"}},
      {{"idle", "move", {{"speed", Comparison::kGreater}}, 0, 1, inertial},
       {"move", "idle", {{"speed", Comparison::kLessOrEqual}}, 0, 1, inertial}}};
  const SceneAnimator::Layer arm{"arm",
                                 {{"off"}, {"wave", {{"wave"}}}},
                                 {{"", "wave", {{"wave"}}, 0, 0.5}, {"wave", "off", {}, 1, 0}},
                                 "arm"};
  scene.animator =
      std::make_shared<SceneAnimator>(SceneAnimator{{{"speed"}, {"wave", 0, true}}, {base, arm}});
  return scene;
}

struct Puppet {
  explicit Puppet(const Scene& scene = character(false)) : figure{scene, {1e-4, 1}} {}

  float advance(float seconds) {
    return state
        .advance(seconds, scratch, [&](const Event& event) { events.emplace_back(event.name); })
        .translation.z;
  }
  float x(JointId joint = 0) {
    Pose pose{figure.skeleton};
    sample(state, pose, scratch);
    return pose.local(joint).translation.x;
  }

  Compiled figure;
  Scratch scratch{figure.skeleton};
  AnimatorState state{Animator::of(figure.asset).value()};
  std::vector<std::string> events;
};

TEST_CASE("a parameter starts a cross-fade into a blend space, whose root motion is blended") {
  Puppet puppet;
  CHECK(puppet.state.animator().find_parameter("wave") == kWave);
  CHECK(puppet.advance(0.25F) == 0);
  puppet.state.set(kSpeed, 3);
  puppet.advance(0.5F);
  CHECK(puppet.state.current_state(0) == puppet.state.animator().find_state(0, "move"));
  CHECK(puppet.x() == doctest::Approx(7 / 6.0));
  puppet.advance(0.5F);
  CHECK(puppet.x() == doctest::Approx(7 / 3.0));
  CHECK(puppet.advance(2) == doctest::Approx(6));
  CHECK(puppet.events == std::vector<std::string>(3, "run"));
}

TEST_CASE("a trigger plays a masked layer once, and it leaves by itself") {
  Puppet puppet;
  puppet.state.set(kWave, 1);
  CHECK(puppet.advance(0.25F) == 0);
  CHECK(puppet.state.get(kWave) == 0);
  CHECK(puppet.x(1) == doctest::Approx(5));
  puppet.advance(0.8F);
  CHECK(puppet.x(0) == 0);
  CHECK(puppet.x(1) == doctest::Approx(10));
  puppet.advance(0.1F);
  CHECK(puppet.x(1) == 0);
  CHECK(puppet.events == std::vector<std::string>{"idle", "wave"});
}

TEST_CASE("transitions of both kinds can be interrupted at any rate without a jump") {
  for (const bool inertial : {false, true}) {
    for (const int period : {1, 3, 17, 40}) {
      CAPTURE(inertial);
      CAPTURE(period);
      Puppet puppet{character(inertial)};
      float previous = 0;
      float largest_step = 0;
      for (int frame = 0; frame < 400; ++frame) {
        puppet.state.set(kSpeed, frame < 300 && frame / period % 2 == 1 ? 0 : 1);
        puppet.advance(1.0F / 60);
        largest_step = std::max(largest_step, std::abs(puppet.x() - previous));
        previous = puppet.x();
      }
      CHECK(largest_step < 0.05);
      CHECK(previous == doctest::Approx(1));
    }
  }
}

TEST_CASE("a footstep is heard once, whenever the heaviest clip changes") {
  Scene scene = character(false);
  scene.clips[1].events = {{0.40, "step"}};
  scene.clips[2].events = {{0.45, "step"}};
  for (const bool speeding_up : {false, true}) {
    Puppet puppet{scene};
    puppet.state.set(kSpeed, speeding_up ? 1 : 4);
    puppet.advance(0.42F);
    puppet.state.set(kSpeed, speeding_up ? 4 : 1);
    for (int frame = 0; frame < 15; ++frame) puppet.advance(0.1F);
    CHECK(puppet.events.size() == 2);
  }
}

TEST_CASE("a state that leaves at its end reports the event that is there") {
  Scene scene = character(false);
  scene.clips[0].events.clear();
  scene.clips[3].events = {{1, "done"}};
  Puppet puppet{scene};
  puppet.state.set(kWave, 1);
  for (int frame = 0; frame < 8; ++frame) puppet.advance(0.25F);
  CHECK(puppet.state.current_state(1) == 0);
  CHECK(puppet.events == std::vector<std::string>{"done"});
}

TEST_CASE("a sudden stop fades from the run that was shown") {
  for (const bool inertial : {false, true}) {
    Puppet puppet{character(inertial)};
    puppet.state.set(kSpeed, 4);
    puppet.advance(2);
    puppet.state.set(kSpeed, 0);
    puppet.advance(0.001F);
    CHECK(puppet.x() == doctest::Approx(3).epsilon(0.001));
  }
}

TEST_CASE("a copied or saved state carries on exactly as the original did") {
  Puppet puppet{character(true)};
  puppet.state.set(kSpeed, 2);
  puppet.advance(0.3F);
  const AnimatorState copy = puppet.state;
  std::vector<std::byte> saved{copy.bytes().begin(), copy.bytes().end()};
  const auto carry_on = [&] { return std::pair{puppet.advance(0.3F), puppet.x()}; };
  const auto expected = carry_on();
  puppet.state = copy;
  CHECK(carry_on() == expected);
  puppet.state.play(0, 0);
  CHECK(puppet.state.restore(saved));
  CHECK(carry_on() == expected);

  CHECK_FALSE(puppet.state.restore(Puppet{}.state.bytes()));
  for (std::size_t at = 0; at + 4 <= saved.size(); at += 4) {
    std::vector<std::byte> damaged = saved;
    std::fill_n(&damaged[at], 4, std::byte{0xFF});
    if (puppet.state.restore(damaged)) CHECK(std::isfinite(carry_on().second));
  }
}

}  // namespace
}  // namespace tendon::test
