#include "edits/retarget.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "retarget/humanoid.hpp"
#include "scene/pairing.hpp"
#include "scene/transform.hpp"
#include "tendon/importers/compile.hpp"
#include "tendon/retarget.hpp"
#include "text/names.hpp"

namespace tendon::importers {
namespace {

/// A scene's joints, compiled alone.
class Rig {
 public:
  Rig(const Scene& scene, UpAxis up) : joints_{scene.joints}, ids_(joints_.size()) {
    Report unused;
    bytes_ = compile({.source = scene.source, .up = up, .joints = joints_}, {}, unused);
    skeleton_ = Asset::open(bytes_)->skeleton();
    for (JointId id = 0; id < ids_.size(); ++id) ids_[skeleton_.source_index(id)] = id;
  }
  Rig(const Rig&) = delete;
  Rig& operator=(const Rig&) = delete;

  [[nodiscard]] const Skeleton& skeleton() const { return skeleton_; }
  [[nodiscard]] JointId id_of(std::size_t joint) const { return ids_[joint]; }

  [[nodiscard]] Pose pose_of(const SceneClip& clip, double seconds) const {
    Pose pose{skeleton_};
    const std::vector<Trs> local = local_pose(joints_, clip, seconds);
    for (std::size_t joint = 0; joint < local.size(); ++joint) {
      const auto& [translation, rotation, scale] = local[joint];
      pose.set_local(ids_[joint], {translation, glm::quat{glm::normalize(rotation)}, scale});
    }
    return pose;
  }

 private:
  std::vector<SceneJoint> joints_;
  std::vector<JointId> ids_;
  std::vector<std::byte> bytes_;
  Skeleton skeleton_;
};

/// A retargeter, with the skeletons that it refers to.
struct Transfer {
  std::shared_ptr<const Rig> source;
  std::shared_ptr<const Rig> target;
  std::vector<JointPair> pairs;
  Retargeter retargeter;
};

// From one rig to the same is a mirror.
std::shared_ptr<const Transfer> make_transfer(const std::shared_ptr<const Rig>& source,
                                              const std::shared_ptr<const Rig>& target,
                                              std::span<const JointOverride> overrides) {
  std::vector<JointPair> pairs;
  for (const JointOverride& pair : overrides) {
    pairs.push_back({target->id_of(pair.target)});
    if (pair.source) pairs.back().source = source->id_of(*pair.source);
  }
  return std::make_shared<const Transfer>(
      Transfer{source, target, pairs,
               source == target ? Retargeter::mirror(source->skeleton(), pairs)
                                : Retargeter{source->skeleton(), target->skeleton(), pairs}});
}

void transfer_clip(SceneClip& clip, const std::shared_ptr<const Transfer>& transfer) {
  for (SceneRootKey& key : clip.root_motion) {
    const RootMotion moved =
        transfer->retargeter.apply(RootMotion{key.translation, static_cast<float>(key.yaw)});
    key = {key.seconds, moved.translation, moved.yaw};
  }
  const auto old = std::make_shared<const SceneClip>(SceneClip{.motion = clip.motion});
  clip.motion.pose_at = [transfer, old](double seconds, std::span<Trs> pose) {
    Pose result{transfer->target->skeleton()};
    transfer->retargeter.apply(transfer->source->pose_of(*old, seconds), result);
    for (std::size_t joint = 0; joint < pose.size(); ++joint) {
      const auto [translation, rotation, scale] = result.local(transfer->target->id_of(joint));
      pose[joint] = {translation, glm::normalize(glm::dquat{rotation}), scale};
    }
  };
}

retarget::Humanoid humanoid_of(const Rig& rig) {
  return retarget::find_humanoid(rig.skeleton(), std::pmr::get_default_resource());
}

// BVH does not say which way is up. A figure that is along Z both at rest and in motion is Z-up.
UpAxis true_up(const Scene& scene, const Rig& rig, const SceneClip& clip) {
  const retarget::Humanoid humanoid = humanoid_of(rig);
  const std::size_t foot = retarget::role_of(retarget::kLeft, retarget::kFoot);
  if (!humanoid.has(retarget::kHips) || !humanoid.has(foot)) return scene.up;
  const auto is_along_z = [&](const std::vector<Trs>& pose) {
    const std::vector<glm::dmat4> model = model_pose(scene.joints, pose);
    const auto at = [&](std::size_t role) {
      return model[rig.skeleton().source_index(humanoid.joints[role])][3];
    };
    const glm::dvec3 leg = at(retarget::kHips) - at(foot);
    return leg.z > std::hypot(leg.x, leg.y);
  };
  const bool is_z_up = is_along_z(rest_pose(scene.joints)) &&
                       is_along_z(local_pose(scene.joints, clip, 0)) &&
                       is_along_z(local_pose(scene.joints, clip, clip.motion.frames.back() / 2));
  return is_z_up ? UpAxis::kZ : scene.up;
}

void check_pairs(const Transfer& transfer, const Scene& target, const Place& place,
                 Report& report) {
  const Skeleton& skeleton = transfer.target->skeleton();
  bool is_any_paired = false;
  for (JointId id = 0; id < skeleton.joint_count(); ++id) {
    is_any_paired |= transfer.retargeter.source_of(id).has_value();
  }
  if (!is_any_paired) {
    throw ImportError{place, fmt::format("no joint has a role or a name in common with one of {}; "
                                         "pair them with a description's \"joint_map\"",
                                         target.source)};
  }
  // Fingers go last, so that they do not crowd a limb out of the message.
  constexpr std::size_t kShown = 8;
  const retarget::Humanoid humanoid = humanoid_of(*transfer.target);
  std::vector<JointId> unpaired;
  std::size_t main_joints = 0;
  for (std::size_t role = 0; role < retarget::kRoles; ++role) {
    const JointId joint = humanoid.joints[role];
    if (!humanoid.has(role) || transfer.retargeter.source_of(joint) ||
        std::ranges::count(transfer.pairs, joint, &JointPair::target) > 0) {
      continue;
    }
    const bool is_finger = role < retarget::kHips && role % retarget::kBones >= retarget::kThumb;
    unpaired.insert(is_finger ? unpaired.end() : unpaired.begin() + main_joints++, joint);
  }
  if (unpaired.empty()) return;
  const std::size_t shown = std::min(std::max(kShown, main_joints), unpaired.size());
  std::string names;
  for (std::size_t i = 0; i < shown; ++i) {
    names += fmt::format("{}\"{}\"", i > 0 ? ", " : "", skeleton.joint_name(unpaired[i]));
  }
  if (unpaired.size() > shown)
    names += fmt::format(" and {} more of the fingers", unpaired.size() - shown);
  report.warn(place, fmt::format("nothing here moves these joints of {}: {}; they stay at rest",
                                 target.source, names));
}

std::string mirrored(std::string_view name) {
  return std::string{retarget::mirrored_name(name, std::pmr::get_default_resource())};
}

}  // namespace

bool has_same_skeleton(const Scene& base, const Scene& other) {
  const bool units_known = base.metres_per_unit > 0 && other.metres_per_unit > 0;
  const double scale = units_known ? other.metres_per_unit / base.metres_per_unit : 1;
  const Pairing pairing = pair_by_name(other.joints, base.joints);
  int balance = 0;
  for (std::size_t joint = 0; joint < other.joints.size(); ++joint) {
    const int partner = pairing.target_of[joint];
    const glm::dvec3 bone = other.joints[joint].rest.translation * scale;
    if (partner >= 0 && (other.joints[joint].parent < 0 || bone == glm::dvec3{0})) continue;
    const bool fits = partner >= 0 && glm::distance(bone, base.joints[partner].rest.translation) <
                                          glm::length(bone) / 50;
    balance += fits ? 1 : -2;
  }
  return balance >= 0;
}

std::vector<SceneClip> retarget_clips(std::vector<SceneClip> clips, const Scene& source,
                                      const Scene& target, std::span<const JointOverride> overrides,
                                      const Place& place, Report& report) {
  if (clips.empty()) return clips;
  if (const auto clip = std::ranges::find(clips, true, &SceneClip::additive); clip != clips.end()) {
    throw ImportError{place, fmt::format("clip \"{}\" is additive; retarget the clip that it was "
                                         "made from, and then make that additive",
                                         clip->name)};
  }
  auto rig = std::make_shared<const Rig>(source, source.up);
  if (const UpAxis up = true_up(source, *rig, clips[0]); up != source.up) {
    rig = std::make_shared<const Rig>(source, up);
  }
  const auto transfer =
      make_transfer(rig, std::make_shared<const Rig>(target, target.up), overrides);
  check_pairs(*transfer, target, place, report);
  for (SceneClip& clip : clips) transfer_clip(clip, transfer);
  return clips;
}

void mirror_clip(SceneClip& clip, const Scene& scene, std::span<const JointOverride> overrides) {
  const auto rig = std::make_shared<const Rig>(scene, scene.up);
  transfer_clip(clip, make_transfer(rig, rig, overrides));
  for (auto* events : {&clip.events, &clip.markers}) {
    for (SceneEvent& event : *events) event.name = mirrored(event.name);
  }
  const Names channels{"channel", scene.channels};
  const auto swap_sides = [&](std::string& channel) {
    if (channels.find(channel) && channels.find(mirrored(channel))) channel = mirrored(channel);
  };
  for (SceneCurve& curve : clip.curves) {
    swap_sides(curve.channel);
    if (curve.driver) swap_sides(*curve.driver);
  }
}

}  // namespace tendon::importers
