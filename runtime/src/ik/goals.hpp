#pragma once

// From what a game asks for to what the solvers take.

#include "base/misuse.hpp"
#include "base/weights.hpp"
#include "ik/solvers.hpp"

namespace tendon {

/// A place beyond `kMaxMagnitude` is brought nearer, so that its square fits in a float.
inline glm::vec3 within_range(const glm::vec3& place) {
  const float farthest = std::max({std::abs(place.x), std::abs(place.y), std::abs(place.z)});
  return farthest > kMaxMagnitude ? place * (kMaxMagnitude / farthest) : place;
}

inline bool accept_target(const glm::vec3& target) {
  return accept_finite("a target that is not finite was ignored", target);
}

inline bool accept_ground(float height, const glm::vec3& normal) {
  return accept_finite("a ground that is not finite was ignored", height, normal);
}

/// The weight is 0 for a target that is not accepted.
inline kernels::Goal goal_of(const glm::vec3& target, float weight) {
  if (!accept_target(target)) return {};
  return {within_range(target), saturate(weight)};
}

/// All but the limb and the softness.
inline kernels::LimbGoal goal_of(const TwoBoneIk& ik) {
  const auto [target, weight] = goal_of(ik.target, ik.weight);
  kernels::LimbGoal goal{target, {}, {}, weight, false, false};
  if (ik.pole && accept_target(*ik.pole)) {
    goal.pole = within_range(*ik.pole);
    goal.has_pole = true;
  }
  if (ik.end_rotation &&
      accept_finite("a rotation that is not finite was ignored", *ik.end_rotation)) {
    const glm::dquat unit = glm::normalize(glm::dquat{*ik.end_rotation});
    goal.end_rotation = {unit.x, unit.y, unit.z, unit.w};
    goal.has_end_rotation = true;
  }
  return goal;
}

}  // namespace tendon
