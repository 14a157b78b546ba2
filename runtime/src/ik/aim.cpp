#include <algorithm>

#include "base/elementary.hpp"
#include "base/weights.hpp"
#include "ik/joint_frame.hpp"
#include "tendon/ik.hpp"

namespace tendon {
namespace {

using glm::dquat;
using glm::dvec3;

struct Ray {
  dvec3 start;
  dvec3 direction;  // Unit length, or none.
};

Ray ray_through(const PointPair& points) {
  return {points[0], unit_or(points[1] - points[0], dvec3{0})};
}

/// The point of the ray that is as far from the origin as the target, or as near to that as any. A
/// turn that brings it to the target makes the ray go through that.
dvec3 point_to_bring(const Ray& ray, const dvec3& target) {
  const double ahead = glm::dot(ray.start, ray.direction);
  const double square = ahead * ahead - glm::dot(ray.start, ray.start) + glm::dot(target, target);
  return ray.start + ray.direction * std::max(std::sqrt(std::max(square, 0.0)) - ahead, 0.0);
}

/// The share that the link takes of a turn by this angle.
double share_of_turn(const AimLink& link, double angle) {
  const double allowed =
      std::min<double>(angle * saturate(link.share), positive_part(link.max_angle));
  return angle > 0 ? allowed / angle : 1;
}

dquat take_part(const dquat& whole, const AimLink& link, double weight) {
  const double angle = 2 * elementary::acos(std::min(std::abs(whole.w), 1.0));
  return part_of(whole, share_of_turn(link, angle) * weight);
}

dquat turn_on_hinge(const Ray& ray, const dvec3& target, const dvec3& hinge) {
  const Ray flat{perpendicular_part(ray.start, hinge),
                 unit_or(perpendicular_part(ray.direction, hinge), dvec3{0})};
  const dvec3 flat_target = perpendicular_part(target, hinge);
  return twist_between(point_to_bring(flat, flat_target), flat_target, hinge);
}

// A tilt brings the point to the target's height, and a turn about `up` brings it round. Each is
// cut short by itself, since part of their product would roll.
dquat turn_and_tilt(const Ray& ray, const dvec3& target, const dvec3& up, const AimLink& link,
                    double weight) {
  const dvec3 point = point_to_bring(ray, target);
  const dvec3 ahead = unit_or(perpendicular_part(ray.direction, up),
                              unit_or(perpendicular_part(target, up), any_perpendicular(up)), 1e-6);
  const dvec3 side = glm::cross(ahead, up);
  const double radius = elementary::hypot(glm::dot(point, ahead), glm::dot(point, up));
  const double height = glm::dot(unit_or(target, point), up) * glm::length(point);
  const double tilt = radius > 0
                          ? elementary::asin(std::clamp(height / radius, -1.0, 1.0)) -
                                elementary::atan2(glm::dot(point, up), glm::dot(point, ahead))
                          : 0;
  const dvec3 tilted = perpendicular_part(elementary::angle_axis(tilt, side) * point, up);
  const double turn =
      elementary::atan2(glm::dot(glm::cross(tilted, target), up), glm::dot(tilted, target));
  const double share = share_of_turn(link, elementary::hypot(turn, tilt)) * weight;
  return elementary::angle_axis(turn * share, up) * elementary::angle_axis(tilt * share, side);
}

/// The ray's start and a point further on, in the frame of the joint that carries it.
PointPair carried_ray(const AimIk& ik, const Pose& pose, JointId joint) {
  const glm::vec3 scale = pose.local(joint).scale;
  const glm::dmat3 axes = joint_from_rest(pose.skeleton(), joint);
  PointPair points{axes * dvec3{ik.offset},
                   axes * (dvec3{ik.offset} + unit_or(ik.forward, dvec3{0}))};
  points.scale(scale);
  return points;
}

}  // namespace

bool solve(const AimIk& ik, Pose& pose) noexcept {
  require(!ik.chain.empty(), "an aim needs at least one joint");
  require(
      std::ranges::adjacent_find(ik.chain, std::greater_equal{}, &AimLink::joint) == ik.chain.end(),
      "a joint of the chain is not below the one before it");
  JointFrames frames{pose};
  const JointId last = ik.chain.back().joint;
  const PointPair carried = carried_ray(ik, pose, last);
  const double weight = saturate(ik.weight);
  for (const AimLink& link : ik.chain) {
    const Ray ray = ray_through(frames.up(carried, last, link.joint));
    const dvec3 target = frames.down({ik.target, ik.target}, link.joint)[0];
    const dvec3 up = ik.up ? unit_or(frames.direction_in(link.joint, *ik.up), dvec3{0}) : dvec3{0};
    if (link.hinge) {
      const dvec3 hinge = hinge_in_frame(pose.skeleton(), link.joint, *link.hinge);
      frames.turn(link.joint, take_part(turn_on_hinge(ray, target, hinge), link, weight));
    } else if (up != dvec3{0}) {
      frames.turn(link.joint, turn_and_tilt(ray, target, up, link, weight));
    } else {
      frames.turn(link.joint,
                  take_part(rotation_between(point_to_bring(ray, target), target), link, weight));
    }
  }
  const Ray ray = ray_through(frames.up(carried, last, kModel));
  return glm::dot(ray.direction, unit_or(dvec3{ik.target} - ray.start, dvec3{0})) >=
         1 - kReached * kReached / 2;
}

}  // namespace tendon
