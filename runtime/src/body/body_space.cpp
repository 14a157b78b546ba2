#include "body/body_space.hpp"

#include <algorithm>

#include "base/axes.hpp"

namespace tendon::retarget {
namespace {

// Rigs face along an axis; a small angle from one is the lopsidedness of a measured person.
glm::dquat frame_of(const glm::dvec3& leftward, const glm::dvec3& up) {
  constexpr double kNearlyAlong = 0.97;
  const glm::dvec3 fallback = up.x == 0 ? kLeftward : kForward;
  glm::dvec3 left = unit_or(perpendicular_part(leftward, up), fallback, glm::length(leftward) / 10);
  if (glm::dot(left, nearest_axis(left)) > kNearlyAlong) left = nearest_axis(left);
  return glm::quat_cast(glm::dmat3{left, up, glm::cross(left, up)});
}

}  // namespace

BodySpace::BodySpace(const ModelPose& pose, const Humanoid& humanoid)
    : pose_{pose}, humanoid_{humanoid} {
  const Skeleton& skeleton = pose.skeleton();
  // Until `body_from_rest_` is set, positions are in model space.
  leg_length_ = measure_legs();
  const glm::dvec3 leftward = find_leftward(skeleton);
  const glm::dvec3 up = up_vector(skeleton.up());
  const glm::dvec3 along_legs = leg_length_ > 0 ? middle_of(kThigh) - middle_of(kFoot) : up;
  model_from_body_ = frame_of(leftward, up);
  body_from_rest_ = glm::conjugate(frame_of(leftward, nearest_axis(along_legs)));
}

glm::dvec3 BodySpace::position(JointId joint) const { return body_from_rest_ * pose_.at(joint); }

glm::dvec3 BodySpace::position_of_role(std::size_t role) const {
  return position(humanoid_.joints[role]);
}

glm::dquat BodySpace::rotation(JointId joint) const {
  return body_from_rest_ * pose_.rotation(joint);
}

glm::dmat3 BodySpace::axes(JointId joint) const {
  if (joint == kNoJoint) return glm::mat3_cast(glm::conjugate(model_from_body_));
  return glm::mat3_cast(body_from_rest_) * glm::dmat3{glm::mat3{to_mat4(pose_.matrix(joint))}};
}

glm::vec3 BodySpace::between_legs() const {
  return transform_point(inverse(pose_.matrix(humanoid_.joints[kHips])),
                         glm::conjugate(body_from_rest_) * middle_of(kThigh));
}

double BodySpace::ankle_height() const {
  const double ankle = middle_of(kFoot).y;
  if (stands_on_ground()) return ankle;
  return std::max(humanoid_.has_both(kToe) ? ankle - middle_of(kToe).y : 0,
                  kUsualAnkleInLegs * leg_length_);
}

// A model is built with its soles flat. In the zero pose of a capture, which hangs from its hips,
// they are square to the legs however far apart those are.
glm::dquat BodySpace::foot_roll(Side side) const {
  if (stands_on_ground()) return kNoTurn;
  const glm::dvec3 leg =
      position_of_role(role_of(side, kThigh)) - position_of_role(role_of(side, kFoot));
  return rotation_between(kUpward, {leg.x, leg.y, 0});
}

glm::dvec3 BodySpace::find_leftward(const Skeleton& skeleton) const {
  for (const Bone bone : {kThigh, kUpperArm}) {
    if (!humanoid_.has_both(bone)) continue;
    return position_of_role(role_of(kLeft, bone)) - position_of_role(role_of(kRight, bone));
  }
  std::array<glm::dvec4, 3> sums{};
  for (JointId joint = 0; joint < skeleton.joint_count(); ++joint) {
    sums[side_of_name(unqualified(skeleton.joint_name(joint)))] += glm::dvec4{position(joint), 1};
  }
  return sums[kLeft] * sums[kRight].w - sums[kRight] * sums[kLeft].w;
}

glm::dvec3 BodySpace::middle_of(Bone bone) const {
  return (position_of_role(role_of(kLeft, bone)) + position_of_role(role_of(kRight, bone))) / 2.0;
}

double BodySpace::measure_legs() const {
  if (!humanoid_.has(kHips) || !humanoid_.has_limbs(kThigh)) return 0;
  double sum = 0;
  for (const Side side : {kLeft, kRight}) {
    const glm::dvec3 knee = position_of_role(role_of(side, kShin));
    sum += glm::distance(position_of_role(role_of(side, kThigh)), knee) +
           glm::distance(position_of_role(role_of(side, kFoot)), knee);
  }
  return sum / 2;
}

bool BodySpace::stands_on_ground() const {
  // In legs. A cartoon figure's boots can be half as high as its legs are long.
  constexpr double kDeepest = -0.05;
  constexpr double kHighestToe = 0.2;
  constexpr double kHighestAnkle = 0.5;
  const bool has_toes = humanoid_.has_both(kToe);
  const double lowest = middle_of(has_toes ? kToe : kFoot).y / leg_length_;
  return lowest > kDeepest && lowest < (has_toes ? kHighestToe : kHighestAnkle);
}

}  // namespace tendon::retarget
