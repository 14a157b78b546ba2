#include "crowd.hpp"

#include <doctest/doctest.h>

#include <cstring>

#include "demo/user.hpp"

namespace demo {
namespace {

TEST_CASE_FIXTURE(User,
                  "the crowd grows, moves, thins with distance and ignores the thread count") {
  Crowd& crowd = app.crowd();
  crowd.count = 8;
  crowd.frame_crowd();
  press(SDLK_3);
  CHECK(effect_of(SDLK_UP) > 0.005);
  CHECK(crowd.count == 16);
  const Picture start = look();
  wait(0.3F);
  CHECK(change(start, look()) > 0.02);
  press(SDLK_SPACE);
  const Picture paused = look();
  wait(0.3F);
  CHECK(change(paused, look()) == 0);

  for (int i = 0; i < 12; ++i) press(SDLK_UP);
  CHECK(crowd.count == 10'000);
  for (const std::size_t characters : crowd.drawn()) CHECK(characters > 0);
  const std::vector threaded(crowd.palettes().begin(), crowd.palettes().end());
  press(SDLK_t);
  CHECK_FALSE(crowd.threaded);
  CHECK(std::memcmp(threaded.data(), crowd.palettes().data(), crowd.palettes().size_bytes()) == 0);
  press(SDLK_l);
  CHECK(crowd.drawn()[1] + crowd.drawn()[2] == 0);
  for (int i = 0; i < 15; ++i) press(SDLK_DOWN);
  CHECK(crowd.count == 1);
}

}  // namespace
}  // namespace demo
