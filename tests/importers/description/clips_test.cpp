#include <numbers>

#include "described.hpp"
#include "scene/curve.hpp"

namespace tendon::test {
namespace {

using doctest::Approx;
using importers::CurveSpan;
using importers::SceneCurve;

SceneClip edited(const Scene& scene, const std::string& entry) {
  return described(scene, R"({"clips": {"new": )" + entry + "}}").clips.back();
}

// Two roots, of which the first starts at (3, 1, 0), rises, and circles the Y axis one and a half
// times while it leans. The second stands still.
Scene skater() {
  Scene scene{.joints = {{"hips", -1, {kY}}, {"cone", -1, {kZ}}}};
  std::vector<Trs> poses;
  for (int frame = 0; frame <= 18; ++frame) {
    const glm::dquat heading = turn(30.0 * frame, kY);
    poses.push_back({heading * glm::dvec3{3, 1 + frame / 18.0, 0}, heading * turn(20, kX)});
    poses.push_back({kZ});
  }
  scene.clips.push_back({"lap", importers::sampled_motion(18, 2, poses)});
  return scene;
}

TEST_CASE("one timeline is cut into named clips, and dropped") {
  const Scene source = hero();
  const Scene scene = described(source, R"({"clips": {
    "a": {"from": "take", "frames": [6, 15], "wrap": "ping_pong"},  // A comment.
    "b": {"from": "take", "frames": ["0.5s", "end"]}, /* Another. */
    "walk": {"frames": [3, 3]}}, "drop": ["take", "idle"]})");
  REQUIRE(scene.clips.size() == 4);
  CHECK(scene.clips[0].name == "walk");
  CHECK(scene.clips[0].motion.frames.size() == 1);
  CHECK(scene.clips[2].name == "a");
  CHECK(scene.clips[2].wrap == Wrap::kPingPong);
  CHECK(scene.clips[2].motion.frames.back() == Approx(0.3));
  check_near(posed(scene, scene.clips[2], 0.1, "Head"),
             posed(source, source.clips[3], 0.3, "Head"));
  check_near(posed(scene, scene.clips[3], 0.5, "Head"), posed(source, source.clips[3], 1, "Head"));
}

TEST_CASE("events count from the start of the cut, and replace those of their name") {
  Scene scene = hero();
  scene.clips[3].events = {{0.6, "step"}, {0.7, "shout"}, {0.8, "gone"}};
  const SceneClip clip = edited(scene, R"({"from": "take", "frames": [15, 30],
    "events": {"step": [9, "0.05s"], "gone": []}, "markers": {"left": "end"}})");
  REQUIRE(clip.events.size() == 3);
  CHECK(clip.events[0].seconds == Approx(0.05));
  CHECK(clip.events[1].name == "shout");
  CHECK(clip.events[2].seconds == Approx(0.3));
  CHECK(clip.markers.at(0).seconds == Approx(0.5));
}

TEST_CASE("uneven frames are numbered only at a given rate") {
  Scene scene = hero();
  scene.clips[3].motion.frames = {0, 0.1, 1};
  check_contains(error_of([&] { edited(scene, R"({"from": "take", "frames": [0, 1]})"); }),
                 "unevenly spaced");
  const SceneClip clip = edited(scene, R"({"from": "take", "frames": [0, 6], "fps": 24})");
  CHECK(clip.motion.frames.back() == Approx(0.25));
}

TEST_CASE("root motion and what remains give back every root") {
  const Scene scene = skater();
  for (const std::string parts : {"", R"(, "yaw": true)", R"(, "yaw": true, "vertical": true)",
                                  R"(, "yaw": true, "translation": false)"}) {
    const SceneClip clip =
        edited(scene, R"({"from": "lap", "root_motion": {"joint": "hips")" + parts + "}}");
    check_near(clip.root_motion.at(0).translation, {});
    for (const double frame : {0.0, 4.0, 7.25, 17.5}) {
      const auto& from = clip.root_motion.at(static_cast<std::size_t>(frame));
      const auto& to = *(&from + 1);
      const double amount = frame - std::floor(frame);
      for (const char* root : {"hips", "cone"}) {
        const glm::dvec3 remaining = posed(scene, clip, frame / 18, root, {1, 2, 3});
        check_near(glm::mix(from.translation, to.translation, amount) +
                       glm::angleAxis(std::lerp(from.yaw, to.yaw, amount), kY) * remaining,
                   posed(scene, scene.clips[0], frame / 18, root, {1, 2, 3}));
      }
    }
  }
}

TEST_CASE("root motion takes only the parts asked for, and yaw is not wrapped") {
  const Scene scene = skater();
  const SceneClip flat = edited(scene, R"({"from": "lap", "root_motion": "hips"})");
  check_near(flat.root_motion.back().translation, {-6, 0, 0});
  CHECK(flat.root_motion.back().yaw == 0);
  check_near(posed(scene, flat, 1, "hips"), {3, 2, 0});

  const SceneClip all = edited(
      scene, R"({"from": "lap", "root_motion": {"joint": "hips", "yaw": true, "vertical": true}})");
  CHECK(all.root_motion.back().yaw == Approx(3 * std::numbers::pi));
  check_near(posed(scene, all, 0.5, "hips", kX), {4, 1, 0});
}

TEST_CASE("a recentred clip starts where the joint is at rest") {
  const Scene scene = skater();
  const SceneClip clip = edited(scene, R"({"from": "lap", "frames": [3, 9],
    "root_motion": {"joint": "hips", "yaw": true, "recenter": true}})");
  check_near(posed(scene, clip, 0, "hips", kX), {1, 1 + 3 / 18.0, 0});
  // Half a circle that starts 3 to the left of its centre.
  check_near(clip.root_motion.back().translation, {-6, 0, 0});
  CHECK(clip.root_motion.back().yaw == Approx(std::numbers::pi));
}

TEST_CASE("root motion follows the up axis through a conversion") {
  Importer importer{.options = {.up = UpAxis::kZ, .scale = 2}};
  const Scene scene = importer.read({{"d.json", R"({"clips": {"walk": {"root_motion": "Hips"}}})"},
                                     {"hero.tendon", blob_of(hero())}});
  check_near(scene.clips[1].root_motion.back().translation, {0.6, -2, 0}, 5e-3);
}

TEST_CASE("an additive clip is the difference from its base") {
  Scene scene = chain(1);
  const auto motion = [](double rate, const Trs& first, const Trs& last) {
    return importers::sampled_motion(rate, 1, {first, last});
  };
  const Trs turned{kX, turn(90, kZ), glm::dvec3{2}};
  const Trs further{kX + kY, turn(90, kZ) * turn(90, kX), glm::dvec3{6}};
  scene.clips = {{"a", motion(1, turned, further)}, {"b", motion(0.5, {}, turned)}};
  for (const std::string base :
       {"true", R"({"frame": 0})", R"({"clip": "b", "frame": "2s"})", R"({"clip": "b"})"}) {
    const SceneClip clip = edited(scene, R"({"from": "a", "additive": )" + base + "}");
    CHECK(clip.additive);
    check_near(posed(scene, clip, 1, "joint0", kY), {0, 1, 3});
  }
  const SceneClip stretched = edited(scene, R"({"from": "a", "additive": {"clip": "b"}})");
  check_near(posed(scene, stretched, 0.5, "joint0"), {0.5, 0.5, 0});
}

TEST_CASE("curves become differences too, with their steps") {
  Scene scene = chain(1);
  scene.channels = {{"smile", 0}, {"blink", 0.5}};
  const SceneCurve smile{"smile", {{0, 1, {}, {1 / 3.0, 2}}, {1, 3, {1 / 3.0, 0}}}};
  const SceneCurve base{
      "smile",
      {{0, 0.25, {}, {}, CurveSpan::kStep}, {1, 1, {}, {1 / 3.0, 1}}, {2, 0, {1 / 3.0, 0}}}};
  scene.clips = {{"a", {.frames = {0, 1}}, {smile}},
                 {"b", {.frames = {0, 2}}, {base, {"blink", {{0, 2}}}}}};
  const SceneClip moving = edited(scene, R"({"from": "a", "additive": {"clip": "b"}})");
  const SceneClip still = edited(scene, R"({"from": "a", "additive": true})");
  for (const double time : {0.0, 0.2, 0.49999, 0.5, 0.50001, 0.8, 1.0}) {
    CHECK(evaluate(moving.curves.at(0), time) ==
          Approx(evaluate(smile, time) - evaluate(base, 2 * time)).epsilon(1e-3));
    CHECK(evaluate(moving.curves.at(1), time) == Approx(-1.5));
    CHECK(evaluate(still.curves.at(0), time) == Approx(evaluate(smile, time) - 1));
  }
}

TEST_CASE("a mask's joint takes the weight of the nearest named joint above it") {
  Scene source = hero();
  source.channels = {{"smile"}, {"blink"}};
  const Scene scene = described(source, R"({"masks": {
    "upper": {"joints": {"Neck": 0, "Spine1": 1, "Spine": 0.5}, "channels": "blink"},
    "legs": ["LeftUpLeg", "RightLeg"]}})");
  const auto weight = [&](std::size_t mask, const char* joint) {
    return scene.masks.at(mask).weights.at(joint_named(scene, joint));
  };
  CHECK(weight(0, "Hips") == 0);
  CHECK(weight(0, "Spine") == 0.5F);
  CHECK(weight(0, "LeftHand") == 1);
  CHECK(weight(0, "Head") == 0);
  CHECK(scene.masks[0].channels.at(0).name == "blink");
  CHECK(weight(1, "RightUpLeg") == 0);
  CHECK(weight(1, "RightFoot") == 1);
}

// One joint, which grows from nothing in a second, with keys at uneven times.
std::pair<importers::SceneClip, importers::Report> edited_pop(const std::string& entry) {
  Scene scene{.joints = {{"bubble"}}, .clips = {{"pop", {.frames = {0, 0.31, 1}}}}};
  scene.clips[0].motion.pose_at = [](double seconds, std::span<importers::Trs> pose) {
    pose[0].scale = glm::dvec3{seconds};
  };
  importers::Report report;
  apply_description(scene, {"d.json", R"({"clips": {"pop": {)" + entry + "}}}"}, {}, {{}, report});
  return {scene.clips[0], report};
}

TEST_CASE("an open loop of uneven keys is closed in one frame of its fps, or gets a warning") {
  check_warnings(edited_pop(R"("wrap": "loop_open")").second,
                 {"is their mean, 0.5 s; give \"fps\""});
  const auto [clip, report] = edited_pop(R"("wrap": "loop_open", "fps": 20)");
  check_warnings(report, {});
  CHECK(std::ranges::count(clip.motion.frames, 0.31) == 1);
  const Compiled compiled{{.joints = {{"bubble"}}, .clips = {clip}}};
  CHECK(compiled.asset.clip(0).frame_interval() == doctest::Approx(0.05));
}

TEST_CASE("an additive clip that grows from a scale of 0 gets a warning") {
  check_warnings(edited_pop(R"("additive": true)").second,
                 {"leaves the scale of these alone: \"bubble\""});
  check_warnings(edited_pop(R"("additive": {"frame": "end"})").second, {});
}

}  // namespace
}  // namespace tendon::test
