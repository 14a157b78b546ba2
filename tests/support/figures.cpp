#include "support/figures.hpp"

#include <cstdio>

#include "tendon/importers/scene_animator.hpp"

namespace tendon::test {
namespace {

using namespace importers;

Trs to_doubles(const Transform& t) { return {t.translation, glm::dquat{t.rotation}, t.scale}; }

// Keeps a NaN, which std::max may drop.
double worse(double a, double b) { return a >= b || std::isnan(a) ? a : b; }

// The same with every standard library, as its distributions are not.
struct Random {
  std::mt19937 engine;

  double number() { return static_cast<double>(engine()) / 0x1p31 - 1; }
  glm::dvec3 vector() { return {number(), number(), number()}; }
  int below(int limit) { return static_cast<int>(engine() % limit); }
};

}  // namespace

Compiled::Compiled(Scene source, const CompileOptions& options)
    : scene{std::move(source)},
      blob{compile(scene, options, report)},
      asset{*Asset::open(blob)},
      skeleton{asset.skeleton()},
      ids_(scene.joints.size()) {
  for (JointId joint = 0; joint < ids_.size(); ++joint) ids_[skeleton.source_index(joint)] = joint;
}

Pose Compiled::pose_at(float seconds, std::size_t clip, Wrap wrap) const {
  Pose pose{skeleton};
  sample(asset.clip(clip), seconds, pose, wrap);
  return pose;
}

std::vector<Trs> Compiled::locals(const Pose& pose) const {
  std::vector<Trs> result;
  result.reserve(ids_.size());
  for (const JointId joint : ids_) result.push_back(to_doubles(pose.local(joint)));
  return result;
}

double Compiled::error_at(double seconds, double shell, std::size_t clip) const {
  std::vector<Matrix3x4> got(ids_.size());
  to_model_space(pose_at(static_cast<float>(seconds), clip), got);
  const auto expected =
      model_pose(scene.joints, local_pose(scene.joints, scene.clips[clip], seconds));
  double error = 0;
  for (std::size_t joint = 0; joint < ids_.size(); ++joint) {
    const glm::dmat4 miss = glm::dmat4{to_mat4(got[id(joint)])} - expected[joint];
    error = worse(error, glm::length(miss[3]));
    for (int axis = 0; axis < 3; ++axis) {
      const double scale = std::max(1.0, glm::length(expected[joint][axis]));
      error = worse(error, glm::length(miss[3] + miss[axis] * shell / scale));
    }
  }
  return error;
}

Scene chain(int joints, const glm::dvec3& offset) {
  Scene scene{.source = "figure"};
  for (int joint = 0; joint < joints; ++joint) {
    scene.joints.push_back(
        {"joint" + std::to_string(joint), joint - 1, {joint > 0 ? offset : glm::dvec3{0}}});
  }
  return scene;
}

Scene random_figure(int joints, unsigned seed) {
  Random random{std::mt19937{seed}};
  Scene scene = chain(joints);
  std::vector<glm::dvec3> phases;
  for (int joint = 0; joint < joints; ++joint) {
    scene.joints[joint].parent =
        joint == 0 ? -1 : joint / 2 + random.below(joint - joint / 2) * (joint % 2);
    scene.joints[joint].rest = {random.vector() * 0.15, glm::dquat{random.vector()}};
    phases.push_back(random.vector() * 3.0);
  }
  Motion motion{.pose_at = [phases](double seconds, std::span<Trs> pose) {
    for (std::size_t joint = 0; joint < pose.size(); ++joint) {
      const glm::dvec3 wave =
          glm::sin(phases[joint] + glm::dvec3{2, 3, 5} * (joint % 5 == 1 ? 0 : seconds));
      if (joint % 5 != 4) pose[joint].rotation *= glm::dquat{joint % 5 == 2 ? wave * kZ : wave};
      if (joint % 7 < 2) pose[joint].translation += wave * 0.05;
      if (joint % 11 == 6) pose[joint].scale = 0.9 + wave * 0.1;
    }
  }};
  for (int frame = 1; frame <= 30; ++frame) motion.frames.push_back(frame / 30.0);
  scene.clips.push_back({"wave", motion});
  return scene;
}

void add_random_mesh(Scene& scene, int vertices) {
  Random random{std::mt19937{7}};
  SceneMesh& mesh = scene.meshes.emplace_back(SceneMesh{"cloud"});
  const auto rest = model_pose(scene.joints, rest_pose(scene.joints));
  for (int joint = 0; joint < std::ssize(rest); ++joint)
    mesh.bindings.push_back({joint, glm::inverse(rest[joint])});
  for (std::uint32_t vertex = 0; vertex < static_cast<std::uint32_t>(vertices); ++vertex) {
    mesh.positions.emplace_back(random.vector() * 0.5);
    mesh.normals.emplace_back(glm::normalize(random.vector()));
    mesh.tangents.emplace_back(glm::normalize(glm::cross(mesh.normals.back(), {1, 0, 0})),
                               vertex % 2 == 0 ? 1 : -1);
    mesh.uvs.emplace_back(vertex, 0);  // Says which vertex it was, once they are sorted.
    for (std::uint32_t i = 0; i <= vertex % 8; ++i) {
      const auto binding = static_cast<std::uint32_t>(random.below(static_cast<int>(rest.size())));
      mesh.influences.push_back(
          {vertex, binding, static_cast<float>(i == 0 ? 9 : 1.1 + random.number())});
    }
    if (vertex >= 2) mesh.indices.insert(mesh.indices.end(), {vertex - 2, vertex - 1, vertex});
  }
}

SceneClip slide(std::string name, double frames_per_second, const std::vector<double>& xs) {
  std::vector<Trs> poses;
  poses.reserve(xs.size());
  for (const double x : xs) poses.push_back({kX * x});
  return {std::move(name), sampled_motion(frames_per_second, 1, poses)};
}

Scene everything() {
  Scene scene = random_figure(18);
  scene.metres_per_unit = 1;
  add_random_mesh(scene, 21);
  SceneMesh& mesh = scene.meshes[0];
  mesh.colors.assign(21, glm::vec4{1});
  mesh.morphs = {{"smile", 0.5, {{3, {0, 0.1F, 0}}}},
                 {"smile", 1, {{3, {0, 0.3F, 0}, {0.1F, 0, 0}}}}};
  mesh.texture = 0;
  scene.textures = {{"dot", 1, 2, {1, 2, 3, 4, 5, 6, 7, 8}}};
  scene.masks = {{"half", std::vector<float>(18, 0.5F), {{"smile", 1}}}};

  SceneClip& wave = scene.clips[0];
  wave.wrap = Wrap::kLoop;
  wave.alias = "greeting";
  scene.joints[0].role = "hips";
  wave.curves = {{"smile",
                  {{0, 0, {}, {0.4, 0}}, {0.5, 1, {0.1, 0}}},
                  Infinity::kLinear,
                  Infinity::kOscillate},
                 {"blink", {{0, 2, {}, {}, CurveSpan::kStepNext}, {1, 4}}, {}, {}, "smile"}};
  wave.events = {{0.25, "step", 0.5, 7}};
  scene.joints[0].colliders = {{"body", {}, {0, 0.1, 0}, 0.05}};
  scene.joints[17].spring = {
      .tip = {0, 0.1, 0}, .gravity = {0, -3, 0}, .collider_groups = {"body"}};
  wave.markers = {{0.1, "left"}, {0.6, "right"}};
  wave.root_motion = {{}, {1, {0, 0, 2}, 0.5}};
  const auto nod = [](double seconds, std::span<Trs> pose) {
    pose[1].rotation = turn(seconds < 0.5 ? 0 : 20, kX);
  };
  scene.clips.push_back(
      {.name = "nod", .motion = {{0, 0.5, 0.7}, {0.5}, true, nod}, .additive = true});

  const SceneAnimator::State space{.name = "move",
                                   .clips = {{"wave", {0, 0}}, {"wave", {0, 0}, 0}},
                                   .x_parameter = "speed",
                                   .blends = {{.position = {1, 0}, .x_parameter = "speed"}}};
  const SceneAnimator::Transition go{"still", "move", {{"speed"}}, 0, 0.3, true, false, "half"};
  scene.animator = std::make_shared<SceneAnimator>(SceneAnimator{
      {{"speed", 0.5}},
      {{"base", {{"still"}, space}, {go}}, {"head", {{"nod", {{"nod"}}}}, {}, "half"}}});
  return scene;
}

Scene leaf_and_stem() {
  Scene scene = chain(2);
  scene.textures = {{"bark", 1, 1, {1, 2, 3, 4}}, {"green", 8, 4, {}, {5, 6, 7}, "image/ktx2"}};
  const importers::SceneMesh stem{.name = "stem",
                                  .positions = {{0, 0, 0}, {1, 0, 0}, {2, 1, 0}},
                                  .indices = {0, 1, 2},
                                  .bindings = {{0}, {1}},
                                  .influences = {{0, 1, 1}},  // So the compiler moves it.
                                  .texture = 0};
  importers::SceneMesh leaf = stem;
  leaf.name = "leaf";
  leaf.positions = {{7, 0, 0}, {5, 0, 0}, {6, 1, 0}};
  leaf.second_uvs = {{7, 0}, {5, 0}, {6, 0}};
  leaf.source_vertices = {7, 5, 6};
  leaf.texture = 1;
  leaf.alpha_mode = AlphaMode::kMask;
  leaf.alpha_cutoff = 0.25F;
  leaf.double_sided = true;
  scene.meshes = {stem, leaf};
  return scene;
}

double distance(const glm::dvec3& a, const glm::dvec3& b) { return glm::distance(a, b); }

double distance(const glm::dmat4& a, const glm::dmat4& b) {
  double largest = 0;
  for (int i = 0; i < 16; ++i)
    largest = worse(largest, std::abs(a[i / 4][i % 4] - b[i / 4][i % 4]));
  return largest;
}

double distance(const Matrix3x4& a, const glm::dmat4& b) {
  return distance(glm::dmat4{to_mat4(a)}, b);
}

double distance(const Transform& a, const Trs& b) {
  return distance(importers::to_matrix(to_doubles(a)), importers::to_matrix(b));
}

double distance(const Pose& a, const Pose& b) {
  double largest = 0;
  for (JointId joint = 0; joint < a.skeleton().joint_count(); ++joint) {
    largest = worse(largest, distance(a.local(joint), to_doubles(b.local(joint))));
  }
  for (std::size_t i = 0; i < a.channels().size(); ++i)
    largest = worse(largest, std::abs(a.channels()[i] - b.channels()[i]));
  return largest;
}

}  // namespace tendon::test
