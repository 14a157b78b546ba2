#include "steer.hpp"

#include <doctest/doctest.h>

#include "demo/user.hpp"

namespace demo {
namespace {

TEST_CASE_FIXTURE(User, "motion matching follows the keys, and draws its paths") {
  press(SDLK_4);
  app.finish_loading();
  app.update(0);
  Steer& steer = app.steer();
  steer.camera.yaw = 0;
  key(SDL_KEYDOWN, SDLK_d);
  wait(3);
  CHECK(steer.position().x > 2);
  CHECK(glm::distance(steer.position(), steer.wanted_position()) < 0.25F);
  CHECK(effect_of(SDLK_p) > 0);
  key(SDL_KEYUP, SDLK_d);
  wait(3);
  const glm::vec3 stopped = steer.position();
  wait(1);
  CHECK(glm::distance(steer.position(), stopped) < 0.03F);
}

}  // namespace
}  // namespace demo
