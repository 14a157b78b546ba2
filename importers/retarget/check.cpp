#include "retarget/check.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "base/axes.hpp"
#include "text/name_list.hpp"

namespace tendon::importers::retargeting {
namespace {

constexpr std::size_t kMomentsChecked = 16;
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
std::vector<Part> parts_of(const Transfer& transfer) {
  constexpr double kTrunkDegrees = 35;
  constexpr double kLimbDegrees = 25;
  std::vector<Part> parts{{kHips, transfer.is_paired(kHead) ? kHead : kChest, kTrunkDegrees}};
  for (const Side side : {kLeft, kRight}) {
    for (const Bone bone : {kThigh, kShin, kUpperArm, kForearm}) {
      parts.push_back({role_of(side, bone), role_of(side, bone + 1), kLimbDegrees});
    }
  }
  std::erase_if(parts, [&](const Part& part) {
    return !transfer.is_paired(part.from) || !transfer.is_paired(part.to);
  });
  return parts;
}

// The hips' joint may be anywhere from the ground to the waist, so a trunk starts between the legs.
glm::dvec3 direction_of(const Part& part, const Stance& stance, const Humanoid& humanoid) {
  const bool has_legs = part.from == kHips && humanoid.has_both(kThigh);
  return stance.at(humanoid.joints[part.to]) -
         (has_legs ? middle_of(stance, humanoid, kThigh) : stance.at(humanoid.joints[part.from]));
}

// Whether any joint turns. Moving the whole figure about does not count.
bool turns_joints(std::span<const Pose> poses) {
  constexpr float kSameTurn = 0.99999F;  // The cosine of half of half a degree.
  for (const Pose& pose : poses) {
    for (JointId joint = 0; joint < pose.skeleton().joint_count(); ++joint) {
      const float cosine = glm::dot(pose.local(joint).rotation, poses[0].local(joint).rotation);
      if (std::abs(cosine) < kSameTurn) return true;
    }
  }
  return false;
}

std::string_view describe(Origin origin) {
  constexpr std::array<std::string_view, 5> kTexts{"the frame that was named", "its bind pose",
                                                   "its rest pose", "its pose with all angles 0",
                                                   "a standing pose worked out from its motion"};
  return kTexts.at(static_cast<std::size_t>(origin));
}

// A folder of captures would have it said of every file.
void note_once(Report& report, const Place& place, const std::string& text) {
  const auto is_said = [&](const std::string& note) { return note.ends_with(text); };
  if (std::ranges::none_of(report.notes, is_said)) report.note(place, text);
}

}  // namespace

void Checker::check_pairs() const {
  const Pairs& pairs = transfer.pairs;
  if (std::ranges::count(pairs.source_of, kNoJoint) == std::ssize(pairs.source_of)) {
    throw ImportError{place, fmt::format("no joint has a role or a name in common with one of {}; "
                                         "pair them with a description's \"joint_map\"",
                                         target_name)};
  }
  for (const auto& [humanoid, whose] :
       {std::pair{&pairs.source, std::string{"this file"}}, {&pairs.target, target_name}}) {
    if (!humanoid->is_by_shape || !transfer.overrides.empty()) continue;
    report.note(place, fmt::format("the limbs of {} were recognised by their shape, since their "
                                   "names do not tell; --show-pairs lists them",
                                   whose));
  }
  NameList still;
  NameList minor;
  NameList unused;
  for (std::size_t role = 0; role < kRoles; ++role) {
    const JointId source = pairs.source.joints[role];
    const JointId target = pairs.target.joints[role];
    if (target == kNoJoint) {
      if (source != kNoJoint && is_main_role(role) &&
          std::ranges::count(pairs.source_of, source) == 0) {
        unused.add(transfer.source.rig->skeleton().joint_name(source));
      }
    } else if (pairs.source_of[target] == kNoJoint &&
               std::ranges::count(transfer.overrides, target, &JointPair::target) == 0) {
      (is_main_role(role) ? still : minor).add(transfer.target.rig->skeleton().joint_name(target));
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
  NameList parts;
  for (const Attachment& rider : transfer.riders.all()) {
    if (rider.is_guess) parts.add(transfer.target.rig->skeleton().joint_name(rider.joint));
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
    wanted.push_back(transfer.source.rig->pose_of(source, seconds));
    got.push_back(transfer.target.rig->pose_of(result, seconds));
  }
  if (turns_joints(wanted) && !turns_joints(got)) {
    report.warn(
        place,
        fmt::format(
            "nothing moves in clip \"{}\" on {}, since no joint follows those that it turns; {}",
            source.name, target_name, kPairThem));
    return;
  }
  const std::vector<Part> parts = parts_of(transfer);
  std::vector<std::vector<double>> errors(parts.size());
  for (std::size_t moment = 0; moment < got.size(); ++moment) {
    const Stance from = stance_of(wanted[moment]);
    const Stance to = stance_of(got[moment]);
    for (std::size_t part = 0; part < parts.size(); ++part) {
      const glm::dquat error =
          rotation_between(transfer.carry(direction_of(parts[part], from, transfer.pairs.source)),
                           direction_of(parts[part], to, transfer.pairs.target));
      errors[part].push_back(glm::degrees(glm::angle(error)));
    }
  }
  // A part is wrong if it is so for a quarter of the time.
  std::string wrong;
  const Skeleton& skeleton = transfer.target.rig->skeleton();
  for (std::size_t part = 0; part < parts.size(); ++part) {
    std::ranges::sort(errors[part], std::greater{});
    const double degrees = errors[part][errors[part].size() / 4];
    if (degrees <= parts[part].degrees_allowed) continue;
    wrong +=
        fmt::format("{}\"{}\" to \"{}\" by {:.0f} degrees", wrong.empty() ? "" : ", ",
                    skeleton.joint_name(transfer.pairs.target.joints[parts[part].from]),
                    skeleton.joint_name(transfer.pairs.target.joints[parts[part].to]), degrees);
  }
  if (wrong.empty()) return;
  report.warn(
      place,
      fmt::format(
          "in clip \"{}\", parts of {} point elsewhere than the source's: {}; name a frame in "
          "which the source stands as the description's \"reference\", or {}",
          source.name, target_name, wrong, kPairThem));
}

void Checker::list_pairs() const {
  report.note(place, fmt::format("motion counts from {}, and on {} from {}",
                                 describe(transfer.source.origin), target_name,
                                 describe(transfer.target.origin)));
  const Rig& rig = *transfer.target.rig;
  const Pairs& pairs = transfer.pairs;
  const std::span<const Attachment> riders = transfer.riders.all();
  for (std::size_t index = 0; index < rig.joints().size(); ++index) {
    const JointId joint = rig.id_of(index);
    const std::string& name = rig.joints()[index].name;
    const auto twist = std::ranges::find(pairs.twists, joint, &TwistJoint::joint);
    const auto rider = std::ranges::find(riders, joint, &Attachment::joint);
    if (rider != riders.end()) {
      report.note(place, fmt::format("\"{}\" goes with \"{}\"", name,
                                     rig.skeleton().joint_name(rider->host)));
    } else if (twist != pairs.twists.end()) {
      report.note(place, fmt::format("\"{}\" shares the twist of \"{}\"", name,
                                     rig.skeleton().joint_name(pairs.target.joints[twist->role])));
    } else if (pairs.source_of[joint] != kNoJoint) {
      report.note(place,
                  fmt::format("\"{}\" follows \"{}\"", name,
                              transfer.source.rig->skeleton().joint_name(pairs.source_of[joint])));
    }
  }
}

}  // namespace tendon::importers::retargeting
