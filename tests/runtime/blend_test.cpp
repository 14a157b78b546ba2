#include "support/figures.hpp"

namespace tendon::test {
namespace {

using namespace importers;

Pose with_x(const Skeleton& skeleton, float x) {
  Pose pose{skeleton};
  for (JointId joint = 0; joint < skeleton.joint_count(); ++joint)
    pose.set_local(joint, {{x, 0, 0}});
  std::ranges::fill(pose.channels(), x);
  return pose;
}

Trs average(std::span<const std::vector<Trs>> poses, std::span<const double> weights,
            std::size_t joint) {
  Trs sum{glm::dvec3{0}, {0, 0, 0, 0}, glm::dvec3{0}};
  for (std::size_t i = 0; i < poses.size(); ++i) {
    const Trs& local = poses[i][joint];
    sum.translation += local.translation * weights[i];
    sum.rotation +=
        local.rotation * (glm::dot(sum.rotation, local.rotation) < 0 ? -weights[i] : weights[i]);
    sum.scale += local.scale * weights[i];
  }
  sum.rotation = glm::normalize(sum.rotation);
  return sum;
}

TEST_CASE("two-way and N-way blends are the weighted average, even into one of their inputs") {
  const Compiled figure{random_figure(37)};
  for_each_target([&] {
    std::array poses{figure.pose_at(0.1F), figure.pose_at(0.2F), figure.pose_at(0.4F)};
    const std::array locals{figure.locals(poses[0]), figure.locals(poses[1]),
                            figure.locals(poses[2])};
    Pose two{figure.skeleton};
    blend(poses[0], poses[1], 0.3F, two);
    blend(
        std::to_array<WeightedPose>({{poses.data(), 1}, {&two, 0}, {&poses[1], 2}, {&poses[2], 5}}),
        poses[2]);
    for (std::size_t joint = 0; joint < 37; ++joint) {
      CHECK(distance(two.local(figure.id(joint)),
                     average(locals, std::array{0.7, 0.3, 0.0}, joint)) < 1e-5);
      CHECK(distance(poses[2].local(figure.id(joint)),
                     average(locals, std::array{0.125, 0.25, 0.625}, joint)) < 1e-5);
    }
  });
}

TEST_CASE("a blend with no weight at all is the rest pose") {
  const Compiled figure{random_figure(5)};
  Pose pose = figure.pose_at(0.3F);
  blend(std::to_array<WeightedPose>({{&pose, 0}, {&pose, -1}}), pose);
  CHECK(distance(pose, Pose{figure.skeleton}) == 0);
}

TEST_CASE("a masked layer overrides by its weight, and leaves other joints untouched") {
  Scene scene = chain(19);
  scene.channels = {{"smile"}};
  const Compiled figure{scene};
  std::vector<float> mask(19);
  fill_mask(figure.skeleton, figure.id(17), 1, mask);
  for_each_target([&] {
    for (const float weight : {0.0F, 0.25F, 1.0F}) {
      Pose pose = with_x(figure.skeleton, 0);
      overlay(pose, with_x(figure.skeleton, 1), weight, mask, pose);
      for (int joint = 0; joint < 19; ++joint)
        CHECK(pose.local(figure.id(joint)).translation.x == (joint >= 17 ? weight : 0));
      CHECK(pose.channels()[0] == 0);
    }
    std::vector<float> with_channel = mask;
    with_channel.push_back(0.5F);
    Pose pose = with_x(figure.skeleton, 0);
    overlay(pose, with_x(figure.skeleton, 1), 1, with_channel, pose);
    CHECK(pose.channels()[0] == 0.5F);
  });
}

TEST_CASE("an additive clip acts in the joint's own space") {
  Scene scene = chain(1);
  scene.joints[0].rest = {{0, 7, 0}, turn(30, kY), {2, 2, 2}};
  scene.channels = {{"smile", 9}};
  scene.clips = {{.name = "tilt",
                  .motion = sampled_motion(1, 1, {{kX, turn(90, kX), {3, 1, 1}}}),
                  .curves = {{"smile", {{0, 2}}}},
                  .additive = true}};
  const Compiled figure{scene, {1e-4, 1}};
  for_each_target([&] {
    Pose base = with_x(figure.skeleton, 1);
    base.set_local(0, {{1, 1, 1}, glm::quat{turn(90, kZ)}, {2, 1, 1}});
    const auto added = [&](float weight) {
      Pose pose = base;
      add(base, figure.pose_at(0), weight, {}, pose);
      return pose;
    };
    CHECK(distance(added(1).local(0).rotation * glm::vec3{kY}, kZ) < 1e-4);
    CHECK(distance(added(0.5F).local(0), {{1.5, 1, 1}, turn(90, kZ) * turn(45, kX), {4, 1, 1}}) <
          1e-4);
    CHECK(distance(added(-1).local(0), {{0, 1, 1}, turn(90, kZ) * turn(-90, kX), {2 / 3.0, 1, 1}}) <
          1e-4);
    CHECK(added(0.5F).channels()[0] == 2);
    CHECK(distance(added(0), base) < 1e-6);
  });
}

TEST_CASE("inertialization keeps position and velocity at the cut, and then lets go") {
  const Compiled figure{random_figure(20)};
  for_each_target([&] {
    constexpr float kStep = 0.002F;
    Inertializer inertializer{figure.skeleton};
    inertializer.start({figure.pose_at(0.21F), figure.pose_at(0.21F - kStep)},
                       {figure.pose_at(0.72F), figure.pose_at(0.72F - kStep)}, kStep, 1);
    const auto shown = [&](float seconds) {
      Pose pose = figure.pose_at(seconds);
      inertializer.apply(pose);
      return pose;
    };
    CHECK(distance(shown(0.72F), figure.pose_at(0.21F)) < 1e-5);
    inertializer.advance(kStep);
    const double a_step = distance(figure.pose_at(0.21F), figure.pose_at(0.21F + kStep));
    CHECK(distance(shown(0.72F + kStep), figure.pose_at(0.21F + kStep)) < a_step / 10);
    inertializer.advance(0.97F);
    CHECK(distance(shown(0.9F), figure.pose_at(0.9F)) < 1e-3);
    inertializer.advance(0.1F);
    CHECK_FALSE(inertializer.is_active());
    CHECK(distance(shown(0.9F), figure.pose_at(0.9F)) == 0);
  });
}

TEST_CASE("an additive weight above 1 multiplies the angle") {
  const Compiled figure{chain(2)};
  const Pose rest{figure.skeleton};
  Pose difference = rest;
  Pose result = rest;
  for_each_target([&] {
    for (const double radians : {0.01, 1.0, 3.0}) {
      difference.set_local(0, {.rotation = glm::quat{-glm::angleAxis(radians, kX)}});
      difference.set_local(1, difference.local(0));
      for (const float weight : {1.3F, 2.0F, 3.0F, -2.6F, 40.0F}) {
        add(rest, difference, weight, std::array{1.0F, 0.5F}, result);
        CHECK(distance(result.local(0), {.rotation = glm::angleAxis(radians * weight, kX)}) < 2e-3);
        CHECK(distance(result.local(1), {kY, glm::angleAxis(radians * weight / 2, kX)}) < 2e-3);
      }
    }
  });
}

}  // namespace
}  // namespace tendon::test
