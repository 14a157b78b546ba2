// What a description sets up for after the pose: priorities, events that last, contacts and
// springs.

#include "described.hpp"
#include "scene/curve.hpp"
#include "support/exercise.hpp"
#include "tendon/importers/scene_animator.hpp"

namespace tendon::test {
namespace {

using doctest::Approx;

TEST_CASE("a priority is passed down to the joints below") {
  const Scene scene = described(hero(), R"({"priorities": {"LeftArm": 2, "LeftHand": -1}})");
  const auto priority = [&](const char* name) {
    return scene.joints[joint_named(scene, name)].priority;
  };
  CHECK((priority("LeftForeArm") == 2 && priority("LeftHandIndex1") == -1 &&
         priority("RightArm") == 0));
}

TEST_CASE("an event has an end and a number, and is shortened with its clip") {
  const Scene scene = described(hero(), R"({"clips": {
    "take": {"events": {"swing": {"at": 6, "until": 18, "value": 25}}},
    "part": {"from": "take", "frames": [12, 30]}}})");
  const Compiled compiled{scene};
  const Event whole = compiled.asset.find_clip("take")->event(0);
  CHECK((whole.seconds == Approx(0.2) && whole.duration == Approx(0.4) && whole.value == 25));
  const importers::SceneEvent part = importers::decompile(compiled.asset).clips.back().events.at(0);
  CHECK((part.seconds == 0 && part.duration == Approx(0.2) && part.value == 25));
}

TEST_CASE("a difference in model space turns a joint about the same axis, however the hips lie") {
  Scene scene = person({.axes_seed = 3});
  const auto turned = [&](const std::string& name, const char* joint, const glm::dquat& in_model) {
    const int index = joint_named(scene, joint);
    std::vector<Trs> pose = importers::rest_pose(scene.joints);
    const glm::dquat axes = importers::to_trs(model_pose(scene.joints, pose)[index]).rotation;
    pose[index].rotation *= glm::conjugate(axes) * in_model * axes;
    scene.clips.push_back({name, importers::sampled_motion(1, pose.size(), pose)});
  };
  turned("stand", "Hips", turn(0, kX));
  turned("lean", "Hips", turn(60, kX));
  turned("aim", "Spine2", turn(40, kY));
  const Compiled figure{described(
      scene, R"({"clips": {"aim": {"additive": {"clip": "stand", "model_space": true}}}})")};
  const auto rotation_of = [&](const Pose& pose) {
    return glm::dquat{
        to_transform(model_from_joint(pose, *figure.skeleton.find_joint("Head"))).rotation};
  };
  Pose pose{figure.skeleton};
  Scratch scratch{figure.skeleton};
  sample(std::array{WeightedClip{figure.asset.clip(1)}, WeightedClip{figure.asset.clip(2)}}, pose,
         scratch);
  CHECK(std::abs(glm::dot(rotation_of(pose), turn(40, kY) * rotation_of(figure.pose_at(0, 1)))) >
        1 - 1e-5);
  CHECK(importers::decompile(figure.asset).clips[2].in_model_space);
}

TEST_CASE("contacts are found whether the clip travels, has root motion, or walks on the spot") {
  for (const std::string entry : {"", R"("root_motion": "Hips")", "on the spot"}) {
    CAPTURE(entry);
    // The foot rests through the first half of each second, and swings through the second.
    Scene scene{.joints = {{"Hips", -1, {kY}}, {"Toe", 0, {-kY}}}};
    std::vector<Trs> poses;
    for (int frame = 0; frame <= 120; ++frame) {
      const double phase = frame % 60 / 60.0;
      const double swung = std::max(2 * phase - 1, 0.0);
      poses.push_back({kY + kZ * (entry == "on the spot" ? 0 : frame / 60.0)});
      poses.push_back({kZ * (swung - phase) + kY * (0.8 * swung * (1 - swung) - 1)});
    }
    scene.clips = {{"walk", importers::sampled_motion(60, 2, poses)}};
    scene = described(scene, R"({"contacts": "Toe", "clips": {"walk": {)" +
                                 (entry == "on the spot" ? "" : entry) + "}}}");
    REQUIRE(scene.channels.at(0).name == "Toe.contact");
    for (const double seconds : {0.1, 0.4, 0.6, 0.9, 1.1, 1.4, 1.75})
      CHECK(evaluate(scene.clips[0].curves.at(0), seconds) ==
            (std::fmod(seconds, 1) < 0.5 ? 1 : 0));
  }
  CHECK(described(hero(), R"({"contacts": true})").channels.at(1).name == "RightToeBase.contact");
}

TEST_CASE("springs and colliders are given in model space, and last through a round trip") {
  const Scene source = described(person({.axes_seed = 2}), R"({
    "colliders": {"leg": {"joint": "LeftUpLeg", "to": "LeftLeg", "offset": [0, 0, 0.1], "radius": 0.08}, "head": {"joint": "Head", "radius": 0.1}},
    "springs": {"LeftArm": {"frequency": 3, "gravity": 9.8, "colliders": "leg"}, "LeftHand": null}})");
  const Scene scene = importers::decompile(Compiled{source}.asset);
  const auto joint = [&](const char* name) { return scene.joints[joint_named(scene, name)]; };
  CHECK((joint("LeftForeArm").spring && !joint("LeftHand").spring && !joint("RightArm").spring));
  const importers::SceneSpring spring = joint("LeftArm").spring.value();
  CHECK((spring.frequency == 3 && spring.collider_groups == std::vector<std::string>{"leg"}));
  check_near(spring.gravity, kY * -9.8);
  check_near(posed(scene, {}, 0, "LeftArm", spring.tip), posed(scene, {}, 0, "LeftForeArm"));
  check_near(posed(scene, {}, 0, "LeftUpLeg", joint("LeftUpLeg").colliders.at(0).to),
             posed(scene, {}, 0, "LeftLeg") + kZ * 0.1);
}

TEST_CASE("nested blends, blends by velocity, fade masks and a layer's root motion are kept") {
  const Compiled compiled{described(hero(), R"({
    "clips": {"walk": {"root_motion": "Hips"}}, "masks": {"legs": "LeftUpLeg"},
    "animator": {"parameters": {"x": 0, "z": 0, "hurt": 0}, "layers": {"a": {"states": {"s": null}}, "b": {
      "root_motion": true,
      "states": {"move": {"blend": "hurt", "clips": {
        "take": 1, "well": {"at": 0, "velocity": ["x", "z"], "clips": ["idle", "walk"]}}}},
      "transitions": {"to": "move", "when": "x", "fade_mask": "legs"}}}}})")};
  const importers::SceneAnimator::Layer layer =
      importers::decompile(compiled.asset).animator->layers.at(1);
  CHECK((layer.root_motion == true && layer.transitions.at(0).fade_mask == "legs"));
  const auto& state = layer.states.at(0);
  CHECK((state.clips.at(0).blend == -1 && state.clips.at(2).blend == 0 && !state.by_velocity));
  CHECK((state.blends.at(0).by_velocity && state.blends.at(0).y_parameter == "z"));
  CHECK(exercise(compiled.asset));
}

}  // namespace
}  // namespace tendon::test
