#include "retarget/retarget.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "body/posing.hpp"
#include "body/samples.hpp"
#include "retarget/check.hpp"
#include "retarget/foot_planting.hpp"
#include "scene/pairing.hpp"
#include "text/names.hpp"

namespace tendon::importers {
namespace {

using namespace retargeting;

std::vector<JointPair> with_ids(std::span<const JointOverride> overrides, const Figure& source,
                                const Figure& target) {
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
  return given;
}

// Marks the joints of each arm and leg in which the clips turn nothing. Following the source would
// swing such a limb into the source's T pose.
std::vector<bool> find_unkeyed_limbs(const Figure& figure, std::span<const SceneClip> clips) {
  const Skeleton& skeleton = figure.rig->skeleton();
  std::vector<bool> turns(skeleton.joint_count());
  const Pose rest{skeleton};
  for (const SampledPose& sample : sample_clips(*figure.rig, clips)) {
    for (JointId joint = 0; joint < turns.size(); ++joint)
      turns[joint] = turns[joint] || !is_same_turn(sample.pose, rest, joint);
  }
  Chain tops;
  for (const Leg& leg : figure.legs) tops.push_back(leg.bones[0]);
  for (const Chain& arm : figure.arms) tops.push_back(arm[0]);
  std::vector<bool> unkeyed(turns.size());
  for (const JointId top : tops) {
    Chain limb;
    for (JointId joint = top; joint < turns.size(); ++joint) {
      if (is_at_or_below(skeleton, joint, top)) limb.push_back(joint);
    }
    if (std::ranges::any_of(limb, [&](JointId joint) { return turns[joint]; })) continue;
    for (const JointId joint : limb) unkeyed[joint] = true;
  }
  return unkeyed;
}

std::shared_ptr<const RetargetPlan> make_plan(const Scene& source_scene, const Scene& target_scene,
                                              Figure target, std::span<const SceneClip> clips,
                                              const RetargetChoices& choices) {
  SourceHints hints{choices.reference, choices.usual_facing};
  Figure source = analyse_source(source_scene, hints);
  const std::vector<JointPair> given = with_ids(choices.overrides, source, target);
  // A joint map may be what shows a figure to be a person.
  if (!choices.overrides.empty()) {
    const Pairs pairs = pair_joints({in_model_space(source.reference), source.roles},
                                    {in_model_space(target.reference), target.roles}, given, false);
    const auto has_new_roles = [](const Figure& figure, const Humanoid& roles) {
      return figure.kind != FigureKind::kQuadruped && is_biped(roles) &&
             roles.joints != figure.roles.joints;
    };
    hints.roles = pairs.source;
    if (has_new_roles(source, pairs.source)) source = analyse_source(source_scene, hints);
    if (has_new_roles(target, pairs.target))
      target = analyse_figure(target_scene, {.roles = pairs.target});
  }
  const std::vector<bool> still =
      is_for_any_humanoid(source_scene) ? find_unkeyed_limbs(source, clips) : std::vector<bool>{};
  return std::make_shared<const RetargetPlan>(std::move(source), std::move(target), target_scene,
                                              given, still);
}

SceneClip transferred(SceneClip clip, const std::shared_ptr<const RetargetPlan>& plan,
                      bool plants_feet) {
  const auto planting = plants_feet && plan->pairs_legs()
                            ? std::make_shared<const FootPlanting>(*plan, clip)
                            : nullptr;
  for (SceneRootKey& key : clip.root_motion)
    key = {key.seconds, plan->carry(key.translation), plan->pairs.mirrors ? -key.yaw : key.yaw};
  const auto old = std::make_shared<const SceneClip>(SceneClip{.motion = clip.motion});
  clip.motion.pose_at = [plan, planting, old](double seconds, std::span<Trs> local) {
    Pose pose = plan->retarget(plan->source.rig->pose_of(*old, seconds));
    if (planting) planting->apply(seconds, pose);
    plan->finish(pose);
    plan->target.rig->copy_out(pose, local);
  };
  return clip;
}

std::string mirrored(std::string_view name) {
  return std::string{retarget::mirrored_name(name, std::pmr::get_default_resource())};
}

}  // namespace

bool has_same_skeleton(const Scene& base, const Scene& other) {
  constexpr double kSameBone = 0.02;  // Of its length: more than an exporter rounds it by.
  constexpr int kMisfitWeight = 2;    // So two bones in three must fit.
  const bool units_known = base.metres_per_unit > 0 && other.metres_per_unit > 0;
  const double scale = units_known ? other.metres_per_unit / base.metres_per_unit : 1;
  const Pairing pairing = pair_by_name(other.joints, base.joints);
  int balance = 0;
  for (std::size_t joint = 0; joint < other.joints.size(); ++joint) {
    const int partner = pairing.target_of[joint];
    const glm::dvec3 bone = other.joints[joint].rest.translation * scale;
    if (partner >= 0 && (other.joints[joint].parent < 0 || bone == glm::dvec3{0})) continue;
    const bool fits = partner >= 0 && glm::distance(bone, base.joints[partner].rest.translation) <
                                          kSameBone * glm::length(bone);
    balance += fits ? 1 : -kMisfitWeight;
  }
  return balance >= 0;
}

bool is_for_any_humanoid(const Scene& scene) {
  const auto has_role = [](const SceneJoint& joint) { return !joint.role.empty(); };
  return scene.meshes.empty() && std::ranges::any_of(scene.joints, has_role);
}

// A file with part of the character's skeleton shares most of its own names with it. Another body
// shares few, or has the same names on bones that lie along other axes.
void warn_of_other_body(const Scene& base, const Scene& other, Report& report) {
  constexpr std::ptrdiff_t kFewestOfABody = 12;  // Two legs, two arms and a trunk take 14 joints.
  constexpr double kOtherAxisDegrees = 45;       // Halfway from one axis to the next.
  if (std::ssize(other.joints) < kFewestOfABody) return;
  const Pairing pairing = pair_by_name(other.joints, base.joints);
  std::ptrdiff_t shared = 0;
  std::ptrdiff_t turned = 0;
  for (std::size_t joint = 0; joint < other.joints.size(); ++joint) {
    const int partner = pairing.target_of[joint];
    if (partner < 0) continue;
    ++shared;
    const double degrees = degrees_between(other.joints[joint].rest.translation,
                                           base.joints[partner].rest.translation);
    turned += degrees > kOtherAxisDegrees ? 1 : 0;
  }
  const bool shares_few = 2 * shared < std::min(std::ssize(other.joints), std::ssize(base.joints));
  if (shares_few ? analyse_source(other, {}).kind == FigureKind::kOther : 2 * turned <= shared)
    return;
  report.warn({other.source},
              fmt::format("these clips seem to be of another body than {}, since {}; pass "
                          "--retarget to carry them over",
                          base.source,
                          shares_few ? fmt::format("only {} joints have the same name", shared)
                                     : "most bones lie along other axes"));
}

std::vector<SceneClip> retarget_clips(std::vector<SceneClip> clips, const Scene& source,
                                      const Scene& target, const Figure& figure,
                                      const RetargetChoices& choices, const Place& place,
                                      Report& report) {
  if (clips.empty()) return clips;
  if (const auto clip = std::ranges::find(clips, true, &SceneClip::additive); clip != clips.end()) {
    throw ImportError{place, fmt::format("clip \"{}\" is additive; retarget the clip that it was "
                                         "made from, and then make that additive",
                                         clip->name)};
  }
  const auto plan = make_plan(source, target, figure, clips, choices);
  const Checker checker{*plan, target.source, place, report};
  if (choices.show_pairs) checker.list_pairs();
  checker.check_pairs();
  checker.note_guesses();
  for (SceneClip& clip : clips) {
    SceneClip result = transferred(clip, plan, !is_for_any_humanoid(source));
    checker.check_clip(clip, result);
    clip = std::move(result);
  }
  return clips;
}

void mirror_clip(SceneClip& clip, const Scene& scene, const Figure& figure,
                 std::span<const JointOverride> overrides) {
  const auto plan = std::make_shared<const RetargetPlan>(figure, figure, scene,
                                                         with_ids(overrides, figure, figure));
  clip = transferred(std::move(clip), plan, false);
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
