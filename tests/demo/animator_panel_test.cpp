#include <imgui.h>

#include <filesystem>
#include <set>

#include "demo/hero.hpp"
#include "demo/user.hpp"
#include "play/animator_mode.hpp"

namespace demo {
namespace {

struct PanelUser : User {
  PanelUser() {
    resize(1000, 740);
    app.panels_shown = true;
    press(SDLK_2);
  }

  Session& session() { return app.play().session; }
  void set_slider(const char* name, float across) {
    click_on("Controls", {"parameters", name}, across);
  }
};

struct HeroUser : PanelUser, HeroFiles {
  HeroUser() {
    drop(model);
    drop(description);
    REQUIRE(app.document().error() == "");
  }

  /// Saves an edit, and gives the demo time to notice.
  void save(std::string_view before, std::string_view after) {
    const auto written = std::filesystem::last_write_time(description);
    edit(before, after);
    std::filesystem::last_write_time(description, written + std::chrono::seconds{1});
    wait(0.6F);
    app.finish_loading();
  }
  [[nodiscard]] float arm_rise() {
    return app.play().joint_position("Hand").y - app.play().joint_position("Arm").y;
  }
};

TEST_CASE_FIXTURE(HeroUser, "the panel's controls set the parameters of the user's own character") {
  CHECK(app.play().state_name(0) == "idle");
  set_slider("speed", 0.25F);
  wait(1.2F);
  CHECK(app.play().state_name(0) == "move");
  CHECK(app.play().position().x > 0.5F);
  click_on("Animator", {"blend space"}, 0.5F);
  CHECK(session().state().get(0) == doctest::Approx(0.5).epsilon(0.02));

  click_on("Controls", {"parameters", "attack"});
  wait(0.1F);
  CHECK(app.play().state_name(0) == "move");
  click_on("Controls", {"parameters", "armed"});
  click_on("Controls", {"parameters", "attack"});
  wait(0.1F);
  CHECK(app.play().state_name(0) == "strike");
  click_on("Animator", {"Restart"});
  CHECK(app.play().state_name(0) == "idle");
}

TEST_CASE_FIXTURE(HeroUser, "the panel plays a clip in a slot, holds it, and loops its section") {
  click_on("Controls", {"slot", "playback", "Hold"});
  click_on("Controls", {"slot", "swing", "swing"});
  wait(2);
  CHECK(arm_rise() > 0.5F);
  click_on("Controls", {"slot", "playback", "Stop"});
  wait(1);
  CHECK(arm_rise() < 0.01F);

  click_on("Controls", {"slot", "playback", "charge", "Go to"});
  CHECK(session().state().slot(0).elapsed == doctest::Approx(0.5));
  click_on("Controls", {"slot", "playback", "charge", "Loop"});
  wait(3);
  REQUIRE(session().state().slot(0).clip);
  click_on("Controls", {"slot", "playback", "##speed"}, 0.9F);
  CHECK(session().state().slot(0).speed > 2);
  click_on("Controls", {"slot", "playback", "End the loop"});
  wait(0.5F);
  CHECK_FALSE(session().state().slot(0).clip);
}

TEST_CASE_FIXTURE(HeroUser, "saving the description reloads it, and a mistake leaves it playing") {
  set_slider("speed", 0.25F);
  wait(1);
  save("speed <= 0.1", "sped <= 0.1");
  CHECK(tendon::test::contains(app.document().error(), "sped"));
  const float before = app.play().position().x;
  wait(1);
  CHECK(app.play().position().x > before + 0.5F);

  save("sped <= 0.1", "speed <= 0.05");
  CHECK(app.document().error() == "");
  CHECK(app.play().remark() == "Reloaded, and the state is kept.");
  CHECK(app.play().state_name(0) == "move");
  CHECK(app.play().position().x > before + 0.5F);
  CHECK(tendon::condition_info(session().state().animator(), 0, 2, 0).value == 0.05F);
  look();
}

TEST_CASE_FIXTURE(PanelUser, "a character with no animator is offered a description that works") {
  const HeroFiles hero;
  drop(hero.model);
  CHECK(session().model().name() == "hero.bvh");
  CHECK_FALSE(session().character().has_animator());
  click_on("Animator", {"Copy"});
  drop(hero.folder.write("starter.json", ImGui::GetClipboardText()));
  REQUIRE(session().character().has_animator());
  click_on("Controls", {"parameters", "go"});
  wait(0.1F);
  CHECK(app.play().state_name(0) == "second");
}

TEST_CASE_FIXTURE(PanelUser, "scrubbing takes the game back, and it then plays out as before") {
  wait(12);
  const glm::vec3 hand = app.play().joint_position("RightHand");
  click_on("Animator", {"recording"}, 0.5F);
  CHECK(session().is_paused);
  CHECK(session().seconds() == doctest::Approx(6).epsilon(0.01));
  CHECK(app.play().state_name(0) == "move");
  CHECK(glm::distance(hand, app.play().joint_position("RightHand")) > 1);
  click_on("Animator", {"###pause"});
  wait(static_cast<float>(12 - session().seconds()));
  CHECK(glm::distance(hand, app.play().joint_position("RightHand")) < 0.01F);
}

TEST_CASE_FIXTURE(PanelUser, "the project's character obeys the panel until the keys steer it") {
  set_slider("pace", 0.95F);
  wait(12);
  CHECK(session().state().get(0) > 1.8F);
  key(SDL_KEYDOWN, SDLK_w);
  wait(2);
  CHECK(session().state().get(0) == doctest::Approx(1).epsilon(0.01));
  click_on("Animator", {"###layer gesture"});
  click_on("Controls", {"slot", "point", "point"});
  REQUIRE(session().state().slot(1).clip);
  CHECK(session().state().slot(1).clip.name() == "point");
}

TEST_CASE_FIXTURE(PanelUser, "a blob's springs and colliders are those of its description") {
  const Model& model = session().model();
  const tendon::Skeleton skeleton = model.asset().skeleton();
  REQUIRE(tendon::spring_shape(model.asset(), 0));
  for (std::size_t i = 0; const auto spring = tendon::spring_shape(model.asset(), i); ++i) {
    CHECK(skeleton.joint_name(spring->joint).starts_with("Plume"));
    CHECK(spring->radius == doctest::Approx(0.015));
  }
  std::set<std::string_view> holders;
  for (std::size_t i = 0; const auto collider = tendon::collider_shape(model.asset(), i); ++i)
    holders.insert(skeleton.joint_name(collider->joint));
  CHECK(holders == std::set<std::string_view>{"Head", "Spine1"});
}

TEST_CASE_FIXTURE(PanelUser, "the keys steer a state that plays by motion matching") {
  const tendon::test::Folder folder;
  drop(steering_path());
  drop(folder.write(
      "roam.json",
      R"({"animator": {"layers": {"body": {"states": {"roam": {"matching": true}}}}}})"));
  REQUIRE(app.document().error() == "");
  app.play().camera.yaw = 0;  // Right is +X.
  key(SDL_KEYDOWN, SDLK_d);
  wait(4);
  CHECK(app.play().position().x > 3);
  look();
}

TEST_CASE_FIXTURE(PanelUser, "each overlay adds to the picture") {
  wait(3);
  press(SDLK_RETURN);
  wait(2);  // The camera comes to rest.
  const auto scene = [&] {
    app.panels_shown = false;
    app.settle_panels();
    Picture picture = look();
    app.panels_shown = true;
    return picture;
  };
  Picture before = scene();
  REQUIRE(change(before, scene()) == 0);
  for (const char* overlay :
       {"Springs", "Colliders", "Contacts", "Root motion's path", "Mask upper_body"}) {
    CAPTURE(overlay);
    click_on("Controls", {"draw", overlay});
    const Picture after = scene();
    CHECK(change(before, after) > 0);
    before = after;
  }
}

}  // namespace
}  // namespace demo
