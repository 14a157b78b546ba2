// Root motion that is asked for: a velocity from a blend, and a place from a warp.

#include "support/figures.hpp"

namespace tendon::test {
namespace {

SceneClip gait(const glm::dvec3& velocity, double seconds, Wrap wrap = Wrap::kLoop) {
  return {.name = "gait",
          .motion = {.frames = {0, seconds}},
          .root_motion = {{}, {seconds, velocity * seconds}},
          .wrap = wrap};
}

struct Gaits {
  explicit Gaits(std::vector<SceneClip> gaits)
      : figure{Scene{.joints = {{"root"}}, .clips = std::move(gaits)}} {
    while (clips.size() < figure.asset.clip_count())
      clips.push_back({figure.asset.clip(clips.size())});
  }

  template <class Wanted>
  glm::vec3 velocity_for(Wanted wanted) {
    const float rate = set_weights_for_velocity(clips, wanted);
    return root_motion(clips, 0, advance_phase(clips, 0, rate * 60)).translation / 60.0F;
  }

  Compiled figure;
  std::vector<WeightedClip> clips;
};

TEST_CASE("a blend along a line goes at the speed that is asked for") {
  for (const double idle_seconds : {0.0, 4.0}) {
    SceneClip idle = idle_seconds > 0 ? gait(kZ * 1e-4, idle_seconds) : SceneClip{"stand"};
    Gaits gaits{{idle, gait(kZ * 1.4, 1.1), gait(kZ * 4.0, 0.6), gait(-kZ, 1.3)}};
    for (const float speed : {-1.5F, -0.4F, 0.0F, 0.1F, 1.4F, 2.5F, 4.0F, 6.0F})
      CHECK(distance(gaits.velocity_for(speed), kZ * double{speed}) < 1e-3);
    CHECK(set_weights_for_velocity(gaits.clips, 0.0F) == 1);
    CHECK(set_weights_for_velocity(gaits.clips, 2.5F) == doctest::Approx(1));
  }
}

TEST_CASE("a blend is never further from the wanted velocity than if it stood") {
  for (const bool can_stand : {true, false}) {
    std::vector<SceneClip> clips{gait(kZ * 1.4, 1.1), gait(kZ * 4.0, 0.6), gait(kX, 1.3)};
    if (can_stand) clips.push_back(gait(glm::dvec3{0}, 3));
    Gaits gaits{clips};
    for (const double speed : {0.2, 1.0, 5.0}) {
      for (int degrees = 0; degrees < 360; degrees += 5) {
        const glm::dvec3 wanted = turn(degrees, kY) * kZ * speed;
        CHECK(distance(gaits.velocity_for(glm::vec2{wanted.x, wanted.z}), wanted) < speed + 1e-3);
      }
      CHECK(glm::length(gaits.velocity_for(static_cast<float>(-speed))) < 1e-3);
    }
    if (can_stand) CHECK(gaits.clips[3].weight == doctest::Approx(1));
  }
}

TEST_CASE(
    "a blend over the ground goes at the velocity that is asked for, with no leap in its weights") {
  std::vector<SceneClip> clips{gait(glm::dvec3{0}, 3)};
  for (const glm::dvec3& direction : {kZ, kX * 0.8, kZ * -0.7, kX * -0.8}) {
    clips.push_back(gait(direction * 1.5, 1.1));
    clips.push_back(gait(direction * 4.0, 0.65));
  }
  Gaits gaits{clips};
  for (const double speed : {0.3, 1.5, 2.7, 4.0}) {
    std::vector<WeightedClip> previous;
    for (double degrees = 0; degrees < 360; degrees += 0.5) {
      const glm::dvec3 wanted = turn(degrees, kY) * kZ * speed;
      CHECK(distance(gaits.velocity_for(glm::vec2{wanted.x, wanted.z}), wanted) < 0.01);
      for (std::size_t i = 0; i < previous.size(); ++i)
        CHECK(std::abs(gaits.clips[i].weight - previous[i].weight) < 0.03);
      previous = gaits.clips;
    }
  }
  static_cast<void>(set_weights_for_velocity(gaits.clips, glm::vec2{2.83F, 2.83F}));
  CHECK(gaits.clips[2].weight + gaits.clips[4].weight > 0.9);  // The two runs.
}

TEST_CASE(
    "a warp arrives on its target whatever the step, and changes nothing outside its stretch") {
  SceneClip vault = gait(kZ * 2.0, 2, Wrap::kClamp);
  vault.root_motion.back().yaw = 0.6;
  const Gaits gaits{{vault}};
  const Clip clip = gaits.clips[0].clip;
  const Warp over{0.5, 1.5, {{3, 0.8F, 1}, glm::quat{turn(150, kY)}}};
  const Transform landed = tendon::apply(root_motion({clip, 1.5, 2}), over.target, UpAxis::kY);
  for (const int steps : {1, 3, 7, 120}) {
    Playback playback{clip};
    Transform placement{{1, 0, 0}, glm::quat{turn(20, kY)}};
    for (int i = 0; i < steps; ++i) {
      const Step step = playback.advance(2.0F / static_cast<float>(steps));
      const RootMotion motion = warp(over, step, root_motion(step), placement);
      if (step.to < 0.5 || step.from >= 1.5)
        CHECK(motion.translation == root_motion(step).translation);
      CHECK(glm::length(motion.translation) * static_cast<float>(steps) < 14);
      placement = tendon::apply(motion, placement, UpAxis::kY);
    }
    CHECK(distance(placement, {landed.translation, glm::dquat{landed.rotation}}) < 1e-4);
  }
}

}  // namespace
}  // namespace tendon::test
