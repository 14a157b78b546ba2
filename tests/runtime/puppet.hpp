#pragma once

// A character of two joints, with an animator whose weights can be read off its pose.

#include "support/figures.hpp"
#include "tendon/importers/scene_animator.hpp"

namespace tendon::test {

using importers::SceneAnimator;

inline constexpr ParameterId kSpeed = 0;
inline constexpr ParameterId kWave = 1;

// Each clip holds both joints at its own x, so that a pose tells the weights.
inline SceneClip holding(std::string name, double x, double stride, Wrap wrap = Wrap::kLoop) {
  return {.name = name,
          .motion = importers::sampled_motion(1, 2, std::vector<Trs>(4, {kX * x})),
          .events = {{0.5, name}},
          .root_motion = {{}, {1, kZ * stride}},
          .wrap = wrap};
}

inline Scene character(bool inertial) {
  Scene scene = chain(2, glm::dvec3{0});
  scene.clips = {holding("idle", 0, 0), holding("walk", 1, 1), holding("run", 3, 4),
                 holding("wave", 10, 99, Wrap::kClamp)};
  scene.masks = {{"arm", {0, 1}}};
  const SceneAnimator::Layer base{
      "base",
      {{"idle", {{"idle"}}}, {"move", {{"walk", {1, 0}}, {"run", {4, 0}}}, "speed"}},
      {{"idle", "move", {{"speed", Comparison::kGreater}}, 0, 1, inertial},
       {"move", "idle", {{"speed", Comparison::kLessOrEqual}}, 0, 1, inertial}}};
  const SceneAnimator::Layer arm{"arm",
                                 {{"off"}, {"wave", {{"wave"}}}},
                                 {{"", "wave", {{"wave"}}, 0, 0.5}, {"wave", "off", {}, 1, 0}},
                                 "arm"};
  scene.animator =
      std::make_shared<SceneAnimator>(SceneAnimator{{{"speed"}, {"wave", 0, true}}, {base, arm}});
  return scene;
}

struct Puppet {
  explicit Puppet(const Scene& scene = character(false)) : figure{scene, {1e-4, 1}} {}

  float advance(float seconds) {
    return state
        .advance(seconds, scratch,
                 [&](const Event& event) {
                   events.emplace_back(event.name);
                   heard.push_back(event);
                 })
        .translation.z;
  }
  float x(JointId joint = 0) {
    Pose pose{figure.skeleton};
    sample(state, pose, scratch);
    return pose.local(joint).translation.x;
  }

  Compiled figure;
  Scratch scratch{figure.skeleton};
  AnimatorState state{Animator::of(figure.asset).value()};
  std::vector<std::string> events;
  std::vector<Event> heard;
};

/// The character, with other layers.
inline Scene with_layers(std::vector<SceneAnimator::Layer> layers, Scene scene = character(false)) {
  scene.animator = std::make_shared<SceneAnimator>(
      SceneAnimator{{{"speed"}, {"wave", 0, true}, {"other"}}, std::move(layers)});
  return scene;
}

}  // namespace tendon::test
