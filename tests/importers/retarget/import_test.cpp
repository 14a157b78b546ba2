#include "support/json_examples.hpp"
#include "support/people.hpp"

namespace tendon::test {
namespace {

constexpr double kCloseAfterCompiling = 5e-3;  // The inputs are blobs, and so a little off.

Scene dancer(const Build& build) {
  Scene scene = person(build);
  scene.clips.push_back(dance(scene));
  return scene;
}

TEST_CASE("the flag retargets the clips of another skeleton, even one with the same names") {
  const Scene source = dancer({});
  Importer importer{.options = {.retarget = true}};
  const Scene scene = importer.read(
      {{"hero.tendon", blob_of(person({mixamo(), 2, 45, UpAxis::kZ, turn(90, kX), 1}))},
       {"dance.tendon", blob_of(source)}});
  check_warnings(importer.report, {});
  check_near(posed(scene, scene.clips.at(0), 1, "LeftHand") / 2.0,
             turn(90, kX) * posed(source, source.clips[0], 1, "LeftHand"), kCloseAfterCompiling);
}

TEST_CASE("the flag leaves clips of the same skeleton alone, whatever their rest pose") {
  Scene source = dancer({});
  source.joints[1].rest.rotation = turn(40, kX);
  Importer importer{.options = {.retarget = true}};
  const Scene scene =
      importer.read({{"hero.tendon", blob_of(person())}, {"dance.tendon", blob_of(source)}});
  check_near(posed(scene, scene.clips.at(0), 1, "Head"), posed(source, source.clips[0], 1, "Head"),
             kCloseAfterCompiling);
}

TEST_CASE("a capture that stands along Z is taken to be Z-up") {
  const Scene source = dancer({.size = 2, .placement = turn(90, kX)});
  Importer importer{.options = {.retarget = true}};
  const Scene scene =
      importer.read({{"hero.tendon", blob_of(person())}, {"dance.tendon", blob_of(source)}});
  check_near(posed(scene, scene.clips.at(0), 0, "Head"), {0, 1.6, 0}, kCloseAfterCompiling);
}

TEST_CASE("joints that nothing moves are named, and no pair at all is an error") {
  Naming naming = unreal();
  naming.limbs[3] = "end_{}";
  Importer importer{.options = {.retarget = true}};
  const std::string hero = blob_of(person());
  importer.read({{"hero.tendon", hero}, {"dance.tendon", blob_of(dancer({naming}))}});
  check_warnings(importer.report, {});
  check_contains(importer.report.notes.at(0),
                 R"("LeftToeBase", "RightToeBase"; they stay at rest)");
  Scene headless = dancer({unreal()});
  headless.joints[joint_named(headless, "head")].name = "top";
  headless.joints[joint_named(headless, "neck_01")].rest.translation = {0.2, 0, 0};
  importer.read({{"hero.tendon", hero}, {"dance.tendon", blob_of(headless)}});
  check_warnings(importer.report,
                 {R"("Head"; they stay at rest; see the pairs with --show-pairs)"});
  const Files unrelated{{"hero.tendon", hero}, {"other.tendon", blob_of(random_figure(5))}};
  check_contains(error_of([&] { importer.read(unrelated); }), "no joint has a role or a name");
}

TEST_CASE("the images of a file that only lends a clip are not looked at") {
  Scene source = dancer({});
  add_random_mesh(source, 3);
  source.meshes[0].texture = 0;
  source.textures = {{"skin", 8, 4, {}, {5, 6, 7}, "image/ktx2"}};  // It cannot be decoded.
  Importer importer;
  importer.folder.write("dance.tendon", blob_of(source));
  const Scene scene =
      importer.read({{"hero.tendon", blob_of(person())},
                     {"hero.json", R"({"clips": {"jig": {"retarget": "dance.tendon"}}})"}});
  CHECK(scene.clips.size() == 1);
  check_warnings(importer.report, {});
}

TEST_CASE("the example of the docs retargets with a joint map, and mirrors") {
  Naming naming = unreal();
  naming.limbs[7] = "paw_{}";
  Scene source = dancer({naming, 10, 30});
  source.clips.push_back(dance(source, "other"));
  Scene hero = person();
  hero.channels = {{"blink_L"}, {"blink_R"}};
  hero.clips.push_back(dance(hero, "wave"));
  hero.clips[0].curves = {{"blink_L", {{0, 1}}}};
  hero.clips[0].markers = {{0, "left"}};
  hero.clips[0].root_motion = {{}, {1, {1, 0, 2}, 0.5}};

  const std::vector<std::string> examples = json_examples("retargeting.md");
  REQUIRE(examples.size() == 1);
  Importer importer;
  importer.folder.write("mocap/library.tendon", blob_of(source));
  const Scene scene = importer.read({{"hero.tendon", blob_of(hero)}, {"hero.json", examples[0]}});
  check_warnings(importer.report, {});
  CHECK(importer.report.files_read.size() == 3);
  REQUIRE(scene.clips.size() == 3);

  const SceneClip& jig = scene.clips[1];
  CHECK(jig.motion.frames.size() == 21);
  const auto finger = [](const Scene& of, const SceneClip& clip, double seconds,
                         const Naming& names) {
    return glm::normalize(posed(of, clip, seconds, names.limb(0, 9)) -
                          posed(of, clip, seconds, names.limb(0, 8)));
  };
  check_near(finger(scene, jig, 0.5, mixamo()),
             finger(source, source.clips[0], 0.5 + 1 / 3.0, naming), 0.02);

  const SceneClip& mirrored = scene.clips[2];
  check_near(posed(scene, mirrored, 1, "RightHand"),
             posed(hero, hero.clips[0], 1, "LeftHand") * glm::dvec3{-1, 1, 1},
             kCloseAfterCompiling);
  CHECK(mirrored.curves.at(0).channel == "blink_R");
  CHECK(mirrored.markers.at(0).name == "right");
  check_near(mirrored.root_motion.at(1).translation, {-1, 0, 2});
  CHECK(mirrored.root_motion[1].yaw == -0.5);
}

}  // namespace
}  // namespace tendon::test
