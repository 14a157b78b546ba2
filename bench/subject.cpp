#include "subject.hpp"

#include <algorithm>
#include <random>
#include <stdexcept>

namespace tendon::bench {
namespace {

using namespace importers;

std::vector<std::byte> compiled(const Scene& scene) {
  Report report;
  return compile(scene, {}, report);
}

}  // namespace

Subject::Subject(std::span<const std::byte> bytes) : storage(bytes.size() + 64) {
  std::byte* start = &storage[-reinterpret_cast<std::uintptr_t>(storage.data()) % 64];
  blob = {start, std::ranges::copy(bytes, start).out};
  const auto opened = Asset::open(blob);
  if (!opened) throw std::runtime_error{opened.error().message()};
  if (!opened->skin() || opened->clip_count() == 0 || opened->skeleton().joint_count() == 0) {
    throw std::runtime_error{"the benchmarks need a skeleton and a clip"};
  }
  asset = *opened;
  skeleton = asset.skeleton();
  skin = asset.skin();
  clip = asset.clip(0);
  for (std::size_t mesh = 0; mesh < asset.mesh_count(); ++mesh)
    vertex_count += asset.mesh(mesh).vertex_count();
}

Subject::Subject(const Scene& scene) : Subject{std::span<const std::byte>{compiled(scene)}} {}

std::vector<float> random_times(float duration, std::size_t count) {
  std::mt19937 random{1};
  std::vector<float> times(count);
  for (float& seconds : times) seconds = std::uniform_real_distribution<float>{}(random)*duration;
  return times;
}

Scene synthetic_figure(int joints) {
  Scene scene;
  for (int joint = 0; joint < joints; ++joint) {
    // Limbs of five joints, four of which branch from the end of each.
    const int limb = joint / 5;
    const int parent = joint % 5 > 0 || limb == 0 ? joint - 1 : (limb - 1) / 4 * 5 + 4;
    scene.joints.push_back(
        {"joint" + std::to_string(joint), parent, {.translation = {0.02 * (limb % 4), 0.1, 0}}});
  }
  Motion motion{.pose_at = [](double seconds, std::span<Trs> pose) {
    double phase = 0;
    for (Trs& joint : pose)
      joint.rotation = glm::dquat{0.3 * glm::sin(glm::dvec3{3, 5, 7} * seconds + ++phase)};
  }};
  for (int frame = 1; frame <= 60; ++frame) motion.frames.push_back(frame / 30.0);
  scene.clips.push_back({"swing", motion});
  return scene;
}

Scene synthetic_curves() {
  Scene scene{.joints = {{"root"}}, .clips = {{"curves", {.frames = {0, 4}}}}};
  std::mt19937 random{1};
  std::uniform_real_distribution<double> unit;
  for (int channel = 0; channel < 256; ++channel) {
    SceneCurve curve{"curve" + std::to_string(channel)};
    const int count = 4 + channel % 21;
    for (int key = 0; key < count; ++key)
      curve.keys.push_back({4 * (key + 0.8 * unit(random)) / count, unit(random)});
    for (int key = 0; key + 1 < count; ++key) {
      const double third = (curve.keys[key + 1].input - curve.keys[key].input) / 3;
      curve.keys[key].out = curve.keys[key + 1].in = {third, third * (unit(random) - 0.5)};
    }
    scene.clips[0].curves.push_back(std::move(curve));
  }
  return scene;
}

benchmark::internal::Benchmark* add(const char* name, const Subject& subject,
                                    void (*run)(benchmark::State&, const Subject&)) {
  return benchmark::RegisterBenchmark(name, run, std::cref(subject));
}

}  // namespace tendon::bench
