// Species bend their legs in different places: a deer's front knee is where a wolf has its elbow,
// and folds the other way. So angles are copied only along the trunk, the neck and the tail. The
// hips and the shoulders each rise and fall as the source's do, and each foot is put where the
// source's is in relation to its leg's top, by IK.

#include "retarget/quadruped_retargeter.hpp"

#include <algorithm>
#include <cmath>

#include "base/axes.hpp"
#include "body/leg_ik.hpp"
#include "body/posing.hpp"

namespace tendon::importers::retargeting {
namespace {

glm::dmat3 body_axes(const Figure& figure) { return {figure.left(), figure.up(), figure.facing}; }

glm::dvec3 centre_of(const Figure& figure, const ModelPose& pose) {
  return perpendicular_part(figure.girdle(pose, false) + figure.girdle(pose, true), figure.up()) /
         2.0;
}

// From the top of the leg to its ankle.
glm::dvec3 reach_of(const ModelPose& pose, const Leg& leg) {
  return position_of(pose, leg.points.ankle) - pose.at(leg.bones[0]);
}

// For each joint in the middle of the leg, whether it folds as a knee does.
std::vector<bool> zigzag_of(const Figure& figure, const ModelPose& reference, const Leg& leg) {
  std::vector<bool> zigzag;
  for (std::size_t i = 0; i < leg.hinges.size(); ++i)
    zigzag.push_back(glm::dot(reference.rotation(leg.bones[i]) * leg.hinges[i], figure.left()) > 0);
  return zigzag;
}

// As much of an animal as `AttachedParts` needs to know.
Humanoid outline_of(const Figure& figure) {
  Humanoid roles;
  roles.joints[kHips] = figure.hips;
  roles.joints[kChest] = figure.spine.back();
  roles.joints[kHead] = figure.head;
  for (const Leg& leg : figure.legs) {
    std::ranges::copy(std::array{leg.bones.front(), leg.bones.back(), leg.sole},
                      &roles.joints[role_of(leg.side, leg.is_fore ? kUpperArm : kThigh)]);
  }
  return roles;
}

double size_ratio(double target, double source) {
  return source > 0 && target > 0 ? target / source : 1;
}

}  // namespace

QuadrupedRetargeter::QuadrupedRetargeter(const Figure& source, const Figure& target,
                                         std::span<const JointPair> overrides)
    : source_{source},
      target_{target},
      source_reference_{in_model_space(source.reference)},
      target_reference_{in_model_space(target.reference)},
      turn_{glm::quat_cast(body_axes(target) * glm::transpose(body_axes(source)))},
      scale_{size_ratio(target.leg_length(), source.leg_length())} {
  link_parts();
  link_the_rest(overrides);
  std::ranges::stable_sort(links_, {}, &ChainLink::target);
  pairs_.source = outline_of(source);
  pairs_.target = outline_of(target);
}

void QuadrupedRetargeter::link_parts() {
  const auto link = [&](const Chain& source, const Chain& target) {
    std::ranges::copy(link_chains(source_reference_, source, target_reference_, target),
                      std::back_inserter(links_));
  };
  link(source_.spine, target_.spine);
  if (source_.head != kNoJoint && target_.head != kNoJoint) {
    link(source_.neck.empty() ? Chain{source_.head} : source_.neck, target_.neck);
    link({source_.head}, {target_.head});
  }
  link(source_.tail, target_.tail);
  for (std::size_t leg = 0; leg < target_.legs.size(); ++leg)
    link_leg(source_.legs[leg], target_.legs[leg]);
}

// Legs that are built alike also take each other's angles, which IK then only has to correct.
void QuadrupedRetargeter::link_leg(const Leg& source, const Leg& target) {
  const auto link = [&](JointId from, JointId to) { links_.push_back({to, from, from}); };
  if (zigzag_of(source_, source_reference_, source) ==
      zigzag_of(target_, target_reference_, target)) {
    for (std::size_t bone = 0; bone < target.bones.size(); ++bone)
      link(source.bones[bone], target.bones[bone]);
  }
  if (target.foot == kNoJoint) return;
  link(source.foot != kNoJoint ? source.foot : source.bones.back(), target.foot);
  if (source.sole != source.foot && target.sole != target.foot) link(source.sole, target.sole);
}

// Ears, jaws and the like go by name.
void QuadrupedRetargeter::link_the_rest(std::span<const JointPair> overrides) {
  const Skeleton& skeleton = target_.rig->skeleton();
  std::vector<JointPair> known{overrides.begin(), overrides.end()};
  std::erase_if(links_, [&](const ChainLink& link) {
    return std::ranges::count(overrides, link.target, &JointPair::target) != 0;
  });
  for (const ChainLink& link : links_) known.push_back({link.target, link.nearest()});
  // A leg's bones and all that it hangs from may share a name and yet be other bones.
  for (const Leg& leg : target_.legs) {
    for (JointId joint = leg.bones.back(); joint != kNoJoint; joint = parent_of(skeleton, joint))
      known.push_back({joint});
  }
  pairs_ = pair_joints({source_reference_, {}}, {target_reference_, {}}, known, false);
  for (const ChainLink& link : links_) pairs_.is_body[link.target] = true;
  for (JointId joint = 0; joint < skeleton.joint_count(); ++joint) {
    JointId& source = pairs_.source_of[joint];
    if (source == kNoJoint || pairs_.is_body[joint]) continue;
    const JointId parent = parent_of(skeleton, joint);
    const bool is_in_place = parent != kNoJoint && pairs_.source_of[parent] != kNoJoint &&
                             pairs_.source_of[parent] == parent_of(source_.rig->skeleton(), source);
    if (is_in_place || std::ranges::count(overrides, joint, &JointPair::target) != 0) {
      links_.push_back({joint, source, source});
    } else {
      source = kNoJoint;
    }
  }
}

// How a joint of the source has turned from its reference pose, about the target's axes.
glm::dquat QuadrupedRetargeter::turn_of(const ModelPose& source, JointId joint) const {
  return turn_ * source.rotation(joint) * glm::conjugate(turn_ * source_reference_.rotation(joint));
}

// Front and hind legs are scaled apart, so that a giraffe's walk keeps all of a pig's feet down.
double QuadrupedRetargeter::height_ratio(bool fore) const {
  return size_ratio(glm::dot(target_.girdle(target_reference_, fore), target_.up()),
                    glm::dot(source_.girdle(source_reference_, fore), source_.up()));
}

double QuadrupedRetargeter::wanted_height(const ModelPose& source, bool fore) const {
  return (glm::dot(source_.girdle(source, fore), source_.up()) - source_.ground) *
         height_ratio(fore);
}

void QuadrupedRetargeter::place_trunk(const ModelPose& source, Pose& target) const {
  // In radians. A walk needs a few degrees. A long body that rears needs more than it should get,
  // since its front feet are off the ground anyway.
  constexpr double kMostPitch = 0.25;
  const glm::dvec3 up = target_.up();
  const std::array heights{wanted_height(source, false), wanted_height(source, true)};
  ModelPose pose = in_model_space(target);
  const glm::dvec3 trunk = target_.girdle(pose, true) - target_.girdle(pose, false);
  const glm::dvec3 along = unit_or(trunk, target_.facing);
  const double sine = (heights[1] - heights[0]) / std::max(glm::length(trunk), 1e-20);
  const double pitch = std::asin(std::clamp(sine, -1.0, 1.0)) -
                       std::asin(std::clamp(glm::dot(along, up), -1.0, 1.0));
  const glm::dvec3 axis =
      glm::cross(along, up);  // It shrinks to nothing as the trunk nears upright.
  const double most = kMostPitch * glm::length(axis);
  turn_joint(target, target_.hips,
             glm::angleAxis(std::clamp(pitch, -most, most), unit_or(axis, target_.left())));

  pose = in_model_space(target);
  const glm::dvec3 centre =
      centre_of(target_, target_reference_) +
      carry(centre_of(source_, source) - centre_of(source_, source_reference_));
  // If the pitch fell short, the end that is too high comes down, and its feet stay on the ground.
  const double lift = std::min(heights[0] - glm::dot(target_.girdle(pose, false), up),
                               heights[1] - glm::dot(target_.girdle(pose, true), up));
  shift_joint(target, target_.hips, centre - centre_of(target_, pose) + up * lift);
}

void QuadrupedRetargeter::place_leg(std::size_t index, const ModelPose& source,
                                    Pose& target) const {
  // In legs. A foot that is higher than any step lifts it goes with the body, not with the ground.
  constexpr double kHighestStep = 0.5;
  const Leg& theirs = source_.legs[index];
  const Leg& leg = target_.legs[index];
  const glm::dvec3 up = target_.up();
  const glm::dvec3 top = position_of(target, {leg.bones[0]});
  // Each animal keeps its own way of standing, with its feet further out or further back.
  const glm::dvec3 habit = perpendicular_part(
      reach_of(target_reference_, leg) - carry(reach_of(source_reference_, theirs)), up);
  const glm::dquat girdle = turn_of(source, leg.is_fore ? source_.spine.back() : source_.spine[0]);
  const glm::dvec3 with_body = top + carry(reach_of(source, theirs)) + girdle * habit;
  const double lift = (glm::dot(position_of(source, theirs.points.ankle), source_.up()) -
                       source_.ground - theirs.flat.ankle) *
                      height_ratio(leg.is_fore);
  const double sag = glm::dot(target_.girdle(in_model_space(target), leg.is_fore), up) -
                     wanted_height(source, leg.is_fore);
  const double height =
      leg.flat.ankle + lift + sag * glm::smoothstep(0.0, kHighestStep * leg.length + 1e-20, lift);
  reach_with_leg(target, leg, perpendicular_part(with_body, up) + up * height, kAnyFold);
}

Pose QuadrupedRetargeter::apply(const Pose& source) const {
  const ModelPose pose = in_model_space(source);
  Pose target = target_.reference;
  const auto follow = [&](const ChainLink& link) {
    const glm::dquat turn =
        glm::slerp(turn_of(pose, link.from), turn_of(pose, link.to), link.share);
    set_model_rotation(target, link.target, turn * target_reference_.rotation(link.target));
  };
  std::ranges::for_each(links_, follow);
  place_trunk(pose, target);
  // Pitching the trunk has tilted the feet, and they must lie on the ground as the source's do.
  for (const ChainLink& link : links_) {
    if (std::ranges::count(target_.legs, link.target, &Leg::foot) != 0) follow(link);
  }
  for (std::size_t leg = 0; leg < target_.legs.size(); ++leg) place_leg(leg, pose, target);
  return target;
}

}  // namespace tendon::importers::retargeting
