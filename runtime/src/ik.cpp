// Each solver works in the frame of the joint that it turns, so what lies above may have any scale.

#include "tendon/ik.hpp"

#include "access.hpp"
#include "axes.hpp"
#include "joint_frame.hpp"
#include "tendon/palette.hpp"
#include "weights.hpp"

namespace tendon {
namespace {

using glm::dquat;
using glm::dvec3;

constexpr double kReached = 1e-4;  // Of the limb's length, or in radians.

dquat part_of(const dquat& turn, double share) {
  return share >= 1 ? turn
                    : glm::normalize(glm::slerp(dquat{1, 0, 0, 0}, glm::normalize(turn), share));
}

// Past `full * (1 - softness)`, the limb approaches its full length and never quite gets there.
double soften(double distance, double full, double softness) {
  const double range = full * softness;
  const double excess = distance - (full - range);
  return range > 0 && excess > 0 ? full - range * std::exp(-excess / range) : distance;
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

// A straight limb has no plane of its own, so the pole or the target lends it one.
dvec3 lend_hinge(const dvec3& upper, const dvec3& lower, const dvec3& hint) {
  const dvec3 along = unit_or(upper, unit_or(lower, {1, 0, 0}));
  return unit_or(glm::cross(hint, along), any_perpendicular(along), 1e-6 * glm::length(hint));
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
  const PointPair joints = frames.up({dvec3{0}, frames.position(end, middle)}, middle, root);
  const dvec3 upper = joints[0];
  const dvec3 lower = joints[1] - upper;
  const dvec3 to_target = goals[0];
  const dvec3 to_pole = ik.pole ? goals[1] : dvec3{0};
  const double upper_length = glm::length(upper);
  const double lower_length = glm::length(lower);
  const double full = upper_length + lower_length;
  const double distance = glm::length(to_target);
  const double reach = std::clamp(soften(distance, full, saturate(ik.softness)),
                                  std::abs(upper_length - lower_length), full);

  const dvec3 normal = glm::cross(upper, lower);
  const double area = glm::length(normal);
  const dvec3 hinge = area > 1e-5 * full * upper_length
                          ? normal * (1 / area)
                          : lend_hinge(upper, lower, ik.pole ? to_pole : -to_target);

  // The middle joint sets the reach, by the law of cosines.
  dquat bending{1, 0, 0, 0};
  dvec3 to_end = upper + lower;
  if (const double per_lengths = 1 / (upper_length * lower_length); !std::isinf(per_lengths)) {
    const double cosine = std::clamp(
        (reach * reach - glm::dot(upper, upper) - glm::dot(lower, lower)) * (per_lengths / 2), -1.0,
        1.0);
    const Angle wanted{cosine, std::sqrt(1 - cosine * cosine)};
    bending = turn_between(Angle{glm::dot(upper, lower), glm::dot(normal, hinge)} * per_lengths,
                           wanted, hinge);
    to_end = upper + (upper * wanted.x + glm::cross(hinge, upper) * wanted.y) *
                         (lower_length / upper_length);
  }

  // The root then points the limb at the target, and its plane at the pole. Folded flat, it has no
  // direction.
  dquat swing{1, 0, 0, 0};
  const dvec3 side = glm::cross(to_pole, to_target);
  const double side_length = glm::length(side);
  if (reach > 1e-6 * full && side_length > 1e-6 * glm::length(to_pole) * distance) {
    swing = glm::quat_cast(plane_of(to_target * (1 / distance), side * (1 / side_length)) *
                           glm::transpose(plane_of(to_end * (1 / reach), hinge)));
    if (pole_weight < 1)
      swing = glm::slerp(rotation_between(to_end, to_target), swing, double{pole_weight});
  } else if (reach > 1e-6 * full) {
    swing = rotation_between(to_end, to_target);
  }

  const dquat middle_turn = part_of(bending, saturate(ik.weight));
  const dquat root_turn = part_of(swing, saturate(ik.weight));
  frames.turn(middle, middle_turn, root);
  frames.turn(root, root_turn);
  const bool whole = ik.weight >= 1 && frames.is_active(middle);
  return {whole && std::abs(reach - distance) <= kReached * full, root_turn, middle_turn};
}

/// A direction of model space, as the joint's frame sees it.
dvec3 direction_in(const JointFrames& frames, JointId joint, const dvec3& direction) {
  const PointPair ends = frames.down({dvec3{0}, direction}, joint);
  return ends[1] - ends[0];
}

bool place_foot(const Foot& foot, double lift, float weight, const dvec3& up, JointFrames& frames) {
  const JointId hip = foot.leg.root;
  const dvec3 normal = foot.ground_normal ? unit_or(*foot.ground_normal, up) : up;
  const dquat tilt = part_of(
      rotation_between(direction_in(frames, hip, up), direction_in(frames, hip, normal)), weight);
  const dvec3 target = frames.position(foot.leg.end, kModel) + up * lift;
  const auto [reached, hip_turn, knee_turn] =
      solve_limb({foot.leg, glm::clamp(target, -double{kMaxModel}, double{kMaxModel}), foot.pole},
                 weight, frames);
  // The ankle undoes the knee's turn, and then tilts and undoes the hip's.
  frames.turn(foot.leg.end, glm::conjugate(hip_turn) * tilt * glm::conjugate(knee_turn), hip);
  return reached;
}

struct Ray {
  dvec3 start;
  dvec3 direction;  // Unit length, or none.
};

/// The turn about the origin after which the ray goes through the target, or as near as it can.
dquat aim(const Ray& ray, const dvec3& target) {
  const double ahead = glm::dot(ray.start, ray.direction);
  const double square = ahead * ahead - glm::dot(ray.start, ray.start) + glm::dot(target, target);
  return rotation_between(
      ray.start + ray.direction * std::max(std::sqrt(std::max(square, 0.0)) - ahead, 0.0), target);
}

Ray ray_through(const PointPair& points) {
  return {points[0], unit_or(points[1] - points[0], dvec3{0})};
}

/// The ray's start and a point further on, in the frame of the joint that carries it.
PointPair carried_ray(const AimIk& ik, const Pose& pose, JointId joint) {
  const glm::vec3 scale = pose.local(joint).scale;
  const Matrix3x4 from_rest = inverse(compose_chain(
      data_of(pose.skeleton()), joint, [&](JointId link) { return pose.skeleton().rest(link); }));
  const glm::dmat3 axes{from_rest.column(0), from_rest.column(1), from_rest.column(2)};
  PointPair points{axes * dvec3{ik.offset},
                   axes * (dvec3{ik.offset} + unit_or(ik.forward, dvec3{0}))};
  points.scale(scale);
  return points;
}

}  // namespace

// Flattened, so that points and rotations stay in registers.
[[gnu::flatten]] bool solve(const TwoBoneIk& ik, Pose& pose) noexcept {
  JointFrames frames{pose};
  return solve_limb(ik, 1, frames).reached;
}

bool solve(const AimIk& ik, Pose& pose) noexcept {
  require(!ik.chain.empty(), "an aim needs at least one joint");
  require(
      std::ranges::adjacent_find(ik.chain, std::greater_equal{}, &AimLink::joint) == ik.chain.end(),
      "a joint of the chain is not below the one before it");
  JointFrames frames{pose};
  const JointId last = ik.chain.back().joint;
  const PointPair carried = carried_ray(ik, pose, last);
  for (const AimLink& link : ik.chain) {
    const dquat whole = aim(ray_through(frames.up(carried, last, link.joint)),
                            frames.down({ik.target, ik.target}, link.joint)[0]);
    const double angle = 2 * std::acos(std::min(whole.w, 1.0));
    const double allowed =
        std::min<double>(angle * saturate(link.share), positive_part(link.max_angle));
    frames.turn(link.joint,
                part_of(whole, (angle > 0 ? allowed / angle : 1) * saturate(ik.weight)));
  }
  const Ray ray = ray_through(frames.up(carried, last, kModel));
  return glm::dot(ray.direction, unit_or(dvec3{ik.target} - ray.start, dvec3{0})) >=
         1 - kReached * kReached / 2;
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

Attachment attach(const Pose& pose, JointId joint, const Matrix3x4& model_from_item) noexcept {
  return {joint, inverse(model_from_joint(pose, joint)) * model_from_item};
}

Matrix3x4 model_from_item(const Pose& pose, const Attachment& attachment) noexcept {
  return model_from_joint(pose, attachment.joint) * attachment.joint_from_item;
}

}  // namespace tendon
