// Maya does not document how its solvers share a bend among joints. The rules here are those that
// reproduce its exports: all inner joints move along one straight line in the space of their Euler
// angles, just far enough for the limb to have the right length.

#include "maya/scene/graph/ik_solvers.hpp"

#include <algorithm>
#include <cmath>

#include "scene/transform.hpp"

namespace tendon::importers::ma {
namespace {

const glm::dquat kNoTurn{1, 0, 0, 0};

using Angles = std::vector<glm::dvec3>;

// The least value in (from, to] for which `reached` holds, given that it does not at `from`.
template <class Predicate>
double bisect(double from, double to, Predicate reached) {
  // Leaves 6e-14 of the interval, so that the search adds no jitter that a float pose could show.
  constexpr int kHalvings = 44;
  for (int i = 0; i < kHalvings; ++i) {
    const double middle = (from + to) / 2;
    (reached(middle) ? to : from) = middle;
  }
  return to;
}

// The hinge may mirror, so these go through matrices.
glm::dquat seen_from(const glm::dmat3& axes, const glm::dquat& turn) {
  return glm::quat_cast(glm::transpose(axes) * glm::mat3_cast(turn) * axes);
}

glm::dquat turn_of(const Limb::Joint& joint, const glm::dvec3& change) {
  return seen_from(glm::transpose(joint.hinge),
                   from_euler(joint.angles + change, joint.order) *
                       glm::conjugate(from_euler(joint.angles, joint.order)));
}

Turns turns_for(const Limb& limb, const Angles& changes, double amount) {
  Turns turns{kNoTurn};
  for (std::size_t i = 1; i < limb.joints.size(); ++i) {
    turns.push_back(turns.back() * turn_of(limb.joints[i], changes[i] * amount));
  }
  return turns;
}

// From the first joint to the effector.
glm::dvec3 reach(const Limb& limb, const Turns& turns) {
  glm::dvec3 sum{0};
  for (std::size_t i = 0; i < turns.size(); ++i) sum += turns[i] * limb.bone(i);
  return sum;
}

// How much each angle, at `angles`, contributes to a turn about `axis` in the limb's space.
glm::dvec3 shares_of(const Limb::Joint& joint, const glm::dvec3& angles, const glm::dvec3& axis) {
  const glm::dquat undo = glm::conjugate(from_euler(angles, joint.order));
  const glm::dvec3 local = axis * joint.hinge * glm::determinant(joint.hinge);
  glm::dvec3 shares{0};
  for (int i = 0; i < 3; ++i) {
    // Adding to one angle is a turn about its gimbal's axis.
    const glm::dquat nudge = from_euler(angles + glm::dmat3{1}[i], joint.order) * undo;
    shares[i] = glm::dot(local, direction({nudge.x, nudge.y, nudge.z}));
  }
  return shares * joint.freedom;
}

// The changes that put each bone in line with the one before it, found by descent: that decides
// how the bone twists on the way.
Angles straightening(const Limb& limb) {
  // A joint with a locked axis may never line up, so the descent needs an end.
  constexpr int kMostRounds = 64;
  constexpr double kInLineRadians = 1e-10;  // A thousandth of what a float rotation resolves.
  Angles changes(limb.joints.size());
  for (std::size_t i = 1; i < changes.size(); ++i) {
    const Limb::Joint& joint = limb.joints[i];
    for (int round = 0; round < kMostRounds; ++round) {
      const glm::dvec3 bone = turn_of(joint, changes[i]) * limb.bone(i);
      const glm::dvec3 axis = direction(glm::cross(bone, limb.bone(i - 1)));
      const double angle = angle_about(axis, bone, limb.bone(i - 1));
      if (angle < kInLineRadians) break;
      const glm::dvec3 shares = shares_of(joint, joint.angles + changes[i], axis);
      changes[i] += shares * angle / std::max(glm::dot(shares, shares), 1.0);
    }
  }
  return changes;
}

// The changes that shorten the limb fastest, scaled so that the largest is half a turn.
Angles folding(const Limb& limb) {
  // A lever below this share of the limb's squared length is rounding error, which shows no way to
  // fold. Scaled up to half a turn, it would bend a straight limb at random.
  constexpr double kLeastLever = 1e-12;
  Angles changes(limb.joints.size());
  double largest = 0;
  for (std::size_t i = 1; i < changes.size(); ++i) {
    const Limb::Joint& joint = limb.joints[i];
    const glm::dvec3 lever =
        glm::cross(limb.points[i] - limb.points.front(), limb.points.back() - limb.points[i]);
    changes[i] = shares_of(joint, joint.angles, lever);
    largest = std::max(largest, glm::length(changes[i]));
  }
  const glm::dvec3 whole = limb.points.back() - limb.points.front();
  const bool is_straight = largest <= kLeastLever * glm::dot(whole, whole);
  for (glm::dvec3& change : changes) change *= is_straight ? 0 : std::numbers::pi / largest;
  return changes;
}

// Gives the limb the length `distance`, or the nearest that it gets to.
Turns bend(const Limb& limb, double distance) {
  // A limb that folds too far grows longer again, so bisection alone could find the wrong answer.
  // With this many strides no joint folds by more than 6 degrees in one.
  constexpr int kStrides = 32;
  // How far ahead to look to see whether folding still helps: clear of rounding error, yet too
  // little to show in a pose.
  constexpr double kLookAhead = 1e-7;
  const bool extends = distance > glm::distance(limb.points.front(), limb.points.back());
  const Angles changes = extends ? straightening(limb) : folding(limb);
  const auto shortfall = [&](double amount) {
    const double excess = glm::length(reach(limb, turns_for(limb, changes, amount))) - distance;
    return extends ? -excess : excess;
  };
  // Strides on until the length is reached or stops improving, and then finds just where.
  const auto done = [&](double amount) {
    const double left = shortfall(amount);
    return left <= 0 || (!extends && shortfall(amount + kLookAhead) >= left);
  };
  if (done(0)) return turns_for(limb, changes, 0);
  int stride = 1;
  while (stride < kStrides && !done(stride / double{kStrides})) ++stride;
  return turns_for(limb, changes,
                   bisect((stride - 1.0) / kStrides, stride / double{kStrides}, done));
}

Turns turned(Turns turns, const glm::dquat& by) {
  for (glm::dquat& turn : turns) turn = by * turn;
  return turns;
}

// Of the plane through the limb's ends and the joint that is farthest from the line between them.
glm::dvec3 plane_normal(const Limb& limb) {
  // A joint nearer to the line than this share of its length is on it, but for rounding error.
  constexpr double kLeastBulge = 1e-9;
  // The cosine of 8 degrees. An axis nearer to the line than that gives an unsteady plane.
  constexpr double kAlongLine = 0.99;
  const glm::dvec3 line = limb.points.back() - limb.points.front();
  glm::dvec3 normal{0};
  for (const glm::dvec3& point : limb.points) {
    const glm::dvec3 candidate = glm::cross(line, point - limb.points.front());
    if (glm::length(candidate) > glm::length(normal)) normal = candidate;
  }
  if (glm::length(normal) > kLeastBulge * glm::dot(line, line)) return normal;
  // A straight limb, or a single bone, shows its pole the first joint's z axis.
  const glm::dmat3& axes = limb.joints.front().axes;
  return glm::cross(line,
                    std::abs(glm::dot(direction(line), axes[2])) < kAlongLine ? axes[2] : axes[1]);
}

// The first parameter after `from` at which the curve is `length` away from `origin`.
double advance(const Nurbs& curve, std::span<const double> samples, double from,
               const glm::dvec3& origin, double length) {
  const auto beyond = [&](double parameter) {
    return glm::distance(curve.at(parameter), origin) >= length;
  };
  const auto sample = std::find_if(std::ranges::upper_bound(samples, from), samples.end(), beyond);
  if (sample != samples.end()) return bisect(from, *sample, beyond);
  // Past its end the curve goes straight on, so two lengths from there is surely far enough.
  constexpr double kLeastSpeed = 1e-9;  // A curve whose last points coincide has none.
  const double speed = std::max(glm::length(curve.tangent(curve.last())), kLeastSpeed);
  return bisect(from, std::max(from, curve.last()) + 2 * length / speed, beyond);
}

}  // namespace

glm::dquat local_rotation(const Limb& limb, const Turns& turns, std::size_t joint) {
  const Limb::Joint& rest = limb.joints[joint];
  const glm::dquat own = joint == 0 ? turns[0] : glm::conjugate(turns[joint - 1]) * turns[joint];
  return glm::normalize(seen_from(rest.hinge, own) * from_euler(rest.angles, rest.order));
}

Turns solve_rotate_plane(const Limb& limb, const glm::dvec3& goal, const glm::dvec3& pole,
                         double twist) {
  const glm::dvec3 line = goal - limb.points.front();
  const Turns bent = bend(limb, glm::length(line));
  const glm::dquat onto_plane =
      aim(reach(limb, bent), plane_normal(limb), line, glm::cross(line, pole));
  return turned(bent, glm::normalize(glm::angleAxis(twist, direction(line))) * onto_plane);
}

Turns solve_single_chain(const Limb& limb, const glm::dvec3& goal, const glm::dmat3& axes) {
  const glm::dvec3 line = goal - limb.points.front();
  const Turns bent = bend(limb, glm::length(line));
  const Turns aimed = turned(bent, swing(reach(limb, bent), line));
  const glm::dmat3 effector = glm::mat3_cast(aimed.back()) * limb.effector_axes;
  const glm::dquat miss = rotation_of(axes * glm::transpose(effector));
  const glm::dvec3 axis = direction(line);
  return turned(
      aimed, glm::normalize(glm::dquat{miss.w, axis * glm::dot(axis, {miss.x, miss.y, miss.z})}));
}

Turns solve_spline(const Limb& limb, const Nurbs& curve, const glm::dvec3& start,
                   double parameter) {
  const std::vector<double> samples = curve.samples();
  Turns turns;
  glm::dvec3 position = start;
  for (std::size_t i = 0; i < limb.joints.size(); ++i) {
    const glm::dquat above = turns.empty() ? kNoTurn : turns.back();
    const glm::dvec3 bone = above * limb.bone(i);
    parameter = advance(curve, samples, parameter, position, glm::length(bone));
    const glm::dquat turn = swing(bone, curve.at(parameter) - position);
    position += turn * bone;
    turns.push_back(turn * above);
  }
  return turns;
}

}  // namespace tendon::importers::ma
