#include "described.hpp"
#include "tendon/importers/scene_ik.hpp"

namespace tendon::test {
namespace {

const std::string kSword = R"("sockets": {"sword": {"joint": "RightHand",
  "translation": [-0.1, 0, 0.05], "rotation": [90, 0, 90]}})";
const glm::dvec3 kSwordAtRest{-0.85, 1.4, 0.05};

/// A person whose joints have random axes and a scale, with a clip and a mesh on the hips.
Scene swordsman() {
  Scene scene = person({.size = 100, .axes_seed = 3});
  scene.joints[0].rest.translation /= 100;
  scene.joints[0].rest.scale /= 100;
  scene.clips = {dance(scene)};
  scene.meshes = {{.positions = {kX, kY, kZ}, .indices = {0, 1, 2}, .bindings = {{}}}};
  return scene;
}

/// Checks that the joints of `plain` move alike in `scene`, and that its others stay at rest.
void check_same_body(const Scene& scene, const Scene& plain, std::size_t clip) {
  const std::vector<Trs> expected = local_pose(plain.joints, plain.clips.at(clip), 0.7);
  const std::vector<Trs> pose = local_pose(scene.joints, scene.clips.at(clip), 0.7);
  for (std::size_t joint = 0; joint < pose.size(); ++joint) {
    CAPTURE(scene.joints[joint].name);
    const Trs& wanted = joint < expected.size() ? expected[joint] : scene.joints[joint].rest;
    CHECK(distance(to_matrix(pose[joint]), to_matrix(wanted)) < 1e-4);
  }
}

TEST_CASE("a socket is placed in model space, at the model's scale, and follows its joint") {
  const Scene plain = swordsman();
  const Scene scene = described(plain, "{" + kSword + "}");
  check_near(posed(scene, {}, 0, "sword"), kSwordAtRest);
  // A quarter turn about x takes y to z, which the one about z leaves; that takes x to y.
  check_near(posed(scene, {}, 0, "sword", kY), kSwordAtRest + kZ);
  check_near(posed(scene, {}, 0, "sword", kX), kSwordAtRest + kY);
  check_same_body(scene, plain, 0);

  const Compiled compiled{scene, {.tolerance = 1e-4}};
  const int hand = joint_named(plain, "RightHand");
  const glm::dvec3 in_hand = glm::inverse(model_pose(plain.joints, rest_pose(plain.joints))[hand]) *
                             glm::dvec4{kSwordAtRest, 1};
  const Matrix3x4 sword =
      model_from_joint(compiled.pose_at(0.5F), compiled.skeleton.find_joint("sword").value());
  check_near(transform_point(sword, glm::vec3{0}),
             posed(plain, plain.clips[0], 0.5, "RightHand", in_hand), 1e-3);
  check_near(skinned(scene, scene.clips[0], 0.5, 0, 1), skinned(plain, plain.clips[0], 0.5, 0, 1));
}

TEST_CASE("a socket outlasts stripping, and is scaled and turned with the model") {
  Importer importer{.options = {.up = UpAxis::kZ, .scale = 2, .strip_joints = true}};
  const Scene scene =
      importer.read({{"hero.tendon", blob_of(swordsman())}, {"d.json", "{" + kSword + "}"}});
  CHECK_THROWS(joint_named(scene, "LeftHand"));
  check_near(posed(scene, {}, 0, "sword"), {-1.7, -0.1, 2.8}, 1e-4);
}

TEST_CASE("a socket takes after its joint in masks and priorities, and other keys can name it") {
  const Scene earlier =
      described(hero(), R"({"masks": {"old": "RightArm"}, "priorities": {"RightArm": 3}})");
  const Scene scene = described(earlier, R"({
    "masks": {"tip": "tip"}, "colliders": {"blade": {"joint": "sword", "to": "tip", "radius": 1}},
    "sockets": {"sword": {"joint": "RightHand"}, "tip": {"joint": "sword", "translation": [0, 0, 1]}}})");
  const int sword = joint_named(scene, "sword");
  const int tip = joint_named(scene, "tip");
  CHECK((scene.masks.at(0).weights.at(tip) == 1 && scene.joints[tip].priority == 3));
  CHECK((scene.masks.at(1).weights.at(tip) == 1 && scene.masks[1].weights[sword] == 0));
  check_near(scene.joints[sword].colliders.at(0).to, kZ);
  CHECK(Compiled{scene}.skeleton.find_joint("tip"));
}

TEST_CASE("sockets change nothing in mirroring, retargeting, limbs and springs") {
  const std::string rest = R"("feet": true, "gaze": true, "springs": {"LeftHand": {}},
    "clips": {"mirrored": {"from": "idle", "mirror": true}, "other": {"retarget": "other.tendon"},
              "sum": {"from": "idle", "additive": true}}})";
  // They have the names and the places of bones.
  const std::string sockets = R"({"sockets": {
    "prop_l": {"joint": "LeftHandIndex2", "translation": [0, 0.2, 0]},
    "prop_r": {"joint": "RightHand", "rotation": [0, 70, 0]},
    "LeftHandThumb1": {"joint": "LeftHand", "translation": [0, 0, 0.05]},
    "head": {"joint": "Spine", "translation": [0, 1, -0.2]}},)";
  Scene other = person({.size = 1.2});
  other.joints.push_back({"prop_r", joint_named(other, "RightHand"), {kZ * 0.1}});
  other.clips = {dance(other)};
  const auto read = [&](const std::string& json) {
    Importer importer;
    importer.folder.write("other.tendon", blob_of(other));
    Scene scene = importer.read({{"hero.tendon", blob_of(hero())}, {"d.json", json}});
    check_warnings(importer.report, {});
    return scene;
  };
  const Scene plain = read("{" + rest);
  const Scene scene = read(sockets + rest);
  check_same_body(scene, plain, 4);
  check_same_body(scene, plain, 5);
  CHECK(scene.ik->gazes.at(0).links.back().joint == "Head");
  for (std::size_t joint = 0; joint < scene.joints.size(); ++joint) {
    const bool swings = joint < plain.joints.size() && plain.joints[joint].spring;
    CHECK(scene.joints[joint].spring.has_value() == swings);
  }
  const Compiled compiled{scene};
  CHECK(compiled.pose_at(0.5F, 6).local(compiled.id(scene.joints.size() - 1)).translation ==
        glm::vec3{0});
}

TEST_CASE("a blob keeps the socket that it has, and new clips for it cannot add one") {
  const std::string json = "{" + kSword + "}";
  const Scene armed = described(swordsman(), json);
  Importer importer{.options = {.new_clips_only = true}};
  CHECK(importer.read({{"hero.tendon", blob_of(armed)}, {"d.json", json}}).joints.size() ==
        armed.joints.size());
  check_contains(error_of([&] {
                   importer.read({{"hero.tendon", blob_of(swordsman())}, {"d.json", json}});
                 }),
                 "d.json:1:14: error: new clips cannot add a socket");
  check_contains(error_of([&] { described(armed, replaced(json, "0.05", "0.06")); }),
                 R"(there is a joint "sword" already)");
}

TEST_CASE("a joint without size cannot carry a socket") {
  Scene scene = hero();
  scene.joints[joint_named(scene, "RightHand")].rest.scale.x = 0;
  check_contains(error_of([&] { described(scene, "{" + kSword + "}"); }), "scaled to nothing");
}

}  // namespace
}  // namespace tendon::test
