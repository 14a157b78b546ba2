#include "retarget/retarget.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "retarget/check.hpp"
#include "retarget/footing.hpp"
#include "scene/pairing.hpp"
#include "text/names.hpp"

namespace tendon::importers {
namespace {

using retargeting::Footing;
using retargeting::Performer;
using retargeting::Transfer;

// From one rig to the same is a mirror.
std::shared_ptr<const Transfer> make_transfer(const Performer& source, const Performer& target,
                                              const Scene& target_scene,
                                              std::span<const JointOverride> overrides) {
  std::vector<JointPair> given;
  for (const JointOverride& pair : overrides) {
    given.push_back({target.rig->id_of(pair.target)});
    if (pair.source) given.back().source = source.rig->id_of(*pair.source);
  }
  // A socket stays where it was put, whatever joint of the source has its name.
  for (std::size_t joint = 0; joint < target.rig->joints().size(); ++joint) {
    if (target.rig->joints()[joint].is_socket &&
        std::ranges::count(overrides, joint, &JointOverride::target) == 0) {
      given.push_back({target.rig->id_of(joint)});
    }
  }
  const retarget::Pairs pairs = retarget::pair_joints(
      {retargeting::stance_of(source.reference), source.humanoid},
      {retargeting::stance_of(target.reference), target.humanoid}, given, source.rig == target.rig);
  return std::make_shared<const Transfer>(
      Transfer{source, target, given, pairs,
               retarget::make_retargeter(source.reference, target.reference, pairs,
                                         std::pmr::get_default_resource()),
               retargeting::Riders{target_scene, target, pairs, given}});
}

SceneClip transferred(SceneClip clip, const std::shared_ptr<const Transfer>& transfer) {
  const auto footing =
      transfer->pairs.mirrors ? nullptr : std::make_shared<const Footing>(*transfer, clip);
  for (SceneRootKey& key : clip.root_motion) {
    const RootMotion moved =
        transfer->retargeter.apply(RootMotion{key.translation, static_cast<float>(key.yaw)});
    key = {key.seconds, moved.translation, moved.yaw};
  }
  const auto old = std::make_shared<const SceneClip>(SceneClip{.motion = clip.motion});
  clip.motion.pose_at = [transfer, footing, old](double seconds, std::span<Trs> local) {
    Pose pose = transfer->retarget(transfer->source.rig->pose_of(*old, seconds));
    if (footing) footing->apply(seconds, pose);
    transfer->riders.apply(pose);
    transfer->target.rig->copy_out(pose, local);
  };
  return clip;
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
                                      const Scene& target, const RetargetChoices& choices,
                                      const Place& place, Report& report) {
  if (clips.empty()) return clips;
  if (const auto clip = std::ranges::find(clips, true, &SceneClip::additive); clip != clips.end()) {
    throw ImportError{place, fmt::format("clip \"{}\" is additive; retarget the clip that it was "
                                         "made from, and then make that additive",
                                         clip->name)};
  }
  const auto transfer = make_transfer(retargeting::cast_source(source, choices.reference),
                                      retargeting::cast_target(target), target, choices.overrides);
  const retargeting::Checker checker{*transfer, target.source, place, report};
  if (choices.show_pairs) checker.list_pairs();
  checker.check_pairs();
  checker.note_guesses();
  for (SceneClip& clip : clips) {
    SceneClip result = transferred(clip, transfer);
    checker.check_clip(clip, result);
    clip = std::move(result);
  }
  return clips;
}

void mirror_clip(SceneClip& clip, const Scene& scene, std::span<const JointOverride> overrides) {
  const Performer performer = retargeting::cast_target(scene);
  clip = transferred(std::move(clip), make_transfer(performer, performer, scene, overrides));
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
