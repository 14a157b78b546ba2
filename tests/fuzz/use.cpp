#include "fuzz/use.hpp"

#include <cstdio>
#include <cstdlib>

#include "scene/transform.hpp"
#include "support/exercise.hpp"
#include "tendon/importers/compile.hpp"

namespace tendon::test {

using namespace importers;

void require(bool condition, const char* otherwise) {
  if (condition) return;
  std::fprintf(stderr, "FAULT: %s\n", otherwise);
  std::abort();
}

void require_no_nan(const Asset& asset) {
  require(exercise(asset), "a blob that opens gave a NaN");
}

void limit_poses(Scene& scene, int most) {
  for (SceneClip& clip : scene.clips) {
    if (!clip.motion.pose_at) continue;
    clip.motion.pose_at = [pose_at = clip.motion.pose_at, left = most](
                              double seconds, std::span<Trs> pose) mutable {
      if (--left < 0) throw ImportError{{}, "too slow to fuzz"};
      pose_at(seconds, pose);
    };
  }
}

void compile_if_small(Scene scene) {
  // Each of these takes some tens of milliseconds under the sanitizers.
  constexpr std::size_t kMostTransforms = 1000;
  constexpr std::size_t kMostVertices = 1000;
  constexpr int kMostPoses = 600;
  std::erase_if(scene.meshes,
                [](const SceneMesh& mesh) { return mesh.positions.size() > kMostVertices; });
  limit_poses(scene, kMostPoses);
  std::size_t transforms = 0;
  for (const SceneClip& clip : scene.clips) {
    for (const double part : {0.0, 0.4, 1.0})
      local_pose(scene.joints, clip, part * clip.motion.frames.back());
    transforms += clip.motion.frames.size() * (scene.joints.size() + 1);
  }
  if (transforms > kMostTransforms) return;
  Report report;
  const std::vector<std::byte> blob = compile(scene, {}, report);
  const auto asset = Asset::open(blob);
  require(static_cast<bool>(asset), "a compiled blob does not open");
  require_no_nan(*asset);
}

}  // namespace tendon::test
