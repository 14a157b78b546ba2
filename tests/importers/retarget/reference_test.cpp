#include "motions.hpp"

namespace tendon::test {
namespace {

// The same motion as LAFAN1 and its like store it: every bone is along its joint's X, and with all
// rotations at zero the figure is folded into a bundle.
Scene folded(const Scene& standing) {
  std::vector<glm::dquat> axes;
  for (const importers::SceneJoint& joint : standing.joints) {
    const bool is_leg =
        contains(joint.name, "Leg") || contains(joint.name, "Foot") || contains(joint.name, "Toe");
    const bool is_left = joint.name.starts_with("Left");
    const bool is_right = joint.name.starts_with("Right");
    const double degrees = is_leg ? -90 : is_left ? 0 : is_right ? 180 : 90;
    axes.push_back(turn(degrees, kZ) * turn(is_left ? 90 : 180, kX));
  }
  const auto refold = [axes, joints = standing.joints](std::span<Trs> pose) {
    for (std::size_t joint = 0; joint < pose.size(); ++joint) {
      const int parent = joints[joint].parent;
      const glm::dquat undo = parent < 0 ? Trs{}.rotation : glm::conjugate(axes[parent]);
      pose[joint] = {undo * pose[joint].translation, undo * pose[joint].rotation * axes[joint]};
    }
  };
  Scene scene = standing;
  std::vector<Trs> rest = rest_pose(scene.joints);
  refold(rest);
  for (std::size_t joint = 0; joint < rest.size(); ++joint)
    scene.joints[joint].rest = {rest[joint].translation};
  scene.clips[0].motion.pose_at = [=](double seconds, std::span<Trs> pose) {
    std::ranges::copy(local_pose(standing.joints, standing.clips[0], seconds), pose.begin());
    refold(pose);
  };
  return scene;
}

TEST_CASE("a capture whose zero pose is folded plays as one that stands, stoop and all") {
  const Retargeted result{folded(squatting()), person()};
  check_warnings(result.report, {});
  check_same_motion(result, squatting(), 0.005);
}

TEST_CASE("a folded capture is recognised in its motion when it has no names") {
  Scene source = folded(squatting());
  for (std::size_t joint = 0; joint < source.joints.size(); ++joint)
    source.joints[joint].name = std::to_string(joint);
  const Retargeted result{source, person()};
  for (const char* joint : {"LeftHand", "RightLeg"}) {
    check_near(result.at(1, joint), posed(squatting(), squatting().clips[0], 1, joint), 0.005);
  }
}

TEST_CASE("a folded capture can be mirrored") {
  Scene scene = folded(squatting());
  SceneClip mirrored = scene.clips[0];
  mirror_clip(mirrored, scene, importers::retargeting::analyse_figure(scene), {});
  const glm::dvec3 flip{-1, 1, 1};
  check_near(posed(scene, mirrored, 1, "LeftHand"),
             posed(scene, scene.clips[0], 1, "RightHand") * flip, 1e-3);
  // The head's own Z points backwards.
  check_near(posed(scene, mirrored, 1, "Head", kZ),
             posed(scene, scene.clips[0], 1, "Head", kZ) * flip, 1e-3);
}

TEST_CASE("a clip's rest pose that is only a frame of its motion is not taken for standing") {
  Scene source = squatting();
  const std::vector<Trs> frame = local_pose(source.joints, source.clips[0], 1);
  for (std::size_t joint = 0; joint < frame.size(); ++joint)
    source.joints[joint].rest = frame[joint];
  check_same_motion({source, person()}, squatting(), 0.005);
}

TEST_CASE("a character counts from its bind pose, however its nodes were saved") {
  Scene target = person();
  add_skin(target);
  target.joints[joint_named(target, "Hips")].rest = {{0.3, 0.5, 0}, turn(40, kY)};
  target.joints[joint_named(target, "Neck")].rest.rotation = turn(35, kX);
  target.joints[joint_named(target, "LeftFoot")].rest.rotation = turn(35, kZ);
  check_same_motion({squatting(), target}, squatting(), 0.002);
}

TEST_CASE("a character that was modelled about its hips is put on the ground by its soles") {
  Scene target = person();
  target.joints[0].rest.translation = {};
  add_skin(target);
  target.meshes[0].positions[joint_named(target, "LeftFoot")].y -= 0.2F;
  CHECK(Retargeted{squatting(), target}.at(0.5, "LeftFoot").y ==
        doctest::Approx(0.2).epsilon(0.005));
}

TEST_CASE("a description names a reference frame, in the clip or in another file") {
  // The head is turned by 25 degrees all through, and calling that neutral makes it look ahead.
  const Scene source = performing(person(), [](double share, const auto& joint) {
    joint("Hips").rotation = turn(90, kY);
    joint("Head").rotation = turn(25, kY);
    joint("LeftArm").rotation = turn(-60 * share, kZ);
  });
  for (const std::string reference : {"0", R"({"file": "act.tendon", "frame": 3})"}) {
    Importer importer;
    importer.folder.write("act.tendon", blob_of(source));
    const Scene scene =
        importer.read({{"hero.tendon", blob_of(person())},
                       {"hero.json", R"({"clips": {"a": {"retarget": "act.tendon", "reference": )" +
                                         reference + "}}}"}});
    check_near(posed(scene, scene.clips.at(0), 1, "Head", kZ), {1, 1.6, 0}, 0.01);
  }
  check_contains(import_error({{"hero.tendon", blob_of(source)},
                               {"hero.json", R"({"clips": {"act": {"reference": 0}}})"}}),
                 R"(hero.json:1:20: error: this needs "retarget")");
}

TEST_CASE("a trunk that points elsewhere than the source's is a warning with its remedy") {
  const Scene source = squatting();
  std::vector<Trs> bowing = rest_pose(source.joints);
  bowing[joint_named(source, "Spine")].rotation = turn(80, kX);
  check_warnings(Retargeted{source, person(), {.reference = bowing}}.report,
                 {R"("Hips" to "Head" by)"});
}

TEST_CASE("a clip in which nothing moves any more is a warning") {
  Scene source = person();
  source.joints.push_back({"tail", 0});
  source = performing(source, [](double share, const auto& joint) {
    joint("tail").rotation = turn(90 * share, kY);
  });
  check_warnings(Retargeted{source, person()}.report, {R"(nothing moves in clip "act")"});
}

TEST_CASE("at run time, reference poses stand in for rest poses") {
  const Compiled source{folded(performing(person(), [](double share, const auto& joint) {
    joint("LeftArm").rotation = turn(90 * share, kZ);
  }))};
  const Compiled target{person()};
  Pose pose{target.skeleton};
  Retargeter{source.pose_at(0), Pose{target.skeleton}}.apply(source.pose_at(1), pose);
  check_near(model_from_joint(pose, target.skeleton.find_joint("LeftHand").value()).translation(),
             {0.2, 1.95, 0}, 1e-3);
  Pose mirrored{source.skeleton};
  Retargeter::mirror(source.pose_at(0)).apply(source.pose_at(1), mirrored);
  check_near(
      model_from_joint(mirrored, source.skeleton.find_joint("RightHand").value()).translation(),
      {-0.2, 1.95, 0}, 1e-3);
}

}  // namespace
}  // namespace tendon::test
