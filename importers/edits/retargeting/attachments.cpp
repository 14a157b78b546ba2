#include "edits/retargeting/attachments.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <map>

namespace tendon::importers::retargeting {
namespace {

// Enough poses for each joint to have moved, and few enough to compare every part with every joint.
constexpr std::size_t kMostClips = 4;
constexpr std::size_t kPosesOfClip = 8;
// A part may squash or sway on its host, but by no more than this share of its other motion.
constexpr double kMostDrift = 0.25;
// Less motion than this, in leg lengths, may be only the rounding of a part that stays put.
constexpr double kLeastMotion = 0.01;

// Two corners of the box around what a joint carries, in the joint's space.
using Corners = std::array<glm::vec3, 2>;

std::map<JointId, Corners> carried_boxes(const Scene& scene, const Rig& rig) {
  std::map<JointId, Corners> boxes;
  for (const SceneMesh& mesh : scene.meshes) {
    const auto add = [&](const Binding& binding, const glm::vec3& position) {
      const glm::vec3 point = binding.joint_from_mesh * glm::dvec4{position, 1};
      Corners& box =
          boxes.try_emplace(rig.id_of(binding.joint), Corners{point, point}).first->second;
      box = {glm::min(box[0], point), glm::max(box[1], point)};
    };
    for (const Influence& influence : mesh.influences) {
      if (influence.weight > 0)
        add(mesh.bindings[influence.binding], mesh.positions[influence.vertex]);
    }
    if (!mesh.influences.empty() || mesh.bindings.empty()) continue;
    for (const glm::vec3& position : mesh.positions) add(mesh.bindings[0], position);
  }
  return boxes;
}

std::vector<Stance> own_stances(const Scene& scene, const Rig& rig) {
  std::vector<Stance> stances;
  std::size_t clips = 0;
  for (const SceneClip& clip : scene.clips) {
    if (clip.additive || !clip.motion.pose_at || ++clips > kMostClips) continue;
    for (const double seconds : spread_times(clip, kPosesOfClip)) {
      stances.push_back(stance_of(rig.pose_of(clip, seconds)));
    }
  }
  return stances;
}

Matrix3x4 relative_to(const Stance& stance, JointId host, JointId joint) {
  return host == kNoJoint ? stance.matrix(joint)
                          : inverse(stance.matrix(host)) * stance.matrix(joint);
}

// How far the box strays from where it would be if it were fixed to the host, or with `kNoJoint` to
// the ground.
double drift(std::span<const Stance> stances, JointId host, JointId joint, const Corners& box) {
  const Matrix3x4 fixed = relative_to(stances.front(), host, joint);
  double most = 0;
  for (const Stance& stance : stances) {
    const Matrix3x4 carried = host == kNoJoint ? fixed : stance.matrix(host) * fixed;
    for (const glm::vec3& point : {box[0], box[1], glm::vec3{box[0].x, box[1].y, box[0].z}}) {
      const double gap = glm::distance(tendon::transform_point(carried, point),
                                       tendon::transform_point(stance.matrix(joint), point));
      if (!std::isfinite(gap)) return std::numeric_limits<double>::infinity();
      most = std::max(most, gap);
    }
  }
  return most;
}

// For each joint, the nearest at or above it that has a partner, or `kNoJoint`.
std::vector<JointId> nearest_paired(const Skeleton& skeleton, const Pairs& pairs) {
  std::vector<JointId> found(skeleton.joint_count(), kNoJoint);
  for (JointId joint = 0; joint < found.size(); ++joint) {
    if (const std::optional<JointId> parent = skeleton.parent(joint)) found[joint] = found[*parent];
    if (pairs.source_of[joint] != kNoJoint) found[joint] = joint;
  }
  return found;
}

}  // namespace

std::vector<Attachment> find_attachments(const Scene& scene, const Rig& rig, const Pairs& pairs) {
  const std::vector<Stance> stances = own_stances(scene, rig);
  if (stances.size() < 2) return {};
  const Skeleton& skeleton = rig.skeleton();
  const std::vector<JointId> anchors = nearest_paired(skeleton, pairs);
  std::vector<JointId> hosts;
  for (JointId joint = 0; joint < anchors.size(); ++joint) {
    if (anchors[joint] == joint && pairs.is_body[joint]) hosts.push_back(joint);
  }
  const double least_motion = kLeastMotion * leg_length(stances.front(), pairs.target);
  std::vector<Attachment> found;
  for (const auto& [joint, box] : carried_boxes(scene, rig)) {
    const JointId anchor = anchors[joint];
    if (anchor == joint || is_at_or_below(skeleton, pairs.target.joints[kHips], joint)) continue;
    const double motion = drift(stances, anchor, joint, box);
    if (!std::isfinite(motion) || motion < least_motion) continue;
    Attachment best{joint};
    double least_drift = kMostDrift * motion;
    for (const JointId host : hosts) {
      // A joint that turns with the next one along its limb is there to share that one's twist.
      const bool is_next = anchor != kNoJoint && parent_of(skeleton, host) == anchor;
      if (is_next || is_at_or_below(skeleton, host, joint)) continue;
      const double own = drift(stances, host, joint, box);
      if (own >= least_drift) continue;
      least_drift = own;
      best = {joint, host, relative_to(stances.front(), host, joint)};
    }
    if (best.host != kNoJoint) found.push_back(best);
  }
  return found;
}

}  // namespace tendon::importers::retargeting
