// Seeded random animators and inputs. Times are irregular, so that no two things coincide.

#include <algorithm>
#include <map>
#include <random>

#include "runtime/puppet.hpp"

namespace tendon::test {
namespace {

constexpr unsigned kSeeds = 300;
constexpr int kInputs = 30;

/// It gives the same numbers with every standard library.
struct Dice {
  std::mt19937 engine;
  std::size_t below(std::size_t count) { return engine() % count; }
  bool one_in(std::size_t count) { return below(count) == 0; }
  float between(float low, float high) {
    return low + (high - low) * static_cast<float>(below(1 << 20)) / (1 << 20);
  }
};

// An input acts on the first step after it, so only a trigger or a time leads out of a state. A
// condition that stayed true would lead on by one state in each frame.
SceneAnimator::Transition random_transition(Dice& dice, std::size_t states) {
  SceneAnimator::Transition transition{
      .from = dice.one_in(4) ? "" : std::to_string(dice.below(states)),
      .to = std::to_string(dice.below(states)),
      .duration = dice.one_in(4) ? 0 : dice.between(0.05F, 0.6F),
      .inertial = dice.one_in(4),
      .offset_cycles = dice.one_in(3) ? dice.between(0, 0.25F) : 0};
  if (dice.one_in(2)) {
    transition.after_cycles = dice.between(0.3F, 1.5F);
    transition.interruptible = dice.one_in(2);
  } else {
    transition.conditions = {{dice.one_in(2) ? "wave" : "buffered"}};
  }
  return transition;
}

Scene random_scene(Dice& dice) {
  Scene scene = character(false);
  for (SceneClip& clip : scene.clips)
    clip.events = {{dice.between(0.26F, 0.5F), clip.name, 0.2},
                   {dice.between(0.55F, 0.95F), "late"}};
  SceneAnimator animator{
      {{"speed"}, {"wave", 0, true}, {"buffered", 0, true, dice.between(0.1F, 0.5F)}}};
  for (std::size_t layers = 1 + dice.below(3); animator.layers.size() < layers;) {
    const bool is_base = animator.layers.empty();
    SceneAnimator::Layer& layer = animator.layers.emplace_back();
    layer.name = std::to_string(animator.layers.size());
    layer.mask = !is_base && dice.one_in(2) ? "arm" : "";
    const std::size_t states = 2 + dice.below(4);
    while (layer.states.size() < states) {
      SceneAnimator::State state{std::to_string(layer.states.size()),
                                 {{scene.clips[dice.below(4)].name}}};
      if (dice.one_in(4)) state = {state.name, {{"walk", {1, 0}}, {"run", {4, 0}}}, "speed"};
      if (!is_base && dice.one_in(2)) state = {state.name};
      state.speed = dice.between(0.5F, 2) * (dice.one_in(6) ? -1 : 1);
      layer.states.push_back(state);
    }
    for (std::size_t left = 2 + dice.below(6); left > 0; --left)
      layer.transitions.push_back(random_transition(dice, states));
  }
  scene.animator = std::make_shared<SceneAnimator>(animator);
  return scene;
}

/// Returns how many slots it starts.
int give_input(Dice dice, Puppet& puppet) {
  AnimatorState& state = puppet.state;
  const std::size_t layer = dice.below(state.animator().layer_count());
  const Clip clip = puppet.figure.asset.clip(dice.below(4));
  const float amount = dice.between(0.05F, 0.4F);
  switch (dice.below(10)) {
    case 0:
      state.play(layer, dice.below(2), amount);
      break;
    case 1:
      state.stop_slot(layer, amount);
      break;
    case 2:
      state.set_slot_speed(layer, 5 * amount);
      break;
    case 3:
      state.loop_slot(layer, dice.one_in(2) ? clip.name() : "");
      break;
    case 4:
      state.jump_slot(layer, "late", dice.one_in(2) ? amount : 0);
      break;
    case 5:
    case 6:
      state.play_slot(layer, {clip, amount, dice.between(0.01F, 0.3F), 1, Wrap::kClamp, amount / 2,
                              dice.one_in(4)});
      return 1;
    default:
      state.set(1 + dice.below(2), 1);
  }
  return 0;
}

using Heard = std::map<std::tuple<std::uint32_t, EventKind, std::string>, int>;

Heard heard_by(const Puppet& puppet) {
  Heard heard;
  for (const Event& event : puppet.heard) {
    if (event.kind != EventKind::kInClip || event.weight > 0.01F)
      ++heard[{event.layer, event.kind, std::string{event.name}}];
  }
  return heard;
}

TEST_CASE("any animator gives the same events and states at any frame rate") {
  for (unsigned seed = 0; seed < kSeeds; ++seed) {
    CAPTURE(seed);
    Dice dice{std::mt19937{seed}};
    const Scene scene = random_scene(dice);
    Puppet slow{scene};
    Puppet fast{scene};
    for (Puppet* puppet : {&slow, &fast}) {
      puppet->state.report_states(true);
      puppet->state.set(kSpeed, 2);
    }
    for (int input = 0; input < kInputs; ++input) {
      CAPTURE(input);
      const Dice choice{std::mt19937{dice.engine()}};
      give_input(choice, slow);
      give_input(choice, fast);
      const float seconds = dice.between(0.05F, 0.7F);
      slow.advance(seconds);
      for (int step = 0; step < 16; ++step) fast.advance(seconds / 16);
      REQUIRE(heard_by(slow) == heard_by(fast));
      for (std::size_t layer = 0; layer < slow.state.animator().layer_count(); ++layer)
        REQUIRE(std::abs(slow.state.phase(layer) - fast.state.phase(layer)) < 1e-3);
    }
  }
}

TEST_CASE("weights sum to one, every slot ends once, and a save and restore changes nothing") {
  for (unsigned seed = 0; seed < kSeeds; ++seed) {
    CAPTURE(seed);
    Dice dice{std::mt19937{seed}};
    const Scene scene = random_scene(dice);
    Puppet straight{scene};
    Puppet restored{scene};
    int slots = 0;
    for (int input = 0; input < kInputs; ++input) {
      CAPTURE(input);
      for (std::size_t left = 1 + dice.below(8); left > 0; --left) {
        const Dice choice{std::mt19937{dice.engine()}};
        slots += give_input(choice, straight);
        give_input(choice, restored);
      }
      AnimatorState fresh{restored.state.animator()};
      REQUIRE(fresh.restore(restored.state.bytes()));
      restored.state = fresh;
      const float seconds = dice.between(0, 0.3F);
      REQUIRE(straight.advance(seconds) == restored.advance(seconds));
      REQUIRE((straight.x(1) == restored.x(1) && straight.events == restored.events));

      std::array<PlayingClip, 32> clips{};
      playing_clips(straight.state, 0, clips);
      float total = 0;
      for (const PlayingClip& clip : clips) total += clip.weight;
      REQUIRE(total == doctest::Approx(1).epsilon(1e-4));
    }
    for (std::size_t layer = 0; layer < straight.state.animator().layer_count(); ++layer)
      straight.state.stop_slot(layer);
    straight.advance(1);
    CHECK(slots == std::ranges::count_if(straight.heard, [](const Event& event) {
            return event.kind != EventKind::kInClip;
          }));
  }
}

}  // namespace
}  // namespace tendon::test
