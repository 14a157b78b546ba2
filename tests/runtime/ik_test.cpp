#include "support/figures.hpp"

namespace tendon::test {
namespace {

glm::dvec3 position(const Pose& pose, JointId joint) {
  return model_from_joint(pose, joint).translation();
}

TEST_CASE("the elbow follows its pole smoothly all the way round") {
  const Compiled arm{chain(3, kX)};
  for (int degrees = 0; degrees <= 360; ++degrees) {
    Pose pose{arm.skeleton};
    const glm::dvec3 pole = turn(degrees, kX) * kY;
    CHECK(solve({{0, 1, 2}, {1.41421F, 0, 0}, pole}, pose));
    CHECK(distance(position(pose, 1), (kX + pole) * 0.70711) < 1e-4);
    CHECK(distance(position(pose, 2), kX * 1.41421) < 1e-4);
  }
}

TEST_CASE("degenerate targets and poles keep the bones' lengths") {
  const Compiled arm{chain(3, kX)};
  for (const glm::dvec3& pole : {kY, kX, glm::dvec3{0}}) {
    for (const double reach : {0.0, 1.0, 2.0, 3.0, -3.0, 1e30}) {
      CAPTURE(reach);
      Pose pose{arm.skeleton};
      CHECK(solve({{0, 1, 2}, kX * reach, pole}, pose) == (std::abs(reach) <= 2));
      CHECK(std::abs(distance(position(pose, 1), position(pose, 0)) - 1) < 1e-4);
      CHECK(distance(position(pose, 2), kX * std::clamp(reach, -2.0, 2.0)) < 1e-4);
    }
  }
}

TEST_CASE("bones of no length, and no weight, leave a sensible pose") {
  const Compiled point{chain(3, glm::dvec3{0})};
  Pose pose{point.skeleton};
  CHECK_FALSE(solve({{0, 1, 2}, kY, kZ}, pose));

  CHECK_FALSE(solve(AimIk{std::array{AimLink{1}}, {0, 0, 0}, {0, 0, 0}}, pose));
  CHECK(position(pose, 2) == glm::dvec3{0});

  const Compiled arm{chain(3, kX)};
  Pose still{arm.skeleton};
  solve({.limb = {0, 1, 2}, .target = kY, .weight = 0}, still);
  CHECK(distance(still, Pose{arm.skeleton}) < 1e-6);
}

TEST_CASE("a limb reaches through twist bones, under a scaled or mirrored parent") {
  Scene scene = chain(6, kX * 0.5);
  for (const glm::dvec3& scale : {glm::dvec3{2}, glm::dvec3{-2, 2, 2}}) {
    scene.joints[0].rest = {kZ, turn(40, kY), scale};
    scene.joints[3].rest.rotation = turn(30, kZ);
    const Compiled arm{scene};
    Pose pose{arm.skeleton};
    CHECK(solve({{1, 3, 5}, {0.5F, 2, 1}}, pose));
    CHECK(distance(position(pose, 5), {0.5, 2, 1}) < 1e-4);
  }
}

TEST_CASE("a limb reaches under a stretched parent, with mirrors of its own, at any depth") {
  for (const int depth : {1, 700}) {
    CAPTURE(depth);
    Scene scene = chain(depth + 5, kX * 0.5);
    for (int joint = 0; joint < depth; ++joint)
      scene.joints[joint].rest = {kZ * 1e-3, turn(joint + 40, joint % 2 == 0 ? kY : kX)};
    scene.joints[0].rest.scale = {1, 1.5, 2};
    scene.joints[depth].rest.scale = {1, -1, 1};
    scene.joints[depth + 1].rest = {kX * 0.5, turn(25, kY), {1, 1, -1}};
    scene.joints[depth + 2].rest.rotation = turn(30, kZ);
    const Compiled arm{scene};
    Pose pose{arm.skeleton};
    const JointId root = depth;
    const glm::dvec3 target = position(pose, root) + glm::dvec3{0.3, 0.7, -0.5};
    CHECK(solve({{root, root + 2, root + 4}, target, kZ * 5.0}, pose));
    CHECK(distance(position(pose, root + 4), target) < 1e-4);
  }
}

TEST_CASE("a chain whose joints are not one below the other is misuse") {
  const Compiled arm{chain(3, kX)};
  Pose pose{arm.skeleton};
  for (const Limb limb :
       {Limb{1, 0, 2}, Limb{0, 0, 2}, Limb{0, 2, 2}, Limb{0, 1, 3}, Limb{7, 1, 2}})
    CHECK(aborts([&] { solve({limb, kY}, pose); }));
  CHECK(aborts([&] { solve(AimIk{std::array{AimLink{1}, AimLink{0}, AimLink{2}}, kY}, pose); }));
}

TEST_CASE("softness keeps a limb from snapping straight") {
  const Compiled arm{chain(3, kX)};
  double previous = 0;
  for (const float reach : {1.5F, 1.9F, 2.0F, 2.2F}) {
    Pose pose{arm.skeleton};
    CHECK(solve({{0, 1, 2}, {reach, 0, 0}, kY, 0.1F}, pose) == (reach < 1.8));
    CHECK(position(pose, 2).x > previous);
    CHECK(position(pose, 1).y > 0.1);
    previous = position(pose, 2).x;
  }
}

TEST_CASE("a look-at shares its turn along the chain and ends with the eye on the target") {
  Scene scene = chain(3);
  scene.joints[2].rest.rotation = turn(70, kX);
  const Compiled figure{scene};
  Pose pose{figure.skeleton};
  const Attachment eye = attach(pose, 2, to_matrix(Transform{{0, 2.2F, 0.1F}}));
  const glm::vec3 target{4, 3, 1};
  CHECK(
      solve(AimIk{std::to_array<AimLink>({{0, 0.3F}, {1, 0.5F}, {2}}), target, kZ, {0, 0.2F, 0.1F}},
            pose));
  const Matrix3x4 gaze = model_from_item(pose, eye);
  CHECK(distance(gaze.column(2), glm::normalize(target - gaze.translation())) < 1e-4);
  CHECK(glm::angle(pose.local(0).rotation) > 0.2);

  pose.reset();
  CHECK_FALSE(solve(AimIk{std::array{AimLink{1, 1, 0.25F}}, target}, pose));
  CHECK(glm::angle(pose.local(1).rotation) == doctest::Approx(0.25));
}

TEST_CASE("inactive joints stay at rest") {
  const Compiled figure{chain(20)};
  Pose pose{figure.skeleton};
  pose.set_active_joints(16);
  CHECK_FALSE(solve(AimIk{std::array{AimLink{18}}, kX}, pose));
  CHECK_FALSE(solve({{17, 18, 19}, {1, 17, 0}}, pose));
  CHECK(distance(pose, Pose{figure.skeleton}) == 0);
}

TEST_CASE("feet land on uneven ground, and the pelvis drops to the lower one") {
  Scene scene{.joints = {{"pelvis", -1, {kY * 2.0}}}};
  for (const double side : {-1.0, 1.0}) {
    const int hip = static_cast<int>(scene.joints.size());
    scene.joints.insert(scene.joints.end(), {{"hip", 0, {kX * side}},
                                             {"knee", hip, {{0, -0.95, 0.1}}},
                                             {"ankle", hip + 1, {{0, -0.95, -0.1}}}});
  }
  const Compiled figure{scene};
  Pose pose{figure.skeleton};
  const glm::dvec3 slope = turn(20, kZ) * kY;
  const auto leg = [&](std::size_t hip) {
    return Limb{figure.id(hip), figure.id(hip + 1), figure.id(hip + 2)};
  };
  CHECK(solve(FootIk{0, std::array{Foot{leg(1), -0.2F}, Foot{leg(4), 0.3F, slope}}}, pose));
  CHECK(distance(position(pose, 0), kY * 1.8) < 1e-5);
  CHECK(distance(model_from_joint(pose, figure.id(3)), importers::to_matrix({{-1, -0.1, 0}})) <
        1e-4);
  CHECK(distance(model_from_joint(pose, figure.id(6)),
                 importers::to_matrix({{1, 0.4, 0}, turn(20, kZ)})) < 1e-4);
  CHECK(position(pose, figure.id(5)).z > 0.3);

  // A pole to the side fades in with the weight, like the rest.
  for (const float weight : {0.0F, 0.5F, 1.0F}) {
    pose.reset();
    CHECK(solve(FootIk{0, std::array{Foot{leg(4), 0, {}, kX * 9.0}}, weight}, pose));
    const glm::dvec3 knee = glm::dvec3{1, 1.05, 0} + turn(90 * weight, kY) * kZ * 0.1;
    CHECK(distance(position(pose, figure.id(5)), knee) < 1e-4);
    CHECK(distance(model_from_joint(pose, figure.id(6)), importers::to_matrix({{1, 0.1, 0}})) <
          1e-4);
  }
}

}  // namespace
}  // namespace tendon::test
