#include "play/play.hpp"

#include <doctest/doctest.h>

#include "demo/user.hpp"

namespace demo {
namespace {

Play& game_of(App& app) { return dynamic_cast<Play&>(app.play()); }

/// Metres along the ground in one second, once up to speed.
glm::vec2 velocity(User& user) {
  user.wait(1.5F);
  const glm::vec3 before = user.app.play().position();
  user.wait(1);
  const glm::vec3 moved = user.app.play().position() - before;
  return {moved.x, moved.z};
}

// The clips were made to cover 1.36 m in 62 frames and 2.66 m in 42, at 60 frames a second.
constexpr float kWalkSpeed = 1.316F;
constexpr float kRunSpeed = 3.8F;

TEST_CASE_FIXTURE(User, "keys and a gamepad steer the character at its clips' own speeds") {
  press(SDLK_2);
  Play& play = game_of(app);
  play.camera.yaw = 0;  // Ahead is -Z and right is +X.
  const Picture start = look();
  key(SDL_KEYDOWN, SDLK_w);
  CHECK(glm::distance(velocity(*this), {0, -kWalkSpeed}) < 0.03F);
  CHECK(play.state_name(0) == "move");
  CHECK(change(start, look()) > 0.05);
  key(SDL_KEYDOWN, SDLK_LSHIFT);
  CHECK(glm::distance(velocity(*this), {0, -kRunSpeed}) < 0.03F);
  press(SDLK_m);
  CHECK(glm::length(velocity(*this)) > kRunSpeed + 0.5F);
  press(SDLK_m);

  press(SDLK_1);
  key(SDL_KEYUP, SDLK_w);
  press(SDLK_2);
  CHECK(glm::length(velocity(*this)) < 0.01F);
  CHECK(play.state_name(0) == "idle");

  SDL_Event stick = event_of(SDL_CONTROLLERAXISMOTION);
  stick.caxis.axis = SDL_CONTROLLER_AXIS_LEFTX;
  stick.caxis.value = 23'500;  // Between a walk and a run.
  send(stick);
  const glm::vec2 jog = velocity(*this);
  CHECK(jog.x > kWalkSpeed + 0.3F);
  CHECK(jog.x < kRunSpeed - 0.3F);
  press(SDLK_b);
  CHECK(glm::distance(velocity(*this), {kWalkSpeed, 0}) < 0.03F);
}

TEST_CASE_FIXTURE(User, "the wave moves only the upper body, and the head follows the firefly") {
  press(SDLK_2);
  const Play& play = game_of(app);
  key(SDL_KEYDOWN, SDLK_s);
  press(SDLK_SPACE);
  wait(1.2F);
  const glm::vec3 foot = play.joint_position("LeftFoot");
  CHECK(play.joint_position("RightHand").y > play.joint_position("Neck").y);
  CHECK(effect_of(SDLK_u) > 0.002);
  CHECK(play.joint_position("RightHand").y < play.joint_position("Spine1").y);
  CHECK(glm::distance(foot, play.joint_position("LeftFoot")) < 1e-4F);

  const glm::vec3 crown = play.joint_position("HeadTop_End");
  CHECK(effect_of(SDLK_l) > 0.001);
  CHECK(glm::distance(crown, play.joint_position("HeadTop_End")) > 0.02F);
  wait(2);
  CHECK(play.state_name(1) == "none");
}

TEST_CASE_FIXTURE(User, "the slot, the springs, foot locking and the warp each have their switch") {
  press(SDLK_2);
  const Play& play = game_of(app);
  const auto jump_and_miss = [&] {
    press(SDLK_j);
    wait(2);
    return glm::distance(play.position(), play.landing_place());
  };
  CHECK(jump_and_miss() < 0.01F);
  press(SDLK_t);
  CHECK(jump_and_miss() > 0.5F);

  const auto points = [&] {
    press(SDLK_e);
    wait(1);
    const bool is_raised = play.joint_position("RightHand").y > play.joint_position("Spine2").y;
    wait(1.5F);
    return is_raised;
  };
  CHECK(points());
  press(SDLK_o);
  CHECK_FALSE(points());

  const glm::vec3 hanging = play.joint_position("Plume4");
  press(SDLK_p);
  CHECK(play.joint_position("Plume4").y > hanging.y + 0.02F);

  // In each frame of a turn, the slower toe is the one that bears the weight.
  const auto slide_in_turns = [&] {
    float slide = 0;
    for (const SDL_Keycode direction : {SDLK_w, SDLK_d, SDLK_s, SDLK_a}) {
      key(SDL_KEYDOWN, direction);
      for (int frame = 0; frame < 50; ++frame) {
        const std::array before{play.joint_position("LeftToeBase"),
                                play.joint_position("RightToeBase")};
        app.update(1.0F / 60);
        slide += std::min(glm::distance(before[0], play.joint_position("LeftToeBase")),
                          glm::distance(before[1], play.joint_position("RightToeBase")));
      }
      key(SDL_KEYUP, direction);
    }
    return slide;
  };
  slide_in_turns();
  const float locked = slide_in_turns();
  press(SDLK_k);
  CHECK(locked < 0.7F * slide_in_turns());
}

TEST_CASE_FIXTURE(User, "foot IK keeps the supporting foot on the hills") {
  press(SDLK_2);
  key(SDL_KEYDOWN, SDLK_d);
  wait(1);
  const auto worst_gap = [&] {
    constexpr float kToeHeight = 0.025F;
    const auto gap = [&](const char* toe) {
      const glm::vec3 at = game_of(app).joint_position(toe);
      return at.y - kToeHeight - terrain_height({at.x, at.z});
    };
    float worst = 0;
    for (int i = 0; i < 150; ++i) {
      wait(0.05F);
      worst = std::max(worst, std::abs(std::min(gap("LeftToeBase"), gap("RightToeBase"))));
    }
    return worst;
  };
  CHECK(worst_gap() < 0.015F);
  CHECK(effect_of(SDLK_i) > 0);
  CHECK(worst_gap() > 0.07F);
}

}  // namespace
}  // namespace demo
