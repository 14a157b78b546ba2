// Aiming a ray by turning a chain of joints, from the top down. Lanes are characters.

#include <utility>

#include "base/weights.hpp"
#include "ik/solvers.hpp"
#include "kernels/solver_targets.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "ik/aim_kernel.cpp"
#include <hwy/foreach_target.h>

#include "ik/hinge-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace tendon::kernels::HWY_NAMESPACE {
namespace {

struct Ray {
  Vec3 start;
  Vec3 direction;  // Unit length, or none.
};

/// The point of the ray that is as far from the origin as the target, or as near to that as any. A
/// turn that brings it to the target makes the ray go through that.
HWY_INLINE Direction point_to_bring(const Ray& ray, const Direction& target) {
  const Floats ahead = dot(ray.start, ray.direction);
  const Floats square =
      mul_add(target.length, target.length, ahead * ahead) - dot(ray.start, ray.start);
  return direction_of(mul_add(ray.direction, max(root_of(square) - ahead, splat(0)), ray.start));
}

/// The share that the link takes of a turn by this angle.
HWY_INLINE Floats share_of_turn(const AimLink& link, Floats angle) {
  return min(splat(positive_part(link.max_angle)) / max(angle, splat(kShortest)),
             splat(saturate(link.share)));
}

HWY_INLINE Vec4 take_part(const Vec4& whole, const AimLink& link, Floats weight) {
  const Floats share =
      link.max_angle >= kPi ? splat(saturate(link.share)) : share_of_turn(link, angle_of(whole));
  return part_of(whole, share * weight);
}

HWY_NOINLINE Vec4 turn_on_hinge(const Ray& ray, const Vec3& target, const Vec3& hinge) {
  Ray flat{perpendicular_part(ray.start, hinge),
           direction_of(perpendicular_part(ray.direction, hinge), splat(1e-6F)).unit};
  Direction flat_target = direction_of(perpendicular_part(target, hinge));
  return twist_between(point_to_bring(flat, flat_target).unit, flat_target.unit, hinge);
}

// A tilt brings the point to the target's height, and a turn about `up` brings it round. Each is
// cut short by itself, since part of their product would roll.
HWY_INLINE Vec4 turn_and_tilt(const Ray& ray, const Direction& target, const Vec3& up,
                              const AimLink& link, Floats weight) {
  Vec3 point = point_to_bring(ray, target).unit;
  Direction level = direction_of(perpendicular_part(ray.direction, up), splat(1e-5F));
  Vec3 ahead = level.unit;
  if (!all(level.exists)) {
    Direction to_target = direction_of(perpendicular_part(target.unit, up), splat(1e-5F));
    ahead = select(level.exists, ahead, unit_across(to_target, up));
  }
  Vec3 side = cross(ahead, up);
  Vec3 from{dot(point, ahead), dot(point, side), dot(point, up)};
  Vec3 to{dot(target.unit, ahead), dot(target.unit, side), dot(target.unit, up)};
  // A tilt keeps how far the point is to the side.
  const Floats tilted = root_of(mul_add(to.x, to.x, (to.y - from.y) * (to.y + from.y)));
  const Floats tilt =
      atan2(from.x * to.z - from.z * tilted, mul_add(from.x, tilted, from.z * to.z));
  const Floats turn = atan2(from.y * to.x - tilted * to.y, mul_add(tilted, to.x, from.y * to.y));
  const Floats share = share_of_turn(link, hn::Sqrt(mul_add(turn, turn, tilt * tilt))) * weight;
  return compose(angle_axis(turn * share, up), angle_axis(tilt * share, side));
}

/// The ray's start and direction, in the frame of the joint that carries it.
HWY_INLINE std::array<Vec3, 2> carried_ray(const AimIk& ik, const Joints& joints,
                                           const Joints& rest) {
  const JointId last = ik.chain.back().joint;
  std::array ray{splat(ik.offset), splat(ik.forward)};
  rest.down(std::span{ray}.subspan(ik.offset == glm::vec3{0} ? 1 : 0), 0, kModel, last);
  if (!rest.is_scaled(last) && !joints.is_scaled(last)) return ray;
  Vec3 scale = rest.unscale(last) * joints.scale(last);
  return {ray[0] * scale, ray[1] * scale};
}

}  // namespace

LaneSet aim(const PoseBatch& batch, const AimIk& ik, const Goal* goals) {
  Joints joints{batch};
  const PoseBatch rest_pose = rest_of(batch);
  const Joints rest{rest_pose};
  const Lanes lanes = joints.lanes();
  const Floats weight = lanes.read(goals, &Goal::weight);
  const JointId last = ik.chain.back().joint;
  std::array carried = carried_ray(ik, joints, rest);

  // The target and the up direction, in the frame of each link in turn.
  std::array seen{lanes.read(goals, &Goal::target), splat(ik.up.value_or(glm::vec3{0}))};
  const bool keeps_level = ik.up && *ik.up != glm::vec3{0};
  const std::span fixed{seen.data(), keeps_level ? 2U : 1U};
  JointId above = kModel;
  for (const AimLink& link : ik.chain) {
    joints.down(fixed, 1, std::exchange(above, link.joint), link.joint);
    std::array own = carried;
    joints.up(own, 1, last, link.joint);
    Ray ray{own[0], direction_of(own[1]).unit};
    Direction target = direction_of(seen[0]);
    Vec4 turn =
        keeps_level && !link.hinge
            ? turn_and_tilt(ray, target, direction_of(seen[1]).unit, link, weight)
            : take_part(
                  link.hinge
                      ? turn_on_hinge(ray, seen[0], hinge_in_frame(rest, link.joint, *link.hinge))
                      : rotation_between(point_to_bring(ray, target).unit, target.unit),
                  link, weight);
    const Mask is_turned = joints.turn(link.joint, turn, both(target.exists, weight > splat(0)));
    for (Vec3& vector : fixed) vector = select(is_turned, rotate(conjugate(turn), vector), vector);
  }
  Direction ray = direction_of(carried[1]);
  const Floats miss = length(direction_of(seen[0] - carried[0]).unit - ray.unit);
  return lanes.set_of(
      both(both(ray.exists, miss <= splat(kReached)), hn::Abs(joints.handedness(last)) > splat(0)));
}

}  // namespace tendon::kernels::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace tendon::kernels {

HWY_EXPORT(aim);

LaneSet aim(const PoseBatch& batch, const AimIk& ik, const Goal* goals) {
  return HWY_DYNAMIC_DISPATCH(aim)(batch, ik, goals);
}

}  // namespace tendon::kernels
#endif
