// Every public name of the importers, used as a studio's tool would. usage: pipeline INPUTS

#include <algorithm>
#include <tendon/importers/compile.hpp>
#include <tendon/importers/export.hpp>
#include <tendon/importers/import.hpp>
#include <tendon/importers/report.hpp>
#include <tendon/importers/scene.hpp>
#include <tendon/importers/scene_animator.hpp>
#include <tendon/tendon.hpp>

#include "../suite.hpp"

using namespace tendon;
using namespace tendon::importers;

namespace {

std::string inputs;

bool holds(std::string_view text, std::string_view part) { return text.find(part) != text.npos; }

template <class Action>
bool throws(Action action) {
  try {
    action();
  } catch (const ImportError& error) {
    return !error.cause().empty() && holds(error.what(), "error: ");
  }
  return false;
}

Scene read(std::vector<std::string> names, const ImportOptions& options, Report& report) {
  for (std::string& name : names) name = name.starts_with("./") ? name : inputs + "/" + name;
  return import_files(names, options, report);
}
Scene read(std::vector<std::string> names, const ImportOptions& options = {}) {
  Report report;
  return read(std::move(names), options, report);
}
void write(const char* path, std::string_view text) {
  std::FILE* file = std::fopen(path, "wb");
  std::fwrite(text.data(), 1, text.size(), file);
  std::fclose(file);
}

Trs local(const Scene& scene, std::size_t clip, double seconds, std::string_view joint) {
  std::vector<Trs> pose;
  for (const SceneJoint& each : scene.joints) pose.push_back(each.rest);
  scene.clips.at(clip).motion.pose_at(seconds, pose);
  return pose.at(std::ranges::find(scene.joints, joint, &SceneJoint::name) - scene.joints.begin());
}

void defaults() {
  CHECK(at(Trs{}.translation, {}) && turns(Trs{}.rotation, kX, 0) && at(Trs{}.scale, {1, 1, 1}));
  CHECK(SceneJoint{}.parent == -1 && !SceneJoint{}.euler && SceneChannel{}.rest == 0);
  CHECK(EulerRig{}.order == RotateOrder::kXyz && !EulerRig{}.has_offset &&
        !EulerRig{}.compensates_scale);
  int next = 0;
  for (const RotateOrder order : {RotateOrder::kXyz, RotateOrder::kYzx, RotateOrder::kZxy,
                                  RotateOrder::kXzy, RotateOrder::kYxz, RotateOrder::kZyx}) {
    CHECK(static_cast<int>(order) == next++);
  }
  CHECK(CurveKey{}.span == CurveSpan::kBezier && SceneCurve{}.before == Infinity::kConstant &&
        !SceneCurve{}.driver);
  CHECK(Motion{}.frames == std::vector{0.0} && Motion{}.steps.empty() && !Motion{}.continuous &&
        !Motion{}.pose_at);
  CHECK(SceneClip{}.wrap == Wrap::kClamp && !SceneClip{}.additive && SceneMorph{}.peak == 1);
  CHECK(Binding{}.joint == 0 && Binding{}.joint_from_mesh == glm::dmat4{1} &&
        Influence{}.weight == 0);
  CHECK(SceneMesh{}.texture == -1 && SceneMesh{}.base_color == glm::vec4{1} &&
        SceneMask::Channel{}.weight == 1);
  CHECK(Scene{}.up == UpAxis::kY && Scene{}.metres_per_unit == 0 && !Scene{}.animator);
  CHECK(!CompileOptions{}.tolerance && !CompileOptions{}.shell);
  const ImportOptions options;
  CHECK(!options.frames && !options.up && options.scale == 1 && !options.strip_joints &&
        !options.retarget);
  CHECK(!options.new_clips_only && !options.keep_layers && !options.mov_frames_per_second);
  CHECK(!SceneAnimator::Parameter{}.is_trigger && SceneAnimator::State{}.speed == 1 &&
        SceneAnimator::Layer{}.weight == 1);
  CHECK(SceneAnimator::Condition{}.comparison == Comparison::kNotEqual &&
        SceneAnimator::Condition{}.value == 0);
  const SceneAnimator::Transition transition;
  CHECK(transition.duration == 0.2 && transition.after_cycles == 0 && !transition.inertial &&
        !transition.keep_phase);
}

void reports() {
  const ImportError error{Place{.file = "a.txt", .line = 3, .column = 4}, "why"};
  const std::runtime_error& base = error;
  CHECK(std::string_view{base.what()} == "a.txt:3:4: error: why" && error.cause() == "why");
  double done = 0;
  Report report{.warnings = {},
                .files_read = {},
                .on_progress = [&](std::string_view, double share) { done = share; }};
  report.warn({"a.txt", 3, 4}, "hm");
  report.progress("task", 0.5);
  Report{}.progress("task", 1);
  CHECK(report.warnings == std::vector<std::string>{"a.txt:3:4: warning: hm"} && done == 0.5);
}

/// A door, two units wide, on a hinge that turns about Z.
Scene make_door() {
  const EulerRig rig{.order = RotateOrder::kZyx,
                     .orient = {1, 0, 0, 0},
                     .axis = {1, 0, 0, 0},
                     .rest_angles = {0, 0, 0},
                     .pivots = {},
                     .has_offset = false,
                     .compensates_scale = false};
  const Motion swing{
      .frames = {0, 1, 2},
      .steps = {2},
      .continuous = true,
      .pose_at = [](double t, std::span<Trs> pose) {
        pose[1].rotation = glm::angleAxis(t < 2 ? t * t / 4 : 0, glm::dvec3{0, 0, 1});
      }};
  const auto ramp = [](const char* channel, Infinity infinity) {
    return SceneCurve{.channel = channel,
                      .keys = {CurveKey{.input = 0,
                                        .value = 0,
                                        .in = {0.25, 0.5},
                                        .out = {0.25, 0.5},
                                        .span = CurveSpan::kBezier},
                               CurveKey{1, 2, {0.25, 0.5}, {0.25, 0.5}}},
                      .before = infinity,
                      .after = infinity,
                      .driver = std::nullopt};
  };
  SceneCurve driven = ramp("driven", Infinity::kLinear), free = ramp("free", Infinity::kConstant);
  driven.driver = "linear";
  free.driver = "";
  const SceneCurve steps{"steps",
                         {{.input = 0, .value = 1, .span = CurveSpan::kStep},
                          {.input = 1, .value = 2, .span = CurveSpan::kStepNext},
                          {2, 3}}};

  SceneAnimator machine{
      .parameters = {SceneAnimator::Parameter{.name = "push", .initial = 0, .is_trigger = true},
                     {"pace", 0.5},
                     {"x", 1}},
      .layers = {SceneAnimator::Layer{
          .name = "door",
          .states = {{"shut"},
                     SceneAnimator::State{
                         .name = "moving",
                         .clips = {SceneAnimator::Point{.clip = "lift", .position = {1, 0.5}},
                                   {"swing", {0, 0}}},
                         .x_parameter = "x",
                         .y_parameter = "pace",
                         .speed = 4,
                         .speed_parameter = "pace"}},
          .transitions = {SceneAnimator::Transition{
              .from = "shut",
              .to = "moving",
              .conditions = {SceneAnimator::Condition{.parameter = "push",
                                                      .comparison = Comparison::kEqual,
                                                      .value = 1},
                             {"x", Comparison::kLess, 2},
                             {"x", Comparison::kLessOrEqual, 1},
                             {"x", Comparison::kNotEqual, 0},
                             {"x", Comparison::kGreaterOrEqual, 1},
                             {"x", Comparison::kGreater, 0}},
              .after_cycles = 0,
              .duration = 0,
              .inertial = false,
              .keep_phase = false}},
          .mask = "leaf",
          .weight = 1,
          .weight_parameter = "x"}}};

  const Trs hinge{.translation = {1, 0, 0}, .rotation = {1, 0, 0, 0}, .scale = {1, 1, 1}};
  glm::dmat4 hinge_from_mesh{1};
  hinge_from_mesh[3].x = -1;
  return Scene{
      .source = "door",
      .up = UpAxis::kZ,
      .metres_per_unit = 0.5,
      .joints = {{.name = "frame"},
                 SceneJoint{.name = "hinge", .parent = 0, .rest = hinge, .euler = rig},
                 {"knob", 1, {{2, 0, 0}}}},
      .channels = {SceneChannel{.name = "dent", .rest = 0.25}},
      .clips = {SceneClip{
                    .name = "swing",
                    .motion = swing,
                    .curves = {ramp("constant", Infinity::kConstant),
                               ramp("linear", Infinity::kLinear), ramp("cycle", Infinity::kCycle),
                               ramp("relative", Infinity::kCycleRelative),
                               ramp("oscillate", Infinity::kOscillate), driven, free, steps},
                    .events = {SceneEvent{.seconds = 2, .name = "slam"}},
                    .markers = {{1, "half"}},
                    .root_motion = {{},
                                    SceneRootKey{.seconds = 2, .translation = {4, 0, 0}, .yaw = 1}},
                    .wrap = Wrap::kPingPong,
                    .additive = false},
                {"lift",
                 sampled_motion(0.5, 3, {{}, hinge, {{2, 0, 0}}, {}, {{1, 0, 4}}, {{2, 0, 0}}})},
                {.name = "rattle",
                 .motion = sampled_motion(1, 3, {{}, {}, {}, {}, {}, {{0, 1, 0}}}),
                 .additive = true}},
      .meshes = {SceneMesh{
          .name = "leaf",
          .positions = {{1, 0, 0}, {3, 0, 0}, {1, 0, 4}},
          .normals = {},
          .tangents = {},
          .uvs = {{0, 1}, {1, 1}, {0, 0}},
          .colors = {},
          .indices = {0, 1, 2},
          .bindings = {{0}, Binding{.joint = 1, .joint_from_mesh = hinge_from_mesh}},
          .influences = {Influence{.vertex = 1, .binding = 1, .weight = 5}},
          .morphs = {SceneMorph{.channel = "dent",
                                .peak = 0.5,
                                .deltas = {MorphDelta{
                                    .vertex = 1, .position = {0, 1, 0}, .normal = {0, 0, 0}}}},
                     {"dent", 1, {{1, {0, 0, 1}}}}},
          .material = "oak",
          .base_color = {1, 0.5F, 0, 1},
          .texture = 0}},
      .textures = {SceneTexture{.name = "grain", .width = 1, .height = 1, .rgba = {1, 2, 3, 4}}},
      .masks = {SceneMask{.name = "leaf",
                          .weights = {0, 1, 1},
                          .channels = {SceneMask::Channel{.name = "dent", .weight = 0.5F}}}},
      .animator = std::make_shared<const SceneAnimator>(machine)};
}

void compiling() {
  const Scene scene = make_door();
  const CompileOptions options{.tolerance = 0.001, .shell = 1};
  Report report;
  const std::vector<std::byte> bytes = compile(scene, options, report);
  CHECK(bytes == compile(scene, options, report) && report.warnings.empty());
  const Asset door = *Asset::open(bytes);
  const Skeleton bones = door.skeleton();
  const JointId knob = *bones.find_joint("knob");
  const Clip swing = door.clip(0);
  CHECK(bones.up() == UpAxis::kZ && door.metres_per_unit() == 0.5F &&
        bones.channel_rest(*bones.find_channel("dent")) == 0.25F);
  CHECK(swing.wrap() == Wrap::kPingPong && swing.event(0).name == "slam" &&
        swing.marker(0).seconds == 1);
  CHECK(at(root_motion({swing, 0, 1}).translation, {2, 0, 0}) && swing.max_error() <= 0.001F);
  double worst = 0;
  for (int i = 0; i < 200; ++i) {
    const double t = i / 100.0;
    const glm::vec3 place = sample_chain(swing, float(t), bones, knob).translation();
    worst = std::max(worst, std::hypot(place.x - 1 - 2 * std::cos(t * t / 4),
                                       place.y - 2 * std::sin(t * t / 4), double{place.z}));
  }
  CHECK(worst <= 0.0011 && at(sample_chain(swing, 2, bones, knob).translation(), {3, 0, 0}));

  const auto curve = [&](const char* name, float input) {
    return swing.find_curve(*bones.find_channel(name))->evaluate(input);
  };
  CHECK(near(curve("constant", 1.25F), 2) && near(curve("linear", 1.25F), 2.5) &&
        near(curve("linear", -1), -2));
  CHECK(near(curve("cycle", 1.25F), 0.5) && near(curve("relative", -0.75F), -1.5) &&
        near(curve("oscillate", 1.25F), 1.5));
  CHECK(curve("steps", 0.99F) == 1 && curve("steps", 1.01F) == 3 &&
        near(curve("free", 0.25F), 0.5));
  Pose pose{bones};
  sample(swing, 1.5F, pose);
  CHECK(near(pose.channels()[*bones.find_channel("driven")], 6));

  const Mesh leaf = door.mesh(0);
  const std::size_t edge =
      std::ranges::find(leaf.positions(), glm::vec3{3, 0, 0}) - leaf.positions().begin();
  std::vector<glm::vec3> positions(3);
  std::vector<Matrix3x4> palette(door.skin().palette_size());
  pose.channels()[*bones.find_channel("dent")] = 0.75F;
  apply_morphs(leaf, pose.channels(), positions, {});
  CHECK(at(positions[edge], {3, 0.5, 0.5}) && at(leaf.normals()[0], {0, -1, 0}) &&
        at(leaf.tangents()[0], kX));
  build_palette(pose, door.skin(), palette);
  skin_vertices(leaf, palette, {strided(positions)});
  CHECK(at(positions[edge], {1 + 2 * std::cos(0.5625), 2 * std::sin(0.5625), 0}));
  CHECK(leaf.material().name == "oak" && door.texture(0).rgba[3] == 4 &&
        door.clip(2).is_additive());
  CHECK(door.mask(0).weights[3 + *bones.find_channel("dent")] == 0.5F);

  AnimatorState state{*Animator::of(door)};
  Scratch scratch{bones};
  state.set(0, 1);
  state.advance(0.25F, scratch);
  sample(state, pose, scratch);
  CHECK(state.current_state(0) == 1 && at(model_from_joint(pose, knob).translation(), {3, 0, 1}));

  const auto loose = compile_clips(scene, {}, report),
             bound = compile_clips(scene, {}, report, bones);
  CHECK(Asset::open(loose, {bones})->clip(0).fits(bones) &&
        Asset::open(bound, {bones})->mesh_count() == 0);
  Scene wrong = scene;
  wrong.joints[2].name = "handle";
  CHECK(throws([&] { compile_clips(wrong, {}, report, bones); }));
  wrong.joints[1].parent = 2;
  CHECK(throws([&] { compile(wrong, {}, report); }));
  CHECK(throws([&] { compile(scene, {.tolerance = 1e-12}, report); }));

  const Scene back = decompile(door);
  CHECK(back.joints.size() == 3 && back.joints[2].name == "knob" && back.joints[2].parent == 1 &&
        back.up == UpAxis::kZ);
  CHECK(turns(local(back, 0, 1, "hinge").rotation, kZ, 0.25) && back.clips[0].curves.size() == 8);
  CHECK(back.meshes[0].morphs.size() == 2 && back.textures[0].rgba[0] == 1 &&
        back.masks.size() == 1 && back.animator->layers[0].name == "door");

  // glTF is Y up and in metres.
  const std::string glb = export_glb(scene, report);
  write("door.glb", glb);
  const auto again = compile(read({"./door.glb"}), {}, report);
  const Asset exported = *Asset::open(again);
  CHECK(glb.starts_with("glTF") && !report.warnings.empty());
  CHECK(at(sample_chain(*exported.find_clip("lift"), 2, exported.skeleton(),
                        *exported.skeleton().find_joint("knob"))
               .translation(),
           {1.5, 2, 0}));
  const std::string anim = export_anim(scene, scene.clips[1], report);
  write("lift.anim", anim);
  const Scene lifted = read({"./lift.anim"});
  CHECK(holds(anim, "animVersion") &&
        near(local(lifted, 0, 1, "hinge").translation.z * lifted.metres_per_unit, 1));
}

void importing() {
  Report report;
  const Scene hero = read({"hero.gltf", "hero.json"}, {}, report);
  CHECK(hero.joints.size() == 20 && hero.clips.size() == 10 && hero.animator &&
        report.files_read.size() == 2);
  CHECK(throws([] { read({"missing.bvh"}); }));

  const ImportOptions all{.frames = FrameRange{.first = 1, .last = 2},
                          .up = UpAxis::kY,
                          .scale = 10,
                          .encoding = "",
                          .search_paths = {inputs + "/maps"},
                          .strip_joints = true,
                          .retarget = false,
                          .new_clips_only = false,
                          .keep_layers = false,
                          .mov_channels = {},
                          .mov_frames_per_second = std::nullopt};
  const Scene tree = read({"tree.md5mesh", "grow.md5anim"}, all);
  CHECK(tree.up == UpAxis::kY && tree.joints.size() == 2 && tree.textures.at(0).height == 2 &&
        near(tree.clips[0].motion.frames.back(), 0.5));
  CHECK(at(local(tree, 0, 0, "branch").translation, {0, 0, 30}) &&
        turns(tree.joints[0].rest.rotation, kX, -kPi / 2));

  CHECK(read({"latin1.bvh"}, {.encoding = "ISO-8859-1"}).joints[0].name == "caf\xC3\xA9");
  CHECK(turns(
      local(read({"hero.gltf", "ogre.bvh"}, {.retarget = true}), 7, 1, "LeftForeArm").rotation, kZ,
      kPi / 2));
  CHECK(near(local(read({"layers.atom"}), 0, 1, "box").translation.x, 5));
  const Scene layers = read({"layers.atom"}, {.keep_layers = true});
  CHECK(layers.clips.size() == 2 && layers.clips[1].additive &&
        near(local(layers, 0, 1, "box").translation.x, 4));
  const Scene take =
      read({"arm.ma", "take.mov"},
           {.mov_channels = {"elbow.translateY", "elbow.rotateZ"}, .mov_frames_per_second = 2});
  CHECK(near(take.metres_per_unit, 0.01, 1e-9) && take.joints[1].euler &&
        turns(local(take, 0, 0.5, "shoulder").rotation, kZ, kPi / 4));
  CHECK(at(local(take, 1, 1, "elbow").translation, {10, 2, 0}) &&
        turns(local(take, 1, 1, "elbow").rotation, kZ, kPi / 2));

  const auto bytes = compile(hero, {}, report);
  write("made.tendon", {reinterpret_cast<const char*>(bytes.data()), bytes.size()});
  const Scene extra = read({"./made.tendon", "nod.anim"}, {.new_clips_only = true});
  CHECK(extra.clips.size() == 1 && extra.clips[0].name == "nod" && !extra.animator);
}

}  // namespace

int main(int argc, char** argv) {
  inputs = argc > 1 ? argv[1] : "inputs";
  for (const auto part : {defaults, reports, compiling, importing}) {
    try {
      part();
    } catch (const std::exception& error) {
      record(false, error.what(), __FILE__, __LINE__);
    }
  }
  return summary();
}
