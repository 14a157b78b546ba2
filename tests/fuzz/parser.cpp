// Any bytes, read as the format that --format= names, must give an ImportError or a scene. If the
// scene is small, it must in turn give an ImportError or a blob that plays.

#include <algorithm>
#include <array>

#include "edits/convert.hpp"
#include "edits/strip.hpp"
#include "fuzz/mutate.hpp"
#include "fuzz/use.hpp"
#include "images/iff/iff.hpp"
#include "load/description/description.hpp"
#include "load/formats.hpp"
#include "merge/merge.hpp"
#include "support/figures.hpp"
#include "support/files.hpp"
#include "support/samples.hpp"

namespace tendon::test {
namespace {

using namespace importers;

// Where the input pretends to be, among a few files that it may name.
struct Surroundings {
  Surroundings() {
    folder.write("leg.bvh", kLegBvh);
    rig = folder.write(
        "rig.ma",
        "//Maya ASCII 2020 scene\ncreateNode joint -n hip;\n"
        "createNode joint -n knee -p hip;\nsetAttr .t -type double3 0 1 0;\n"
        "createNode joint -n arm;\ncreateNode joint -n hand -p arm;\n"
        "createNode transform -n ctrl;\naddAttr -ln reach;\nconnectAttr ctrl.r arm.r;\n"
        "connectAttr ctrl.reach hand.tx;\nconnectAttr arm.s hand.is;\n");
  }

  Folder folder;
  std::string rig;
  std::string format;
  Mutation mutation = mutate_text;
};

Surroundings& surroundings() {
  static Surroundings instance;
  return instance;
}

// What descriptions edit and other files are bound to. It has the names that the seeds use.
Scene base_scene() {
  constexpr std::array kJoints{"Hips",          "Spine", "Spine1", "LeftShoulder",
                               "RightShoulder", "elbow", "knee",   "joint1"};
  Scene scene = random_figure(kJoints.size());
  for (std::size_t i = 0; i < kJoints.size(); ++i) scene.joints[i].name = kJoints[i];
  scene.metres_per_unit = 1;
  scene.clips[0].curves = {{"smile", {{0, 0}, {0.5, 1}}, Infinity::kLinear, Infinity::kCycle}};
  const Motion still{.frames = scene.clips[0].motion.frames};
  scene.clips[0].name = "take";
  for (const char* name : {"idle", "walk", "run"}) scene.clips.push_back({name, still});
  return scene;
}

// What curve files are played on.
Scene rig_scene() {
  Report report;
  return import_files(std::array{surroundings().rig}, {}, report);
}

// The options vary with the input, so that a fault is reproduced by its file alone.
struct Variant {
  explicit Variant(std::string_view bytes) : number{std::hash<std::string_view>{}(bytes)} {}

  bool one_in(std::size_t count) {
    const bool chosen = number % count == 0;
    number /= count;
    return chosen;
  }

  std::size_t number;
};

// Following a wild curve takes any number of poses, however few its frames.
void limit_poses(Motion& motion) {
  if (!motion.pose_at) return;
  motion.pose_at = [pose_at = motion.pose_at, left = 600](double seconds,
                                                          std::span<Trs> pose) mutable {
    if (--left < 0) throw ImportError{{}, "too slow to fuzz"};
    pose_at(seconds, pose);
  };
}

void compile_if_small(Scene scene, Report& report) {
  constexpr std::size_t kMostTransforms = 1000;
  constexpr std::size_t kMostVertices = 1000;
  std::erase_if(scene.meshes,
                [](const SceneMesh& mesh) { return mesh.positions.size() > kMostVertices; });
  std::size_t transforms = 0;
  for (SceneClip& clip : scene.clips) {
    limit_poses(clip.motion);
    for (const double part : {0.0, 0.4, 1.0})
      local_pose(scene.joints, clip, part * clip.motion.frames.back());
    transforms += clip.motion.frames.size() * (scene.joints.size() + 1);
  }
  if (transforms > kMostTransforms) return;
  const std::vector<std::byte> blob = compile(scene, {}, report);
  const auto asset = Asset::open(blob);
  require(static_cast<bool>(asset), "a compiled blob does not open");
  require_no_nan(*asset);
}

void import_scene(File file) {
  static const Scene kBase = base_scene();
  static const Scene kRig = rig_scene();
  Variant variant{file.bytes};
  ImportOptions options{.keep_layers = variant.one_in(3),
                        .mov_channels = {"knee.translate", "knee.rotateY"}};
  if (!variant.one_in(4)) options.frames = FrameRange{0, 4};
  Report report;
  const Scene* base = is_description(file.path) || variant.one_in(3) ? &kBase : nullptr;
  if (!is_description(file.path) && format_of(file.path).holds == Holds::kClipsOnly &&
      variant.one_in(3)) {
    base = &kRig;
  }
  Scene scene = base == nullptr ? Scene{} : *base;
  const Context context{options, report, base};
  if (is_description(file.path)) {
    apply_description(scene, std::move(file), {}, context);
  } else {
    const Format& format = format_of(file.path);
    if (format.holds == Holds::kClipsOnly || variant.one_in(4)) {
      scene.clips.clear();
    } else {
      scene = {};
    }
    merge(scene, format.read(std::move(file), context), report);
  }
  if (variant.one_in(4)) strip_joints(scene, report);
  if (variant.one_in(4)) convert(scene, UpAxis::kZ, 2);
  compile_if_small(std::move(scene), report);
}

void import_image(const File& file) {
  const IffImage image = decode_iff(file.bytes, {file.path});
  if (!image.depth.empty()) depth_as_grey(image);
}

}  // namespace
}  // namespace tendon::test

using namespace tendon;

extern "C" int LLVMFuzzerInitialize(const int* count, char*** arguments) {
  constexpr std::string_view kFlag = "--format=";
  std::string& format = test::surroundings().format;
  for (const std::string_view argument : std::span{*arguments, static_cast<std::size_t>(*count)}) {
    if (argument.starts_with(kFlag)) format = argument.substr(kFlag.size());
  }
  test::Mutation& mutation = test::surroundings().mutation;
  if (format == "iff") mutation = test::mutate_field;
  if (format == "glb" || format.starts_with("vrm")) mutation = test::mutate_glb;
  if (format == "mb") mutation = test::mutate_chunks;
  if (format == "fbx-binary") mutation = test::mutate_binary_fbx;
  format = format.substr(0, format.find('-'));  // The rest names an encoding.
  if (format == "iff" || format == "json" || importers::find_format("a." + format) != nullptr)
    return 0;
  std::fputs("pass --format= and an extension, such as --format=bvh\n", stderr);
  std::exit(2);
}

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  const auto& [folder, rig, format, mutation] = test::surroundings();
  importers::File file{folder.path("input." + format), {reinterpret_cast<const char*>(data), size}};
  try {
    format == "iff" ? test::import_image(file) : test::import_scene(std::move(file));
  } catch (const importers::ImportError&) {
    // The one right answer to bad input.
  }
  return 0;
}

extern "C" std::size_t LLVMFuzzerCustomMutator(std::uint8_t* data, std::size_t size,
                                               std::size_t max_size, unsigned seed) {
  return test::mutate(test::surroundings().mutation, data, size, max_size, seed);
}
