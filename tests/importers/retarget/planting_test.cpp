#include "motions.hpp"

namespace tendon::test {
namespace {

// Its thighs are 0.5 long and its shins 0.3, so with the source's angles a squat slides its feet.
Scene long_thighed() {
  Scene scene = person();
  for (const std::string side : {"Left", "Right"}) {
    scene.joints[joint_named(scene, side + "Leg")].rest.translation.y = -0.5;
    scene.joints[joint_named(scene, side + "Foot")].rest.translation.y = -0.3;
  }
  return scene;
}

void check_planted(const Retargeted& result, double ankle_height) {
  for (const char* joint : {"LeftFoot", "RightFoot"}) {
    const glm::dvec3 first = result.at(0, joint);
    for (const double seconds : {0.0, 0.25, 0.5, 1.0}) {
      check_near(result.at(seconds, joint), {first.x, ankle_height, first.z}, 0.002);
    }
  }
}

TEST_CASE("planted feet stay planted on legs of other proportions") {
  check_planted({squatting(), long_thighed()}, 0.08);
}

TEST_CASE("so do feet that hang from the root") {
  Scene target = long_thighed();
  const auto model = model_pose(target.joints, rest_pose(target.joints));
  for (const char* name : {"LeftFoot", "RightFoot"}) {
    const int joint = joint_named(target, name);
    target.joints[joint] = {name, -1, importers::to_trs(model[joint])};
  }
  check_planted({squatting(), target}, 0.08);
}

TEST_CASE("a capture whose floor is not at 0 is put on the ground") {
  Scene source = squatting();
  source.joints[0].rest.translation = {};
  source.clips[0].motion.pose_at = [pose_at = source.clips[0].motion.pose_at](double seconds,
                                                                              std::span<Trs> pose) {
    pose_at(seconds, pose);
    pose[0].translation.y -= 0.6;
  };
  check_planted({source, long_thighed()}, 0.08);
}

TEST_CASE("a jump keeps its height, and a foot in the air is left alone") {
  const Scene source = performing(person(), [](double share, const auto& joint) {
    joint("Hips").translation.y += std::max(0.5 - 8 * (share - 0.5) * (share - 0.5), 0.0);
    joint("RightUpLeg").rotation = turn(-90, kX);
  });
  const Retargeted result{source, long_thighed()};
  check_near(result.at(0, "LeftFoot"), {0.1, 0.08, 0}, 0.002);
  check_near(result.at(0.5, "LeftFoot"), {0.1, 0.58, 0}, 0.002);
  check_near(result.at(0, "RightFoot"), {-0.1, 0.88, 0.8}, 0.002);
}

TEST_CASE("feet are planted in a clip whose root motion was taken out") {
  Scene source = squatting();
  source.clips[0].root_motion = {{}, {1, {0, 0, 2}}};
  source.clips[0].motion.pose_at = [pose_at = source.clips[0].motion.pose_at](double seconds,
                                                                              std::span<Trs> pose) {
    pose_at(seconds, pose);
    pose[0].translation.z -= 2 * seconds;
  };
  const Retargeted result{source, long_thighed()};
  check_near(result.at(1, "LeftFoot") + glm::dvec3{0, 0, 2}, result.at(0, "LeftFoot"), 0.002);
}

}  // namespace
}  // namespace tendon::test
