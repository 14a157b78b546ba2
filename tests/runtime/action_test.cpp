// What an action game asks of the Animator: sections, timing, and events that can be trusted.

#include <algorithm>

#include "runtime/puppet.hpp"

namespace tendon::test {
namespace {

using Names = std::vector<std::string>;
using Approx = doctest::Approx;

void run(Puppet& puppet, float seconds, int steps) {
  for (int step = 0; step < steps; ++step) puppet.advance(seconds / static_cast<float>(steps));
}

template <class Edit>
Scene edited(const Edit& edit) {
  Scene scene = character(false);
  for (SceneClip& clip : scene.clips) clip.events.clear();
  SceneAnimator animator = *scene.animator;
  edit(animator, scene);
  scene.animator = std::make_shared<SceneAnimator>(animator);
  return scene;
}

/// Its "wave" lasts a second, in which it goes 99 ahead.
struct Fighter : Puppet {
  Fighter()
      : Puppet{edited([](SceneAnimator&, Scene& scene) {
          scene.clips[3].events = {{0.25, "charge", 0.25}, {0.375, "hum"}, {0.75, "blow"}};
        })} {}
  Clip wave = figure.asset.clip(3);
};

TEST_CASE("a slot starts part-way, in either direction, and changes its speed") {
  Fighter fighter;
  fighter.state.play_slot(0, {.clip = fighter.wave, .fade_in = 0, .fade_out = 0, .start = 0.6F});
  CHECK(fighter.advance(0.1F) == Approx(9.9));
  fighter.state.set_slot_speed(0, 0);
  CHECK(fighter.advance(5) == 0);
  fighter.state.set_slot_speed(0, 2);
  fighter.advance(0.16F);
  CHECK(fighter.events == Names{"blow", "wave"});
  fighter.state.play_slot(0, {.clip = fighter.wave, .speed = -1, .start = 0.6F});
  CHECK(fighter.state.slot(0).elapsed == Approx(0.4));
}

TEST_CASE("a change of speed does not make a slot's weight leap") {
  Fighter fighter;
  fighter.state.play_slot(0, {.clip = fighter.wave, .fade_in = 0, .fade_out = 0.4F});
  for (const float seconds : {0.5F, 0.1F}) {
    fighter.advance(seconds);
    const float before = fighter.x();
    fighter.state.set_slot_speed(0, seconds > 0.2F ? 3 : 0.5F);
    CHECK(fighter.x() == Approx(before));
  }
}

TEST_CASE("a slot that holds tells once of its end, and stays until it is stopped") {
  Fighter fighter;
  fighter.state.play_slot(0, {.clip = fighter.wave, .holds = true});
  run(fighter, 3, 30);
  CHECK(fighter.x() == Approx(10));
  CHECK(fighter.advance(1) == 0);
  fighter.state.stop_slot(0);
  run(fighter, 1, 10);
  CHECK(fighter.x() == 0);
  REQUIRE(fighter.events == Names{"charge", "hum", "blow", "wave"});
  CHECK(fighter.heard.back().kind == EventKind::kSlotFinished);
}

TEST_CASE("a section loops until it is let go, with its events and its root motion") {
  for (const int steps : {1, 7, 100}) {
    CAPTURE(steps);
    Fighter fighter;
    fighter.state.play_slot(0, {.clip = fighter.wave, .fade_in = 0, .fade_out = 0});
    CHECK_FALSE(fighter.state.loop_slot(0, "blow"));
    REQUIRE(fighter.state.loop_slot(0, "charge"));
    float way = 0;
    for (int step = 0; step < steps; ++step)
      way += fighter.advance(1.05F / static_cast<float>(steps));
    CHECK(way == Approx(1.05 * 99));
    CHECK(fighter.state.slot(0).elapsed == Approx(0.3));
    CHECK((std::ranges::count(fighter.events, "hum") == 3 && fighter.events.size() == 7));
    fighter.events.clear();
    REQUIRE(fighter.state.loop_slot(0, ""));
    fighter.advance(0.3F);
    CHECK_FALSE(fighter.state.loop_slot(0, "charge"));
    fighter.advance(1);
    CHECK(fighter.events == Names{"hum", "blow", "wave"});
  }
}

TEST_CASE("a jump to a section skips what lies between, and is no end") {
  for (const float fade : {0.0F, 0.1F}) {
    Fighter fighter;
    CHECK_FALSE(fighter.state.jump_slot(0, "blow"));
    fighter.state.play_slot(0, {.clip = fighter.wave, .fade_in = 0, .fade_out = 0});
    fighter.advance(0.2F);
    CHECK_FALSE(fighter.state.jump_slot(0, "no such"));
    REQUIRE(fighter.state.jump_slot(0, "blow", fade));
    CHECK(fighter.advance(0.05F) == Approx(4.95));
    CHECK(fighter.x() == Approx(10));
    run(fighter, 1, 10);
    CHECK(fighter.events == Names{"blow", "wave"});
  }
}

TEST_CASE("every slot tells of its end, however many start in one frame") {
  Fighter fighter;
  for (std::size_t slot = 0; slot < 100; ++slot)
    fighter.state.play_slot(slot % 3 % 2,
                            {.clip = fighter.figure.asset.clip(slot % 4), .wrap = Wrap::kClamp});
  run(fighter, 2, 20);
  for (const char* name : {"idle", "walk", "run", "wave"})
    CHECK(std::ranges::count(fighter.events, name) == 25);
}

TEST_CASE("a transition enters at its offset, which counts toward the state's end") {
  Puppet puppet{edited([](SceneAnimator& animator, Scene&) {
    animator.layers[1].transitions[0].offset_cycles = 0.75;
  })};
  puppet.state.set(kWave, 1);
  puppet.advance(0.2F);
  CHECK(puppet.state.phase(1) == Approx(0.95));
  puppet.advance(0.06F);
  CHECK(puppet.state.current_state(1) == 0);
}

TEST_CASE("a transition that may not be interrupted makes the next wait for its very end") {
  for (const int steps : {1, 4, 90}) {
    Puppet puppet{edited([](SceneAnimator& animator, Scene&) {
      animator.layers[0].transitions[0].interruptible = false;
    })};
    puppet.state.set(kSpeed, 1);
    puppet.advance(0.25F);
    puppet.state.set(kSpeed, 0);
    CHECK(check_transition(puppet.state, 0, 1).obstacle == Obstacle::kUninterruptible);
    run(puppet, 1, steps);
    CHECK(puppet.state.current_state(0) == 0);
    CHECK(puppet.state.transition_progress(0) == Approx(0.25).epsilon(1e-4));
  }
}

TEST_CASE("a buffered trigger waits for its stated time, and is used up by one transition") {
  const Scene scene = edited([](SceneAnimator& animator, Scene&) {
    animator.parameters[kWave].buffer_seconds = 0.3;
    animator.layers[0].transitions = {{"idle", "move", {{"wave"}}, 0.5, 0},
                                      {"move", "idle", {{"wave"}}, 0, 0}};
    animator.layers.pop_back();
  });
  for (const int steps : {1, 3, 60}) {
    for (const float pressed_at : {0.19F, 0.21F}) {
      Puppet puppet{scene};
      puppet.advance(pressed_at);
      puppet.state.set(kWave, 1);
      run(puppet, 1, steps);
      CHECK(puppet.state.current_state(0) == (pressed_at > 0.2F ? 1 : 0));
      CHECK(puppet.state.get(kWave) == 0);
    }
  }
}

TEST_CASE("a damped parameter halves its distance in each half-life, and then arrives") {
  for (const int steps : {1, 50}) {
    Puppet puppet{edited(
        [](SceneAnimator& animator, Scene&) { animator.parameters[kSpeed].half_life = 0.1; })};
    puppet.state.set(kSpeed, 4);
    CHECK(puppet.state.get(kSpeed) == 0);
    run(puppet, 0.2F, steps);
    CHECK(puppet.state.get(kSpeed) == Approx(3));
    puppet.state.set(kSpeed, 0);
    run(puppet, 2, steps);
    CHECK((puppet.state.get(kSpeed) == 0 && puppet.state.current_state(0) == 0));
  }
}

TEST_CASE("an event's weight is what the layers above leave of it") {
  const auto weight_under = [](const std::string& own_mask, const std::string& mask,
                               double weight) {
    Scene scene = with_layers({{"base", {{"idle", {{"idle"}}}}, {}, own_mask},
                               {"above", {{"on", {{"run"}}}}, {}, mask, weight}});
    scene.clips[2].events.clear();
    Puppet puppet{scene};
    puppet.advance(0.9F);
    return puppet.heard.empty() ? -1 : puppet.heard[0].weight;
  };
  CHECK(weight_under("", "", 1) == -1);
  CHECK(weight_under("", "", 0.75) == Approx(0.25));
  CHECK(weight_under("", "arm", 1) == 1);
  CHECK(weight_under("arm", "arm", 0.75) == Approx(0.25));
  CHECK(weight_under("arm", "arm", 1) == -1);
}

TEST_CASE("a slot that a layer above covers deals no blow, but tells of its end") {
  Scene scene = with_layers({{"base", {{"none"}}}, {"above", {{"on", {{"run"}}}}}});
  scene.clips[2].events.clear();
  Puppet puppet{scene};
  puppet.state.play_slot(0, {puppet.figure.asset.clip(3)});
  run(puppet, 2, 20);
  REQUIRE(puppet.heard.size() == 1);
  CHECK(puppet.heard[0].kind == EventKind::kSlotFinished);
}

TEST_CASE("what a handler plays or sets holds against a transition later in the step") {
  for (const bool plays : {true, false}) {
    Puppet puppet{with_layers({{"base",
                                {{"a", {{"wave"}}}, {"b", {{"idle"}}}, {"c", {{"run"}}}},
                                {{"a", "b", {{"other", Comparison::kEqual}}, 0.51}}}})};
    puppet.state.advance(0.6F, puppet.scratch, [&](const Event&) {
      plays ? puppet.state.play(0, 2, 0.1F) : puppet.state.set(2, 1);
    });
    CHECK(puppet.state.current_state(0) == (plays ? 2 : 0));
  }
}

TEST_CASE("states are reported only if that is asked for, each left before the next is entered") {
  Puppet puppet{edited([](SceneAnimator&, Scene&) {})};
  puppet.state.set(kSpeed, 1);
  puppet.advance(0.1F);
  CHECK(puppet.events.empty());
  puppet.state.report_states(true);
  puppet.state.play(0, 0);
  puppet.state.set(kSpeed, 0);
  puppet.state.set(kWave, 1);
  puppet.advance(2);
  REQUIRE(puppet.events == Names{"move", "idle", "off", "wave", "wave", "off"});
  for (std::size_t at = 0; at < puppet.heard.size(); ++at) {
    CHECK(puppet.heard[at].kind ==
          (at % 2 == 0 ? EventKind::kStateLeft : EventKind::kStateEntered));
    CHECK(puppet.heard[at].value == std::floor(static_cast<float>(at) / 2) - 1);
  }
}

TEST_CASE("a clip that no state plays cannot be overridden") {
  const Puppet puppet{with_layers({{"base", {{"idle", {{"idle"}}}}}})};
  ClipOverrides overrides{puppet.state.animator()};
  CHECK(overrides.set("idle", puppet.figure.asset.clip(1)));
  CHECK_FALSE(overrides.set("run", puppet.figure.asset.clip(1)));
}

TEST_CASE("a panel can read the graph, and why a transition is not taken") {
  Puppet puppet;
  const Animator& animator = puppet.state.animator();
  const ParameterInfo speed = parameter_info(animator, kSpeed);
  CHECK((speed.kind == ParameterKind::kNumber && speed.low == 0 && speed.high == 4));
  CHECK(parameter_info(animator, kWave).kind == ParameterKind::kTrigger);
  CHECK((layer_info(animator, 1).mask == 0 && layer_info(animator, 1).transition_count == 2));
  CHECK((state_info(animator, 0, 1).x == kSpeed && !state_info(animator, 0, 1).y));
  CHECK(blend_point(animator, 0, 1, 1).position.x == 4);
  CHECK((!transition_info(animator, 1, 0).from && transition_info(animator, 1, 1).after == 1));
  CHECK(condition_info(animator, 0, 1, 0).comparison == Comparison::kLessOrEqual);

  CHECK(check_transition(puppet.state, 0, 0).obstacle == Obstacle::kCondition);
  CHECK(check_transition(puppet.state, 0, 1).obstacle == Obstacle::kOtherState);
  puppet.state.set(kSpeed, 2);
  puppet.state.set(kWave, 1);
  CHECK(check_transition(puppet.state, 0, 0).obstacle == Obstacle::kNone);
  puppet.advance(0.5F);
  CHECK(check_transition(puppet.state, 1, 1).obstacle == Obstacle::kTooEarly);
  CHECK(layer_status(puppet.state, 0).transition == 0);
  std::array<PlayingClip, 2> clips;
  REQUIRE(playing_clips(puppet.state, 0, clips) == 3);
  CHECK((clips[0].weight == Approx(0.5) && clips[1].weight == Approx(1 / 3.0) &&
         clips[1].state == 1));
}

}  // namespace
}  // namespace tendon::test
