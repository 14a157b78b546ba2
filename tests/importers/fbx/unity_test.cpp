#include "files.hpp"

namespace tendon::test::fbx {
namespace {

// In "moves", the hip's x is the number of the frame, from 10 to 70. In "spare" it is negative.
std::string two_takes() {
  Fbx file;
  const auto hip = file.bone("hip", 0, property("glow", "0", "A+U"));
  file.stack("moves", 1.0 / 3, 2);
  file.animate(hip, "Lcl Translation", "X", {{1.0 / 3, 10}, {7.0 / 3, 70}});
  file.animate(hip, "glow", "glow", {{0, 0}, {1, 30}, {2, 60}, {3, 90}});
  file.stack("spare", 0, 1);
  file.animate(hip, "Lcl Translation", "X", {{0, 0}, {1, -30}});
  return file.text();
}

std::string meta_with(std::string_view clips) {
  return "fileFormatVersion: 2\nModelImporter:\n  animations:\n    clipAnimations:\n" +
         std::string{clips};
}

const std::string kTwoClips = meta_with(R"(    - name: Start
      takeName: moves
      firstFrame: 10
      lastFrame: 25
      loopTime: 0
    - name: 'Stride: fast'
      takeName:
      firstFrame: 40
      lastFrame: 70
      loopTime: 1
      events:
      - time: 0.25
        functionName: Footstep
        objectReferenceParameter: {instanceID: 0}
        intParameter: 2
)");

#ifdef TENDON_USES_YAML_CPP
TEST_CASE("Unity's list gives the clips their names, ranges, loops and events") {
  Importer importer;
  const Scene scene = importer.read({{"a.fbx.meta", kTwoClips}, {"a.fbx", two_takes()}});
  check_warnings(importer.report, {});
  check_contains(importer.report.notes.at(0), "as in Unity: \"spare\"");
  REQUIRE(scene.clips.size() == 2);
  CHECK(scene.clips[0].name == "Start");
  CHECK(scene.clips[0].wrap == Wrap::kClamp);
  CHECK(scene.clips[0].motion.frames.back() == doctest::Approx(0.5));
  check_near(posed(scene, scene.clips[0], 0, "hip"), {10, 0, 0});

  const importers::SceneClip& stride = scene.clips[1];
  CHECK(stride.name == "Stride: fast");
  CHECK(stride.wrap == Wrap::kLoop);
  check_near(posed(scene, stride, 0, "hip"), {40, 0, 0});
  check_near(posed(scene, stride, 1, "hip"), {70, 0, 0});  // Past the take's range, but keyed.
  CHECK(channel_at(stride, "hip.glow", 0.5) == doctest::Approx(55));
  CHECK(stride.events.at(0).name == "Footstep");
  CHECK(stride.events[0].seconds == doctest::Approx(0.25));
  CHECK(stride.events[0].value == 2);
  CHECK(importer.report.files_read.size() == 2);
}

TEST_CASE("the wrap modes of Unity's older animation system are read") {
  const Scene scene = Importer{}.read(
      {{"a.fbx", two_takes()},
       {"a.fbx.meta",
        meta_with("    - {name: a, firstFrame: 10, lastFrame: 20, wrapMode: 2, loop: 1}\n"
                  "    - {name: b, firstFrame: 10, lastFrame: 20, wrapMode: 1, loop: 1}\n"
                  "    - {name: c, firstFrame: 10, lastFrame: 20, wrapMode: 0}\n    "
                  "animationWrapMode: 4\n")}});
  CHECK(scene.clips.at(0).wrap == Wrap::kLoopOpen);
  CHECK(scene.clips.at(1).wrap == Wrap::kClamp);
  CHECK(scene.clips.at(2).wrap == Wrap::kPingPong);
}

TEST_CASE("what Unity's list asks for and cannot have gets a warning") {
  Importer importer;
  const Scene scene = importer.read(
      {{"a.fbx", two_takes()},
       {"a.fbx.meta",
        meta_with("    - {name: lost, takeName: gone, firstFrame: 0, lastFrame: 5}\n"
                  "    - {name: long, takeName: spare, firstFrame: 15, lastFrame: 999, mirror: 1}\n"
                  "    - {name: late, takeName: spare, firstFrame: 50, lastFrame: 60}\n")}});
  check_warnings(importer.report,
                 {"Unity mirrors", "a.fbx.meta:5:7: warning: clip \"lost\" is left out",
                  "shortened to fit", "has only 0 to 30; it is left out"});
  REQUIRE(scene.clips.size() == 1);
  CHECK(scene.clips[0].motion.frames.back() == doctest::Approx(0.5));
}

TEST_CASE("a .meta beside its model gets a note if it lists clips, and changes nothing") {
  for (const std::string& meta : {kTwoClips, meta_with("      []\n")}) {
    Importer importer;
    importer.folder.write("a.fbx.meta", meta);
    CHECK(importer.read({{"a.fbx", two_takes()}}).clips.at(0).name == "moves");
    CHECK(importer.report.notes.size() == (meta == kTwoClips ? 1 : 0));
  }
}

TEST_CASE("a bad .meta is refused with its place") {
  const auto error_for = [](const std::string& meta) {
    return import_error({{"a.fbx", two_takes()}, {"a.fbx.meta", meta}});
  };
  check_contains(error_for(replaced(kTwoClips, "25", "2,5")),
                 "a.fbx.meta:8:18: error: in lastFrame");
  check_contains(error_for(replaced(kTwoClips, "25", "5")), "ends at frame 5, before it starts");
  check_contains(error_for(replaced(kTwoClips, "firstFrame", "first")), "firstFrame is missing");
  check_contains(error_for(replaced(kTwoClips, "0}", "0")), "not valid YAML");
  check_contains(error_for("TextureImporter: {}"), "it has no ModelImporter");
  check_contains(error_for(std::string(10'000, '[')), "not valid YAML");
}
#else
TEST_CASE("without YAML, the message says what to install") {
  check_contains(import_error({{"a.fbx", two_takes()}, {"a.fbx.meta", kTwoClips}}),
                 "install libyaml-cpp-dev");
}
#endif

TEST_CASE("a .meta needs its model, and that of an image is passed over") {
  check_contains(import_error({{"a.fbx", two_takes()}, {"b.fbx.meta", kTwoClips}}),
                 "b.fbx\"; pass that file too");
  Importer importer;
  CHECK(importer.read({{"a.fbx", two_takes()}, {"skin.png.meta", "guid: 1"}}).clips.size() == 2);
  check_contains(importer.report.notes.at(0), "only the .meta of an FBX file");
}

}  // namespace
}  // namespace tendon::test::fbx
