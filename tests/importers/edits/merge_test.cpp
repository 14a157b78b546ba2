#include "merge/merge.hpp"

#include <numbers>

#include "edits/strip.hpp"
#include "support/importing.hpp"

namespace tendon::test {
namespace {

using namespace importers;

const glm::dquat kQuarterAboutZ = glm::angleAxis(std::numbers::pi / 2, glm::dvec3{0, 0, 1});

using Joints = std::vector<std::pair<std::string, int>>;

// Every bone is one unit along X.
Scene skeleton(const Joints& joints) {
  Scene scene{.source = "body"};
  for (const auto& [name, parent] : joints) scene.joints.push_back({name, parent, {{1, 0, 0}}});
  return scene;
}

// A clip that turns one joint a quarter about Z and leaves the others alone.
Scene turning(const Joints& joints, int turned) {
  Scene scene = skeleton(joints);
  scene.source = "clip";
  scene.clips.push_back({"turn", {.pose_at = [=](double, std::span<Trs> pose) {
                           REQUIRE(pose.size() == joints.size());
                           pose[turned].rotation = kQuarterAboutZ;
                         }}});
  return scene;
}

SceneMesh point_on(int joint) { return {.positions = {{1, 0, 0}}, .bindings = {{joint}}}; }

struct Merged {
  Scene scene;
  Report report{};

  Merged(Scene base, Scene other) : scene{std::move(base)} {
    merge(scene, std::move(other), report);
  }
  [[nodiscard]] glm::dvec3 at(std::string_view joint, const glm::dvec3& point = {}) const {
    return posed(scene, scene.clips.at(0), 0, joint, point);
  }
};

const Joints kChain{{"a", -1}, {"b", 0}, {"c", 1}};

TEST_CASE("equal skeletons merge in silence, and still joints keep the clip's own rest") {
  Scene clip = turning(kChain, 1);
  clip.joints[0].rest.translation = {5, 0, 0};
  const Merged merged{skeleton(kChain), clip};
  check_warnings(merged.report, {});
  check_near(merged.at("c"), {6, 1, 0});
  check_near(posed(merged.scene, {}, 0, "c"), {3, 0, 0});
}

TEST_CASE("a renamed joint is paired by position") {
  const Merged leaf{skeleton(kChain), turning({{"a", -1}, {"b", 0}, {"tip", 1}}, 2)};
  check_warnings(
      leaf.report,
      {R"(clip: warning: joint names differ from body: "tip" for "c"; paired by position)"});
  check_near(leaf.at("c", {1, 0, 0}), {3, 1, 0});

  const Merged all{skeleton(kChain), turning({{"x", -1}, {"y", 0}, {"z", 1}}, 1)};
  check_near(all.at("c"), {2, 1, 0});

  const Merged shifted{skeleton(kChain),
                       turning({{"a", -1}, {"extra", 0}, {"mid", 0}, {"c", 2}}, 2)};
  check_warnings(shifted.report, {R"("mid" for "b")", R"("extra"; left out)"});
  check_near(shifted.at("b", {1, 0, 0}), {2, 1, 0});
}

TEST_CASE("names beat positions") {
  const Merged merged{skeleton({{"a", -1}, {"left", 0}, {"right", 0}}),
                      turning({{"a", -1}, {"right", 0}, {"left", 0}}, 1)};
  check_warnings(merged.report, {"in another order"});
  check_near(merged.at("right", {1, 0, 0}), {2, 1, 0});
  check_near(merged.at("left", {1, 0, 0}), {3, 0, 0});
}

TEST_CASE("namespaces, paths and case are ignored when whole names do not match") {
  const Merged merged{skeleton(kChain), turning({{"rig:a", -1}, {"|rig:a|rig:b", 0}, {"C", 1}}, 1)};
  check_warnings(merged.report, {"namespaces or case differ"});
  check_near(merged.at("c"), {2, 1, 0});

  const Merged two{skeleton({{"x:a", -1}, {"y:a", -1}}), turning({{"y:a", -1}}, 0)};
  check_near(two.at("y:a", {1, 0, 0}), {1, 1, 0});
  check_near(two.at("x:a", {1, 0, 0}), {2, 0, 0});
}

TEST_CASE("joints of one name are told apart by their parents") {
  const Merged merged{skeleton({{"left", -1}, {"tip", 0}, {"right", -1}, {"tip", 2}}),
                      turning({{"left", -1}, {"right", -1}, {"tip", 1}}, 2)};
  check_warnings(merged.report, {R"(lacks joints of body: "tip"; they stay at rest)"});
  const std::vector<Trs> pose = local_pose(merged.scene.joints, merged.scene.clips.at(0), 0);
  CHECK(pose[1].rotation == Trs{}.rotation);
  CHECK(pose[3].rotation == kQuarterAboutZ);
}

TEST_CASE("an extra joint is dropped, but still moves its children") {
  const Merged merged{skeleton(kChain), turning({{"a", -1}, {"extra", 0}, {"b", 1}, {"c", 2}}, 1)};
  check_warnings(merged.report, {R"(not in body: "extra"; left out)"});
  CHECK(merged.scene.joints.size() == 3);
  check_near(merged.at("c"), {2, 2, 0});
}

TEST_CASE("a missing joint rests on its parent, and its children are where the clip has them") {
  const Merged merged{skeleton(kChain), turning({{"a", -1}, {"c", 0}}, 0)};
  check_warnings(merged.report, {"they stay at rest"});
  check_near(merged.at("b"), {1, 1, 0});
  check_near(merged.at("c"), {1, 1, 0});
}

TEST_CASE("re-parented joints are posed through the clip's own hierarchy") {
  const Merged orphan{skeleton(kChain), turning({{"a", -1}, {"b", -1}, {"c", 1}}, 0)};
  check_warnings(orphan.report, {R"(another parent in body: "b"; posed as in this file)"});
  check_near(orphan.at("c"), {2, 0, 0});

  const Merged reversed{skeleton(kChain), turning({{"c", -1}, {"b", 0}, {"a", 1}}, 1)};
  check_near(reversed.at("a"), {2, 1, 0});
  check_near(reversed.at("c", {1, 0, 0}), {2, 0, 0});
}

TEST_CASE("an additive clip stays a difference") {
  Scene clip = turning({{"b", -1}, {"c", 0}}, 0);
  clip.clips[0].additive = true;
  const Merged merged{skeleton(kChain), clip};
  const std::vector<Trs> pose = local_pose(merged.scene.joints, merged.scene.clips.at(0), 0);
  CHECK(pose[1].rotation == kQuarterAboutZ);
  for (const Trs& joint : pose) check_near(joint.translation, {0, 0, 0});
}

TEST_CASE("a clip of another skeleton altogether is an error") {
  check_contains(error_of([] {
                   return Merged{skeleton(kChain), turning({{"x", -1}}, 0)};
                 }),
                 "clip: error: this skeleton has no joint in common with that of body");
}

TEST_CASE("axes are always converted, and units when both are known") {
  Scene clip = turning(kChain, 0);
  clip.metres_per_unit = 1;
  Scene body = skeleton(kChain);
  body.up = UpAxis::kZ;
  check_near(Merged{body, clip}.at("c"), {1, 0, 2});
  body.metres_per_unit = 0.5;
  check_near(Merged{body, clip}.at("c"), {2, 0, 4});
}

TEST_CASE("bones of another length get a warning") {
  const Joints chain{{"a", -1}, {"b", 0}, {"c", 1}, {"d", 2}};
  Scene clip = turning(chain, 0);
  clip.joints[1].rest.translation *= 100;
  check_warnings(Merged{skeleton(chain), clip}.report, {});
  clip.joints[2].rest.translation *= 100;
  check_warnings(Merged{skeleton(chain), clip}.report, {"bones are 100 times as long"});
}

const Joints kArm{{"a", -1}, {"b", 0}, {"c", 1}, {"d", 2}};

// With bones of `length`, under an Armature that scales and turns them if one is given.
Scene arm(double length, const std::optional<Trs>& armature) {
  const Joints contained{{"Armature", -1}, {"a", 0}, {"b", 1}, {"c", 2}, {"d", 3}};
  Scene scene = armature ? turning(contained, 3) : turning(kArm, 2);
  for (SceneJoint& joint : scene.joints) joint.rest.translation *= length;
  if (armature) scene.joints[0].rest = *armature;
  return scene;
}

TEST_CASE("a clip plays at the character's size, whichever of them has a scaled Armature") {
  const Trs hundredth{.scale = glm::dvec3{0.01}};
  const std::array clips{arm(100, {}), arm(1, {}), arm(100, hundredth), arm(1, Trs{})};
  for (Scene body : {arm(100, hundredth), arm(1, Trs{})}) {
    body.clips.clear();
    const double bone = body.joints[1].rest.translation.x;
    for (const Scene& clip : std::span{clips}.subspan(bone == 1 ? 1 : 0)) {
      const Merged merged{body, clip};
      check_warnings(merged.report, {});
      check_near(merged.at("d", {bone, 0, 0}), {3, 2, 0});
    }
  }
}

TEST_CASE("a clip in the space of a turned Armature is turned with it, and no other is") {
  Scene body = arm(1, Trs{.rotation = kQuarterAboutZ});
  body.clips.clear();
  check_near(Merged{body, arm(1, {})}.at("d"), {-1, 3, 0});
  Scene turned = arm(1, {});
  turned.joints[0].rest = {{0, 1, 0}, kQuarterAboutZ};
  check_near(Merged{body, turned}.at("d"), {-1, 3, 0});
}

TEST_CASE("a mesh that a clip's file carries again is stored once, with its texture") {
  Scene body = skeleton(kChain);
  body.meshes = {point_on(2)};
  Scene clip = turning(kChain, 1);
  clip.meshes = {point_on(2), point_on(1), point_on(2)};
  clip.meshes[0].texture = 0;
  clip.meshes[2].material = "gold";
  clip.textures = {{"smaller copy", 1, 1, {1, 2, 3, 4}}};
  const Merged merged{body, clip};
  check_warnings(merged.report, {});
  CHECK(merged.scene.meshes.size() == 3);
  CHECK(merged.scene.textures.empty());
}

TEST_CASE("a later mesh is bound by name and brings the joints that it needs") {
  Scene body = turning(kChain, 1);
  body.textures = {{"red", 1, 1, {255, 0, 0, 255}}, {"blue", 1, 1, {0, 0, 255, 255}}};
  body.channels = {{"blink", 1}};
  body.masks = {{"upper", {0, 1, 0.5}}};
  Scene hat = skeleton({{"c", -1}, {"unused", 0}, {"feather", 0}});
  hat.meshes = {point_on(2)};
  hat.meshes[0].texture = 0;
  hat.textures = {body.textures[1]};
  hat.channels = {{"droop"}, {"blink"}};

  const Merged merged{body, hat};
  check_warnings(merged.report, {R"("feather"; added)", R"("unused"; left out)"});
  check_near(skinned(merged.scene, merged.scene.clips.at(0), 0, 0, 0), {2, 3, 0});
  CHECK(merged.scene.meshes[0].texture == 1);
  CHECK(merged.scene.textures.size() == 2);
  CHECK(merged.scene.channels.size() == 2);
  CHECK(merged.scene.channels[0].rest == 1);
  CHECK(merged.scene.masks.at(0).weights == std::vector<float>{0, 1, 0.5, 0.5});
}

TEST_CASE("a mesh that shares no name keeps joints of its own") {
  Scene sword = skeleton({{"sword", -1}});
  sword.meshes = {point_on(0)};
  const Merged merged{skeleton({{"origin", -1}}), sword};
  CHECK(merged.scene.joints.at(merged.scene.meshes.at(0).bindings[0].joint).name == "sword");
}

TEST_CASE("the first scene that has joints gives the skeleton and the axes") {
  Scene body = skeleton(kChain);
  body.up = UpAxis::kZ;
  const Merged merged{{.source = "face", .clips = {{"smile"}}}, body};
  CHECK(merged.scene.up == UpAxis::kZ);
  CHECK(merged.scene.source == "body");
  check_near(merged.at("c"), {3, 0, 0});
}

TEST_CASE("stripping keeps the joints that move vertices, and their ancestors") {
  Scene scene = turning({{"a", -1}, {"tag", 0}, {"b", 0}, {"c", 2}, {"end", 3}}, 2);
  scene.masks = {{"mask", {0, 0.25, 0.5, 0.75, 1}}};
  scene.meshes = {{.positions = {{1, 0, 0}},
                   .bindings = {{1}, {4}, {3}},
                   .influences = {{0, 1, 0}, {0, 2, 1}}}};
  Report report;
  strip_joints(scene, report);
  CHECK(scene.joints.size() == 3);
  CHECK(scene.masks[0].weights == std::vector<float>{0, 0.5, 0.75});
  check_near(skinned(scene, scene.clips[0], 0, 0, 0), {2, 2, 0}, 1e-12);
}

TEST_CASE("stripping keeps the joint of a rigid mesh, and everything if there is no mesh") {
  Scene scene = skeleton(kChain);
  Report report;
  strip_joints(scene, report);
  CHECK(scene.joints.size() == 3);
  check_warnings(report, {"there is no mesh"});
  scene.meshes = {point_on(1)};
  strip_joints(scene, report);
  CHECK(scene.joints.size() == 2);
}

}  // namespace
}  // namespace tendon::test
