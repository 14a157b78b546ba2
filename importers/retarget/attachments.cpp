#include "retarget/attachments.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <map>
#include <utility>

#include "body/samples.hpp"
#include "retarget/bones.hpp"
#include "retarget/loose_meshes.hpp"

namespace tendon::importers::retargeting {
namespace {

// Enough poses for each joint to have moved, and few enough to compare every part with every joint.
constexpr std::size_t kMostClips = 4;
constexpr std::size_t kPosesOfClip = 8;
// How far a part may stray from its host, as a share of its other motion. A constraint holds it
// firmly. One that lies at its host may squash or sway, but a loincloth that keeps as roughly to
// the head does so by chance.
constexpr double kFirmDrift = 0.03;
constexpr double kSwayingDrift = 0.25;
// Less motion than this, in leg lengths, may be only the rounding of a part that stays put.
constexpr double kLeastMotion = 0.01;
// A sword may be sheathed, thrown or dropped in up to this share of the poses. With much more, any
// joint that happened to keep still for a while would pass for its host.
constexpr double kMostAway = 1.0 / 3;
// In leg lengths. A control is snapped to its joint, but IK may fall a little short of it.
constexpr double kOnJoint = 0.02;

constexpr double kNever = std::numeric_limits<double>::infinity();

std::size_t most_away(std::size_t poses) {
  return static_cast<std::size_t>(kMostAway * static_cast<double>(poses));
}

// Two corners of the box around what a joint carries, in the joint's space.
using Corners = std::array<glm::vec3, 2>;

std::map<JointId, Corners> carried_boxes(const Scene& scene, const Rig& rig) {
  std::map<JointId, Corners> boxes;
  for (const SceneMesh& mesh : scene.meshes) {
    for_each_carried_point(mesh, rig, [&](JointId joint, const glm::vec3& point) {
      Corners& box = boxes.try_emplace(joint, Corners{point, point}).first->second;
      box = {glm::min(box[0], point), glm::max(box[1], point)};
    });
  }
  return boxes;
}

std::vector<ModelPose> own_poses(const Scene& scene, const Rig& rig) {
  std::vector<ModelPose> poses;
  std::size_t clips = 0;
  for (const SceneClip& clip : scene.clips) {
    if (clip.additive || !clip.motion.pose_at || ++clips > kMostClips) continue;
    for (const double seconds : spread_times(clip, kPosesOfClip)) {
      poses.push_back(in_model_space(rig.pose_of(clip, seconds)));
    }
  }
  return poses;
}

/// What a joint carries, as the character's own clips move it.
struct CarriedBox {
  JointId joint;
  Corners box;
  std::span<const ModelPose> poses;
  double least_motion;

  /// How far the box is from where the attachment would have it.
  [[nodiscard]] double gap(const ModelPose& pose, const Attachment& fixed) const {
    const Matrix3x4 carried = fixed.host == kNoJoint
                                  ? fixed.host_from_joint
                                  : pose.matrix(fixed.host) * fixed.host_from_joint;
    double most = 0;
    for (const glm::vec3& point : {box[0], box[1], glm::vec3{box[0].x, box[1].y, box[0].z}}) {
      const double distance = glm::distance(tendon::transform_point(carried, point),
                                            tendon::transform_point(pose.matrix(joint), point));
      if (!std::isfinite(distance)) return kNever;
      most = std::max(most, distance);
    }
    return most;
  }

  [[nodiscard]] bool always_keeps_to(const Attachment& fixed) const {
    return std::ranges::all_of(
        poses, [&](const ModelPose& pose) { return gap(pose, fixed) < least_motion; });
  }

  /// The pose in which the box is nearest to its median place on the host.
  [[nodiscard]] const ModelPose& usual_pose(JointId host) const {
    constexpr int kCoordinates = 6;  // Of the two corners.
    std::array<std::vector<float>, kCoordinates> places;
    for (const ModelPose& pose : poses) {
      const Matrix3x4 host_from_joint = attach(pose, joint, host).host_from_joint;
      for (int i = 0; i < kCoordinates; ++i) {
        const float place = tendon::transform_point(host_from_joint, box[i / 3])[i % 3];
        places[i].push_back(std::isfinite(place) ? place : 0);
      }
    }
    std::vector<double> strays(poses.size());
    for (const std::vector<float>& along : places) {
      std::vector<float> sorted = along;
      std::ranges::sort(sorted);
      const double median = sorted[sorted.size() / 2];
      for (std::size_t i = 0; i < along.size(); ++i) strays[i] += std::abs(along[i] - median);
    }
    return poses[std::ranges::min_element(strays) - strays.begin()];
  }

  /// The sum of the gaps that `held` leaves, or `kNever` unless it does much better than `left` in
  /// most of the poses.
  [[nodiscard]] double misfit(const Attachment& held, const Attachment& left, bool may_sway) const {
    std::vector<std::pair<double, double>> gaps;
    gaps.reserve(poses.size());
    for (const ModelPose& pose : poses) gaps.emplace_back(gap(pose, held), gap(pose, left));
    std::ranges::sort(gaps);
    std::size_t away = gaps.size();
    double sum = 0;
    double motion = 0;
    bool fits = false;
    for (const auto& [drift, moved] : gaps) {
      sum += drift;
      motion = std::max(motion, moved);
      const double allowed = --away == 0 && may_sway ? kSwayingDrift : kFirmDrift;
      fits |= away <= most_away(gaps.size()) && motion >= least_motion && drift < allowed * motion;
    }
    return fits && std::isfinite(motion) ? sum : kNever;
  }
};

// `bones` are those of the first pose.
std::optional<Attachment> shown_by_clips(const CarriedBox& carried, const Parts& parts,
                                         const Bones& bones) {
  const JointId joint = carried.joint;
  const JointId anchor = parts.anchors[joint];
  const ModelPose& first = carried.poses[0];
  if (carried.always_keeps_to(attach(first, joint, anchor))) return std::nullopt;
  const glm::dvec3 middle =
      tendon::transform_point(first.matrix(joint), (carried.box[0] + carried.box[1]) / 2.0F);
  std::map<JointId, double> misfits;
  double least_misfit = kNever;
  for (const JointId host : parts.hosts) {
    if (!parts.may_go_with(joint, host)) continue;
    const ModelPose& usual = carried.usual_pose(host);
    const bool lies_at_host = bones.nearest(std::array{host, anchor}, {&middle, 1}) == host;
    misfits[host] =
        carried.misfit(attach(usual, joint, host), attach(usual, joint, anchor), lies_at_host);
    least_misfit = std::min(least_misfit, misfits[host]);
  }
  if (least_misfit == kNever) return std::nullopt;
  // If the clips never bend a wrist, the forearm fits as well as the hand.
  std::vector<JointId> best;
  for (const auto& [host, misfit] : misfits) {
    if (misfit <= least_misfit + carried.least_motion) best.push_back(host);
  }
  const JointId host = bones.nearest(best, {&middle, 1});
  return attach(carried.usual_pose(host), joint, host);
}

// IK puts a wrist where its control is, but need not turn the hand with it. So here only the place
// of the control counts, and not how well what hangs from it keeps to the hand.
std::vector<JointId> hosts_by_controls(std::span<const ModelPose> poses, const Parts& parts,
                                       double leg) {
  const Humanoid& humanoid = parts.pairs.target;
  const std::array ends{humanoid.at(kLeft, kHand), humanoid.at(kRight, kHand),
                        humanoid.at(kLeft, kFoot), humanoid.at(kRight, kFoot),
                        humanoid.joints[kHead]};
  const auto controls = [&](JointId joint, JointId end) {
    const auto is_away = [&](const ModelPose& pose) {
      return !(pose.distance(joint, end) < kOnJoint * leg);
    };
    return end != kNoJoint && parts.anchors[end] == end && parts.may_go_with(joint, end) &&
           std::cmp_less_equal(std::ranges::count_if(poses, is_away), most_away(poses.size()));
  };
  std::vector<JointId> hosts(parts.anchors.size(), kNoJoint);
  for (JointId joint = 0; joint < hosts.size(); ++joint) {
    const bool is_twist = std::ranges::count(parts.pairs.twists, joint, &TwistJoint::joint) != 0;
    if (!parts.is_free(joint) || is_twist) continue;
    if (const auto parent = parts.skeleton.parent(joint)) hosts[joint] = hosts[*parent];
    for (const JointId end : ends) {
      if (controls(joint, end)) hosts[joint] = end;
    }
  }
  return hosts;
}

}  // namespace

std::vector<Attachment> find_attachments(const Scene& scene, const Rig& rig, const Parts& parts,
                                         const std::vector<bool>& is_loose_skin) {
  const ModelPose rest = in_model_space(Pose{rig.skeleton()});
  std::vector<ModelPose> poses = own_poses(scene, rig);
  const bool has_clips = !poses.empty();
  if (!has_clips) poses.push_back(rest);
  const double leg = leg_length(poses[0], parts.pairs.target);
  const std::vector<JointId> by_control = hosts_by_controls(poses, parts, leg);
  const std::vector<JointId> by_touch = hosts_of_loose_meshes(scene, rig, rest, parts);
  const Bones bones{poses[0], parts};
  std::vector<Attachment> found;
  for (const auto& [joint, box] : carried_boxes(scene, rig)) {
    if (!parts.is_free(joint)) continue;
    const CarriedBox carried{joint, box, poses, kLeastMotion * leg};
    if (const std::optional<Attachment> shown = shown_by_clips(carried, parts, bones)) {
      found.push_back(*shown);
      continue;
    }
    if (is_loose_skin[joint]) continue;
    if (const JointId host = by_control[joint]; host != kNoJoint) {
      found.push_back(attach(carried.usual_pose(host), joint, host));
      found.back().is_guess = !has_clips;
    } else if (by_touch[joint] != kNoJoint) {
      Attachment guess = attach(rest, joint, by_touch[joint]);
      guess.is_guess = true;
      if (carried.always_keeps_to(guess)) found.push_back(guess);
    }
  }
  return found;
}

}  // namespace tendon::importers::retargeting
