#include "play/pilot.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <glm/geometric.hpp>
#include <utility>

namespace demo {
namespace {

constexpr float kDeadZone = 0.2F;

struct Leg {
  float until_seconds;
  float pace;
  float radians_per_second;
};
constexpr std::array<Leg, 5> kTour{
    {{0.4F, 0, 0}, {3.6F, 1, 0.1F}, {7, 2, 0.5F}, {9, 1, 0.9F}, {16, 0, 0}}};
constexpr std::array kTourWaves{1.0F, 9.3F};
constexpr float kTourPoint = 12;
constexpr float kTourJump = 14;

/// From 0 at the edge of the dead zone to 1.
float tilt(glm::vec2 stick) {
  return std::clamp((glm::length(stick) - kDeadZone) / (0.95F - kDeadZone), 0.0F, 1.0F);
}

}  // namespace

void Pilot::handle(const SDL_Event& event) {
  if (event.type == SDL_KEYDOWN) held_.insert(event.key.keysym.scancode);
  if (event.type == SDL_KEYUP) held_.erase(event.key.keysym.scancode);
  if (event.type == SDL_CONTROLLERAXISMOTION) handle_axis(event.caxis);
  if (event.type == SDL_CONTROLLERDEVICEREMOVED) move_stick_ = look_stick_ = {};
  const auto is_press = [&](SDL_Keycode key, SDL_GameControllerButton button) {
    return (event.type == SDL_KEYDOWN && event.key.keysym.sym == key) ||
           (event.type == SDL_CONTROLLERBUTTONDOWN && event.cbutton.button == button);
  };
  pressed_.wave |= is_press(SDLK_SPACE, SDL_CONTROLLER_BUTTON_A);
  pressed_.point |= is_press(SDLK_e, SDL_CONTROLLER_BUTTON_X);
  pressed_.jump |= is_press(SDLK_j, SDL_CONTROLLER_BUTTON_B);
}

void Pilot::handle_axis(const SDL_ControllerAxisEvent& event) {
  const float value = static_cast<float>(event.value) / SDL_JOYSTICK_AXIS_MAX;
  if (event.axis == SDL_CONTROLLER_AXIS_LEFTX) move_stick_.x = value;
  if (event.axis == SDL_CONTROLLER_AXIS_LEFTY) move_stick_.y = -value;
  if (event.axis == SDL_CONTROLLER_AXIS_RIGHTX) look_stick_.x = value;
  if (event.axis == SDL_CONTROLLER_AXIS_RIGHTY) look_stick_.y = value;
}

glm::vec2 Pilot::key_direction() const {
  const auto held = [&](SDL_Scancode letter, SDL_Scancode arrow) {
    return held_.contains(letter) || held_.contains(arrow) ? 1.0F : 0.0F;
  };
  return {held(SDL_SCANCODE_D, SDL_SCANCODE_RIGHT) - held(SDL_SCANCODE_A, SDL_SCANCODE_LEFT),
          held(SDL_SCANCODE_W, SDL_SCANCODE_UP) - held(SDL_SCANCODE_S, SDL_SCANCODE_DOWN)};
}

Intent Pilot::follow_tour(float seconds) {
  const float before = tour.seconds;
  tour.seconds = std::fmod(before + seconds, kTour.back().until_seconds);
  const Leg& leg = *std::ranges::upper_bound(kTour, tour.seconds, {}, &Leg::until_seconds);
  tour.heading += leg.radians_per_second * seconds;
  const auto passed = [&](float moment) { return before < moment && moment <= tour.seconds; };
  return {{std::sin(tour.heading), std::cos(tour.heading)},
          leg.pace,
          std::ranges::any_of(kTourWaves, passed),
          passed(kTourPoint),
          passed(kTourJump)};
}

Intent Pilot::steer(float seconds, Camera& camera) {
  camera.orbit(0.6F * seconds * tilt(look_stick_) * look_stick_);

  glm::vec2 push = move_stick_;
  Intent intent = std::exchange(pressed_, {});
  intent.pace = 2 * tilt(push);
  if (key_direction() != glm::vec2{0}) {
    push = key_direction();
    intent.pace =
        held_.contains(SDL_SCANCODE_LSHIFT) || held_.contains(SDL_SCANCODE_RSHIFT) ? 2 : 1;
  }
  if (intent.pace > 0 || intent.wave || intent.point || intent.jump) touring_ = false;
  if (touring_) return follow_tour(seconds);
  if (intent.pace > 0) {
    const glm::vec2 right{camera.right().x, camera.right().z};
    intent.direction = glm::normalize(push.x * right + push.y * glm::vec2{right.y, -right.x});
  }
  return intent;
}

}  // namespace demo
