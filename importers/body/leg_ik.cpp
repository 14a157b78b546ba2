#include "body/leg_ik.hpp"

#include <algorithm>
#include <cmath>

#include "base/axes.hpp"
#include "body/posing.hpp"

namespace tendon::importers::retargeting {
namespace {

// A sine, of 5 degrees. The slight bend of a straighter joint may point any way.
constexpr double kPlainBend = 0.08;

/// One joint between two bones.
struct Fold {
  glm::dvec3 axis;
  double radians;  // From straight. Negative if it is bent the wrong way.

  /// How far it turns when the leg is asked to fold by `wanted`.
  [[nodiscard]] glm::dquat turn(double wanted) const {
    return glm::angleAxis(
        std::clamp(wanted, -std::max(radians, 0.0), std::max(kAnyFold - radians, 0.0)), axis);
  }
};

Fold fold_between(const glm::dvec3& upper, const glm::dvec3& lower, const glm::dvec3& hinge) {
  const glm::dvec3 bend = glm::cross(unit_or(upper, {}), unit_or(lower, {}));
  const glm::dvec3 axis =
      glm::dot(bend, hinge) < 0
          ? hinge
          : unit_or(bend + hinge * std::max(kPlainBend - glm::length(bend), 0.0) * 2.0, hinge);
  return {axis, std::atan2(glm::dot(glm::cross(upper, lower), axis), glm::dot(upper, lower))};
}

// From the top of the leg to its end, once it is folded.
glm::dvec3 folded_reach(std::span<const glm::dvec3> points, std::span<const Fold> folds,
                        double radians) {
  glm::dvec3 reach = points[1] - points[0];
  glm::dquat turn = kNoTurn;
  for (std::size_t i = 0; i < folds.size(); ++i) {
    turn *= folds[i].turn(radians);
    reach += turn * (points[i + 2] - points[i + 1]);
  }
  return reach;
}

bool is_detached(const Skeleton& skeleton, const Leg& leg) {
  return leg.foot != kNoJoint && !is_at_or_below(skeleton, leg.foot, leg.bones.back());
}

}  // namespace

void measure_bones(const ModelPose& pose, const glm::dvec3& left, Leg& leg) {
  if (leg.foot != kNoJoint) leg.end = point_of(pose, leg.bones.back(), pose.at(leg.foot));
  leg.length = 0;
  leg.hinges.clear();
  // A knee points forwards and an elbow backwards, and each joint below goes the other way.
  double sign = leg.is_fore ? 1 : -1;
  glm::dvec3 upper{0};
  for (std::size_t i = 0; i < leg.bones.size(); ++i) {
    const bool is_last = i + 1 == leg.bones.size();
    const glm::dvec3 bone =
        (is_last ? position_of(pose, leg.end) : pose.at(leg.bones[i + 1])) - pose.at(leg.bones[i]);
    leg.length += glm::length(bone);
    const glm::dvec3 bend = glm::cross(upper, unit_or(bone, {}));
    upper = unit_or(bone, {});
    if (i == 0) continue;
    const double sine = glm::dot(bend, left);
    sign = std::abs(sine) > 2 * kPlainBend ? std::copysign(1.0, sine) : -sign;
    leg.hinges.push_back(glm::conjugate(pose.rotation(leg.bones[i - 1])) * left * sign);
  }
}

std::vector<glm::dvec3> trace_leg(const Pose& pose, const Leg& leg) {
  std::vector<glm::dvec3> points;
  for (const JointId joint : leg.bones) points.push_back(position_of(pose, {joint}));
  const bool ends_at_foot = leg.foot != kNoJoint && !is_detached(pose.skeleton(), leg);
  points.push_back(position_of(pose, ends_at_foot ? JointPoint{leg.foot} : leg.end));
  return points;
}

void reach_with_leg(Pose& pose, const Leg& leg, const glm::dvec3& goal, double most_radians) {
  constexpr int kHalvings = 24;  // Which leaves less than a float's rounding.
  const std::vector<glm::dvec3> points = trace_leg(pose, leg);
  std::vector<Fold> folds;
  for (std::size_t i = 0; i < leg.hinges.size(); ++i) {
    folds.push_back(fold_between(points[i + 1] - points[i], points[i + 2] - points[i + 1],
                                 model_rotation(pose, leg.bones[i]) * leg.hinges[i]));
  }
  const double wanted = glm::distance(points[0], goal);
  // A leg that is as long as it should be stays exactly as it is, even if it is bent the wrong way.
  const bool shortens = glm::distance(points[0], points.back()) > wanted * (1 + 1e-6);
  double least = shortens ? 0 : -most_radians;
  double most = shortens ? most_radians : 0;
  for (int step = 0; step < kHalvings; ++step) {
    const double middle = (least + most) / 2;
    (glm::length(folded_reach(points, folds, middle)) > wanted ? least : most) = middle;
  }
  const glm::dquat foot_rotation = model_rotation(pose, leg.foot);
  // From the bottom up, so that each axis is still where it was measured.
  for (std::size_t i = folds.size(); i-- > 0;)
    turn_joint(pose, leg.bones[i + 1], folds[i].turn(most));
  turn_joint(pose, leg.bones[0],
             rotation_between(folded_reach(points, folds, most), goal - points[0]));
  if (leg.foot == kNoJoint) return;
  set_model_rotation(pose, leg.foot, foot_rotation);
  if (is_detached(pose.skeleton(), leg))
    shift_joint(pose, leg.foot, position_of(pose, leg.end) - position_of(pose, {leg.foot}));
}

std::optional<std::array<JointId, 3>> bending_joints(const Figure& figure, const Leg& leg) {
  Chain joints = leg.bones;
  if (leg.foot != kNoJoint) joints.push_back(leg.foot);
  if (joints.size() < 3) return std::nullopt;
  const ModelPose pose = in_model_space(figure.reference);
  const auto middle = std::ranges::max_element(
      joints.begin() + 1, joints.end() - 1, {},
      [&](JointId joint) { return pose.locate(joint, joints.front(), joints.back()).aside; });
  return std::array{joints.front(), *middle, joints.back()};
}

}  // namespace tendon::importers::retargeting
