// Limbs of two bones, and the feet at their ends.
//
// Each solver works in the frame of the joint that it turns, so what lies above may have any scale.

#include "tendon/ik.hpp"

#include "base/axes.hpp"
#include "base/elementary.hpp"
#include "base/weights.hpp"
#include "core/access.hpp"
#include "ik/joint_frame.hpp"
#include "tendon/palette.hpp"

namespace tendon {
namespace {

using glm::dquat;
using glm::dvec3;

// Past `full * (1 - softness)`, the limb approaches its full length and never quite gets there.
double soften(double distance, double full, double softness) {
  const double range = full * softness;
  const double excess = distance - (full - range);
  return range > 0 && excess > 0 ? full - range * elementary::exp(-excess / range) : distance;
}

/// An angle as its cosine and sine.
using Angle = glm::dvec2;

/// The turn about `hinge` from one angle to another. It is not normalised.
dquat turn_between(const Angle& from, const Angle& to, const dvec3& hinge) {
  const double w = 1 + glm::dot(from, to);
  return w < 1e-12 ? dquat{0, hinge} : dquat{w, hinge * (to.y * from.x - to.x * from.y)};
}

/// The axes of a plane, from two perpendicular unit vectors.
glm::dmat3 plane_of(const dvec3& along, const dvec3& normal) {
  return {along, glm::cross(normal, along), normal};
}

/// The rotation of a matrix. Unlike glm's it is not normalised, which spares a root and a division.
dquat turn_of(const glm::dmat3& m) {
  const dvec3 sums{m[1][2] + m[2][1], m[2][0] + m[0][2], m[0][1] + m[1][0]};
  const dvec3 skew{m[1][2] - m[2][1], m[2][0] - m[0][2], m[0][1] - m[1][0]};
  // Each of these is the quaternion times one of its components, which must not be near zero.
  if (m[2][2] >= 0) {
    return m[0][0] + m[1][1] >= 0 ? dquat{1 + m[0][0] + m[1][1] + m[2][2], skew}
                                  : dquat{skew.z, sums.y, sums.x, 1 - m[0][0] - m[1][1] + m[2][2]};
  }
  return m[0][0] >= m[1][1] ? dquat{skew.x, 1 + m[0][0] - m[1][1] - m[2][2], sums.z, sums.y}
                            : dquat{skew.y, sums.z, 1 - m[0][0] + m[1][1] - m[2][2], sums.x};
}

// A straight limb has no plane of its own, so the pole or the target lends it one.
dvec3 lend_hinge(const dvec3& upper, const dvec3& lower, const dvec3& hint) {
  const dvec3 along = unit_or(upper, unit_or(lower, {1, 0, 0}));
  return unit_or(glm::cross(hint, along), any_perpendicular(along), 1e-6 * glm::length(hint));
}

/// What the middle joint does, seen from the frame that the root had.
struct Bend {
  dquat turn;
  dvec3 hinge;
  dvec3 to_end;  // Once it is fully bent.
  double reach;  // The length of that.
  double full;   // The limb's.
};

/// The target and the pole are in the frame of the root.
struct Goal {
  dvec3 target;
  dvec3 hint;  // Which way to bend a limb that is straight.
  double softness;
  double weight;
};

dvec3 hinge_of(const dvec3& upper, const dvec3& lower, const dvec3& hint) {
  const dvec3 normal = glm::cross(upper, lower);
  const double area = glm::length(normal);
  const double upper_length = glm::length(upper);
  const bool is_bent = area > 1e-5 * (upper_length + glm::length(lower)) * upper_length;
  return is_bent ? normal * (1 / area) : lend_hinge(upper, lower, hint);
}

// The middle joint sets the reach, by the law of cosines.
Bend bend(const Limb& limb, const Goal& goal, JointFrames& frames) {
  const PointPair joints =
      frames.up({dvec3{0}, frames.position(limb.end, limb.middle)}, limb.middle, limb.root);
  const dvec3 upper = joints[0];
  const dvec3 lower = joints[1] - upper;
  const double upper_length = glm::length(upper);
  const double lower_length = glm::length(lower);
  const double full = upper_length + lower_length;
  const double reach = std::clamp(soften(glm::length(goal.target), full, goal.softness),
                                  std::abs(upper_length - lower_length), full);
  Bend result{{1, 0, 0, 0}, hinge_of(upper, lower, goal.hint), upper + lower, reach, full};
  const double per_lengths = 1 / (upper_length * lower_length);
  if (std::isinf(per_lengths)) return result;

  const double cosine = std::clamp(
      (reach * reach - glm::dot(upper, upper) - glm::dot(lower, lower)) * (per_lengths / 2), -1.0,
      1.0);
  const Angle now{glm::dot(upper, lower), glm::dot(glm::cross(upper, lower), result.hinge)};
  const Angle wanted{cosine, std::sqrt(1 - cosine * cosine)};
  result.turn = part_of(turn_between(now * per_lengths, wanted, result.hinge), goal.weight);
  result.to_end = upper + (upper * wanted.x + glm::cross(result.hinge, upper) * wanted.y) *
                              (lower_length / upper_length);
  frames.turn(limb.middle, result.turn, limb.root);
  return result;
}

// Under a non-uniform scale the lower bone changes its length as it turns, and its end goes round
// an ellipse. The angle is then found by halving, between straight and folded.
[[gnu::noinline]] Bend bend_skewed(const Limb& limb, const Goal& goal, JointFrames& frames) {
  constexpr int kHalvings = 32;
  const PointPair origin_and_x = frames.up({dvec3{0}, {1, 0, 0}}, limb.middle, limb.root);
  const PointPair y_and_z = frames.up({{0, 1, 0}, {0, 0, 1}}, limb.middle, limb.root);
  const dvec3 upper = origin_and_x[0];
  const glm::dmat3 root_from_middle{origin_and_x[1] - upper, y_and_z[0] - upper,
                                    y_and_z[1] - upper};
  if (!std::isnormal(glm::determinant(root_from_middle))) return bend(limb, goal, frames);
  const glm::dmat3 middle_from_root = glm::inverse(root_from_middle);

  // In the middle joint's frame, bending is a plain turn.
  const dvec3 lower = frames.position(limb.end, limb.middle);
  const dvec3 ahead = unit_or(middle_from_root * upper, {1, 0, 0}, 0);
  const dvec3 hinge = hinge_of(ahead, unit_or(lower, ahead, 0), middle_from_root * goal.hint);
  const dvec3 straight = ahead * glm::length(lower);
  const dvec3 aside = glm::cross(hinge, straight);
  const auto lower_at = [&](double angle) {
    return straight * elementary::cos(angle) + aside * elementary::sin(angle);
  };
  const auto end_at = [&](double angle) { return upper + root_from_middle * lower_at(angle); };

  const double full = glm::length(end_at(0));
  const double wanted = soften(glm::length(goal.target), full, goal.softness);
  double least = 0;
  double most = std::numbers::pi;
  for (int halving = 0; halving < kHalvings; ++halving) {
    const double middle = (least + most) / 2;
    (glm::length(end_at(middle)) > wanted ? least : most) = middle;
  }
  frames.turn(limb.middle, part_of(twist_between(lower, lower_at(least), hinge), goal.weight));
  const dvec3 normal = glm::cross(upper, root_from_middle * aside);
  return {part_of(rotation_between(root_from_middle * lower, end_at(least) - upper), goal.weight),
          unit_or(normal, any_perpendicular(unit_or(upper, {1, 0, 0})), 0), end_at(least),
          glm::length(end_at(least)), full};
}

struct Solution {
  bool reached;
  dquat root_turn;  // Both in the frame that the root had.
  dquat middle_turn;
};

/// `pole_weight` fades the twist towards the pole, which leaves the end where it is.
Solution solve_limb(const TwoBoneIk& ik, float pole_weight, JointFrames& frames) {
  const auto& [root, middle, end] = ik.limb;
  const PointPair goals = frames.down({ik.target, ik.pole.value_or(ik.target)}, root);
  require(middle != root, "a joint of the chain is not below the one before it");
  const dvec3 to_target = goals[0];
  const dvec3 to_pole = ik.pole ? goals[1] : dvec3{0};
  const double distance = glm::length(to_target);
  const Goal goal{to_target, ik.pole ? to_pole : -to_target, saturate(ik.softness),
                  saturate(ik.weight)};
  const auto [middle_turn, hinge, to_end, reach, full] = frames.is_skewed(middle, root)
                                                             ? bend_skewed(ik.limb, goal, frames)
                                                             : bend(ik.limb, goal, frames);

  // The root then points the limb at the target, and its plane at the pole. Folded flat, it has no
  // direction.
  dquat swing{1, 0, 0, 0};
  const dvec3 side = glm::cross(to_pole, to_target);
  const double side_length = glm::length(side);
  if (reach > 1e-6 * full && side_length > 1e-6 * glm::length(to_pole) * distance) {
    swing = turn_of(plane_of(to_target * (1 / distance), side * (1 / side_length)) *
                    glm::transpose(plane_of(to_end * (1 / reach), hinge)));
    if (pole_weight < 1) {
      swing = elementary::slerp(rotation_between(to_end, to_target), glm::normalize(swing),
                                double{pole_weight});
    }
  } else if (reach > 1e-6 * full) {
    swing = rotation_between(to_end, to_target);
  }

  const dquat root_turn = part_of(swing, goal.weight);
  frames.turn(root, root_turn);
  const bool whole = ik.weight >= 1 && frames.is_active(middle);
  return {whole && std::abs(reach - distance) <= kReached * full, root_turn, middle_turn};
}

bool place_foot(const Foot& foot, double lift, float weight, const dvec3& up, JointFrames& frames) {
  const JointId hip = foot.leg.root;
  const dvec3 normal = foot.ground_normal ? unit_or(*foot.ground_normal, up) : up;
  const dquat tilt = part_of(
      rotation_between(frames.direction_in(hip, up), frames.direction_in(hip, normal)), weight);
  const dvec3 target = frames.position(foot.leg.end, kModel) + up * lift;
  const auto [reached, hip_turn, knee_turn] =
      solve_limb({foot.leg, glm::clamp(target, -double{kMaxModel}, double{kMaxModel}), foot.pole},
                 weight, frames);
  // The ankle undoes the knee's turn, and then tilts and undoes the hip's.
  frames.turn(foot.leg.end, glm::conjugate(hip_turn) * tilt * glm::conjugate(knee_turn), hip);
  return reached;
}

}  // namespace

// Flattened, so that points and rotations stay in registers.
[[gnu::flatten]] bool solve(const TwoBoneIk& ik, Pose& pose) noexcept {
  JointFrames frames{pose};
  const bool reached = solve_limb(ik, 1, frames).reached;
  if (ik.end_rotation) set_model_rotation(pose, ik.limb.end, *ik.end_rotation, ik.weight);
  return reached;
}

bool solve(const FootIk& ik, Pose& pose) noexcept {
  if (ik.feet.empty()) return true;
  const float weight = saturate(ik.weight);
  const glm::vec3 up = up_vector(pose.skeleton().up());
  const auto height_of = [&](const Foot& foot) {
    return std::clamp(foot.ground_height, -kMaxMagnitude, kMaxMagnitude) * weight;
  };
  const float lowest = height_of(*std::ranges::min_element(ik.feet, {}, &Foot::ground_height));

  Transform pelvis = pose.local(ik.pelvis);
  const auto parent = pose.skeleton().parent(ik.pelvis);
  const glm::vec3 shift = transform_vector(
      inverse(parent ? model_from_joint(pose, *parent) : Matrix3x4{}), up * lowest);
  pelvis.translation =
      glm::clamp(pelvis.translation + shift, -format::kMaxScalar, format::kMaxScalar);
  if (ik.pelvis < pose.active_joints()) pose.set_local(ik.pelvis, pelvis);

  JointFrames frames{pose};
  bool reached = true;
  for (const Foot& foot : ik.feet)
    reached &= place_foot(foot, height_of(foot) - lowest, weight, up, frames);
  return reached;
}

}  // namespace tendon
