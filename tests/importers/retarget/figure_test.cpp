#include <fmt/ranges.h>

#include "animals.hpp"
#include "body/foot_contacts.hpp"
#include "edits/reparent.hpp"
#include "scene/clamp_curve.hpp"
#include "scene/curve.hpp"
#include "support/json_examples.hpp"
#include "tendon/importers/scene_ik.hpp"

namespace tendon::test {
namespace {

using importers::FigureKind;
using importers::retargeting::analyse_figure;
using importers::retargeting::Evidence;

std::string joined(const importers::retargeting::Figure& figure,
                   const std::vector<JointId>& joints) {
  std::string text;
  for (const JointId joint : joints) text += (text.empty() ? "" : " ") + figure.name_of(joint);
  return text;
}

double contact(Scene scene, const std::string& sole, double seconds) {
  const auto figure = analyse_figure(scene);
  add_foot_contacts(scene, figure, importers::soles_of(figure));
  const auto& curves = scene.clips.at(0).curves;
  const auto curve = std::ranges::find(curves, sole + ".contact", &importers::SceneCurve::channel);
  REQUIRE(curve != curves.end());
  return evaluate(*curve, seconds);
}

void hang_from_root(Scene& scene, const char* name) {
  const auto model = model_pose(scene.joints, rest_pose(scene.joints));
  const int joint = joint_named(scene, name);
  scene.joints[joint] = {name, -1, importers::to_trs(model[joint])};
}

TEST_CASE("an animal's parts and facing are found, with or without names") {
  Species species = elk();
  species.placement = turn(90, kY);
  Scene scene = animal(species);
  const auto figure = analyse_figure(scene);
  REQUIRE(figure.kind == FigureKind::kQuadruped);
  CHECK(joined(figure, figure.spine) == "Hips Spine1 Spine2 Spine3 Spine4 Spine5");
  CHECK(joined(figure, figure.neck) == "Neck");
  CHECK(joined(figure, figure.tail) == "Tail1 Tail2");
  CHECK(joined(figure, figure.legs[0].bones) == "hind0_L hind1_L");
  CHECK(joined(figure, figure.legs[3].bones) == "front0_R front1_R front2_R");
  check_near(figure.facing, kX);
  CHECK(!figure.basis.parts.is_weak);

  scene = animal();
  for (std::size_t joint = 0; joint < scene.joints.size(); ++joint)
    scene.joints[joint].name = std::to_string(joint);
  const auto nameless = analyse_figure(scene);
  REQUIRE(nameless.kind == FigureKind::kQuadruped);
  CHECK(nameless.index_of(nameless.legs[2].foot) == joint_named(animal(), "frontFoot_L"));
  CHECK(nameless.basis.parts.is_weak);
}

TEST_CASE("a tail as long as a leg is not taken for one") {
  Scene scene = animal();
  scene.joints[joint_named(scene, "Tail2")].rest.translation = {0, -0.5, -0.35};
  const auto figure = analyse_figure(scene);
  REQUIRE(figure.kind == FigureKind::kQuadruped);
  CHECK(joined(figure, figure.tail) == "Tail1 Tail2");
}

TEST_CASE("a long foot does not dig its toe in") {
  const Scene source = performing(person(), [](double, const auto& joint) {
    joint("LeftFoot") = {{0, -0.28, 0}, turn(40, kX)};
  });
  Scene target = person();
  target.joints[joint_named(target, "LeftToeBase")].rest.translation.z = 0.5;
  CHECK(Retargeted{source, target}.at(0.5, "LeftToeBase").y > 0.015);
}

TEST_CASE("an animal's feet may hang from the root") {
  Scene scene = animal();
  for (const char* foot : {"hindFoot_L", "hindFoot_R", "frontFoot_L", "frontFoot_R"})
    hang_from_root(scene, foot);
  const auto figure = analyse_figure(scene);
  REQUIRE(figure.kind == FigureKind::kQuadruped);
  CHECK(figure.name_of(figure.legs[1].foot) == "hindFoot_R");
  CHECK(figure.name_of(figure.legs[2].foot) == "frontFoot_L");
}

TEST_CASE(
    "another species keeps its planted feet still and on the ground, and travels by its legs") {
  const Retargeted result{trotting(), animal(elk())};
  check_warnings(result.report, {});
  for (const char* foot : {"hindFoot_L", "frontFoot_R"}) {
    const glm::dvec3 first = result.at(0.1, foot);
    check_near(result.at(0.4, foot), {first.x, 0.1, first.z}, 0.02);
    CHECK(result.at(0.75, foot).y > 0.25);
  }
  // The legs' bones come to 0.575 and to 1.13.
  CHECK(result.at(1, "Hips").z - result.at(0, "Hips").z ==
        doctest::Approx(0.5 * 1.13 / 0.575).epsilon(0.03));
}

TEST_CASE("an animal is mirrored") {
  const Scene scene = trotting();
  SceneClip mirrored = scene.clips[0];
  mirror_clip(mirrored, scene, analyse_figure(scene), {});
  check_near(posed(scene, mirrored, 0.75, "frontFoot_L"),
             posed(scene, scene.clips[0], 0.75, "frontFoot_R") * glm::dvec3{-1, 1, 1}, 1e-3);
}

TEST_CASE("an animal gets four contacts and four feet") {
  Importer importer;
  const Scene scene =
      importer.read({{"wolf.tendon", blob_of(trotting())}, {"wolf.json", R"({"feet": true})"}});
  REQUIRE(scene.ik->feet.size() == 4);
  CHECK(scene.ik->feet[0].leg == importers::SceneIk::Limb{"hind0_L", "hind1_L", "hindFoot_L"});
  for (const char* foot : {"hindFoot_L", "frontFoot_R"}) {
    CHECK(contact(trotting(), foot, 0.25) == 1);
    CHECK(contact(trotting(), foot, 0.75) == 0);
  }
  CHECK(contact(trotting(), "frontFoot_L", 0.25) == 0);
}

TEST_CASE("feet that hang from IK controls are given to their legs, and move as before") {
  Scene rigged = trotting();
  std::vector<int> parents;
  parents.reserve(rigged.joints.size());
  for (const importers::SceneJoint& joint : rigged.joints)
    parents.push_back(joint.name.find("Foot") != std::string::npos ? -1 : joint.parent);
  importers::reparent_joints(rigged, parents);
  Importer importer;
  const Scene scene =
      importer.read({{"wolf.tendon", blob_of(rigged)}, {"wolf.json", R"({"feet": true})"}});
  REQUIRE(scene.ik->feet.size() == 4);
  CHECK(scene.ik->feet[0].leg == importers::SceneIk::Limb{"hind0_L", "hind1_L", "hindFoot_L"});
  const Scene plain = trotting();
  for (const double seconds : {0.0, 0.25, 0.75}) {
    check_near(posed(scene, scene.clips[0], seconds, "frontFoot_R"),
               posed(plain, plain.clips[0], seconds, "frontFoot_R"), 2e-3);
  }
  CHECK_NOTHROW(blob_of(scene));
}

TEST_CASE("a golden blob keeps what was stated of its figure") {
  Importer importer;
  const auto figure =
      analyse_figure(importer.read({{"flag.tendon", read_bytes("tests/golden/flag.tendon")}}));
  CHECK((figure.facing == -kX && figure.ground == 2));
}

TEST_CASE("an animal and a person are not paired in silence") {
  const Retargeted result{trotting(), person()};
  check_contains(result.report.warnings.at(0), "stands on four legs, and person stands on two");
}

TEST_CASE("a foot is planted on the spot, and not at the top of a leap") {
  const Scene walk = performing(person(), [](double share, const auto& joint) {
    for (const auto& [foot, phase] : {std::pair{"LeftFoot", 0.0}, {"RightFoot", 0.5}}) {
      const double own = std::fmod(share + phase, 1.0);
      joint(foot).translation.z += std::abs(own - 0.5) - 0.25;
      if (own > 0.5)
        joint(foot).translation.y += 0.1 * std::sin((own - 0.5) * 2 * std::numbers::pi);
    }
  });
  CHECK(contact(walk, "LeftToeBase", 0.25) == 1);
  CHECK(contact(walk, "LeftToeBase", 0.75) == 0);
  // Near the top of its swing the foot is slow, and it must not be pulled down to the ground.
  CHECK(Retargeted{walk, person()}.at(0.75, "LeftFoot").y == doctest::Approx(0.18).epsilon(0.02));

  const Scene leap = performing(person(), [](double share, const auto& joint) {
    joint("Hips").translation.y += std::max(0.25 - 2 * (share - 0.5) * (share - 0.5), 0.0);
  });
  CHECK(contact(leap, "LeftToeBase", 0.05) == 1);
  CHECK(contact(leap, "LeftToeBase", 0.5) == 0);
}

TEST_CASE("feet that hang from the root stand") {
  Scene scene = person();
  for (const char* foot : {"LeftFoot", "RightFoot"}) hang_from_root(scene, foot);
  CHECK(contact(performing(scene, [](double, const auto&) {}), "LeftToeBase", 0.5) == 1);
}

TEST_CASE("a saved frame that leans is not the reference pose") {
  const auto lean = [](double share, const auto& joint) {
    joint("Spine").rotation = turn(30 * (1 - share), kX);
  };
  const Scene expected = performing(person(), lean);
  Scene source = expected;
  source.joints[joint_named(source, "Spine")].rest.rotation = turn(30, kX);
  const Retargeted result{source, person()};
  check_near(result.at(0, "Head"), posed(expected, expected.clips[0], 0, "Head"), 0.005);
  check_contains(result.report.notes.at(0), R"("figure": {"reference": ...})");
}

TEST_CASE("a bone of the palm is not a knuckle") {
  Scene scene = person();
  const int hand = joint_named(scene, "LeftHand");
  for (int bone = 0; bone < 4; ++bone) {
    scene.joints.push_back({fmt::format("LeftHandRing{}", bone),
                            bone == 0 ? hand : static_cast<int>(scene.joints.size()) - 1,
                            {kX * (bone == 1 ? 0.08 : 0.02)}});
  }
  const auto figure = analyse_figure(scene);
  CHECK(figure.name_of(figure.roles.at(retarget::kLeft, retarget::kRing)) == "LeftHandRing1");
}

TEST_CASE("Rigify's deform spine follows the trunk and the head") {
  Scene target = person();
  target.joints[joint_named(target, "Head")].name = "ORG-top";
  for (int bone = 0; bone < 5; ++bone) {
    target.joints.push_back({fmt::format("DEF-spine.00{}", bone),
                             bone == 0 ? -1 : static_cast<int>(target.joints.size()) - 1,
                             {kY * (bone == 0 ? 0.95 : 0.1625)}});
  }
  const Scene source = performing(person(), [](double share, const auto& joint) {
    joint("Hips").translation.z += share;
    joint("Head").rotation = turn(90 * share, kY);
  });
  check_near(Retargeted{source, target}.at(1, "DEF-spine.004", kZ), {1, 1.6, 1}, 0.01);
}

TEST_CASE("a VRM clip hovers if it was made to, and leaves limbs without keys at rest") {
  Scene source = performing(person(), [](double, const auto& joint) {
    joint("Hips").translation.y += 0.05;
    joint("RightArm").rotation = turn(20, kZ);
  });
  source.joints[0].role = "hips";
  const Scene target = person({.arm_drop = 45});
  const Retargeted result{source, target};
  check_warnings(result.report, {});
  check_near(result.at(1, "LeftHand"), posed(target, {}, 0, "LeftHand") + 0.05 * kY, 1e-3);
}

TEST_CASE("a curve is clamped between its keys, and not only at them") {
  importers::SceneCurve curve{"joy", {{0, 0, {}, {1 / 3.0, 2 / 3.0}}, {1, 2, {1 / 3.0, 2 / 3.0}}}};
  clamp_values(curve, 0, 1);
  CHECK(evaluate(curve, 0.25) == doctest::Approx(0.5));
  CHECK(evaluate(curve, 0.75) == doctest::Approx(1));
}

TEST_CASE("the example of the docs turns retargeted clips, and its blob remembers") {
  Scene source = performing(person({unreal(), 2}), [](double share, const auto& joint) {
    joint("pelvis").translation.z += 2 * share;
  });
  Importer importer{.options = {.retarget = true}};
  const Scene scene = importer.read({{"hero.tendon", blob_of(person())},
                                     {"go.tendon", blob_of(source)},
                                     {"hero.json", json_examples("figures.md").at(0)}});
  check_near(posed(scene, scene.clips.at(0), 1, "LeftUpLeg"), {-0.1, 0.88, -1}, 0.01);
  const auto figure = analyse_figure(importers::decompile(Compiled{scene}.asset));
  check_near(figure.facing, -kZ);
  CHECK(figure.basis.parts.evidence == Evidence::kDescription);
}

TEST_CASE("an animal whose legs are one skinned joint each is of no known kind") {
  Scene pig = animal({.hind = {{0.6, 0}}, .front = {{0.6, 0}}});
  add_skin(pig);
  for (const char* leg : {"hindFoot_L", "hindFoot_R", "frontFoot_L", "frontFoot_R"})
    pig.meshes[0].positions[joint_named(pig, leg)].y = 0;
  CHECK(analyse_figure(pig).kind == FigureKind::kOther);
}

// In its one clip, "act", it stands a quarter turn from its rest pose.
Scene turned_person() {
  return performing(person(),
                    [](double, const auto& joint) { joint("Hips").rotation = turn(90, kY); });
}

constexpr std::string_view kActIsReference = R"("figure": {"reference": {"clip": "act"}})";

TEST_CASE("the clip that is the reference counts even if it is dropped, and a blob misses it") {
  Scene hero = turned_person();
  hero.clips.push_back({"other"});
  Importer importer;
  const Scene scene = importer.read(
      {{"hero.tendon", blob_of(hero)},
       {"hero.json", fmt::format(R"({{{}, "drop": "act", "contacts": true}})", kActIsReference)}});
  CHECK(importer.report.notes.empty());
  importer.read({{"again.tendon", blob_of(scene)}, {"again.json", R"({"contacts": true})"}});
  check_contains(importer.report.notes.at(0), R"(has no clip "act" any more)");
}

TEST_CASE("clips for a compiled model are retargeted as they would be beside its own") {
  Scene walk = performing(person({unreal()}), [](double share, const auto& joint) {
    joint("pelvis").translation.z += share;
  });
  walk.clips[0].name = "walk";
  Importer importer{.options = {.retarget = true, .new_clips_only = true}};
  const Scene scene = importer.read({{"hero.tendon", blob_of(turned_person())},
                                     {"walk.tendon", blob_of(walk)},
                                     {"hero.json", fmt::format("{{{}}}", kActIsReference)}});
  REQUIRE(scene.clips.size() == 1);
  check_near(posed(scene, scene.clips[0], 1, "Hips"), {1, 0.95, 0}, 0.01);
}

TEST_CASE("stripping keeps the joints that a figure states") {
  Scene hero = person();
  add_skin(hero);
  for (const char* bare : {"Head", "LeftToeBase"})
    hero.meshes[0].influences[joint_named(hero, bare)].binding = 0;
  Importer importer{.options = {.strip_joints = true}};
  const Scene scene = importer.read(
      {{"hero.tendon", blob_of(hero)}, {"hero.json", R"({"figure": {"head": "Head"}})"}});
  CHECK(scene.joints.size() == hero.joints.size() - 1);
  CHECK_NOTHROW(joint_named(scene, "Head"));
}

TEST_CASE("a figure that cannot be as it is stated is an error at its place") {
  const auto error = [](const std::string& figure) {
    return import_error(
        {{"a.tendon", blob_of(person())}, {"a.json", R"({"figure": )" + figure + "}"}});
  };
  check_contains(error(R"({"kind": "quadruped"})"),
                 "a.json:1:12: error: the parts of such a figure");
  check_contains(error(R"({"reference": "bind"})"), "no skin");
  check_contains(error(R"({"facing": [0, 1, 0]})"), "a direction along the ground");
  check_contains(error(R"({"legs": [["LeftLeg", "Head", "LeftFoot"], []]})"),
                 R"(not below "LeftLeg")");
}

TEST_CASE("the importer warns of a result that faces, stands or travels wrongly") {
  const auto warnings = [](const Retargeted& result) {
    return fmt::format("{}", fmt::join(result.report.warnings, "\n"));
  };
  const Scene source = performing(person(), [](double share, const auto& joint) {
    joint("Hips") = {{0, 0.95 - 0.4 * share, 2 * share}, turn(180 * share, kY)};
    joint("LeftArm").rotation = turn(20 * share, kZ);
  });
  const std::string said = warnings({source, person(), {.overrides = {{0}}}});
  for (const char* fault : {"degrees away from the source", "from the source's path"})
    check_contains(said, fault);

  const Scene sunk = performing(person(), [](double, const auto& joint) {
    joint("Hips").translation.y -= 0.3;
    joint("Hips").rotation = turn(90, kX);
    joint("Hips").translation.y -= 1;
  });
  check_contains(warnings({sunk, person()}), "below the ground");

  Naming swapped = mixamo();
  swapped.sides = {"Right", "Left"};
  check_contains(warnings({squatting(), person({swapped})}), "faces backwards");
}

TEST_CASE("clips of another body are told of the flag") {
  Scene other = person({unreal()});
  other.clips.push_back(dance(other));
  Importer importer;
  importer.read({{"hero.tendon", blob_of(person())}, {"dance.tendon", blob_of(other)}});
  check_contains(importer.report.warnings.at(0), "pass --retarget");
}

TEST_CASE("a somersault keeps its heading, and clips on the spot have no velocity") {
  const Scene source = performing(person(), [](double share, const auto& joint) {
    joint("Hips").rotation = turn(360 * share, kX) * turn(10, kZ);
  });
  Importer importer;
  const Scene scene = importer.read({{"a.tendon", blob_of(source)}, {"a.json", R"({
      "clips": {"act": {"root_motion": {"joint": "Hips", "yaw": true}}},
      "animator": {"parameters": {"v": 1},
                   "layers": {"all": {"states": {"go": {"velocity": "v", "clips": ["act"]}}}}}})"}});
  for (const auto& key : scene.clips.at(0).root_motion)
    CHECK(std::abs(key.yaw) < glm::radians(7.0));
  check_warnings(importer.report, {"none of these clips travels"});
}

}  // namespace
}  // namespace tendon::test
