#include "support/figures.hpp"
#include "tendon/importers/scene_ik.hpp"

namespace tendon::test {
namespace {

constexpr float kAnkleHeight = 0.1F;

/// A body a metre long that faces +z, on four legs that are a little bent. Its forelegs are
/// `reach` ahead of its shoulders, and its hind legs as far behind its hips.
Scene quadruped(double reach) {
  Scene scene{.source = "quadruped"};
  scene.joints = {{"root", -1, {}}, {"hips", 0, {{0, 0.9, -0.5}}}, {"chest", 0, {{0, 0.9, 0.5}}}};
  auto ik = std::make_shared<importers::SceneIk>();
  for (const int leg : {0, 1, 2, 3}) {
    const std::string name = std::to_string(leg);
    const int hip = static_cast<int>(scene.joints.size());
    scene.joints.push_back({"hip" + name, 1 + leg / 2, {kX * (leg % 2 == 0 ? 0.1 : -0.1)}});
    scene.joints.push_back({"knee" + name, hip, {{0, -0.4, 0.15}}});
    scene.joints.push_back(
        {"ankle" + name, hip + 1, {{0, -0.4, (leg < 2 ? -reach : reach) - 0.15}}});
    scene.channels.push_back({"contact" + name, 1});
    ik->feet.push_back(
        {{"hip" + name, "knee" + name, "ankle" + name}, "ankle" + name, "contact" + name});
  }
  scene.ik = ik;
  return scene;
}

struct Standing {
  /// On a plane that rises by `slope` for each unit of x and of z.
  explicit Standing(glm::vec2 slope, double reach = 0) : compiled{quadruped(reach)} {
    normal = glm::normalize(glm::vec3{-slope.x, 1, -slope.y});
    const auto ground = [&](const glm::vec3& place, std::size_t /*character*/) {
      return std::optional{Ground{slope.x * place.x + slope.y * place.z, normal}};
    };
    FrameScratch scratch{compiled.asset};
    for (int frame = 0; frame < 3; ++frame) character.animate({1.0F / 60}, scratch, ground);
  }
  [[nodiscard]] glm::mat4 world_from(const std::string& joint) const {
    return to_mat4(to_matrix(character.placement())) *
           to_mat4(model_from_joint(character.pose(), compiled.skeleton.find_joint(joint).value()));
  }
  [[nodiscard]] float pitch() const { return world_from("hips")[2].y / world_from("hips")[2].z; }
  [[nodiscard]] float roll() const { return world_from("hips")[0].y / world_from("hips")[0].x; }

  Compiled compiled;
  AnimatedCharacter character{compiled.asset};
  glm::vec3 normal{};
};

TEST_CASE("four feet stand on any slope, and lie flat on it") {
  for_each_target([] {
    for (const glm::vec2 slope : {glm::vec2{0}, {0, 0.5}, {0, -0.5}, {0.4, 0}, {0.3, -0.3}}) {
      const Standing standing{slope};
      for (const int leg : {0, 1, 2, 3}) {
        const glm::mat4 ankle = standing.world_from("ankle" + std::to_string(leg));
        const glm::vec2 place{leg % 2 == 0 ? 0.1 : -0.1, leg < 2 ? -0.5 : 0.5};
        const glm::vec3 wanted{place.x, kAnkleHeight + glm::dot(slope, place), place.y};
        CHECK(glm::distance(glm::vec3{ankle[3]}, wanted) < 1e-3);
        CHECK(glm::distance(glm::vec3{ankle[1]}, standing.normal) < 0.02);
      }
    }
  });
}

TEST_CASE("a long body pitches with a slope, and hardly rolls") {
  CHECK(Standing{{0, 0.5}}.pitch() == doctest::Approx(0.48).epsilon(0.01));
  CHECK(Standing{{0, -0.5}}.pitch() == doctest::Approx(-0.48).epsilon(0.01));
  CHECK(std::abs(Standing{{0.5, 0}}.roll()) < 0.03);
  CHECK(Standing{{0, 0}}.pitch() == 0);
  // Here the feet are more than half a leg above and below the middle.
  CHECK(Standing{{0, 0.95}}.pitch() == doctest::Approx(0.91).epsilon(0.01));
}

TEST_CASE("a body does not rock as its feet spread and gather") {
  const float square = Standing{{0, 0.3}}.pitch();
  CHECK(Standing{{0, 0.3}, 0.25}.pitch() == doctest::Approx(square));
  CHECK(Standing{{0, 0.3}, -0.25}.pitch() == doctest::Approx(square));
}

}  // namespace
}  // namespace tendon::test
