#include <doctest/doctest.h>

#include "readme_example.hpp"
#include "support/files.hpp"

namespace tendon::test {
namespace {

// The project's character has Z up and faces -Y. Its walk goes 1.32 m in a second.
TEST_CASE("the README's hero walks, looks at its target and writes its palette in the world") {
  const std::string bytes = read_bytes("character.tendon");
  Hero hero{*Asset::open(std::as_bytes(std::span{bytes}))};
  const auto walk_for_a_second = [&] {
    const float before = hero.character.placement().translation.y;
    for (int frame = 0; frame < 60; ++frame) hero.update(1.0F / 60, 1, {1000, -1000, 1.6F});
    return before - hero.character.placement().translation.y;
  };
  walk_for_a_second();
  CHECK(walk_for_a_second() == doctest::Approx(1.32).epsilon(0.02));

  const Pose rest{hero.asset.skeleton()};
  const JointId head = rest.skeleton().find_joint("Head").value();
  const glm::quat turn = to_transform(model_from_joint(hero.character.pose(), head)).rotation *
                         glm::inverse(to_transform(model_from_joint(rest, head)).rotation);
  CHECK(glm::distance(turn * glm::vec3{0, -1, 0}, glm::normalize(glm::vec3{1, -1, 0})) < 0.02);

  const Bounds box = palette_bounds(hero.asset.skin(), hero.palette);
  const float y = hero.character.placement().translation.y;
  CHECK((box.min.y < y && y < box.max.y && box.max.y < -1));
}

}  // namespace
}  // namespace tendon::test
