#include "motions.hpp"

namespace tendon::test {
namespace {

// Checks that each joint of `target` follows the default person's joint at the same index.
void check_recognised(const Scene& target, const std::vector<std::string>& joints) {
  const Compiled source{person()};
  const Compiled figure{target};
  const Retargeter retargeter{source.skeleton, figure.skeleton};
  for (const std::string& name : joints) {
    INFO(name);
    const int joint = joint_named(source.scene, name);
    CHECK(retargeter.source_of(figure.id(joint)) == source.id(joint));
  }
}

std::vector<std::string> main_joints() {
  std::vector<std::string> names{"Hips", "Spine2", "Head"};
  for (std::size_t i = 0; i < 16; ++i) names.push_back(mixamo().limb(i % 2, i / 2));
  return names;
}

Scene nameless(const Build& build) {
  Scene scene = person(build);
  for (std::size_t joint = 0; joint < scene.joints.size(); ++joint)
    scene.joints[joint].name = fmt::format("bone{}", joint);
  return scene;
}

TEST_CASE("a suffix on every name is ignored") {
  Scene target = person();
  for (importers::SceneJoint& joint : target.joints)
    joint.name = "mixamorig:" + joint.name + "_Armature";
  check_recognised(target, main_joints());
  check_recognised(target, {"LeftHandIndex2"});
}

TEST_CASE("a humanoid without names is recognised by its shape, whichever way it faces") {
  for (const double facing : {0, 90, 180}) {
    for (const double arm_drop : {0, 80}) {
      check_recognised(
          nameless(
              {.size = 30, .arm_drop = arm_drop, .placement = turn(facing, kY), .axes_seed = 2}),
          main_joints());
    }
  }
  check_recognised(nameless({.up = UpAxis::kZ, .placement = turn(90, kX)}), main_joints());
}

TEST_CASE("a skirt, a tail and plaits are not taken for limbs") {
  Scene target = nameless({});
  const auto add_strand = [&](int parent, const glm::dvec3& start, const glm::dvec3& step) {
    for (int link = 0; link < 4; ++link) {
      target.joints.push_back({"strand", parent, {link == 0 ? start : step + kZ * (0.01 * link)}});
      parent = static_cast<int>(target.joints.size()) - 1;
    }
  };
  for (const double side : {-1, 1}) {
    add_strand(0, {0.15 * side, 0, 0}, {0.03 * side, -0.2, 0});
    add_strand(joint_named(person(), "Head"), {0.1 * side, 0.1, 0}, {0.02 * side, -0.2, -0.05});
  }
  add_strand(0, {0, 0, -0.1}, {0, -0.1, -0.4});
  check_recognised(target, main_joints());
}

TEST_CASE("arms whose names mislead are found by their shape") {
  Naming naming = mixamo();
  std::ranges::copy(std::array{"arm1_{}", "arm2_{}", "arm3_{}", "arm4_{}"}, &naming.limbs[4]);
  check_recognised(person({naming}), main_joints());
}

TEST_CASE("an animal on four legs is no humanoid") {
  Scene animal = nameless({.arm_drop = 90});
  animal.joints[1].rest.rotation = turn(90, kX);
  for (const char* clavicle : {"LeftShoulder", "RightShoulder"}) {
    animal.joints[joint_named(person(), clavicle)].rest.rotation = turn(-90, kX);
  }
  const Compiled source{person()};
  const Compiled target{animal};
  CHECK(!Retargeter{source.skeleton, target.skeleton}.source_of(0));
}

TEST_CASE("the roles that a file states outrank its names, and survive compiling") {
  // The names say that the sides are the other way round.
  Naming naming = mixamo();
  naming.sides = {"Right", "Left"};
  Scene avatar = person({naming});
  avatar.joints[0].role = "hips";
  avatar.joints[joint_named(avatar, "Head")].role = "head";
  const std::array bones{"UpperLeg", "LowerLeg", "Foot",     "Toes",
                         "Shoulder", "UpperArm", "LowerArm", "Hand"};
  for (std::size_t i = 0; i < 2 * bones.size(); ++i) {
    avatar.joints[joint_named(avatar, naming.limb(i % 2, i / 2))].role =
        std::string{i % 2 == 0 ? "left" : "right"} + bones[i / 2];
  }
  const Compiled compiled{avatar};
  const Retargeted result{squatting(), importers::decompile(compiled.asset), {.show_pairs = true}};
  check_near(result.at(1, "RightHand"), posed(squatting(), squatting().clips[0], 1, "LeftHand"),
             1e-3);
  CHECK(std::ranges::count(result.report.notes, R"(clip: note: "RightArm" follows "LeftArm")") ==
        1);
}

TEST_CASE("a stretched bone and a scaled head are carried over") {
  const Scene source = performing(person(), [](double share, const auto& joint) {
    joint("LeftHand").translation *= 1 + share;
    joint("Head").scale *= 1 + share;
  });
  const Retargeted result{source, person({unreal(), 2, 45, UpAxis::kY, Trs{}.rotation, 3})};
  check_near(result.at(1, "hand_l"), {2, 2.8, 0}, 1e-3);
  CHECK(glm::distance(result.at(1, "head", kX), result.at(1, "head")) == doctest::Approx(2));
}

// How far the joint has turned about X, in degrees.
double twist_of(const Retargeted& result, std::string_view joint) {
  const glm::dvec3 axis = result.at(1, joint, kY) - result.at(1, joint);
  return glm::degrees(std::atan2(axis.z, axis.y));
}

Scene wringing() {
  return performing(person(), [](double share, const auto& joint) {
    joint("LeftArm").rotation = turn(40 * share, kX);
    joint("LeftHand").rotation = turn(80 * share, kX);
  });
}

TEST_CASE("twist joints take their share of the twist") {
  Scene target = person();
  const int arm = joint_named(target, "LeftArm");
  target.joints.push_back({"upperarm_twist_l", arm, {{0.075, 0, 0}}});
  target.joints.push_back({"halfway", joint_named(target, "LeftForeArm"), {{0.125, 0, 0}}});
  target.joints.push_back({"L ForeTwist", arm, {{0.3, 0, 0}}});
  target.joints.push_back({"shield", joint_named(target, "LeftForeArm"), {{0.125, 0.05, 0}}});
  const Retargeted result{wringing(), target};
  CHECK(twist_of(result, "upperarm_twist_l") == doctest::Approx(10).epsilon(1e-3));
  CHECK(twist_of(result, "halfway") == doctest::Approx(80).epsilon(1e-3));
  CHECK(twist_of(result, "shield") == doctest::Approx(40).epsilon(1e-3));
  // One that hangs beside the forearm bends with it.
  const Retargeted bent{squatting(), target};
  check_near(bent.at(1, "L ForeTwist", kX * 0.25), bent.at(1, "LeftHand"), 1e-3);
}

TEST_CASE("twist joints within the limb leave its elbow and hand as they were") {
  Scene target = person();
  for (const std::string end : {"LeftForeArm", "LeftHand"}) {
    const int joint = joint_named(target, end);
    target.joints[joint].rest.translation /= 2;
    importers::SceneJoint roll = target.joints[joint];
    roll.name = end + "Roll";
    for (importers::SceneJoint& other : target.joints)
      other.parent += other.parent >= joint ? 1 : 0;
    target.joints[joint].parent = joint;
    target.joints.insert(target.joints.begin() + joint, roll);
  }
  const Retargeted result{wringing(), target};
  for (const auto& [joint, degrees] : {std::pair{"LeftArm", 0},
                                       {"LeftForeArmRoll", 20},
                                       {"LeftForeArm", 40},
                                       {"LeftHandRoll", 80},
                                       {"LeftHand", 120}}) {
    CHECK(std::abs(twist_of(result, joint) - degrees) < 0.01);
  }
}

}  // namespace
}  // namespace tendon::test
