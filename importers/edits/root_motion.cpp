#include "edits/root_motion.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <utility>

#include "base/axes.hpp"
#include "scene/transform.hpp"

namespace tendon::importers {
namespace {

// The heading at each frame, unwrapped, from the joint's turn away from its rest pose. While the
// figure is upright, that is the turn's twist about `up`. The further it tips over, the more a
// slight lean swings that twist, and upside down there is none. So across a somersault or a
// cartwheel, the heading goes evenly from the last upright frame to the next.
std::vector<double> find_headings(std::span<const glm::dquat> turns, std::span<const double> times,
                                  const glm::dvec3& up) {
  // Cosines of half the tilt. At 60 degrees a lean swings the twist by 0.6 of itself, and at 120 by
  // 1.7. Between the two, as in a crawl or a swim, the twist is followed unless the figure goes
  // over.
  constexpr double kUpright = 0.866;
  constexpr double kOverturned = 0.5;
  const auto sine_of = [&](std::size_t i) {
    return glm::dot(glm::dvec3{turns[i].x, turns[i].y, turns[i].z}, up);
  };
  const auto uprightness = [&](std::size_t i) { return std::hypot(sine_of(i), turns[i].w); };
  std::vector<bool> is_known(turns.size(), true);
  for (std::size_t first = 0, end = 0; first < turns.size(); first = end + 1) {
    bool goes_over = false;
    for (end = first; end < turns.size() && uprightness(end) < kUpright; ++end)
      goes_over |= uprightness(end) < kOverturned;
    for (std::size_t i = first; i < end; ++i) is_known[i] = !goes_over;
  }
  std::vector<double> headings(turns.size());
  std::optional<std::size_t> last;
  for (std::size_t i = 0; i < turns.size(); ++i) {
    const double previous = last ? headings[*last] : 0;
    headings[i] = previous;
    if (!is_known[i]) continue;
    const double twist = 2 * std::atan2(sine_of(i), turns[i].w);
    headings[i] += std::remainder(twist - previous, 2 * std::numbers::pi);
    for (std::size_t gap = last ? *last + 1 : 0; gap < i; ++gap) {
      const double share = last ? (times[gap] - times[*last]) / (times[i] - times[*last]) : 1;
      headings[gap] = std::lerp(previous, headings[i], share);
    }
    last = i;
  }
  return headings;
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
  std::vector<glm::dquat> turns;
  for (const double seconds : clip.motion.frames) {
    const Trs joint = joint_in(local_pose(scene.joints, clip, seconds));
    turns.push_back(joint.rotation * glm::conjugate(rest.rotation));
    keys.push_back({seconds, joint.translation});
  }
  if (source.yaw) {
    const std::vector<double> headings = find_headings(turns, clip.motion.frames, up);
    for (std::size_t i = 0; i < keys.size(); ++i) keys[i].yaw = headings[i];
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

/// Hands the motion of a line of joints, from a root down, to those that hang from it.
struct Handover {
  struct Link {
    std::size_t joint;
    Trs rest;
    std::vector<std::size_t> others_below;
  };

  Motion whole;
  std::vector<Link> line;

  void pose_at(double seconds, std::span<Trs> pose) const {
    if (whole.pose_at) whole.pose_at(seconds, pose);
    glm::dmat4 moved{1};
    glm::dmat4 resting{1};
    for (const Link& link : line) {
      moved *= to_matrix(std::exchange(pose[link.joint], link.rest));
      resting *= to_matrix(link.rest);
      const glm::dmat4 change = inverse_or_identity(resting) * moved;
      for (const std::size_t below : link.others_below)
        pose[below] = to_trs(change * to_matrix(pose[below]));
    }
  }
};

}  // namespace

void extract_root_motion(SceneClip& clip, const Scene& scene, const RootSource& source) {
  take_root_motion(clip, scene, follow(clip, scene, source));
}

void take_root_motion(SceneClip& clip, const Scene& scene, std::vector<SceneRootKey> placements) {
  Remainder remainder{clip.motion, std::move(placements), {}, up_vector(scene.up)};
  for (std::size_t joint = 0; joint < scene.joints.size(); ++joint) {
    if (scene.joints[joint].parent < 0) remainder.roots.push_back(joint);
  }
  // Root motion counts from time 0, so what recentring took out is not put back.
  const SceneRootKey first = remainder.keys.front();
  clip.root_motion = remainder.keys;
  for (SceneRootKey& key : clip.root_motion) key = move_between(first, key, scene.up);
  clip.motion.pose_at = [shared = std::make_shared<const Remainder>(std::move(remainder))](
                            double seconds, std::span<Trs> pose) {
    shared->pose_at(seconds, pose);
  };
}

void rest_joints_above(std::size_t joint, SceneClip& clip, const Scene& scene) {
  Handover handover{clip.motion, {}};
  for (int above = scene.joints[joint].parent, last = -1; above >= 0;
       last = std::exchange(above, scene.joints[above].parent)) {
    Handover::Link link{static_cast<std::size_t>(above), scene.joints[above].rest, {}};
    for (int other = 0; other < std::ssize(scene.joints); ++other) {
      if (scene.joints[other].parent == above && other != last) link.others_below.push_back(other);
    }
    handover.line.push_back(std::move(link));
  }
  if (handover.line.empty()) return;
  std::ranges::reverse(handover.line);
  clip.motion.pose_at = [shared = std::make_shared<const Handover>(std::move(handover))](
                            double seconds, std::span<Trs> pose) {
    shared->pose_at(seconds, pose);
  };
}

}  // namespace tendon::importers
