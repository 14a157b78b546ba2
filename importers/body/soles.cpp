// Where the soles are in the reference pose, and so how high each foot's joints are when it is flat
// on the ground.

#include <algorithm>
#include <utility>

#include "base/axes.hpp"
#include "body/leg_ik.hpp"
#include "body/posing.hpp"
#include "body/questions.hpp"
#include "body/skin.hpp"

namespace tendon::importers::retargeting {
namespace {

// glTF has no joint at the tip of a chain, so an animal's last joint may start its lower leg. Only
// the skin then shows where the leg ends.
void extend_to_skin(const ModelPose& pose, const glm::dvec3& tip, const glm::dvec3& up, Leg& leg) {
  constexpr double kHighestAnkle = 0.3;  // Of the leg's height. A cat's front one is at 0.21.
  if (leg.sole != leg.foot || !is_at_or_below(pose.skeleton(), leg.foot, leg.bones.back()) ||
      glm::dot(pose.at(leg.foot) - tip, up) <=
          kHighestAnkle * glm::dot(pose.at(leg.bones[0]) - tip, up)) {
    return;
  }
  leg.bones.push_back(std::exchange(leg.foot, kNoJoint));
  leg.end = point_of(pose, leg.bones.back(), tip);
}

// The height of the ground under a figure that has no skin to show it. Most stand at 0, but the
// zero pose of a capture hangs from hips that are at the origin.
std::optional<double> ground_under_joints(Figure& figure, const ModelPose& pose) {
  if (figure.kind == FigureKind::kBiped) {
    const BodySpace space{pose, figure.roles};
    if (space.stands_on_ground()) return std::nullopt;
    const glm::dquat& axes = space.model_from_body();
    for (const Leg& leg : figure.legs) {
      turn_joint(figure.reference, leg.foot,
                 axes * glm::conjugate(axes * space.foot_roll(leg.side)));
    }
    return glm::dot(middle_of(pose, figure.roles, kFoot), figure.up()) - space.ankle_height();
  }
  // In legs. Joints may be a little under the ground, and a hoof is up to this high.
  constexpr double kDeepest = -0.05;
  constexpr double kHighest = 0.35;
  const auto height = [&](const Leg& leg) { return glm::dot(pose.at(leg.sole), figure.up()); };
  const double lowest = height(std::ranges::min(figure.legs, {}, height));
  const double leg = figure.leg_length();
  if (lowest > kDeepest * leg && lowest < kHighest * leg) return std::nullopt;
  return lowest - kUsualAnkleInLegs * leg;
}

void measure_foot(const Figure& figure, const ModelPose& pose, Leg& leg) {
  // In legs: where a foot that has no toe joint bears weight. A person's ball is 14 cm ahead of the
  // ankle, and a paw or a hoof is much shorter.
  const double toe_ahead = figure.kind == FigureKind::kQuadruped ? 0.05 : 0.16;
  const glm::dvec3 up = figure.up();
  leg.points = {leg.end, leg.end};
  if (leg.foot != kNoJoint) {
    const glm::dvec3 ball = leg.sole != leg.foot ? pose.at(leg.sole)
                                                 : perpendicular_part(pose.at(leg.foot), up) +
                                                       figure.facing * (toe_ahead * leg.length);
    leg.points = {{leg.foot}, point_of(pose, leg.foot, ball)};
  }
  leg.flat = {glm::dot(position_of(pose, leg.points.ankle), up),
              glm::dot(position_of(pose, leg.points.toe), up)};
}

}  // namespace

void find_soles(const Sources& sources, Figure& figure) {
  constexpr double kDeliberate = 0.03;  // In legs. An artist may sink the soles in by 2 cm.
  if (figure.legs.empty()) return;
  const ModelPose pose = in_model_space(figure.reference);
  const LowestSkin lowest = find_lowest_skin(sources.scene, *figure.rig, pose);
  std::optional<double> skin;
  for (Leg& leg : figure.legs) {
    // A joint that only marks the end of an animal's leg has no skin of its own.
    std::optional<glm::dvec3> tip = lowest[leg.foot];
    if (tip && figure.kind == FigureKind::kQuadruped) extend_to_skin(pose, *tip, figure.up(), leg);
    if (!tip && figure.kind == FigureKind::kQuadruped) tip = lowest[leg.bones.back()];
    measure_bones(pose, figure.left(), leg);
    if (!tip) continue;
    const double height = glm::dot(*tip, figure.up());
    skin = std::min(skin.value_or(height), height);
  }
  const bool is_worked_out = figure.basis.reference.evidence == Evidence::kClips;
  if (skin) {
    figure.ground = std::abs(*skin) < kDeliberate * figure.leg_length() ? 0 : *skin;
    figure.basis.soles = {Evidence::kSkin};
  } else if (const std::optional<double> ground = ground_under_joints(figure, pose)) {
    figure.ground = *ground;
  } else {
    figure.basis.soles = {is_worked_out ? Evidence::kClips : Evidence::kRestPose};
  }
  shift_roots(figure.reference, figure.up() * -figure.ground);
  const ModelPose grounded = in_model_space(figure.reference);
  for (Leg& leg : figure.legs) measure_foot(figure, grounded, leg);
  // Only a pose that was built standing shows the ground of the clips.
  if (is_worked_out || figure.basis.soles.evidence == Evidence::kConvention) {
    figure.ground = 0;
  } else {
    figure.basis.ground = figure.basis.soles;
  }
}

}  // namespace tendon::importers::retargeting
