// From a capture and a description to a motion database.

#include "described.hpp"
#include "scene/curve.hpp"
#include "support/json_examples.hpp"
#include "support/wanderer.hpp"
#include "tendon/importers/scene_motion_database.hpp"

namespace tendon::test {
namespace {

const std::string kUsualMatching = R"({"motion_matching": true})";

/// The same clip, with `change` made to each of its frames.
template <class Change>
Scene changed(Scene scene, const Change& change) {
  std::vector<Trs> poses;
  for (const double seconds : scene.clips[0].motion.frames) {
    std::vector<Trs> local = local_pose(scene.joints, scene.clips[0], seconds);
    change(seconds, [&](const char* joint) -> Trs& { return local[joint_named(scene, joint)]; });
    poses.insert(poses.end(), local.begin(), local.end());
  }
  scene.clips[0].motion = importers::sampled_motion(30, scene.joints.size(), std::move(poses));
  return scene;
}

std::string matching_error(const Scene& scene, const std::string& json) {
  try {
    const Compiled compiled{described(scene, json)};
  } catch (const importers::ImportError& error) {
    return error.what();
  }
  return "no error";
}

TEST_CASE("a humanoid needs no settings, and its root path leaves out the sway of its steps") {
  const Scene steady = wandering(8);
  const Scene scene = described(changed(steady,
                                        [](double seconds, const auto& joint) {
                                          joint("Hips").translation +=
                                              joint("Hips").rotation * kX *
                                              (0.05 * std::sin(seconds * 4 * glm::pi<double>()));
                                        }),
                                kUsualMatching);
  const importers::SceneMotionDatabase& database = *scene.motion_database;
  CHECK((database.joints.size() == 3 && database.feet.at(1).sole == "RightToeBase"));
  check_near(database.forward, kZ);
  const Compiled compiled{scene};
  for (const double seconds : {2.125, 3.375, 4.625}) {
    const glm::dvec3 path = root_motion({compiled.asset.clip(0), 0, seconds}).translation;
    check_near(path, posed(steady, steady.clips[0], seconds, "Hips") - kY * 0.95, 0.025);
  }
  CHECK(MotionDatabase::of(compiled.asset)->top_speed() == doctest::Approx(1.2).epsilon(0.05));

  const auto contact = std::ranges::find(scene.clips[0].curves, "LeftToeBase.contact",
                                         &importers::SceneCurve::channel);
  REQUIRE(contact != scene.clips[0].curves.end());
  CHECK((evaluate(*contact, 0.25) == 1 && evaluate(*contact, 3.75) == 0));
}

TEST_CASE("a T-pose is left out, whether it is one frame or is held") {
  for (const double held : {0.0, 1.5}) {
    CAPTURE(held);
    const Scene scene = described(changed(wandering(8),
                                          [&](double seconds, const auto& joint) {
                                            if (seconds <= held)
                                              joint("LeftArm").rotation =
                                                  joint("RightArm").rotation = turn(0, kZ);
                                          }),
                                  kUsualMatching);
    REQUIRE(scene.motion_database->ranges.size() == 1);
    CHECK(scene.motion_database->ranges[0].from > held);
    CHECK(scene.motion_database->ranges[0].from < held + 0.15);
  }
  CHECK(described(wandering(8), kUsualMatching).motion_database->ranges.at(0).from == 0);
}

TEST_CASE("a mirrored copy turns the other way") {
  const Compiled compiled{described(wandering(4), R"({"motion_matching": {"mirror": true}})")};
  const RootMotion own = root_motion({compiled.asset.clip(0), 0, 4});
  const RootMotion mirrored =
      root_motion({compiled.asset.find_clip("roam.mirrored").value(), 0, 4});
  CHECK((own.yaw > 1 && mirrored.yaw == doctest::Approx(-own.yaw)));
  check_near(mirrored.translation, own.translation * glm::vec3{-1, 1, 1}, 1e-3);
  CHECK(MotionDatabase::of(compiled.asset)->frame_count() == 2 * 121);
}

// If the joint above took the turn out, the two would fade apart over a jump, and swing the body.
TEST_CASE("a joint above the hips stays at rest") {
  Scene scene = wandering(5);
  const Scene plain = scene;
  scene.joints.insert(scene.joints.begin(), {"Root", -2});
  for (importers::SceneJoint& joint : scene.joints) ++joint.parent;
  scene.clips[0].motion.pose_at = [&](double seconds, std::span<Trs> pose) {
    std::ranges::copy(local_pose(plain.joints, plain.clips[0], seconds), pose.begin() + 1);
  };
  const Compiled rooted{described(scene, kUsualMatching)};
  const Compiled expected{described(plain, kUsualMatching)};
  CHECK(distance(rooted.pose_at(4).local(rooted.id(0)), Trs{}) < 1e-5);
  CHECK(distance(rooted.pose_at(4).local(rooted.id(1)), expected.locals(expected.pose_at(4))[0]) <
        1e-2);
}

TEST_CASE("a database lasts through a round trip") {
  const Compiled first{described(wandering(6), R"({"motion_matching": {
    "clips": [{"clip": "roam", "frames": [30, 150], "tags": ["a", "b"]}],
    "path": {"seconds": [0.5, 1.5], "facing": 2}, "joints": {"LeftHand": {"velocity": 0}}}})")};
  const Compiled second{importers::decompile(first.asset)};
  const importers::SceneMotionDatabase& kept = *second.scene.motion_database;
  CHECK((kept.path_seconds == std::vector{0.5, 1.5} && kept.facing_weight == 2));
  CHECK((kept.joints.at(0).name == "LeftHand" && kept.joints.at(0).velocity_weight == 0));
  for (const Compiled* each : {&first, &second}) {
    const MotionDatabase database = MotionDatabase::of(each->asset).value();
    CHECK((database.frame_count() == 121 && database.find_tag("b") == 2U));
  }
}

TEST_CASE("a database that cannot work is an error that says why") {
  const Scene still =
      changed(wandering(4), [](double, const auto& joint) { joint("Hips") = {kY}; });
  Scene snake = random_figure(5);
  CHECK(contains(matching_error(wandering(1), kUsualMatching), "it is too small"));
  CHECK(contains(matching_error(still, kUsualMatching), "its clips never move"));
  CHECK(contains(matching_error(snake, kUsualMatching), "must name its \"root\" joint"));
  CHECK(contains(matching_error(person(), kUsualMatching), "needs clips"));
  const std::string missing =
      matching_error(wandering(4), R"({"motion_matching": {"joints": {"LeftFot": {}}}})");
  CHECK((contains(missing, "d.json:1:33") && contains(missing, "LeftFoot")));
  CHECK(contains(
      matching_error(
          wandering(4),
          R"({"motion_matching": {"feet": [["LeftLeg", "LeftUpLeg", "LeftFoot", "LeftFoot"]]}})"),
      "must be below the one before"));
  CHECK(contains(
      matching_error(wandering(4),
                     R"({"animator": {"layers": {"a": {"states": {"s": {"matching": true}}}}}})"),
      "motion"));
}

TEST_CASE("a transition into a matching state takes no offset") {
  check_contains(matching_error(wandering(8), R"({"motion_matching": true, "animator": {"layers": {
    "body": {"states": {"none": null, "move": {"matching": true}},
             "transitions": {"to": "move", "after": 1, "offset": 0.5}}}}})"),
                 R"(d.json:3:56: error: a state with "matching" chooses where it starts)");
}

TEST_CASE("the manual's descriptions of motion matching compile") {
  Scene scene = wandering(30);
  for (const char* name : {"walks", "runs", "crouches", "jump"})
    scene.clips.emplace_back(scene.clips[0]).name = name;
  const std::vector<std::string> examples = json_examples("motion-matching.md");
  REQUIRE(examples.size() == 2);
  CHECK(MotionDatabase::of(Compiled{described(scene, examples[0])}.asset)->find_tag("crouched"));
  CHECK(Animator::of(Compiled{described(scene, examples[1])}.asset)->has_matching());
}

}  // namespace
}  // namespace tendon::test
