// IK beyond a plain limb: scale, orientation, level aims, chains, locked feet and ragdolls.

#include "support/figures.hpp"

namespace tendon::test {
namespace {

glm::dvec3 place(const Pose& pose, JointId joint) {
  return model_from_joint(pose, joint).translation();
}

TEST_CASE("a limb under a non-uniform scale reaches its target, or says that it has not") {
  const Compiled figure{chain(5)};
  std::mt19937 random{1};
  std::uniform_real_distribution<float> between{-1, 1};
  const auto any = [&] { return glm::vec3{between(random), between(random), between(random)}; };
  int reached = 0;
  for (int trial = 0; trial < 400; ++trial) {
    Pose pose{figure.skeleton};
    for (JointId joint = 0; joint < 4; ++joint) {
      const bool is_scaled = trial % 4 == static_cast<int>(joint) || trial % 7 == 0;
      pose.set_local(joint, {pose.local(joint).translation,
                             trial % 5 == 0 ? glm::quat{1, 0, 0, 0} : glm::quat{any() * 0.7F},
                             is_scaled ? 1.0F + 0.4F * any() : glm::vec3{1}});
    }
    const glm::vec3 target = glm::vec3{place(pose, 1)} + any() * 2.2F;
    const TwoBoneIk ik{
        {1, 3, 4}, target, trial % 2 == 0 ? std::optional{any() * 5.0F} : std::nullopt};
    const bool claims = solve(ik, pose);
    CHECK(claims == (distance(place(pose, 4), target) < 4e-4));
    reached += claims ? 1 : 0;
  }
  CHECK(reached > 250);
}

TEST_CASE("a limb's end can be given its orientation, under mirroring too") {
  const Compiled figure{chain(4)};
  for (const glm::vec3 scale : {glm::vec3{1}, glm::vec3{1, -2, 1}}) {
    Pose pose{figure.skeleton};
    pose.set_local(0, {.rotation = glm::quat{turn(30, kX)}, .scale = scale});
    const glm::quat grip{turn(70, kZ) * turn(20, kY)};
    CHECK(solve(
        TwoBoneIk{
            .limb = {1, 2, 3}, .target = glm::vec3{place(pose, 1)} + 0.7F, .end_rotation = grip},
        pose));
    CHECK(std::abs(glm::dot(to_transform(model_from_joint(pose, 3)).rotation, grip)) > 1 - 1e-6);
  }
}

TEST_CASE("an aim with an up vector keeps the head level, even for a target behind") {
  const Compiled figure{chain(3, kY * 0.2)};
  for (const float most : {0.6F, 4.0F}) {
    const std::array links{AimLink{1, 0.4F, most}, AimLink{2, 1, most}};
    for (int degrees = -179; degrees < 180; degrees += 17) {
      Pose pose{figure.skeleton};
      const glm::vec3 target = turn(degrees, kY) * glm::dvec3{0, 2, 2};
      const bool reached = solve(
          AimIk{
              .chain = links, .target = target, .offset = {0.03F, 0.1F, 0.1F}, .up = glm::vec3{kY}},
          pose);
      const Matrix3x4 head = model_from_joint(pose, 2);
      CHECK(std::abs(head.column(0).y) < 1e-5);
      CHECK(head.column(1).y > 0.5);
      CHECK((reached || most < 1));
    }
  }
}

TEST_CASE("a turret's hinges each keep to their axis") {
  Scene scene = chain(3, kY * 0.5);
  scene.joints[1].rest.rotation = turn(50, kZ) * turn(10, kX);
  const Compiled figure{scene};
  const std::array links{AimLink{.joint = 0, .hinge = glm::vec3{kY}},
                         AimLink{.joint = 1, .hinge = glm::vec3{kX}}};
  for (const glm::vec3 target : {glm::vec3{5, 3, 1}, glm::vec3{-1, -2, -9}}) {
    Pose pose{figure.skeleton};
    CHECK(solve(AimIk{.chain = links, .target = target, .offset = {0.3F, 0.2F, 0.1F}}, pose));
    CHECK(distance(model_from_joint(pose, 0).column(1), kY) < 1e-6);
    const glm::dquat change =
        glm::dquat{pose.local(1).rotation} * glm::conjugate(scene.joints[1].rest.rotation);
    CHECK(std::hypot(change.y, change.z) < 1e-6);
  }
}

/// The root turns freely, and the other joints all bend alike about x.
Pose randomly_bent(const Skeleton& skeleton, int length, std::mt19937& random) {
  std::uniform_real_distribution<double> between{-1, 1};
  Pose pose{skeleton};
  const double bend = std::abs(between(random)) * 2.4 / length;
  for (int joint = 0; joint < length; ++joint) {
    const glm::dquat any = turn(90 * between(random), kZ) * turn(90 * between(random), kX);
    pose.set_local(joint, {pose.local(joint).translation,
                           glm::quat{joint == 0 ? any : glm::angleAxis(bend, kX)}});
  }
  return pose;
}

void check_bends(const Pose& pose, int length, float most, bool are_hinges) {
  for (int joint = 1; joint < length; ++joint) {
    const glm::quat q = pose.local(joint).rotation;
    CHECK(2 * std::asin(std::min(glm::length(glm::vec3{q.x, q.y, q.z}), 1.0F)) <= most + 1e-3);
    if (are_hinges) CHECK((q.x * q.w >= 0 && q.y == 0 && q.z == 0));
  }
}

TEST_CASE("a chain of any length reaches what is in reach, and keeps within its limits") {
  std::mt19937 random{1};
  for (const int length : {2, 3, 8, 40}) {
    for (const int kind : {0, 1, 2}) {
      CAPTURE(length);
      CAPTURE(kind);
      const Compiled figure{chain(length + 1, kY / static_cast<double>(length))};
      const float most = kind == 0 ? 3.14F : 2.5F / static_cast<float>(length);
      std::vector<ChainLink> links{{0}};
      while (std::ssize(links) < length) {
        links.push_back({static_cast<JointId>(links.size()), most});
        if (kind == 2) links.back() = {links.back().joint, most, glm::vec3{kX}, 0};
      }
      int reached = 0;
      for (int trial = 0; trial < 30; ++trial) {
        // The target is where some pose within the limits has the end.
        Pose pose = randomly_bent(figure.skeleton, length, random);
        const glm::vec3 target = trial == 0 && kind == 0 ? kY * 0.5 : place(pose, length);
        pose.reset();
        const bool claims = solve(ChainIk{links, static_cast<JointId>(length), target}, pose);
        CHECK(claims == (distance(place(pose, length), target) <= 1.0001e-3));
        reached += claims ? 1 : 0;
        check_bends(pose, length, most, kind == 2);
      }
      CHECK(reached >= 29);
    }
  }
}

TEST_CASE("a locked foot stays where it landed while the body drifts, and then catches up") {
  Scene scene = chain(4, kY * -0.4);
  scene.joints[0].rest = {kY * 0.8, turn(-25, kX)};
  scene.joints[1].rest.rotation = turn(50, kX);
  scene.joints[2].rest.rotation = turn(-25, kX);
  scene.joints[3].rest.translation = kZ * 0.15;
  scene.channels = {{"contact"}};
  const Compiled figure{scene};
  FootLock lock{{0, 1, 2}, 3, 0};
  Pose pose{figure.skeleton};
  const glm::dvec3 animated = place(pose, 3);
  const auto step = [&](float drift, float contact) {
    const Matrix3x4 world = to_matrix(Transform{{drift, 0, 0}, glm::quat{turn(100 * drift, kY)}});
    pose.reset();
    pose.channels()[0] = contact;
    solve(lock, 1.0F / 60, world, pose);
    return transform_point(world, place(pose, 3));
  };
  for (int frame = 0; frame <= 10; ++frame)
    CHECK(distance(step(0.01F * static_cast<float>(frame), 1), animated) < 1e-4);
  CHECK(distance(step(0.1F, 0), animated) < 0.04);
  for (int frame = 0; frame < 40; ++frame) step(0.1F, 0);
  CHECK(distance(place(pose, 3), animated) < 1e-3);
  step(0, 1);
  step(5, 1);
  CHECK(distance(place(pose, 3), animated) < 0.3 * 0.8 + 0.05);
}

TEST_CASE("joints that are set from model space are there, and keep their scale") {
  const Compiled figure{chain(6)};
  Pose pose{figure.skeleton};
  pose.set_local(0, {{1, 2, 3}, glm::quat{turn(20, kX)}, glm::vec3{0.5F}});
  Pose wanted = pose;
  wanted.set_local(2, {{0.1F, 1, 0}, glm::quat{turn(70, kZ)}});
  wanted.set_local(4, {{0, 1.2F, 0}, glm::quat{turn(-130, kY)}});
  for (const JointId joint : {2, 4}) {
    Transform body = to_transform(model_from_joint(wanted, joint));
    body.scale = glm::vec3{1};
    set_model_from_joint(pose, joint, to_matrix(body));
  }
  CHECK(distance(pose, wanted) < 1e-5);
}

}  // namespace
}  // namespace tendon::test
