// Any bytes, read as the format that --format= names, must give an ImportError or a scene. If the
// scene is small, it must in turn give an ImportError or a blob that plays. One of the size
// of a body is also analysed and retargeted.

#include <algorithm>
#include <array>

#include "edits/convert.hpp"
#include "edits/strip.hpp"
#include "fuzz/bodies.hpp"
#include "fuzz/mutate.hpp"
#include "images/codecs.hpp"
#include "images/iff/iff.hpp"
#include "images/tiff.hpp"
#include "load/description/description.hpp"
#include "load/formats.hpp"
#include "merge/merge.hpp"
#include "support/figures.hpp"
#include "support/files.hpp"
#include "support/samples.hpp"
#include "tendon/importers/export.hpp"

namespace tendon::test {
namespace {

using namespace importers;

// What a .meta file cuts its clips from: ten frames of "kick", and three of "rest".
constexpr std::string_view kTwoTakes = R"(; FBX 6.1.0 project file
FBXHeaderExtension: { FBXVersion: 6100 }
Objects: { Model: "Model::hip", "Limb" { } }
Connections: { Connect: "OO", "Model::hip", "Model::Scene" }
Takes: {
  Take: "kick" { Model: "Model::hip" { Channel: "Transform" { Channel: "T" {
    Channel: "X" { Key: 0,0,L,15395386000,4,L } } } } }
  Take: "rest" { Model: "Model::hip" { Channel: "Transform" { Channel: "R" {
    Channel: "Y" { Key: 0,0,L,4618615800,9,L } } } } }
})";

// Where the input pretends to be, among a few files that it may name.
struct Surroundings {
  Surroundings() {
    folder.write("leg.bvh", kLegBvh);
    folder.write("leg.fbx", kTwoTakes);
    Report report;
    folder.write("biped.glb", export_glb(walking_biped(), report));
    folder.write("animal.glb", export_glb(walking_animal(), report));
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

void finish_import(Scene scene, Variant& variant) {
  Report report;
  if (variant.one_in(4)) strip_joints(scene, report);
  if (variant.one_in(4)) convert(scene, UpAxis::kZ, 2);
  compile_if_small(std::move(scene));
}

// A comment chooses the figure, so that a description keeps it through its mutations.
void import_description(const File& file) {
  static const Scene kBase = base_scene();
  const Scene& base = contains(file.bytes, "// biped")    ? walking_biped()
                      : contains(file.bytes, "// animal") ? walking_animal()
                                                          : kBase;
  Variant variant{file.bytes};
  const ImportOptions options{.new_clips_only = variant.one_in(4), .show_pairs = true};
  Report report;
  Scene scene = base;
  apply_stated_figure(scene, file, {options, report});
  apply_description(scene, file, {}, {options, report});
  finish_import(std::move(scene), variant);
}

void import_scene(const File& file) {
  static const Scene kBase = base_scene();
  static const Scene kRig = rig_scene();
  Variant variant{file.bytes};
  ImportOptions options{.keep_layers = variant.one_in(3),
                        .mov_channels = {"knee.translate", "knee.rotateY"}};
  if (!variant.one_in(4)) options.frames = FrameRange{0, 4};
  const Format& format = format_of(file.path);
  const bool is_curves = format.holds == Holds::kClipsOnly;
  const Scene* base = variant.one_in(3) ? &kBase : nullptr;
  if (is_curves && variant.one_in(3)) base = &kRig;
  Scene scene = base != nullptr && (is_curves || variant.one_in(4)) ? *base : Scene{};
  scene.clips.clear();
  const bool is_alone = scene.joints.empty();
  Report report;
  merge(scene, format.read(file, {options, report, base}), report);
  if (is_alone && variant.one_in(2)) use_as_figure(scene, variant);
  finish_import(std::move(scene), variant);
}

void import_with_meta(const File& meta) {
  const Folder& folder = surroundings().folder;
  Variant variant{meta.bytes};
  ImportOptions options{.trim = variant.one_in(4)};
  if (variant.one_in(4)) options.frames = FrameRange{1, 4};
  Report report;
  const std::array paths{folder.path("leg.fbx"), folder.write("leg.fbx.meta", meta.bytes)};
  compile_if_small(import_files(paths, options, report));
}

void import_iff(const File& file) {
  const IffImage image = decode_iff(file.bytes, {file.path});
  if (!image.depth.empty()) depth_as_grey(image);
}

// Bytes that no longer start as a TIFF's would go to stb.
void import_tiff(const File& file) {
  constexpr std::size_t kMostBytes = 4096;  // A longer file may rightly hold gigabytes of pixels.
  if (!is_tiff(file.bytes) || file.bytes.size() > kMostBytes) return;
  const SceneTexture image = decode_image(file.bytes, {file.path});
  require(image.rgba.size() == std::size_t{4} * image.width * image.height,
          "an image has the wrong number of pixels");
}

struct Target {
  std::string_view format;
  Mutation mutation;
  void (*import)(const File& file) = import_scene;
};

// Any other format is a model's or a clip's, in text.
constexpr std::array kTargets{Target{"glb", mutate_glb},
                              Target{"vrm", mutate_glb},
                              Target{"vrma", mutate_glb},
                              Target{"mb", mutate_chunks},
                              Target{"fbx-binary", mutate_binary_fbx},
                              Target{"json", mutate_text, import_description},
                              Target{"meta", mutate_text, import_with_meta},
                              Target{"iff", mutate_field, import_iff},
                              Target{"tiff", mutate_field, import_tiff}};

Target target{"", mutate_text};

// What follows a dash names an encoding.
std::string input_name() {
  return "input." + std::string{target.format.substr(0, target.format.find('-'))};
}

}  // namespace
}  // namespace tendon::test

using namespace tendon;

extern "C" int LLVMFuzzerInitialize(const int* count, char*** arguments) {
  constexpr std::string_view kFlag = "--format=";
  for (const std::string_view argument : std::span{*arguments, static_cast<std::size_t>(*count)}) {
    if (argument.starts_with(kFlag)) test::target.format = argument.substr(kFlag.size());
  }
  for (const test::Target& known : test::kTargets) {
    if (known.format != test::target.format) continue;
    test::target = known;
    return 0;
  }
  if (importers::find_format(test::input_name()) != nullptr) return 0;
  std::fputs("pass --format= and an extension, such as --format=bvh\n", stderr);
  std::exit(2);
}

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  try {
    test::target.import({test::surroundings().folder.path(test::input_name()),
                         {reinterpret_cast<const char*>(data), size}});
  } catch (const importers::ImportError&) {
    // The one right answer to bad input.
  }
  return 0;
}

extern "C" std::size_t LLVMFuzzerCustomMutator(std::uint8_t* data, std::size_t size,
                                               std::size_t max_size, unsigned seed) {
  return test::mutate(test::target.mutation, data, size, max_size, seed);
}
