#include "retarget/check.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "base/axes.hpp"
#include "body/doubts.hpp"
#include "body/posing.hpp"
#include "body/samples.hpp"
#include "retarget/placement_check.hpp"
#include "text/name_list.hpp"

namespace tendon::importers::retargeting {
namespace {

constexpr std::size_t kMomentsChecked = 16;  // So that a quarter of a clip is four of them.
constexpr std::string_view kPairThem =
    "see the pairs with --show-pairs, and correct them with a description's \"joint_map\"";

// A figure looks right without its toes, clavicles and fingers moving, and many captures lack them.
bool is_main_role(std::size_t role) {
  const std::size_t bone = role % kBones;
  return role == kHips || role == kHead ||
         (role < kHips && bone < kThumb && bone != kToe && bone != kClavicle);
}

/// A part of the body, from one role to another.
struct Part {
  std::size_t from;
  std::size_t to;
  double degrees_allowed;
};

// Limbs take the source's directions, and only planted feet turn them a little. A trunk takes the
// source's turns, and so keeps a curve of its own.
std::vector<Part> parts_of(const RetargetPlan& plan) {
  constexpr double kTrunkDegrees = 35;  // A hunched figure differs from an upright one by up to 25.
  constexpr double kLimbDegrees = 25;   // Planting turns a bone by up to 12.
  if (plan.pairs_quadrupeds()) return {};
  std::vector<Part> parts{{kHips, plan.is_paired(kHead) ? kHead : kChest, kTrunkDegrees}};
  for (const Side side : {kLeft, kRight}) {
    for (const Bone bone : {kThigh, kShin, kUpperArm, kForearm}) {
      parts.push_back({role_of(side, bone), role_of(side, bone + 1), kLimbDegrees});
    }
  }
  std::erase_if(parts, [&](const Part& part) {
    return !plan.is_paired(part.from) || !plan.is_paired(part.to);
  });
  return parts;
}

// The hips' joint may be anywhere from the ground to the waist, so a trunk starts between the legs.
glm::dvec3 direction_of(const Part& part, const ModelPose& pose, const Humanoid& humanoid) {
  const bool has_legs = part.from == kHips && humanoid.has_both(kThigh);
  return pose.at(humanoid.joints[part.to]) -
         (has_legs ? middle_of(pose, humanoid, kThigh) : pose.at(humanoid.joints[part.from]));
}

// Whether any joint turns. Moving the whole figure about does not count.
bool turns_joints(std::span<const Pose> poses) {
  for (const Pose& pose : poses) {
    for (JointId joint = 0; joint < pose.skeleton().joint_count(); ++joint) {
      if (!is_same_turn(pose, poses[0], joint)) return true;
    }
  }
  return false;
}

// A cartoon's leg may be one bone and a foot, whose ankle then passes for a knee.
bool has_knee_at_ground(const Figure& figure) {
  constexpr double kLowestKnee = 0.25;  // Of the hip's height. A person's is at 0.53.
  if (figure.kind != FigureKind::kBiped) return false;
  const auto height = [&](std::size_t bone) {
    return glm::dot(position_of(figure.reference, {figure.legs[0].bones[bone]}), figure.up());
  };
  return height(1) < kLowestKnee * height(0);
}

std::string_view describe(Evidence reference) {
  switch (reference) {
    case Evidence::kDescription:
      return "the pose that was named";
    case Evidence::kSkin:
      return "its bind pose";
    case Evidence::kZeroAngles:
      return "its pose with all angles 0";
    case Evidence::kClips:
      return "a standing pose worked out from its motion";
    default:
      return "its rest pose";
  }
}

}  // namespace

void Checker::check_legs() const {
  if (plan.source.kind == FigureKind::kQuadruped || plan.target.kind == FigureKind::kQuadruped) {
    const auto words = [](const Figure& figure) {
      return figure.kind == FigureKind::kQuadruped ? "stands on four legs"
             : figure.kind == FigureKind::kBiped   ? "stands on two legs"
                                                   : "has no legs that were recognised";
    };
    report.warn(place,
                fmt::format(R"(this file's figure {}, and {} {}, so they are paired only by )"
                            R"(their joints' names; if either is wrong, give "kind", "legs" )"
                            R"(and "arms" in a description's "figure")",
                            words(plan.source), target_name, words(plan.target)));
  }
  for (const auto& [figure, whose] :
       {std::pair{&plan.source, std::string{"this file"}}, {&plan.target, target_name}}) {
    if (!has_knee_at_ground(*figure)) continue;
    report.warn(place,
                fmt::format(R"("{}" of {} was taken for a knee, but is near the ground; legs )"
                            R"(without knees cannot follow a person's; if it has some, give )"
                            R"("legs" in a description's "figure")",
                            figure->name_of(figure->legs[0].bones[1]), whose));
  }
}

void Checker::check_pairs() const {
  const Pairs& pairs = plan.pairs;
  if (std::ranges::count(pairs.source_of, kNoJoint) == std::ssize(pairs.source_of)) {
    throw ImportError{place, fmt::format("no joint has a role or a name in common with one of {}; "
                                         "pair them with a description's \"joint_map\"",
                                         target_name)};
  }
  if (plan.pairs_quadrupeds()) return;
  check_legs();
  NameList still;
  NameList minor;
  NameList unused;
  for (std::size_t role = 0; role < kRoles; ++role) {
    const JointId source = pairs.source.joints[role];
    const JointId target = pairs.target.joints[role];
    if (target == kNoJoint) {
      if (source != kNoJoint && is_main_role(role) &&
          std::ranges::count(pairs.source_of, source) == 0) {
        unused.add(plan.source.rig->skeleton().joint_name(source));
      }
    } else if (pairs.source_of[target] == kNoJoint &&
               std::ranges::count(plan.overrides, target, &JointPair::target) == 0) {
      (is_main_role(role) ? still : minor).add(plan.target.rig->skeleton().joint_name(target));
    }
  }
  const auto stay = [&](const NameList& joints) {
    return fmt::format("nothing here moves these joints of {}: {}; they stay at rest", target_name,
                       joints.text());
  };
  if (!still.empty()) report.warn(place, fmt::format("{}; {}", stay(still), kPairThem));
  if (!minor.empty()) note_once(report, place, stay(minor));
  if (!unused.empty()) {
    report.warn(place, fmt::format("no joint of {} was recognised that could follow {}; {}",
                                   target_name, unused.text(), kPairThem));
  }
}

void Checker::note_guesses() const {
  note_doubts(plan.source, "this file's figure", R"(beside a description's "retarget" of it)",
              place, report);
  note_doubts(plan.target, target_name, "in a description", place, report);
  NameList parts;
  for (const Attachment& attached : plan.attachments.all()) {
    if (attached.is_guess) parts.add(plan.target.rig->skeleton().joint_name(attached.joint));
  }
  if (parts.empty()) return;
  note_once(report, place,
            fmt::format("no clip shows what these parts of {} go with, so each goes with the joint "
                        "that it lies at: {}; --show-pairs lists the joints, and null in a "
                        "description's \"joint_map\" leaves a part alone",
                        target_name, parts.text()));
}

void Checker::check_clip(const SceneClip& source, const SceneClip& result) const {
  std::vector<Pose> wanted;
  std::vector<Pose> got;
  for (const double seconds : spread_times(source, kMomentsChecked)) {
    wanted.push_back(plan.source.rig->pose_of(source, seconds));
    got.push_back(plan.target.rig->pose_of(result, seconds));
  }
  if (turns_joints(wanted) && !turns_joints(got)) {
    report.warn(
        place,
        fmt::format(
            "nothing moves in clip \"{}\" on {}, since no joint follows those that it turns; {}",
            source.name, target_name, kPairThem));
    return;
  }
  std::vector<ModelPose> sources;
  std::vector<ModelPose> results;
  std::ranges::transform(wanted, std::back_inserter(sources), in_model_space);
  std::ranges::transform(got, std::back_inserter(results), in_model_space);
  check_directions(source.name, sources, results);
  if (plan.source.kind != plan.target.kind || plan.source.kind == FigureKind::kOther ||
      !(plan.source.leg_length() > 0 && plan.target.leg_length() > 0)) {
    return;
  }
  for (const std::string& fault : find_misplacements(plan, sources, results))
    report.warn(place, fmt::format("in clip \"{}\", {} {}", source.name, target_name, fault));
}

void Checker::check_directions(const std::string& clip, std::span<const ModelPose> sources,
                               std::span<const ModelPose> results) const {
  const std::vector<Part> parts = parts_of(plan);
  std::vector<std::vector<double>> errors(parts.size());
  for (std::size_t moment = 0; moment < results.size(); ++moment) {
    const ModelPose& from = sources[moment];
    const ModelPose& to = results[moment];
    for (std::size_t part = 0; part < parts.size(); ++part) {
      const glm::dquat error =
          rotation_between(plan.carry(direction_of(parts[part], from, plan.pairs.source)),
                           direction_of(parts[part], to, plan.pairs.target));
      errors[part].push_back(glm::degrees(glm::angle(error)));
    }
  }
  // A part is wrong if it is so for a quarter of the time.
  std::string wrong;
  const Skeleton& skeleton = plan.target.rig->skeleton();
  for (std::size_t part = 0; part < parts.size(); ++part) {
    std::ranges::sort(errors[part], std::greater{});
    const double degrees = errors[part][errors[part].size() / 4];
    if (degrees <= parts[part].degrees_allowed) continue;
    wrong += fmt::format("{}\"{}\" to \"{}\" by {:.0f} degrees", wrong.empty() ? "" : ", ",
                         skeleton.joint_name(plan.pairs.target.joints[parts[part].from]),
                         skeleton.joint_name(plan.pairs.target.joints[parts[part].to]), degrees);
  }
  if (wrong.empty()) return;
  report.warn(
      place,
      fmt::format(
          "in clip \"{}\", parts of {} point elsewhere than the source's: {}; name a frame in "
          "which the source stands as the description's \"reference\", or {}",
          clip, target_name, wrong, kPairThem));
}

void Checker::list_pairs() const {
  report.note(place, fmt::format("motion counts from {}, and on {} from {}",
                                 describe(plan.source.basis.reference.evidence), target_name,
                                 describe(plan.target.basis.reference.evidence)));
  const Rig& rig = *plan.target.rig;
  const Pairs& pairs = plan.pairs;
  const std::span<const Attachment> attachments = plan.attachments.all();
  for (std::size_t index = 0; index < rig.joints().size(); ++index) {
    const JointId joint = rig.id_of(index);
    const std::string& name = rig.joints()[index].name;
    const auto twist = std::ranges::find(pairs.twists, joint, &TwistJoint::joint);
    const auto attached = std::ranges::find(attachments, joint, &Attachment::joint);
    if (attached != attachments.end()) {
      report.note(place, fmt::format("\"{}\" goes with \"{}\"", name,
                                     rig.skeleton().joint_name(attached->host)));
    } else if (twist != pairs.twists.end()) {
      report.note(place, fmt::format("\"{}\" shares the twist of \"{}\"", name,
                                     rig.skeleton().joint_name(pairs.target.joints[twist->role])));
    } else if (pairs.source_of[joint] != kNoJoint) {
      report.note(place,
                  fmt::format("\"{}\" follows \"{}\"", name,
                              plan.source.rig->skeleton().joint_name(pairs.source_of[joint])));
    }
  }
}

}  // namespace tendon::importers::retargeting
