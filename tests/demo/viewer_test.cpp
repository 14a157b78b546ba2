#include "viewer/viewer.hpp"

#include <doctest/doctest.h>

#include "crowd.hpp"
#include "demo/user.hpp"

namespace demo {
namespace {

TEST_CASE_FIXTURE(User, "the viewer plays, pauses, steps and cross-fades") {
  const Transport& transport = app.viewer().transport;
  const Picture start = look();
  wait(0.25F);
  CHECK(transport.seconds() == doctest::Approx(0.25));
  CHECK(change(start, look()) > 0.01);

  press(SDLK_SPACE);
  const Picture paused = look();
  wait(0.5F);
  CHECK(change(paused, look()) == 0);
  CHECK(effect_of(SDLK_RIGHT) > 0);
  CHECK(transport.frame() == 16);
  press(SDLK_LEFT);
  CHECK(transport.frame() == 15);

  press(SDLK_SPACE);
  CHECK(effect_of(SDLK_DOWN) == 0);  // A fade starts from the pose on screen.
  wait(0.1F);
  CHECK(transport.clip().name() == "run");
  REQUIRE(transport.mix().size() == 2);
  CHECK(transport.mix()[1].weight == doctest::Approx(0.4));
  CHECK(effect_of(SDLK_DOWN) == 0);  // Even if it interrupts another.
  wait(0.3F);
  CHECK(transport.mix().size() == 1);
  press(SDLK_ESCAPE);
  CHECK_FALSE(app.running);
}

TEST_CASE_FIXTURE(User, "overlays come and go, and CPU skinning looks like the GPU's") {
  REQUIRE(app.viewer().choose_clip("run", 0.25F));
  app.update(0);
  const Picture plain = look();
  for (const SDL_Keycode overlay : {SDLK_s, SDLK_b, SDLK_w}) {
    CHECK(effect_of(overlay) > 0.002);
    press(overlay);
    CHECK(change(plain, look()) == 0);
  }
  CHECK(effect_of(SDLK_c) < 0.001);
  CHECK(app.viewer().skinning.on_cpu);
  CHECK(effect_of(SDLK_d) > 0);
  CHECK(effect_of(SDLK_c) < 0.001);
  press(SDLK_w);
  CHECK(effect_of(SDLK_RIGHTBRACKET) > 0.01);
}

TEST_CASE_FIXTURE(User, "the mouse moves the camera and works the panels") {
  const Camera before = app.mode().camera;
  const Picture start = look();
  SDL_Event drag = event_of(SDL_MOUSEMOTION);
  drag.motion.state = SDL_BUTTON_LMASK;
  drag.motion.xrel = 40;
  send(drag);
  SDL_Event wheel = event_of(SDL_MOUSEWHEEL);
  wheel.wheel.y = 2;
  wheel.wheel.preciseY = 2;
  send(wheel);
  CHECK(app.mode().camera.yaw < before.yaw);
  CHECK(app.mode().camera.distance < before.distance);
  CHECK(change(start, look()) > 0.02);

  resize(640, 300);
  press(SDLK_h);
  CHECK(look().size == glm::ivec2{640, 300});
  look();
  click(467, 208);  // The middle of the timeline.
  const Transport& transport = app.viewer().transport;
  CHECK_FALSE(transport.playing);
  CHECK(transport.seconds() == doctest::Approx(transport.clip().duration() / 2).epsilon(0.02));
  press(SDLK_p);
  const Picture without_plot = look();
  look();
  CHECK(change(without_plot, look()) > 0.05);
  app.crowd().count = 1;
  click(180, 32);
  CHECK(app.mode_id == ModeId::kCrowd);
}

}  // namespace
}  // namespace demo
