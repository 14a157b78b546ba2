// In double precision: the solvers touch few joints, and no product of floats can then overflow.

#include "tendon/ik.hpp"

#include "access.hpp"
#include "axes.hpp"
#include "pose_layout.hpp"
#include "tendon/palette.hpp"
#include "weights.hpp"

namespace tendon {
namespace {

using glm::dquat;
using glm::dvec3;

constexpr double kReached = 1e-4;  // Of the limb's length, or in radians.

/// A joint as the solvers see it.
struct Pivot {
  JointId joint;
  Matrix3x4 model_from_parent;
  Matrix3x4 model_from_joint;

  [[nodiscard]] dvec3 position() const { return model_from_joint.translation(); }
};

/// Walks up from the joint, no further than `above`, which must be on the way if it is given.
Matrix3x4 model_from_parent(const Pose& pose, JointId joint, const Pivot* above) {
  const format::Skeleton& skeleton = data_of(pose.skeleton());
  const JointId parent = element_at(skeleton.joints, joint).parent;
  const JointId stop = above != nullptr ? above->joint : format::kNone;
  if (parent == stop) return above != nullptr ? above->model_from_joint : Matrix3x4{};
  require(parent != format::kNone, "a joint of the chain is not below the one before it");
  const Matrix3x4 between = compose_chain(
      skeleton, parent, [&](JointId link) { return read_joint(floats_of(pose), link); }, stop);
  return above != nullptr ? limited(above->model_from_joint * between) : between;
}

Pivot place_pivot(const Pose& pose, JointId joint, const Matrix3x4& parent) {
  const Transform local = read_joint(floats_of(pose), joint);
  const Matrix3x4 model = product(parent, matrix_of(local));
  return {joint, parent, local.scale == glm::vec3{1} ? model : limited(model)};
}

Pivot find_pivot(const Pose& pose, JointId joint, const Pivot* above = nullptr) {
  return place_pivot(pose, joint, model_from_parent(pose, joint, above));
}

bool is_longer(const dvec3& vector, double length) {
  return glm::dot(vector, vector) > length * length;
}

glm::dmat3 axes_of(const Matrix3x4& matrix) {
  return {matrix.column(0), matrix.column(1), matrix.column(2)};
}

dquat part_of(const dquat& turn, double share) {
  return share >= 1 ? turn : glm::normalize(glm::slerp(dquat{1, 0, 0, 0}, turn, share));
}

/// Turns the joint about its own position by a rotation in model space.
void turn_joint(Pose& pose, const Pivot& pivot, const dquat& turn) {
  if (pivot.joint >= pose.active_joints()) return;
  // The axis as the parent sees it, which a mirror reverses.
  const auto& [x, y, z] = pivot.model_from_parent.rows;
  const dvec3 seen = dvec3{x} * turn.x + dvec3{y} * turn.y + dvec3{z} * turn.z;
  const float handedness = glm::dot(glm::vec3{x}, glm::cross(glm::vec3{y}, glm::vec3{z}));
  // The parent's scale has stretched the axis, so w is stretched to match.
  const double stretch = std::sqrt(
      (glm::dot(dvec3{x}, dvec3{x}) + glm::dot(dvec3{y}, dvec3{y}) + glm::dot(dvec3{z}, dvec3{z})) *
      (1 / 3.0));
  float* pose_floats = floats_of(pose);
  const dquat local_turn{turn.w * (handedness < 0 ? -stretch : stretch), seen};
  write_rotation(pose_floats, pivot.joint,
                 glm::normalize(local_turn * dquat{read_joint(pose_floats, pivot.joint).rotation}));
}

// Past `full * (1 - softness)`, the limb approaches its full length and never quite gets there.
double soften(double distance, double full, double softness) {
  const double range = full * softness;
  const double excess = distance - (full - range);
  return range > 0 && excess > 0 ? full - range * std::exp(-excess / range) : distance;
}

/// An angle as its cosine and sine.
using Angle = glm::dvec2;

/// The turn about `hinge` from one angle to another.
dquat turn_between(const Angle& from, const Angle& to, const dvec3& hinge) {
  const double w = 1 + glm::dot(from, to);
  return w < 1e-12 ? dquat{0, hinge}
                   : glm::normalize(dquat{w, hinge * (to.y * from.x - to.x * from.y)});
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
  dquat end_turn;  // What the limb's end went through, in model space.
};

Solution solve_limb(const TwoBoneIk& ik, Pose& pose, const Pivot& root, const Pivot& middle,
                    const dvec3& end) {
  const dvec3 upper = middle.position() - root.position();
  const dvec3 lower = end - middle.position();
  const dvec3 to_target = dvec3{ik.target} - root.position();
  const dvec3 to_pole = ik.pole ? dvec3{*ik.pole} - root.position() : dvec3{0};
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
  if (reach > 1e-6 * full && is_longer(side * 1e6, glm::length(to_pole) * distance)) {
    swing = glm::quat_cast(plane_of(to_target * (1 / distance), glm::normalize(side)) *
                           glm::transpose(plane_of(to_end * (1 / reach), hinge)));
  } else if (reach > 1e-6 * full) {
    swing = rotation_between(to_end, to_target);
  }

  const dquat middle_turn = part_of(bending, saturate(ik.weight));
  const dquat root_turn = part_of(swing, saturate(ik.weight));
  turn_joint(pose, middle, middle_turn);
  turn_joint(pose, root, root_turn);
  const bool whole = ik.weight >= 1 && middle.joint < pose.active_joints();
  return {whole && std::abs(reach - distance) <= kReached * full, root_turn * middle_turn};
}

bool place_foot(const Foot& foot, float lift, float weight, const glm::vec3& up, Pose& pose) {
  const Pivot hip = find_pivot(pose, foot.leg.root);
  const Pivot knee = find_pivot(pose, foot.leg.middle, &hip);
  const Pivot ankle = find_pivot(pose, foot.leg.end, &knee);
  const auto [reached, turn] =
      solve_limb({foot.leg, ankle.model_from_joint.translation() + up * lift, foot.pole}, pose, hip,
                 knee, ankle.position());
  // `ankle` is from before the leg turned, so the foot's turn is expressed as it would be seen
  // then.
  const dquat tilt = part_of(rotation_between(up, foot.ground_normal.value_or(up)), weight);
  turn_joint(pose, ankle, glm::conjugate(turn) * tilt);
  return reached;
}

struct Ray {
  dvec3 start;
  dvec3 direction;  // Unit length, or none.
};

/// The turn about `pivot` after which the ray goes through the target, or as near as it can.
dquat aim(const Ray& ray, const dvec3& pivot, const dvec3& target) {
  const dvec3 offset = ray.start - pivot;
  const dvec3 to_target = target - pivot;
  const double ahead = glm::dot(offset, ray.direction);
  const double square = ahead * ahead - glm::dot(offset, offset) + glm::dot(to_target, to_target);
  return rotation_between(
      offset + ray.direction * std::max(std::sqrt(std::max(square, 0.0)) - ahead, 0.0), to_target);
}

}  // namespace

// Flattened, so that the pivots stay in registers and what only feet need is never computed.
[[gnu::flatten]] bool solve(const TwoBoneIk& ik, Pose& pose) noexcept {
  const Pivot root = find_pivot(pose, ik.limb.root);
  const Pivot middle = find_pivot(pose, ik.limb.middle, &root);
  const Matrix3x4 above_end = model_from_parent(pose, ik.limb.end, &middle);
  const glm::vec3 end =
      transform_point(above_end, read_joint(floats_of(pose), ik.limb.end).translation);
  return solve_limb(ik, pose, root, middle, end).reached;
}

bool solve(const AimIk& ik, Pose& pose) noexcept {
  require(!ik.chain.empty(), "an aim needs at least one joint");
  const JointId last = ik.chain.back().joint;
  const Matrix3x4 now = model_from_joint(pose, last);
  const Matrix3x4 rest = compose_chain(data_of(pose.skeleton()), last,
                                       [&](JointId link) { return pose.skeleton().rest(link); });
  const glm::dmat3 since_rest = axes_of(now) * axes_of(inverse(rest));
  Ray ray{dvec3{now.translation()} + since_rest * dvec3{ik.offset},
          unit_or(since_rest * dvec3{ik.forward}, dvec3{0})};

  std::optional<Pivot> above;
  for (const AimLink& link : ik.chain) {
    if (link.joint >= pose.active_joints()) break;
    const Pivot pivot = find_pivot(pose, link.joint, above ? &*above : nullptr);
    const dquat whole = aim(ray, pivot.position(), ik.target);
    const double angle = 2 * std::acos(std::min(whole.w, 1.0));
    const double allowed =
        std::min<double>(angle * saturate(link.share), positive_part(link.max_angle));
    const dquat turn = part_of(whole, (angle > 0 ? allowed / angle : 1) * saturate(ik.weight));
    turn_joint(pose, pivot, turn);
    ray = {pivot.position() + turn * (ray.start - pivot.position()), turn * ray.direction};
    above = place_pivot(pose, link.joint, pivot.model_from_parent);
  }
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
  const glm::vec3 shift =
      transform_vector(inverse(find_pivot(pose, ik.pelvis).model_from_parent), up * lowest);
  pelvis.translation =
      glm::clamp(pelvis.translation + shift, -format::kMaxScalar, format::kMaxScalar);
  if (ik.pelvis < pose.active_joints()) pose.set_local(ik.pelvis, pelvis);

  bool reached = true;
  for (const Foot& foot : ik.feet)
    reached &= place_foot(foot, height_of(foot) - lowest, weight, up, pose);
  return reached;
}

Attachment attach(const Pose& pose, JointId joint, const Matrix3x4& model_from_item) noexcept {
  return {joint, inverse(model_from_joint(pose, joint)) * model_from_item};
}

Matrix3x4 model_from_item(const Pose& pose, const Attachment& attachment) noexcept {
  return model_from_joint(pose, attachment.joint) * attachment.joint_from_item;
}

}  // namespace tendon
