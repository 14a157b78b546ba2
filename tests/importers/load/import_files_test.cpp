#include <cmath>
#include <limits>

#include "support/importing.hpp"
#include "support/samples.hpp"
#include "tendon/importers/compile.hpp"

namespace tendon::test {
namespace {

using namespace importers;

std::string clip_names(const Scene& scene) {
  std::string names;
  for (const SceneClip& clip : scene.clips) names += clip.name + " ";
  return names;
}

TEST_CASE("the mesh gives the skeleton wherever it is listed, and clips keep their order") {
  Importer importer;
  const std::string renamed = replaced(kArmAnim, "elbow", "forearm");
  const Scene scene =
      importer.read({{"z.md5anim", renamed}, {"arm.MD5Mesh", kArmMesh}, {"a.md5anim", kArmAnim}});
  CHECK(scene.source == importer.folder.path("arm.MD5Mesh"));
  CHECK(scene.joints.at(1).name == "elbow");
  CHECK(clip_names(scene) == "z a ");
  CHECK(importer.report.files_read.size() == 3);
  check_warnings(importer.report, {"z.md5anim: warning: joint names differ"});
}

TEST_CASE("a clip whose name is taken gets a number that is free") {
  Importer importer;
  const Scene scene =
      importer.read({{"a/run.bvh", kLegBvh}, {"b/run.bvh", kLegBvh}, {"run_2.bvh", kLegBvh}});
  CHECK(clip_names(scene) == "run run_3 run_2 ");
  check_warnings(importer.report,
                 {R"(b/run.bvh: warning: there is a clip "run" already; this one is "run_3")"});
}

// Curves for the elbow, and for an attribute of its own that becomes a channel.
std::string elbow_curves(const std::string& attribute) {
  const std::string keys =
      " animData { keys { 0 0 linear linear 1 1 0; 5 9 linear linear 1 1 0; } }";
  return "animVersion 1.1; timeUnit film; anim rotate.rotateZ rotateZ elbow 0 0 0;" + keys +
         " anim " + attribute + " " + attribute + " elbow 0 0 1;" + keys;
}

TEST_CASE("the blob and the messages do not depend on the number of jobs") {
  Importer importer;
  Files files{{"arm.md5mesh", kArmMesh}};
  // A later file takes the spelling of a channel from an earlier one, which it must have seen.
  for (const char* attribute : {"grip", "grip", "grip", "grip", "Flex", "flex", "flex", "grip"}) {
    const std::string name = std::to_string(files.size());
    files.emplace_back(name + "a.md5anim", replaced(kArmAnim, "elbow", "joint" + name));
    files.emplace_back(name + "b.anim", elbow_curves(attribute));
  }
  const auto run = [&](unsigned jobs) {
    importer.report = {};
    importer.options.jobs = jobs;
    const Scene scene = importer.read(files);
    CHECK(scene.channels.size() == 2);
    const auto blob = compile(scene, {.jobs = jobs}, importer.report);
    return std::tuple{blob, importer.report.warnings, importer.report.files_read};
  };
  const auto alone = run(1);
  CHECK(importer.report.warnings.size() >= 8);
  CHECK((run(0) == alone));
}

// A root that moves from 0 to 1 along X, between two times that the buffer holds: 0.5 and 1.5.
constexpr const char* kLateClip = R"({"asset": {"version": "2.0"}, "nodes": [{"name": "root"}],
  "buffers": [{"byteLength": 32,
    "uri": "data:application/octet-stream;base64,AAAAPwAAwD8AAAAAAAAAAAAAAAAAAIA/AAAAAAAAAAA="}],
  "bufferViews": [{"buffer": 0, "byteLength": 32}],
  "accessors": [{"bufferView": 0, "componentType": 5126, "count": 2, "type": "SCALAR"},
    {"bufferView": 0, "byteOffset": 8, "componentType": 5126, "count": 2, "type": "VEC3"}],
  "animations": [{"name": "mixamo.com", "samplers": [{"input": 0, "output": 1}],
    "channels": [{"sampler": 0, "target": {"node": 0, "path": "translation"}}]}]})";

TEST_CASE("a clip that starts late gets a note, and trimming starts it at its first key") {
  Importer importer;
  CHECK(importer.read({{"a.gltf", kLateClip}}).clips.at(0).motion.frames.back() == 1.5);
  check_warnings(importer.report, {});
  check_contains(importer.report.notes.at(0), "a.gltf: note: these clips stand still");

  Importer trimming{.options = {.trim = true}};
  const Scene scene = trimming.read({{"a.gltf", kLateClip}});
  CHECK(scene.clips.at(0).motion.frames == std::vector{0.0, 1.0});
  check_near(posed(scene, scene.clips[0], 0.25, "root"), {0.25, 0, 0});
  CHECK(trimming.report.notes.empty());
}

TEST_CASE("clips of one name answer to their files' names too, in descriptions and in the blob") {
  Importer importer;
  const Scene scene =
      importer.read({{"walk.gltf", kLateClip},
                     {"run.gltf", kLateClip},
                     {"idle.gltf", kLateClip},
                     {"hero.json", R"({"clips": {"run": {"wrap": "loop"}, "dash": {"from": "run"}},
                         "drop": "idle",
                         "animator": {"layers": {"base": {"states": {"go": "run"}}}}})"}});
  check_warnings(importer.report, {});
  CHECK(clip_names(scene) == "mixamo.com mixamo.com_2 dash ");
  const std::vector<std::byte> blob = compile(scene, {}, importer.report);
  const Asset asset = *Asset::open(blob);
  CHECK(asset.find_clip("walk") == asset.clip(0));
  CHECK(asset.find_clip("run") == asset.find_clip("mixamo.com_2"));
  CHECK(asset.clip(1).wrap() == Wrap::kLoop);
  CHECK(asset.clip_alias(2).empty());
  CHECK(!asset.find_clip(""));
  CHECK(decompile(asset).clips[1].alias == "run");
}

TEST_CASE("a clip that a description makes takes its name from an alias") {
  const Scene scene = Importer{}.read(
      {{"walk.gltf", kLateClip}, {"hero.json", R"({"clips": {"walk": {"from": "mixamo.com"}}})"}});
  CHECK(clip_names(scene) == "mixamo.com walk ");
  CHECK(scene.clips[0].alias.empty());
}

TEST_CASE("a range of frames is cut from each clip") {
  Importer importer{.options = {.frames = FrameRange{0.5, 2}}};
  const Scene scene = importer.read({{"a.bvh", kLegBvh}});
  CHECK(scene.clips.at(0).motion.frames == std::vector{0.0, 0.125, 0.375});
  check_near(posed(scene, scene.clips[0], 0, "hips"), {0.5, 10, 0});

  importer.options.frames = {1, std::numeric_limits<double>::infinity()};
  CHECK(importer.read({{"a.bvh", kLegBvh}}).clips.at(0).motion.frames.size() == 2);
  check_warnings(importer.report, {});
  importer.options.frames = {2, 1e300};
  CHECK(importer.read({{"a.bvh", kLegBvh}}).clips.at(0).motion.frames.size() == 1);
  check_warnings(importer.report, {"has only frames 0 to 2; the range was shortened"});
  importer.options.frames = {3, 4};
  check_contains(error_of([&] {
                   importer.read({{"a.bvh", kLegBvh}});
                 }),
                 "none of them is in the range");
}

TEST_CASE("the options turn, scale and strip mesh and clip alike") {
  Importer importer{.options = {.up = UpAxis::kY, .scale = 10, .strip_joints = true}};
  const std::string mesh = replaced(replaced(kArmMesh, "numJoints 2", "numJoints 3"), "}",
                                    "\"tag\" 0 (0 0 0) (0 0 0) }");
  const Scene scene = importer.read({{"arm.md5mesh", mesh}, {"bend.md5anim", kArmAnim}});
  CHECK(scene.joints.size() == 2);
  check_near(skinned(scene, scene.clips.at(0), 0.5, 0, 1), {20, 10, -10});
}

TEST_CASE("options that make no sense are refused") {
  for (const double scale : {0.0, -1.0, std::nan("")}) {
    check_contains(error_of([&] {
                     Importer{.options = {.scale = scale}}.read({{"a.bvh", kLegBvh}});
                   }),
                   "scale");
  }
  Importer backward{.options = {.frames = FrameRange{2, 1}}};
  check_contains(error_of([&] { backward.read({{"a.bvh", kLegBvh}}); }), "before it starts");
  check_contains(import_error({}), "no files");
}

TEST_CASE("an unsupported file is named for what it is, with what to do") {
  check_contains(import_error({{"a.MAX", ""}}),
                 "a.MAX: error: this is a 3ds Max scene; export FBX");
  check_contains(import_error({{"a.png", ""}}), "this is an image");
  check_contains(import_error({{"a.xyz", ""}}), "extension \".xyz\"; export one of .md5mesh");
  check_contains(import_error({{"a", ""}}), "cannot tell the format");
  check_contains(import_error({{"a.bvh", "Kaydara FBX Binary  "}}), "this is an FBX file");
  check_contains(import_error({{"a.bvh", "version https://git-lfs"}}), "Git LFS pointer");
}

}  // namespace
}  // namespace tendon::test
