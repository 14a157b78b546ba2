#include "files.hpp"

namespace tendon::test::fbx {
namespace {

struct Slider {
  Fbx file{};
  std::int64_t bone = file.bone("a", 0, property("Lcl Translation", "0,0,9"));

  // The bone's X is the time in seconds.
  void slide(std::string_view name, double start, double stop) {
    file.stack(name, start, stop);
    file.animate(bone, "Lcl Translation", "X", {{start, start}, {stop, stop}});
  }
};

TEST_CASE("every stack with keys is a clip that starts at 0") {
  Slider slider;
  slider.file.stack("Take 001", 0, 1);
  slider.slide("walk", 2, 3);
  slider.slide("mixamo.com", -1, 1);
  in_both_encodings(slider.file.text(), [](const Scene& scene) {
    REQUIRE(scene.clips.size() == 2);
    CHECK(scene.clips[0].name == "walk");
    CHECK(scene.clips[0].motion.frames.size() == 31);
    check_near(posed(scene, scene.clips[0], 0.5, "a"), {2.5, 0, 9});
    CHECK(scene.clips[1].name == "mixamo.com");
    check_near(posed(scene, scene.clips[1], 0, "a"), {-1, 0, 9});
  });
}

TEST_CASE("a file's only clip is named after it if the clip has a stock name") {
  for (const std::string name :
       {"mixamo.com", "Take 001", "Unreal Take", "Rig|mixamo.com|Layer0", "Rig|run"}) {
    Slider slider;
    slider.file.stack("empty", 0, 1);
    slider.slide(name, 0, 1);
    in_both_encodings(slider.file.text(), [&](const Scene& scene) {
      CHECK(scene.clips.at(0).name == (name == "Rig|run" ? name : "hero"));
    });
  }
}

TEST_CASE("a stack without a local range takes its reference range, or else that of its keys") {
  Slider slider;
  slider.file.stack("clip", 0, 4);
  slider.file.animate(slider.bone, "Lcl Translation", "X", {{1, 0}, {3, 1}});
  for (const auto& test : {std::pair{"ReferenceStop", 4.0}, std::pair{"Other", 2.0}}) {
    in_both_encodings(
        replaced(slider.file.text(), "LocalStop", test.first),
        [&](const Scene& scene) { CHECK(scene.clips.at(0).motion.frames.back() == test.second); });
  }
}

TEST_CASE("keys between frames become frames, and steps stay sharp") {
  Slider slider;
  slider.file.stack("clip", 0, 1);
  slider.file.animate(slider.bone, "Lcl Translation", "X", {{0, 0, kHold}, {0.25, 1}, {1, 2}});
  in_both_encodings(slider.file.text(), [](const Scene& scene) {
    CHECK(scene.clips.at(0).motion.frames.size() == 32);
    CHECK(scene.clips.at(0).motion.steps == std::vector{0.25});
  });
}

TEST_CASE("keys that were baked at another rate than the file's are the only frames") {
  Slider slider;
  slider.file.stack("clip", 0, 1);
  std::vector<Key> keys;
  for (int frame = 0; frame <= 24; ++frame) keys.push_back({frame / 24.0, frame * 0.5});
  slider.file.animate(slider.bone, "Lcl Translation", "X", keys);
  in_both_encodings(slider.file.text(), [](const Scene& scene) {
    CHECK(scene.clips.at(0).motion.frames.size() == 25);
  });
}

TEST_CASE("the frame rate and the length of a tick come from the file") {
  Slider slider;
  slider.slide("clip", 0, 1);
  slider.file.settings = property("TimeMode", "14") + property("CustomFrameRate", "12");
  in_both_encodings(slider.file.text(), [](const Scene& scene) {
    CHECK(scene.clips.at(0).motion.frames.size() == 13);
  });
  slider.file.header = "FBXHeaderVersion: 1004\nOtherFlags: {\nTCDefinition: 0\n}\n";
  in_both_encodings(slider.file.text(), [](const Scene& scene) {
    CHECK(scene.clips.at(0).motion.frames.back() == doctest::Approx(kSecond / 141'120'000.0));
  });
}

TEST_CASE("a range of frames is in the file's own numbers") {
  Slider slider;
  slider.slide("early", 0, 0.5);
  slider.slide("late", 1, 3);
  Importer importer{.options = {.frames = importers::FrameRange{45, 60}}};
  const Scene scene = importer.read({{"a.fbx", slider.file.text()}});
  check_warnings(importer.report, {"clip \"early\" has only frames 0 to 15; it is left out"});
  CHECK(scene.clips.at(0).motion.frames.back() == 0.5);
  check_near(posed(scene, scene.clips.at(0), 0, "a"), {1.5, 0, 9});
  importer.options.frames = {200, 300};
  check_contains(error_of([&] { importer.read({{"a.fbx", slider.file.text()}}); }), "none of them");
}

TEST_CASE("a range that misses every key is warned of, and a range of frames reaches them") {
  Slider slider;
  slider.file.stack("clip", 0, 1);
  slider.file.animate(slider.bone, "Lcl Translation", "X", {{2, 0}, {4, 8}});
  Importer importer;
  CHECK(importer.read({{"a.fbx", slider.file.text()}}).clips.at(0).motion.frames.back() == 1);
  importer.options.frames = {60, 120};
  const Scene scene = importer.read({{"a.fbx", slider.file.text()}});
  check_near(posed(scene, scene.clips.at(0), 1.5, "a"), {6, 0, 9});
  check_warnings(importer.report, {"stands still; for its keys, pass --frames=60:120"});
}

TEST_CASE("a component without a curve takes the curve node's value") {
  Slider slider;
  slider.file.stack("clip", 0, 1);
  slider.file.animate(slider.bone, "Lcl Translation", "X", {{0, 1}}, {}, property("d|Y", "4"));
  in_both_encodings(slider.file.text(), [](const Scene& scene) {
    check_near(posed(scene, scene.clips.at(0), 0, "a"), {1, 4, 9});
  });
}

// One constant on the base layer and another on a layer above, and where that takes (1, 0, 0).
void check_layers(const std::string& layer, std::string_view name, const char* axes, double below,
                  double above, const glm::dvec3& expected) {
  INFO(layer);
  Fbx file;
  const auto bone = file.bone("a");
  file.stack("clip", 0, 1);
  file.animate(bone, name, {axes, 1}, {{0, below}});
  file.layer(layer);
  file.animate(bone, name, {axes + 1, 1}, {{0, above}});
  in_both_encodings(file.text(), [&](const Scene& scene) {
    check_near(posed(scene, scene.clips.at(0), 0, "a", {1, 0, 0}), expected);
  });
}

TEST_CASE("layers add, replace or mix, unless they are muted") {
  const auto check = [](const std::string& layer, double x) {
    check_layers(layer + property("Weight", "25"), "Lcl Translation", "XX", 4, 8, {x + 1, 0, 0});
  };
  check("", 6);
  check(property("BlendMode", "1"), 8);
  check(property("BlendMode", "2"), 5);
  check(property("Mute", "1"), 4);
}

TEST_CASE("layers combine rotations as quaternions or by channel, and multiply or add scales") {
  const std::string half = property("Weight", "50");
  check_layers(half, "Lcl Rotation", "XZ", 90, 180, {0, 0, 1});
  check_layers(half + property("RotationAccumulationMode", "1"), "Lcl Rotation", "XZ", 90, 180,
               {0, 1, 0});
  check_layers(half + property("BlendMode", "2"), "Lcl Rotation", "ZZ", 10, 350, {1, 0, 0});
  check_layers(half, "Lcl Scaling", "XX", 4, 9, {12, 0, 0});
  check_layers(half + property("BlendMode", "2"), "Lcl Scaling", "XX", 4, 9, {6, 0, 0});
  check_layers(half + property("ScaleAccumulationMode", "1"), "Lcl Scaling", "XX", 4, 9,
               {8.5, 0, 0});
}

TEST_CASE("a layer's weight may be animated, and a solo layer silences the others") {
  Slider slider;
  slider.slide("clip", 0, 1);
  Fbx& file = slider.file;
  file.layer();
  file.animate(slider.bone, "Lcl Translation", "Y", {{0, 100}});
  file.animate(file.layer(property("Solo", "1")), "Weight", "Weight", {{0, 0}, {1, 100}});
  file.animate(slider.bone, "Lcl Translation", "Y", {{0, 8}});
  in_both_encodings(file.text(), [](const Scene& scene) {
    check_near(posed(scene, scene.clips.at(0), 0.25, "a"), {0.25, 2, 9});
  });
}

TEST_CASE("visibility and custom properties are channels if they change") {
  Fbx file;
  const auto bone = file.bone(
      "a", 0,
      property("tint", "1,2,3", "A+U") + property("lock", "0", "A+U") + property("Size", "1"));
  file.stack("blink", 1, 2);
  file.animate(bone, "Visibility", "Visibility", {{1, 1, kHold}, {1.5, 0}});
  file.animate(bone, "tint", "Y", {{1, 0}, {2, 1}});
  file.animate(bone, "lock", "lock", {{1, 0}, {2, 0}});
  file.animate(bone, "Size", "Size", {{1, 0}, {2, 5}});
  file.layer();
  file.animate(bone, "tint", "Y", {{1, 0}, {2, 10}});
  in_both_encodings(file.text(), [](const Scene& scene) {
    REQUIRE(scene.channels.size() == 2);
    CHECK(scene.channels[1].rest == 2);
    CHECK(channel_at(scene.clips.at(0), "a.visibility", 0.4) == 1);
    CHECK(channel_at(scene.clips.at(0), "a.visibility", 0.5) == 0);
    CHECK(channel_at(scene.clips.at(0), "a.tintY", 0.5) == doctest::Approx(5.5));
  });
}

TEST_CASE("constraints and HumanIK are warned of only where they are not baked") {
  Slider slider;
  Fbx& file = slider.file;
  const auto follower = file.bone("follower");
  file.connect(follower, file.add("Constraint", "c", "", {}, "Type: \"Aim\"\n"),
               "Constrained Object");
  file.connect(follower, file.add("Constraint", "hik", "", {}, "Type: \"Character\"\n"),
               "HipsLink");
  slider.slide("clip", 0, 1);
  const auto has_clip = [](const Scene& scene) { CHECK(scene.clips.size() == 1); };
  in_both_encodings(file.text(), has_clip,
                    {"follow theirs: \"follower\"", "stay still: \"follower\""});
  file.animate(follower, "Lcl Rotation", "X", {{0, 0}, {1, 0}});
  in_both_encodings(file.text(), has_clip);
}

}  // namespace
}  // namespace tendon::test::fbx
