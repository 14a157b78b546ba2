#include <map>

#include "runtime/puppet.hpp"

namespace tendon::test {
namespace {

using Bytes = std::vector<std::byte>;
using Losses = std::map<std::string, EventKind>;

Bytes saved_from(const AnimatorState& state) {
  return {state.bytes().begin(), state.bytes().end()};
}

template <class Edit>
Scene patched(const Edit& edit, Scene scene = character(true)) {
  SceneAnimator animator = *scene.animator;
  edit(animator);
  scene.animator = std::make_shared<SceneAnimator>(animator);
  return scene;
}

Losses losses_in(Puppet& puppet, const Bytes& saved) {
  Losses losses;
  REQUIRE(puppet.state.restore(
      saved, [&](const Event& event) { losses.emplace(event.name, event.kind); }));
  return losses;
}

void run_and_wave(Puppet& puppet) {
  puppet.state.set(kSpeed, 3);
  puppet.state.set(kWave, 1);
  puppet.advance(0.3F);
}

TEST_CASE("a save finds its layers, states and parameters by name, wherever a patch puts them") {
  Puppet old{character(true)};
  run_and_wave(old);
  Scene scene = patched([](SceneAnimator& animator) {
    animator.parameters.insert(animator.parameters.begin(), {"new", 7});
    animator.layers[0].states.insert(animator.layers[0].states.begin(), {"spawn", {{"wave"}}});
    animator.layers[0].transitions[1].duration = 0.25;
    animator.layers.insert(animator.layers.begin() + 1, {"face", {{"none"}}});
  });
  std::ranges::reverse(scene.clips);
  Puppet now{scene};
  CHECK(losses_in(now, saved_from(old.state)).empty());
  CHECK((now.state.get(0) == 7 && now.state.get(1) == 3));
  for (int frame = 0; frame < 10; ++frame) {
    CHECK((now.x(0) == old.x(0) && now.x(1) == old.x(1)));
    CHECK(now.advance(0.1F) == old.advance(0.1F));
  }
}

TEST_CASE("what a patch has removed is told by name, and the rest goes on") {
  Puppet old{character(false)};
  run_and_wave(old);
  const Bytes saved = saved_from(old.state);
  SUBCASE("the current state") {
    Puppet now{patched([](SceneAnimator& animator) { animator.layers[1] = {"arm", {{"off"}}}; })};
    CHECK(losses_in(now, saved) == Losses{{"wave", EventKind::kStateLost}});
    CHECK((now.state.current_state(1) == 0 && now.x(1) == old.x(0)));
  }
  SUBCASE("a state that was fading out") {
    Puppet now{patched([](SceneAnimator& animator) {
      animator.layers[0] = {"base", {animator.layers[0].states[1]}};
    })};
    CHECK(losses_in(now, saved) == Losses{{"idle", EventKind::kStateLost}});
    CHECK((now.state.state_weight(0, 0) == 1 && now.state.phase(0) == old.state.phase(0)));
  }
  SUBCASE("a layer and a parameter") {
    Puppet now{patched([](SceneAnimator& animator) {
      animator.layers.pop_back();
      animator.parameters.pop_back();
    })};
    CHECK(losses_in(now, saved) ==
          Losses{{"arm", EventKind::kLayerLost}, {"wave", EventKind::kParameterLost}});
    CHECK(now.x(1) == old.x(0));
  }
}

TEST_CASE("a save outlives a new joint, but not its inertial transition") {
  Puppet old{character(true)};
  run_and_wave(old);
  Scene scene = character(true);
  scene.joints[1].name = "renamed";
  Puppet now{scene};
  CHECK(losses_in(now, saved_from(old.state)).empty());
  CHECK(now.x() == doctest::Approx(7 / 3.0));
}

TEST_CASE("a parameter that a patch damps stays where it was saved") {
  Puppet old;
  run_and_wave(old);
  Puppet now{patched([](SceneAnimator& animator) { animator.parameters[0].half_life = 0.1; })};
  REQUIRE(now.state.restore(saved_from(old.state)));
  now.advance(1);
  CHECK(now.state.get(kSpeed) == 3);
}

TEST_CASE("the save of an unrelated animator is refused, and changes nothing") {
  Puppet puppet;
  run_and_wave(puppet);
  const Bytes before = saved_from(puppet.state);
  const Puppet door{patched([](SceneAnimator& animator) {
    animator = {{{"open"}}, {{"base", {{"idle", {{"idle"}}}, {"opening", {{"wave"}}}, {"shut"}}}}};
  })};
  CHECK_FALSE(puppet.state.restore(door.state.bytes()));
  CHECK_FALSE(puppet.state.restore(std::span{before}.first(before.size() - 64)));
  CHECK(saved_from(puppet.state) == before);
}

TEST_CASE("a damaged save of another description is refused, or is safe to play") {
  Puppet old{character(true)};
  old.state.play_slot(1, {old.figure.asset.clip(3)});
  run_and_wave(old);
  const Bytes saved = saved_from(old.state);
  Puppet now{patched([](SceneAnimator& animator) { animator.parameters.push_back({"new"}); })};
  std::size_t refused = 0;
  for (std::size_t at = 0; at < saved.size(); ++at) {
    for (const std::byte change : {std::byte{1}, std::byte{0x7F}}) {
      Bytes damaged = saved;
      damaged[at] ^= change;
      refused += now.state.restore(damaged, [](const Event&) {}) ? 0 : 1;
      now.advance(0.1F);
      REQUIRE(std::isfinite(now.x(1)));
    }
  }
  CHECK(refused > 100);
}

TEST_CASE("a restored slot plays its own clip or none") {
  const auto pack = [](double x) {
    Scene scene = character(false);
    scene.clips[3] = holding("wave", x, 0, Wrap::kClamp);
    return scene;
  };
  const Puppet sword{pack(20)};
  const Puppet spear{pack(30)};
  Puppet puppet;
  puppet.state.play_slot(0, {sword.figure.asset.clip(3), 0, 0});
  puppet.advance(0.1F);
  const Bytes saved = saved_from(puppet.state);

  SUBCASE("the same clip, loaded again") {
    const Puppet again{pack(20)};
    puppet.state.play_slot(0, {again.figure.asset.clip(3), 0, 0});
    CHECK(losses_in(puppet, saved).empty());
    CHECK(puppet.x() == doctest::Approx(20));
  }
  SUBCASE("neither another pack's nor the asset's own") {
    Puppet loaded;
    loaded.state.play_slot(0, {spear.figure.asset.clip(3), 0, 0});
    CHECK(losses_in(loaded, saved) == Losses{{"wave", EventKind::kSlotLost}});
    CHECK(loaded.x() == 0);
    loaded.advance(0.1F);
    loaded.advance(0.1F);
    REQUIRE(loaded.events == std::vector<std::string>{"wave"});
    CHECK(loaded.heard[0].kind == EventKind::kSlotInterrupted);
  }
  SUBCASE("one of the asset's, which a patch has changed") {
    puppet.state.play_slot(0, {puppet.figure.asset.clip(3), 0, 0});
    puppet.advance(0.1F);
    Puppet loaded{pack(30)};
    CHECK(losses_in(loaded, saved_from(puppet.state)).empty());
    CHECK(loaded.x() == doctest::Approx(30));
  }
}

TEST_CASE("a whole character keeps its place and its state when a patch changes its rig") {
  const Puppet old{character(false)};
  Scene scene = character(false);
  scene.joints[1].name = "renamed";
  const Puppet now{scene};
  AnimatedCharacter before{old.figure.asset};
  FrameScratch scratch{old.figure.asset};
  before.animator().set(kSpeed, 4);
  before.animate({2}, scratch);
  Bytes saved(before.saved_size());
  before.save(saved);
  AnimatedCharacter after{now.figure.asset};
  REQUIRE(after.restore(saved));
  CHECK((after.placement().translation.z > 5 && after.animator().current_state(0) == 1));
}

}  // namespace
}  // namespace tendon::test
