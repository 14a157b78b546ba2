// Clips from outside the state machine: slots and overrides.

#include "runtime/puppet.hpp"

namespace tendon::test {
namespace {

std::vector<EventKind> kinds_of(const std::vector<Event>& events, std::string_view name) {
  std::vector<EventKind> kinds;
  for (const Event& event : events) {
    if (event.name == name) kinds.push_back(event.kind);
  }
  return kinds;
}

TEST_CASE("a slot fades in over its layer, fades out by its end, and says that it has finished") {
  Puppet puppet;
  const Clip wave = puppet.figure.asset.clip(3);
  puppet.state.play_slot(0, {wave, 0.2F, 0.4F});
  puppet.advance(0.1F);
  CHECK(puppet.x() == doctest::Approx(5));
  puppet.advance(0.3F);
  CHECK(puppet.advance(0.2F) == doctest::Approx(0.2 * 99));
  CHECK(puppet.state.slot(0).elapsed == doctest::Approx(0.6));
  puppet.advance(0.2F);
  CHECK(puppet.x() == doctest::Approx(5));
  puppet.advance(0.3F);
  puppet.advance(0.3F);
  CHECK(puppet.x() == 0);
  CHECK_FALSE(puppet.state.slot(0).clip);
  CHECK(kinds_of(puppet.heard, "wave") ==
        std::vector{EventKind::kInClip, EventKind::kSlotFinished});
  CHECK(kinds_of(puppet.heard, "idle").empty());  // It was hidden at the time.
}

TEST_CASE("a slot takes its layer's mask, and gives no root motion where its layer gives none") {
  Puppet puppet;
  puppet.state.play_slot(1, {.clip = puppet.figure.asset.clip(2), .fade_in = 0});
  CHECK(puppet.advance(7.2F) == 0);
  CHECK((puppet.x(0) == 0 && puppet.x(1) == doctest::Approx(3)));
  puppet.state.stop_slot(1, 0.5F);
  puppet.advance(0.25F);
  CHECK(puppet.x(1) == doctest::Approx(1.5));
  CHECK(puppet.heard.back().kind == EventKind::kSlotInterrupted);
  CHECK(puppet.heard.back().layer == 1);
}

TEST_CASE("slots can interrupt each other at any rate without a jump, and each is told of once") {
  for (const int period : {1, 4, 25}) {
    Puppet puppet;
    float previous = 0;
    float largest_step = 0;
    int played = 0;
    for (int frame = 0; frame < 300; ++frame) {
      if (frame < 200 && frame % period == 0)
        puppet.state.play_slot(
            0, {.clip = puppet.figure.asset.clip(1 + played++ % 2), .wrap = Wrap::kClamp});
      puppet.advance(1.0F / 60);
      largest_step = std::max(largest_step, std::abs(puppet.x() - previous));
      previous = puppet.x();
    }
    CHECK(largest_step < 0.4);
    CHECK(std::ranges::count(puppet.heard, EventKind::kSlotInterrupted, &Event::kind) ==
          played - 1);
    CHECK(std::ranges::count(puppet.heard, EventKind::kSlotFinished, &Event::kind) == 1);
  }
}

TEST_CASE("a slot is rolled back by a copy, and found again by its name in a save") {
  Puppet puppet;
  Scene more = character(false);
  more.clips = {holding("streamed", 6, 0)};
  const Compiled other{more = with_layers({{"base", {{"none"}}}}, more), {1e-4, 1}};
  puppet.state.play_slot(0, {puppet.figure.asset.clip(3), 0});
  puppet.state.play_slot(1, {other.asset.clip(0), 0});
  puppet.advance(0.1F);
  const AnimatorState copy = puppet.state;
  puppet.state = AnimatorState{copy.animator()};
  REQUIRE(puppet.state.restore(copy.bytes()));
  puppet.advance(0.1F);
  CHECK(puppet.x(1) == doctest::Approx(10));
  CHECK(puppet.heard.back().kind == EventKind::kSlotInterrupted);
  puppet.state = copy;
  CHECK((puppet.x(0) == doctest::Approx(10) && puppet.x(1) == doctest::Approx(6)));
  REQUIRE(puppet.state.restore(copy.bytes()));
  CHECK(puppet.x(1) == doctest::Approx(6));
}

TEST_CASE("one state machine plays another character's clips, which come and go") {
  const Compiled hero{character(false), {1e-4, 1}};
  Scene scene = chain(2, glm::dvec3{0});
  scene.joints.push_back({"cape", 1, {kY}});
  scene.clips = {{.name = "limp",
                  .motion = importers::sampled_motion(1, 3, std::vector<Trs>(6, {kX * 7.0})),
                  .root_motion = {{}, {1, kZ * 0.5}},
                  .wrap = Wrap::kLoop}};
  const Compiled ogre{scene, {1e-4, 1}};
  ClipOverrides overrides{Animator::of(hero.asset).value(), ogre.skeleton};
  AnimatorState state{overrides.animator()};
  Scratch scratch{state.animator().skeleton()};
  Pose pose{ogre.skeleton};
  const auto x = [&](std::size_t joint) {
    sample(state, pose, scratch);
    return pose.local(ogre.id(joint)).translation.x;
  };
  state.set(kSpeed, 1);
  state.advance(2, scratch);
  CHECK(x(0) == doctest::Approx(1));
  CHECK_FALSE(overrides.set("crawl", ogre.asset.clip(0)));
  REQUIRE(overrides.set("walk", ogre.asset.clip(0)));
  CHECK(state.advance(1, scratch).translation.z == doctest::Approx(0.5));
  CHECK(x(2) == doctest::Approx(7));
  state.set(kWave, 1);
  state.advance(0.6F, scratch);
  CHECK((x(0) == doctest::Approx(7) && x(1) == doctest::Approx(10) && x(2) == doctest::Approx(0)));
  REQUIRE(overrides.set("walk", {}));
  CHECK(x(0) == doctest::Approx(1));
}

}  // namespace
}  // namespace tendon::test
