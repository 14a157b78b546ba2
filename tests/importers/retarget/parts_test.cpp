#include "motions.hpp"

namespace tendon::test {
namespace {

constexpr double kCloseToHost = 1e-3;

// Goes 5 forward and raises the left arm, so that what was at (0.2 + d, 1.4, z) on that arm ends up
// at (0.2, 1.4 + d, 5 + z).
Scene hailing() {
  return performing(person(), [](double share, const auto& joint) {
    joint("Hips").translation.z += 5 * share;
    joint("LeftArm").rotation = turn(90 * share, kZ);
  });
}

// A joint with a rigid mesh, which goes from corner to corner of a box in the joint's space.
int add_part(Scene& scene, std::string name, int parent, const glm::vec3& low,
             const glm::vec3& high) {
  const auto joint = static_cast<int>(scene.joints.size());
  scene.joints.push_back({std::move(name), parent});
  scene.meshes.push_back({.positions = {low, high, {low.x, high.y, low.z}, {high.x, low.y, high.z}},
                          .indices = {0, 1, 2, 0, 3, 1},
                          .bindings = {{joint}}});
  return joint;
}

// The sword hangs from a control, which hangs from the chest and lies on the left wrist.
Scene swordsman() {
  Scene scene = person();
  scene.joints.push_back({"control", joint_named(scene, "Spine2"), {{0.75, 0.1, 0}}});
  add_part(scene, "sword", joint_named(scene, "control"), {0.05, -0.02, -0.1}, {0.1, 0.02, 0.9});
  return scene;
}

// The left arm swings and bends with the control on its wrist. `handle` moves the sword on that.
template <class Handle>
Scene fencing(const Handle& handle) {
  return performing(swordsman(), [&](double share, const auto& joint) {
    const glm::dquat swing = turn(-60 * share, kY);
    const glm::dquat bend = turn(-40 * share, kY);
    const glm::dquat flick = turn(50 * share, kZ);
    joint("LeftArm").rotation = swing;
    joint("LeftForeArm").rotation = bend;
    joint("LeftHand").rotation = flick;
    joint("control") = {glm::dvec3{0.2, 0.1, 0} + swing * (kX * 0.3 + bend * kX * 0.25),
                        swing * bend * flick};
    handle(share, joint);
  });
}

bool has_note(const Retargeted& result, std::string_view text) {
  return std::ranges::any_of(result.report.notes, [&](const std::string& note) {
    return note.find(text) != std::string::npos;
  });
}

TEST_CASE("skin that is bound to a root or a loose control goes along with the body") {
  Scene target = person();
  for (importers::SceneJoint& joint : target.joints) ++joint.parent;
  target.joints.insert(target.joints.begin(), {"root"});
  target.joints.push_back({"glove", 0, {{0.76, 1.4, 0}}});
  add_skin(target);
  const Retargeted result{hailing(), target};
  check_near(result.at(1, "root"), {0, 0, 5}, kCloseToHost);
  check_near(result.at(1, "Hips"), {0, 0.95, 5}, kCloseToHost);
  check_near(result.at(1, "glove"), {0.2, 1.96, 5}, kCloseToHost);
}

TEST_CASE("a part that the character's own clip keeps at its hand stays there, unlike scenery") {
  Scene target = person();
  for (const char* name : {"sword", "stone"}) {
    const glm::vec3 place{0.9, 1.4, 0};
    target.meshes.push_back({.positions = {place, place + glm::vec3{0, 0, 1}, place * 0.9F},
                             .indices = {0, 1, 2},
                             .bindings = {{static_cast<int>(target.joints.size())}}});
    target.joints.push_back({name});
  }
  const glm::dvec3 shoulder = posed(target, {}, 0, "LeftArm");
  target = performing(target, [&](double share, const auto& joint) {
    const glm::dquat swing = turn(-60 * share, kY);
    const glm::dquat bend = turn(-40 * share, kY);
    const glm::dvec3 elbow = shoulder + joint("LeftForeArm").translation;
    joint("LeftArm").rotation = swing;
    joint("LeftForeArm").rotation = bend;
    joint("sword") = {shoulder + swing * (elbow - shoulder - bend * elbow), swing * bend};
  });
  const Retargeted result{hailing(), target};
  check_near(result.at(1, "sword", {0.9, 1.4, 0}), {0.2, 2.1, 5}, kCloseToHost);
  check_near(result.at(1, "stone"), {0, 0, 0});
}

TEST_CASE("of the joints that a part keeps to equally well, it goes with the one that it lies at") {
  Scene target = person();
  add_part(target, "glove", -1, {0.76, 1.38, -0.04}, {0.9, 1.42, 0.04});
  add_part(target, "sleeve", -1, {0.22, 1.35, -0.05}, {0.45, 1.45, 0.05});
  const glm::dvec3 shoulder{0.2, 1.4, 0};
  target = performing(target, [&](double share, const auto& joint) {
    const glm::dquat swing = turn(-60 * share, kY);
    joint("LeftArm").rotation = swing;
    joint("glove") = joint("sleeve") = {shoulder - swing * shoulder, swing};
  });
  const Retargeted result{hailing(), target, {.show_pairs = true}};
  CHECK(has_note(result, R"("glove" goes with "LeftHand")"));
  CHECK(has_note(result, R"("sleeve" goes with "LeftArm")"));
}

TEST_CASE("a loincloth that stays roughly as level as the head still hangs from the hips") {
  Scene target = person();
  add_part(target, "cloth", joint_named(target, "Hips"), {-0.1, -0.4, 0.1}, {0.1, 0, 0.12});
  target = performing(target, [](double share, const auto& joint) {
    joint("Hips").rotation = turn(30 * share, kY);
    joint("Head").rotation = turn(-30 * share, kY);
    joint("cloth").rotation = turn(-27 * share, kY);
  });
  CHECK_FALSE(has_note({hailing(), target, {.show_pairs = true}}, "cloth"));
}

TEST_CASE("a sword goes with the hand even if its own clip draws it late or drops it") {
  for (const double first_held : {0.0, 0.2}) {
    INFO(first_held);
    const Scene target = fencing([&](double share, const auto& joint) {
      // Its control is not on the wrist, and so tells nothing.
      joint("control").translation += joint("control").rotation * kX;
      joint("sword").translation = -kX;
      if (share < first_held || share > first_held + 0.8) joint("sword") = {-kY, turn(70, kX)};
    });
    const Retargeted result{hailing(), target, {.show_pairs = true}};
    check_near(result.at(1, "sword", {0.1, 0, 0.9}), {0.2, 2.05, 5.9}, kCloseToHost);
    CHECK(has_note(result, R"("sword" goes with "LeftHand")"));
  }
}

TEST_CASE("a sword stays in the hand whose control turns it while the hand does not turn") {
  const Scene target = fencing(
      [](double share, const auto& joint) { joint("control").rotation *= turn(300 * share, kX); });
  const Retargeted result{hailing(), target};
  check_near(result.at(1, "sword", {0.1, 0, 0}), {0.2, 2.05, 5}, kCloseToHost);
  CHECK_FALSE(has_note(result, "no clip shows"));
}

TEST_CASE("with no clip, what hangs from a control on a wrist goes with the hand") {
  Scene target = swordsman();
  add_part(target, "pouch", joint_named(target, "Spine2"), {0.7, 0, 0}, {0.8, 0.1, 0.1});
  const Retargeted result{hailing(), target};
  check_near(result.at(1, "sword", {0.1, 0, 0.9}), {0.2, 2.05, 5.9}, kCloseToHost);
  check_near(result.at(1, "pouch"), {0, 1.3, 5}, kCloseToHost);
  CHECK(has_note(result, R"(that it lies at: "sword";)"));
  check_warnings(result.report, {});
}

TEST_CASE("a control that its own clip leaves behind the hand is not taken for the hand's") {
  const Scene target = performing(swordsman(), [](double share, const auto& joint) {
    joint("LeftArm").rotation = turn(-60 * share, kY);
  });
  check_near(Retargeted{hailing(), target}.at(1, "sword"), {0.75, 1.4, 5}, kCloseToHost);
}

TEST_CASE("with no clip, a loose mesh on the figure goes with its bone, and scenery stays") {
  Scene target = person();
  add_part(target, "eyes", -1, {-0.05, 1.66, 0.07}, {0.05, 1.69, 0.1});
  add_part(target, "bracer", -1, {0.55, 1.35, -0.05}, {0.7, 1.45, 0.05});
  const int hilt = add_part(target, "hilt", -1, {0.82, 1.38, -0.1}, {0.87, 1.42, 0.1});
  add_part(target, "tassel", hilt, {0.8, 0.7, 0.4}, {0.9, 0.8, 0.5});
  add_part(target, "toecap", -1, {0.06, 0, 0.15}, {0.14, 0.05, 0.22});
  add_part(target, "pedestal", -1, {-0.5, -0.2, -0.5}, {0.5, 0, 0.5});
  add_part(target, "room", -1, {-3, 0, -3}, {3, 3, 3});
  add_part(target, "stone", -1, {1, 0, 1}, {1.3, 0.3, 1.3});
  const Retargeted result{hailing(), target, {.show_pairs = true}};
  CHECK(has_note(result, R"("eyes" goes with "Head")"));
  CHECK(has_note(result, R"("bracer" goes with "LeftForeArm")"));
  CHECK(has_note(result, R"("hilt" goes with "LeftHand")"));
  CHECK(has_note(result, R"("toecap" goes with "LeftToeBase")"));
  check_near(result.at(1, "eyes"), {0, 0, 5}, kCloseToHost);
  check_near(result.at(1, "bracer", {0.6, 1.4, 0}), {0.2, 1.8, 5}, kCloseToHost);
  check_near(result.at(1, "tassel", {0.8, 1.4, 0.4}), {0.2, 2, 5.4}, kCloseToHost);
  for (const char* scenery : {"pedestal", "room", "stone"}) {
    INFO(scenery);
    check_near(result.at(1, scenery), {0, 0, 0});
  }
}

TEST_CASE("a part that the joint map keeps at rest is not carried") {
  Scene target = person();
  const std::size_t lamp = target.joints.size();
  add_part(target, "lamp", -1, {0.8, 1.3, 0}, {0.9, 1.5, 0.1});
  const Retargeted result{hailing(), target, {.overrides = {{lamp, std::nullopt}}}};
  check_near(result.at(1, "lamp"), {0, 0, 0});
  CHECK_FALSE(has_note(result, "lamp"));
}

}  // namespace
}  // namespace tendon::test
