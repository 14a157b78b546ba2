#include "support/people.hpp"

namespace tendon::test {
namespace {

constexpr double kClose = 1e-4;

JointId id_of(const Skeleton& skeleton, const std::string& name) {
  return skeleton.find_joint(name).value();
}

glm::dvec3 at(const Pose& pose, const std::string& joint, const glm::vec3& point = {}) {
  std::vector<Matrix3x4> model(pose.skeleton().joint_count());
  to_model_space(pose, model);
  return transform_point(model[id_of(pose.skeleton(), joint)], point);
}

Pose dancing(const Compiled& figure) {
  Pose pose{figure.skeleton};
  const std::vector<Trs> local = local_pose(figure.scene.joints, dance(figure.scene), 1);
  for (std::size_t joint = 0; joint < local.size(); ++joint) {
    const auto& [translation, rotation, scale] = local[joint];
    pose.set_local(figure.id(joint), {translation, glm::quat{rotation}, scale});
  }
  return pose;
}

Pose retargeted(const Pose& source, const Skeleton& target, std::span<const JointPair> pairs = {}) {
  Pose pose{target};
  Retargeter{source.skeleton(), target, pairs}.apply(source, pose);
  return pose;
}

std::string leader(const Compiled& source, const Compiled& target, const std::string& joint) {
  const auto id =
      Retargeter{source.skeleton, target.skeleton}.source_of(id_of(target.skeleton, joint));
  return id ? std::string{source.skeleton.joint_name(*id)} : "none";
}

std::vector<Naming> namings() {
  return {unreal(),
          {{"m:HIPS", "m:SPINE"},
           {"m:NECK", "m:HEAD"},
           {"m:LEFT", "m:RIGHT"},
           {"{}UPLEG", "{}LEG", "{}FOOT", "{}TOEBASE", "{}SHOULDER", "{}ARM", "{}FOREARM", "{}HAND",
            "{}HANDINDEX1", "{}HANDINDEX2"}},
          {{"root", "lowerback", "upperback", "thorax"},
           {"lowerneck", "upperneck", "head"},
           {"l", "r"},
           {"{}femur", "{}tibia", "{}foot", "{}toes", "{}clavicle", "{}humerus", "{}radius",
            "{}hand", "{}index1", "{}index2"}},
          {{"Bip01 Pelvis", "Bip01 Spine", "Bip01 Spine1"},
           {"Bip01 Neck", "Bip01 Head"},
           {"Bip01 L", "Bip01 R"},
           {"{} Thigh", "{} Calf", "{} Foot", "{} Toe0", "{} Clavicle", "{} UpperArm", "{} Forearm",
            "{} Hand", "{} Finger1", "{} Finger11"}},
          {{"DEF-spine", "DEF-spine.001", "DEF-spine.002"},
           {"DEF-spine.004", "DEF-spine.006"},
           {"L", "R"},
           {"DEF-thigh.{}", "DEF-shin.{}", "DEF-foot.{}", "DEF-toe.{}", "DEF-shoulder.{}",
            "DEF-upper_arm.{}", "DEF-forearm.{}", "DEF-hand.{}", "DEF-f_index.01.{}",
            "DEF-f_index.02.{}"}},
          {{"Hips", "Chest", "Chest2"},
           {"Neck", "Head"},
           {"Left", "Right"},
           {"{}Hip", "{}Knee", "{}Ankle", "{}Toe", "{}Collar", "{}Shoulder", "{}Elbow", "{}Wrist",
            "{}IndexProximal", "{}IndexDistal"}}};
}

TEST_CASE("common namings are paired by role") {
  const Compiled target{person()};
  for (const Naming& naming : namings()) {
    const Compiled source{person({naming})};
    CHECK(leader(source, target, "Hips") == naming.spine.front());
    CHECK(leader(source, target, "Spine2") == naming.spine.back());
    CHECK(leader(source, target, "Head") == naming.neck.back());
    for (std::size_t i = 0; i < 20; ++i) {
      CHECK(leader(source, target, mixamo().limb(i % 2, i / 2)) == naming.limb(i % 2, i / 2));
    }
  }
}

TEST_CASE("helper joints are not taken for limbs, and spines are spread evenly") {
  Scene scene = person({unreal()});
  scene.joints.push_back({"ik_thigh_l"});
  scene.joints.push_back({"foot_l"});
  const Compiled source{scene};
  const Compiled target{person()};
  CHECK(leader(source, target, "LeftUpLeg") == "thigh_l");
  CHECK(leader(source, target, "Spine") == "spine_02");
  CHECK(leader(source, target, "Spine1") == "spine_04");
  CHECK(leader(target, source, "ik_thigh_l") == "none");
}

TEST_CASE("a skeleton retargeted to itself keeps its pose") {
  for (const Scene& scene : {person({.axes_seed = 1}), random_figure(40)}) {
    const Compiled figure{scene};
    const Pose pose = scene.clips.empty() ? dancing(figure) : figure.pose_at(0.5F);
    CHECK(distance(retargeted(pose, figure.skeleton), pose) < kClose);
  }
}

TEST_CASE("names, units, axes, facing and an A pose make no difference to the result") {
  const glm::dquat placement = turn(90, kZ) * turn(90, kX);
  Naming naming = unreal();
  naming.spine.resize(4);
  naming.neck = {"neck_01", "head"};
  const Compiled source{person({.axes_seed = 1})};
  const Compiled target{person({naming, 100, 45, UpAxis::kZ, placement, 2})};
  const Pose pose = dancing(source);
  for_each_target([&] {
    const Pose result = retargeted(pose, target.skeleton);
    check_near(at(result, "head") / 100.0, placement * at(pose, "Head"), kClose);
    for (std::size_t i = 0; i < 20; ++i) {
      check_near(at(result, naming.limb(i % 2, i / 2)) / 100.0,
                 placement * at(pose, mixamo().limb(i % 2, i / 2)), kClose);
    }
  });
  const RootMotion motion = Retargeter{source.skeleton, target.skeleton}.apply({{0, 0, 1}, 0.5F});
  check_near(motion.translation, {100, 0, 0}, 1e-3);
  CHECK(motion.yaw == 0.5F);
}

TEST_CASE("limbs point as the source's do across spines of different lengths") {
  const Compiled brief{person({namings()[1]})};
  const Compiled tall{person({unreal(), 2, 60})};
  const auto forearm = [](const Pose& pose, const Naming& naming) {
    return glm::normalize(at(pose, naming.limb(1, 7)) - at(pose, naming.limb(1, 6)));
  };
  check_near(forearm(retargeted(dancing(brief), tall.skeleton), unreal()),
             forearm(dancing(brief), namings()[1]), kClose);
  check_near(forearm(retargeted(dancing(tall), brief.skeleton), namings()[1]),
             forearm(dancing(tall), unreal()), kClose);
}

TEST_CASE("hands and feet that hang from the hips stay at the ends of their limbs") {
  Scene scene = person({.arm_drop = 45, .axes_seed = 4});
  const auto model = model_pose(scene.joints, rest_pose(scene.joints));
  for (const char* name : {"LeftFoot", "RightHand"}) {
    const int joint = joint_named(scene, name);
    scene.joints[joint] = {name, 0, importers::to_trs(glm::inverse(model[0]) * model[joint])};
  }
  const Compiled source{person()};
  const Compiled target{scene};
  const Pose result = retargeted(dancing(source), target.skeleton);
  for (const char* name : {"LeftToeBase", "RightHandIndex2"}) {
    check_near(at(result, name), at(dancing(source), name), kClose);
  }
}

TEST_CASE("feet reach the ground from a rest pose that hangs from the origin, on higher ankles") {
  Scene hanging = person();
  hanging.joints[0].rest.translation = {};
  Scene booted = person({unreal(), 0.5});
  booted.joints[0].rest.translation.y += 0.02;
  const Compiled source{hanging};
  const Compiled target{booted};
  // A crouch that puts the ankles 0.072 up, which is where legs of 0.8 are taken to have them.
  Pose pose{source.skeleton};
  const auto bend = [&](const char* joint, double degrees) {
    const JointId id = id_of(source.skeleton, joint);
    pose.set_local(id, {pose.local(id).translation, glm::quat{turn(degrees, kX)}});
  };
  pose.set_local(id_of(source.skeleton, "Hips"), {{2, 0.07 + 0.4 + 0.072, 0}});
  bend("LeftUpLeg", -60);
  bend("LeftLeg", 120);
  check_near(at(retargeted(pose, target.skeleton), "foot_l"), {1.05, 0.06, 0}, kClose);
}

TEST_CASE("overrides give roles to joints with unknown names, or hold a joint at rest") {
  Scene nameless = person({.size = 10});
  const Compiled target{person({.arm_drop = 45})};
  for (std::size_t i = 0; i < nameless.joints.size(); ++i)
    nameless.joints[i].name = std::to_string(i);
  const Compiled source{nameless};
  std::vector<JointPair> pairs;
  for (std::size_t i = 0; i < nameless.joints.size(); ++i)
    pairs.push_back({target.id(i), source.id(i)});
  const JointId neck = id_of(target.skeleton, "Neck");
  pairs[target.skeleton.source_index(neck)].source.reset();
  const Pose result = retargeted(dancing(source), target.skeleton, pairs);
  const std::string hand = std::to_string(joint_named(target.scene, "LeftHand"));
  check_near(at(result, "LeftHand") * 10.0, at(dancing(source), hand), 1e-3);
  CHECK(distance(result.local(neck), target.scene.joints[4].rest) < kClose);
}

TEST_CASE("a mirror reflects every joint and its skin, whatever the joints' axes") {
  Scene scene =
      person({.up = UpAxis::kZ, .placement = turn(90, kZ) * turn(90, kX), .axes_seed = 3});
  scene.channels = {{"blink_L"}, {"blink_R"}, {"smile"}};
  const Compiled figure{scene};
  Pose pose = dancing(figure);
  std::ranges::copy(std::array{1.0F, 0.0F, 0.5F}, pose.channels().begin());
  Pose result{figure.skeleton};
  const Retargeter mirror = Retargeter::mirror(figure.skeleton);
  mirror.apply(pose, result);

  const glm::dvec3 flip{1, -1, 1};
  const auto skin = [&](const Pose& of, const std::string& joint, const glm::dvec3& point) {
    const auto bind = model_pose(scene.joints, rest_pose(scene.joints))[joint_named(scene, joint)];
    return at(of, joint, glm::inverse(bind) * glm::dvec4{point, 1});
  };
  const glm::dvec3 point{0.3, 0.2, 1};
  check_near(skin(result, "Head", point * flip), skin(pose, "Head", point) * flip, kClose);
  for (std::size_t i = 0; i < 20; ++i) {
    check_near(skin(result, mixamo().limb(i % 2, i / 2), point * flip),
               skin(pose, mixamo().limb(1 - i % 2, i / 2), point) * flip, kClose);
  }
  CHECK(std::ranges::equal(result.channels(), std::array{0.0F, 1.0F, 0.5F}));
  const RootMotion motion = mirror.apply({{1, 2, 3}, 0.5F});
  check_near(motion.translation, {1, -2, 3});
  CHECK(motion.yaw == -0.5F);
}

TEST_CASE("a mirror pairs other creatures by name, and carries translation and scale") {
  const Compiled crab{{.joints = {{"body"},
                                  {"claw.L", 0, {kX}},
                                  {"tip", 1, {kX}},
                                  {"claw.R", 0, {-kX, turn(90, kZ)}},
                                  {"tip", 3, {kY}}}}};
  Pose pose{crab.skeleton};
  pose.set_local(crab.id(1), {{1, 0, 2}, glm::quat{turn(90, kZ)}, {3, 1, 1}});
  pose.set_local(crab.id(2), {{2, 0, 0}});
  Pose result{crab.skeleton};
  Retargeter::mirror(crab.skeleton).apply(pose, result);
  check_near(model_pose(crab.scene.joints, crab.locals(result))[4][3], {-1, 6, 2}, kClose);
}

TEST_CASE("joints beyond the active ones stay at rest") {
  const Compiled figure{person()};
  Pose result{figure.skeleton};
  result.set_active_joints(16);
  Retargeter::mirror(figure.skeleton).apply(dancing(figure), result);
  CHECK(result.local(15).rotation != figure.skeleton.rest(15).rotation);
  CHECK(result.local(16).rotation == figure.skeleton.rest(16).rotation);
}

TEST_CASE("skeletons without size give finite poses") {
  Scene flat = person();
  flat.joints[1].rest.scale = {};
  const Compiled figures[] = {Compiled{person({.size = 0})}, Compiled{flat}, Compiled{person()},
                              Compiled{chain(1)}};
  for (const Compiled& source : figures) {
    for (const Compiled& target : figures) {
      CHECK(distance(retargeted(dancing(source), target.skeleton), Pose{target.skeleton}) < 10);
    }
  }
}

TEST_CASE("a retargeter's memory comes from the resource that it is given") {
  const Compiled source{person({namings()[4]})};
  const Compiled target{person()};
  std::pmr::monotonic_buffer_resource memory{std::pmr::new_delete_resource()};
  auto* const usual = std::pmr::set_default_resource(std::pmr::null_memory_resource());
  const Retargeter retargeter{source.skeleton, target.skeleton, {}, &memory};
  const Retargeter mirror = Retargeter::mirror(source.skeleton, {}, &memory);
  std::pmr::set_default_resource(usual);
  CHECK((retargeter.source_of(0) && mirror.source_of(0)));
}

TEST_CASE("wrong use of a retargeter is caught") {
  const Compiled source{person({unreal()})};
  const Compiled target{person()};
  Pose from{source.skeleton};
  Pose to{target.skeleton};
  CHECK(aborts([&] { Retargeter{source.skeleton, target.skeleton}.apply(to, from); }));
  CHECK(aborts([&] { Retargeter::mirror(target.skeleton).apply(to, to); }));
  CHECK(aborts([&] { retargeted(from, target.skeleton, std::array{JointPair{0, 999}}); }));
}

}  // namespace
}  // namespace tendon::test
