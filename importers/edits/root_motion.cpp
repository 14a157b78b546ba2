#include "edits/root_motion.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "axes.hpp"
#include "scene/transform.hpp"

namespace tendon::importers {
namespace {

// The twist about `up`, on the same turn as `previous`. A figure that is nearly upside down has no
// heading to speak of, and keeps the one that it had.
double heading(const glm::dquat& turn, const glm::dvec3& up, double previous) {
  const double sine = glm::dot(glm::dvec3{turn.x, turn.y, turn.z}, up);
  if (std::hypot(sine, turn.w) < 0.3) return previous;
  return previous + std::remainder(2 * std::atan2(sine, turn.w) - previous, 2 * std::numbers::pi);
}

// At each frame, the placement that takes the joint there from where it is at the start.
std::vector<SceneRootKey> follow(const SceneClip& clip, const Scene& scene,
                                 const RootSource& source) {
  const glm::dvec3 up = up_vector(scene.up);
  const glm::dvec3 taken = glm::mix(glm::dvec3{source.translation ? 1.0 : 0.0},
                                    glm::dvec3{source.vertical ? 1.0 : 0.0}, up);
  const auto joint_in = [&](const std::vector<Trs>& pose) {
    return to_trs(model_pose(scene.joints, pose)[source.joint]);
  };
  const Trs rest = joint_in(rest_pose(scene.joints));
  std::vector<SceneRootKey> keys;
  double yaw = 0;
  for (const double seconds : clip.motion.frames) {
    const Trs joint = joint_in(local_pose(scene.joints, clip, seconds));
    if (source.yaw) yaw = heading(joint.rotation * glm::conjugate(rest.rotation), up, yaw);
    keys.push_back({seconds, joint.translation, yaw});
  }
  const SceneRootKey start = source.recenter ? SceneRootKey{0, rest.translation} : keys.front();
  for (SceneRootKey& key : keys) {
    key.yaw -= start.yaw;
    key.translation = taken * (key.translation - glm::angleAxis(key.yaw, up) * start.translation);
  }
  return keys;
}

/// Takes placements out of poses.
struct Remainder {
  Motion whole;
  std::vector<SceneRootKey> keys;
  std::vector<std::size_t> roots;
  glm::dvec3 up;

  void pose_at(double seconds, std::span<Trs> pose) const {
    if (whole.pose_at) whole.pose_at(seconds, pose);
    const SceneRootKey taken = root_at(keys, seconds);
    const glm::dquat undo = glm::angleAxis(-taken.yaw, up);
    for (const std::size_t root : roots) {
      pose[root].translation = undo * (pose[root].translation - taken.translation);
      pose[root].rotation = undo * pose[root].rotation;
    }
  }
};

}  // namespace

void extract_root_motion(SceneClip& clip, const Scene& scene, const RootSource& source) {
  Remainder remainder{clip.motion, follow(clip, scene, source), {}, up_vector(scene.up)};
  for (std::size_t joint = 0; joint < scene.joints.size(); ++joint) {
    if (scene.joints[joint].parent < 0) remainder.roots.push_back(joint);
  }
  // Root motion counts from time 0, so what recentring took out is not put back.
  const SceneRootKey first = remainder.keys.front();
  const glm::dquat undo = glm::angleAxis(-first.yaw, remainder.up);
  clip.root_motion = remainder.keys;
  for (SceneRootKey& key : clip.root_motion) {
    key.translation = undo * (key.translation - first.translation);
    key.yaw -= first.yaw;
  }
  clip.motion.pose_at = [shared = std::make_shared<const Remainder>(std::move(remainder))](
                            double seconds, std::span<Trs> pose) {
    shared->pose_at(seconds, pose);
  };
}

}  // namespace tendon::importers
