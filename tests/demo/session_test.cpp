#include "animator/session.hpp"

#include <algorithm>
#include <cmath>

#include "animator/explain.hpp"
#include "demo/hero.hpp"

namespace demo {
namespace {

using Lines = std::vector<std::string>;

struct HeroSession : HeroFiles {
  void run(float seconds) {
    for (long i = std::lround(seconds * 20); i > 0; --i) {
      const std::optional<float> step = session->next_step(0.05F);
      if (!step) continue;
      session->move(*step);
      session->character().animate({.seconds = *step, .first = tendon::FrameStage::kSample},
                                   session->scratch());
      session->record();
    }
  }
  void reload() {
    auto later = std::make_unique<Session>(load(), false);
    later->carry_on_from(*session);
    session = std::move(later);
  }
  [[nodiscard]] tendon::ParameterId id(std::string_view name) const {
    return session->state().animator().find_parameter(name).value();
  }
  void set(std::string_view name, float value) { session->choose(id(name), value); }
  [[nodiscard]] std::string_view current() const {
    return session->state().animator().state_name(0, session->state().current_state(0));
  }
  [[nodiscard]] float travelled() const { return session->character().placement().translation.x; }
  [[nodiscard]] Lines logged(LogKind kind) const {
    Lines lines;
    for (const LogEntry& entry : session->log().entries()) {
      if (entry.kind == kind) lines.push_back(entry.text);
    }
    return lines;
  }

  std::unique_ptr<Session> session = std::make_unique<Session>(load(), false);
};

TEST_CASE("a recording keeps half a minute, and thins out very short frames") {
  Recording<int> recording;
  for (int millisecond = 0; millisecond <= 40'000; ++millisecond)
    recording.add(millisecond / 1000.0, millisecond);
  CHECK(recording.entries().size() <= 30 * 120 + 2);
  CHECK(recording.at(0).value >= 10'000);
  CHECK(recording.at(0).value < 10'010);
  CHECK(recording.at(25).value <= 25'000);
  CHECK(recording.at(25).value > 24'990);
  CHECK(recording.at(99).value == 40'000);
}

TEST_CASE_FIXTURE(HeroSession, "seeking takes all back, and playing on forgets what came after") {
  set("speed", 1);
  run(3);
  const float early = travelled();
  const double then = session->seconds();
  set("speed", 0);
  set("armed", 1);
  set("attack", 1);
  run(0.5F);
  REQUIRE(current() == "strike");
  const tendon::JointId arm = session->model().asset().skeleton().find_joint("Arm").value();
  CHECK(session->character().pose().local(arm).rotation.z > 0.3F);

  session->seek(then);
  run(1);
  CHECK(session->seconds() == then);
  CHECK(current() == "move");
  CHECK(session->state().get(id("speed")) == 1);
  CHECK(session->chosen(id("armed")) == std::nullopt);
  CHECK(std::abs(session->character().pose().local(arm).rotation.z) < 0.01F);
  CHECK(logged(LogKind::kTransition) ==
        Lines{"body: starts in idle", "body: idle -> move (speed > 0.1)",
              "body: move -> strike (attack && armed && speed < 2)"});

  session->is_paused = false;
  run(2);
  CHECK(travelled() == doctest::Approx(early + 2).epsilon(0.01));
  CHECK(logged(LogKind::kTransition).size() == 2);
  CHECK(logged(LogKind::kClipEvent) == Lines(5, "body: \"step\" in walk, weight 1.00"));
  run(31);
  CHECK(logged(LogKind::kTransition).empty());
}

TEST_CASE_FIXTURE(HeroSession, "stepping goes through recorded frames, and then makes new ones") {
  run(1);
  session->step_back();
  CHECK(session->seconds() == doctest::Approx(0.95));
  session->step_forward();
  run(1);
  CHECK(session->seconds() == doctest::Approx(1));
  session->step_forward();
  run(1);
  CHECK(session->seconds() == doctest::Approx(1 + 1.0 / 60));
}

TEST_CASE_FIXTURE(HeroSession, "a transition that is not taken names each thing in its way") {
  set("speed", 0.05F);
  CHECK(obstacles(session->state(), 0, 1) == Lines{"speed > 0.1 fails: speed is 0.05"});
  set("speed", 3);
  CHECK(obstacles(session->state(), 0, 0) ==
        Lines{"attack is not set", "armed is off", "speed < 2 fails: speed is 3"});
  CHECK(obstacles(session->state(), 0, 1).empty());
  CHECK(obstacles(session->state(), 0, 3) == Lines{"the layer is in idle"});
  set("speed", 1);
  set("armed", 1);
  set("attack", 1);
  CHECK(obstacles(session->state(), 0, 1) == Lines{"any state -> strike comes first"});
  run(0.5F);
  CHECK(obstacles(session->state(), 0, 3) == Lines{"too early: 0.50 of 1 cycles"});
  CHECK(transitions_from(session->state().animator(), 0, 0) == std::vector<std::size_t>{0, 1});
  CHECK(transitions_from(session->state().animator(), 0, 2) == std::vector<std::size_t>{3});
}

TEST_CASE_FIXTURE(HeroSession, "a trigger that comes to nothing is logged with the reason") {
  set("attack", 1);
  run(1);
  set("armed", 1);
  set("attack", 1);
  run(0.2F);
  set("attack", 1);
  run(0.2F);
  CHECK(logged(LogKind::kRefusal) ==
        Lines{"attack is set, but any state -> strike is not taken: armed is off",
              "attack is set, but no transition from a current state waits for it"});
}

TEST_CASE_FIXTURE(HeroSession,
                  "a reload keeps the state and the recording, and says what is lost") {
  run(1);
  set("speed", 1);
  run(2);
  const float before = travelled();
  edit(R"("speed": 0, "armed")", R"("new": 7, "speed": 0, "armed")");
  edit(R"("states": {"idle": "stand",)", R"("states": {"idle": "stand", "extra": "walk",)");
  reload();
  CHECK(session->reload_message() == "Reloaded, and the state is kept.");
  CHECK(current() == "move");
  CHECK(travelled() == before);
  CHECK(session->chosen(id("speed")) == 1);
  CHECK(session->state().get(id("new")) == 7);
  run(11);
  CHECK(session->reload_message().empty());
  session->seek(0.5);
  CHECK(current() == "idle");
  session->seek(2.5);
  CHECK(current() == "move");

  edit("\"move\"", "\"travel\"");
  edit("armed", "ready");
  reload();
  CHECK(session->is_paused);
  CHECK(tendon::test::contains(session->reload_message(), "the state \"move\""));
  CHECK(tendon::test::contains(session->reload_message(), "the parameter \"armed\""));

  for (const char* name : {"speed", "attack", "idle", "strike", "body", "travel"})
    edit(name, std::string{name} + "2");
  reload();
  CHECK(tendon::test::contains(session->reload_message(), "starts anew"));
  CHECK(travelled() == 0);
}

}  // namespace
}  // namespace demo
