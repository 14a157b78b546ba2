#include <algorithm>

#include "runtime/puppet.hpp"

namespace tendon::test {
namespace {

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
  puppet.advance(0.7F);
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

TEST_CASE("a state's weight and a transition's progress can be asked for") {
  for (const bool inertial : {false, true}) {
    Puppet puppet{character(inertial)};
    CHECK(puppet.state.transition_progress(0) == 1);
    puppet.state.set(kSpeed, 1);
    puppet.advance(0.25F);
    CHECK(puppet.state.transition_progress(0) == doctest::Approx(0.25));
    CHECK(puppet.state.state_weight(0, 1) == doctest::Approx(inertial ? 1 : 5 / 32.0));
    CHECK(puppet.state.state_weight(0, 0) + puppet.state.state_weight(0, 1) == doctest::Approx(1));
    CHECK(puppet.state.transition_progress(1) == 1);
  }
}

TEST_CASE("clips that follow each other go as far, and tell as much, whatever the step") {
  for (const double fade : {0.0, 0.2}) {
    for (const Wrap wrap : {Wrap::kClamp, Wrap::kLoop}) {
      Scene scene = character(false);
      scene.clips = {holding("a", 0, 1, wrap), holding("b", 1, 1, wrap)};
      for (SceneClip& clip : scene.clips) clip.events = {{0, "start"}, {1, "end"}};
      scene = with_layers({{"base",
                            {{"a", {{"a"}}}, {"b", {{"b"}}}},
                            {{"a", "b", {}, 1, fade}, {"b", "a", {}, 1, fade}}}},
                          scene);
      // A clamped clip stands still as it fades out, which costs half of each fade.
      const double expected = 30.6 - (wrap == Wrap::kClamp ? 30 * fade / 2 : 0);
      for (const int steps : {1, 17, 102, 306, 1836}) {
        CAPTURE(steps);
        CAPTURE(fade);
        Puppet puppet{scene};
        double distance = 0;
        for (int step = 0; step < steps; ++step)
          distance += puppet.advance(30.6F / static_cast<float>(steps));
        CHECK(distance == doctest::Approx(expected).epsilon(1e-5));
        CHECK(puppet.state.phase(0) == doctest::Approx(0.6).epsilon(1e-4));
        CHECK(std::ranges::count(puppet.events, "start") == 31);
        CHECK(std::ranges::count(puppet.events, "end") == 30);
      }
    }
  }
}

TEST_CASE("an inertial transition fades the root's speed as it fades the joints") {
  Puppet puppet{character(true)};
  puppet.state.set(kSpeed, 4);
  puppet.advance(2);
  puppet.state.set(kSpeed, 0);
  Puppet in_one_step{character(true)};
  REQUIRE(in_one_step.state.restore(puppet.state.bytes()));
  float distance = 0;
  for (int frame = 0; frame < 100; ++frame) {
    const float x_before = puppet.x();
    const float moved = puppet.advance(0.01F);
    CHECK(std::abs(moved / 0.01F / 4 - (x_before + puppet.x()) / 2 / 3) < 1e-3);
    distance += moved;
  }
  CHECK(distance == doctest::Approx(1.6));
  CHECK(in_one_step.advance(5) == doctest::Approx(1.6));
}

TEST_CASE("a slow walk has its footsteps, which say where they are from and how loud they are") {
  Scene scene = character(false);
  scene.clips[0].events = {{0.2, "blink"}};
  scene.clips[1].events = {{0.5, "step", 0.25, 7}};
  Puppet puppet{with_layers({{"base", {{"move", {{"idle"}, {"walk", {1, 0}}}, "speed"}}}}, scene)};
  puppet.state.set(kSpeed, 0.2F);
  const auto ongoing = [&] {
    std::string names;
    puppet.state.for_each_ongoing_event([&](const Event& event) { names += event.name; });
    return names;
  };
  puppet.advance(0.6F);
  REQUIRE(puppet.events == std::vector<std::string>{"blink", "step"});
  const Event& step = puppet.heard[1];
  CHECK(
      (step.clip.name() == "walk" && step.duration == 0.25F && step.value == 7 && step.layer == 0));
  CHECK(step.weight == doctest::Approx(0.2));
  CHECK(ongoing() == "step");
  puppet.advance(0.2F);
  CHECK(ongoing().empty());
}

TEST_CASE("a transition that keeps the phase picks the same foot, and keeps in step as it fades") {
  Scene scene = character(false);
  // The joints' x tells how far each clip is through its cycle.
  for (const std::size_t index : {1, 2}) {
    scene.clips[index].motion =
        importers::sampled_motion(index == 1 ? 1 : 2, 2, {{}, {}, {kX}, {}});
    scene.clips[index].events.clear();
    scene.clips[index].root_motion.clear();
  }
  scene.clips[1].markers = {{0.1, "left"}, {0.7, "right"}};
  scene.clips[2].markers = {{0.05, "right"}, {0.3, "left"}};
  const SceneAnimator::Transition speed_up{"walk", "run", {{"speed"}}, 0, 100, false, true};
  Puppet puppet{
      with_layers({{"base", {{"walk", {{"walk"}}}, {"run", {{"run"}}}}, {speed_up}}}, scene)};
  puppet.advance(0.25F);
  puppet.state.set(kSpeed, 1);
  puppet.advance(0);
  CHECK(puppet.state.phase(0) == doctest::Approx(0.6 + 0.25 * 0.5));
  // The fade has hardly begun, so the run keeps the walk's pace, and reaches its right foot with
  // it.
  for (int frame = 0; frame < 45; ++frame) puppet.advance(0.01F);
  CHECK(puppet.x() == doctest::Approx(0.7).epsilon(1e-3));
  CHECK(puppet.state.phase(0) == doctest::Approx(1.1).epsilon(1e-3));
}

TEST_CASE("blends nest, and a tree that is fading out keeps its weights") {
  SceneAnimator::State tree{"tree", {{"idle"}, {"walk", {0, 0}, 0}, {"run", {1, 0}, 0}}, "speed"};
  tree.blends = {{-1, {1, 0}, "other"}};
  Puppet puppet{with_layers({{"base", {tree, {"idle", {{"idle"}}}}}})};
  puppet.state.set(kSpeed, 0.5F);
  puppet.state.set(2, 0.25F);
  CHECK(puppet.advance(1) == doctest::Approx(0.5 * (0.75 + 0.25 * 4)));
  CHECK(puppet.x() == doctest::Approx(0.5 * (0.75 + 0.25 * 3)));
  puppet.state.play(0, 1, 1);
  puppet.state.set(2, 1);
  puppet.advance(0.5F);
  CHECK(puppet.x() == doctest::Approx(0.25 * (0.75 + 0.25 * 3)));
}

TEST_CASE("a layer above the first gives root motion when it is asked to") {
  SceneAnimator::Layer upper{
      .name = "upper", .states = {{"run", {{"run"}}}, {"off"}}, .weight = 0.25};
  const SceneAnimator::Layer base{"base", {{"walk", {{"walk"}}}}};
  CHECK(Puppet{with_layers({base, upper})}.advance(1) == doctest::Approx(1));
  upper.root_motion = true;
  Puppet puppet{with_layers({base, upper})};
  CHECK(puppet.advance(1) == doctest::Approx(1.75));
  puppet.state.play(1, 1);
  CHECK(puppet.advance(1) == doctest::Approx(1));
}

TEST_CASE("a fade mask gives each joint a time of its own, and survives being interrupted") {
  for (const bool inertial : {false, true}) {
    Scene scene = character(false);
    scene.masks.push_back({"quick_feet", {1, 0.5F}});
    Puppet puppet{
        with_layers({{"base",
                      {{"idle", {{"idle"}}}, {"walk", {{"walk"}}}},
                      {{"idle", "walk", {{"speed"}}, 0, 1, inertial, false, "quick_feet"}}}},
                    scene)};
    puppet.state.set(kSpeed, 1);
    puppet.advance(0.25F);
    const float quick_joint_half_way = puppet.x(1);
    puppet.advance(0.25F);
    CHECK(puppet.x(0) == doctest::Approx(quick_joint_half_way));
    CHECK(puppet.x(0) < 0.7);
    CHECK(puppet.x(1) == doctest::Approx(1));
    puppet.state.set(kSpeed, 0);
    puppet.state.play(0, 0, 1);
    puppet.advance(0.001F);
    CHECK(puppet.x(0) == doctest::Approx(quick_joint_half_way).epsilon(0.01));
    CHECK(puppet.x(1) == doctest::Approx(1).epsilon(0.01));
  }
}

TEST_CASE("a time step or a parameter that makes no sense is reported and ignored") {
  static int reports = 0;
  const MisuseHandler usual = set_misuse_handler([](const char*) { ++reports; });
  Puppet puppet;
  puppet.state.set(kSpeed, 2);
  puppet.advance(0.3F);
  const AnimatorState before = puppet.state;
  const float nan = std::numeric_limits<float>::quiet_NaN();
  puppet.state.set(kSpeed, nan);
  CHECK(puppet.advance(-1e-9F) == 0);
  CHECK(puppet.advance(nan) == 0);
  CHECK(std::ranges::equal(puppet.state.bytes(), before.bytes()));
  Playback playback{.clip = puppet.figure.asset.clip(0), .elapsed = 0.5};
  CHECK(playback.advance(nan).to == 0.5);
  CHECK(advance_phase(std::array{WeightedClip{playback.clip}}, 0.5, nan) == 0.5);
  set_misuse_handler(usual);
  CHECK(reports == 5);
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

  for (std::size_t at = 0; at + 4 <= saved.size(); at += 4) {
    std::vector<std::byte> damaged = saved;
    std::fill_n(&damaged[at], 4, std::byte{0xFF});
    if (puppet.state.restore(damaged)) CHECK(std::isfinite(carry_on().second));
  }
}

}  // namespace
}  // namespace tendon::test
