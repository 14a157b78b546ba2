#include <numbers>

#include "support/figures.hpp"

namespace tendon::test {
namespace {

using importers::SceneSpring;

/// A strand that hangs from the origin, with bones 0.2 long.
struct Strand {
  explicit Strand(int bones, SceneSpring spring,
                  std::vector<importers::SceneCollider> colliders = {})
      : figure{[&] {
          Scene scene = chain(bones + 2, kY * -0.2);
          scene.joints[1].rest.translation = glm::dvec3{0};
          scene.joints[0].colliders = std::move(colliders);
          spring.tip = kY * -0.2;
          for (int bone = 1; bone <= bones; ++bone) scene.joints[bone].spring = spring;
          return scene;
        }()} {}

  /// Returns where its end is in model space.
  glm::vec3 step(float seconds, const glm::vec3& place = glm::vec3{0}) {
    pose.reset();
    springs.update(seconds, to_matrix(Transform{place}), pose);
    return model_from_joint(pose, figure.skeleton.joint_count() - 1).translation();
  }

  Compiled figure;
  Pose pose{figure.skeleton};
  Springs springs{figure.asset};
};

TEST_CASE("a spring swings at its frequency, and comes to rest where it was animated") {
  Strand strand{1, {.frequency = 2, .drag = 0.5}};
  strand.step(0);
  float previous = strand.step(1.0F / 240, {0.002F, 0, 0}).x;
  int crossings = 0;
  for (int frame = 0; frame < 2 * 240; ++frame) {
    const float x = strand.step(1.0F / 240, {0.002F, 0, 0}).x;
    crossings += x * previous < 0 ? 1 : 0;
    previous = x;
  }
  CHECK(crossings == 8);
  for (int frame = 0; frame < 1000; ++frame) strand.step(1.0F / 30, {0.002F, 0, 0});
  CHECK(distance(strand.step(0, {0.002F, 0, 0}), kY * -0.2) < 1e-5);
}

TEST_CASE("gravity bends a spring to where the two balance") {
  const double stiffness = std::pow(2 * std::numbers::pi, 2);
  Strand strand{1, {.frequency = 1, .gravity = kX * stiffness * 0.2}};
  for (int frame = 0; frame < 600; ++frame) strand.step(1.0F / 60);
  CHECK(distance(strand.step(0), (kX - kY) * (0.2 / std::sqrt(2))) < 1e-3);
}

TEST_CASE("every frame rate gives nearly the same swing") {
  const auto path_at = [](int rate) {
    Strand strand{4, {.gravity = kY * -9.8}};
    std::vector<glm::vec3> path;
    for (int frame = 0; frame <= 2 * rate; ++frame) {
      const float seconds = static_cast<float>(frame) / static_cast<float>(rate);
      const glm::vec3 end =
          strand.step(1.0F / static_cast<float>(rate), {0.3F * std::sin(5 * seconds), 0, seconds});
      if (frame % (rate / 5) == 0) path.push_back(end);
    }
    return path;
  };
  const std::vector<glm::vec3> usual = path_at(60);
  CHECK(std::ranges::any_of(usual, [](const glm::vec3& end) { return std::abs(end.x) > 0.2F; }));
  for (const int rate : {15, 30, 145, 500}) {
    CAPTURE(rate);
    const std::vector<glm::vec3> path = path_at(rate);
    for (std::size_t i = 0; i < usual.size(); ++i) CHECK(distance(path[i], usual[i]) < 0.04);
  }
}

TEST_CASE("no stiffness, step or jerk makes a spring blow up, and a copy rolls it back") {
  for (const double frequency : {0.0, 3.0, 1e4}) {
    Strand strand{6, {.frequency = frequency, .drag = 1, .gravity = kY * -9.8}};
    std::mt19937 random{1};
    for (int frame = 0; frame < 300; ++frame) {
      const float seconds = std::pow(10.0F, static_cast<float>(random() % 12) - 9);
      CHECK(glm::length(strand.step(seconds, {random() % 100, random() % 3, 0})) < 1.2001);
    }
    const Springs saved = strand.springs;
    const glm::vec3 next = strand.step(0.02F);
    strand.springs = saved;
    CHECK(strand.step(0.02F) == next);
    for (int frame = 0; frame < 3000; ++frame) strand.step(1.0F / 60);
    CHECK(distance(strand.step(0), kY * -1.2) < 0.02);
  }
}

TEST_CASE("tips keep out of the spheres and capsules that they name") {
  for (const double half_length : {0.0, 1.0}) {
    const glm::dvec3 centre{0.25, -0.3, 0};
    Strand strand{
        4,
        {.frequency = 0.3, .gravity = {8, -9.8, 0}, .radius = 0.02, .collider_groups = {"body"}},
        {{"body", centre - kZ * half_length, centre + kZ * half_length, 0.15},
         {"other", -kY, -kY, 5}}};
    double nearest = 1;
    for (int frame = 0; frame < 300; ++frame) {
      strand.step(1.0F / 60);
      for (JointId joint = 2; joint < 6; ++joint)
        nearest =
            std::min(nearest, distance(model_from_joint(strand.pose, joint).translation(), centre));
    }
    CHECK(nearest == doctest::Approx(0.17).epsilon(1e-3));
  }
}

TEST_CASE("a spring without inertia does not feel the character's travel") {
  Strand strand{3, {.inertia = 0}};
  for (int frame = 0; frame < 20; ++frame)
    CHECK(distance(strand.step(1.0F / 30, {0.01 * frame * frame, 0, 0}), kY * -0.6) < 1e-4);
}

}  // namespace
}  // namespace tendon::test
