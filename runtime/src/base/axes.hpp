#pragma once

#include "base/elementary.hpp"
#include "tendon/math.hpp"
#include "tendon/modes.hpp"

namespace tendon {

inline glm::vec3 up_vector(UpAxis up) {
  return up == UpAxis::kY ? glm::vec3{0, 1, 0} : glm::vec3{0, 0, 1};
}

// A *move* is anything with a `translation` and a `yaw`: one place on a path, seen from another.

template <class Real>
glm::vec<3, Real> yawed(const glm::vec<3, Real>& vector, Real yaw, UpAxis up) {
  return yaw == 0 ? vector : elementary::angle_axis(yaw, glm::vec<3, Real>{up_vector(up)}) * vector;
}

template <class Move>
Move followed_by(Move first, const Move& second, UpAxis up) {
  first.translation += yawed(second.translation, first.yaw, up);
  first.yaw += second.yaw;
  return first;
}

/// The move that leads from one place to another.
template <class Move>
Move move_between(const Move& from, Move to, UpAxis up) {
  to.translation = yawed(to.translation - from.translation, -from.yaw, up);
  to.yaw -= from.yaw;
  return to;
}

/// `vector` at unit length, or `fallback` if it is no longer than `shortest`.
inline glm::dvec3 unit_or(const glm::dvec3& vector, const glm::dvec3& fallback,
                          double shortest = 1e-20) {
  const double length = glm::length(vector);
  return length > shortest ? vector * (1 / length) : fallback;
}

/// What is left of `vector` without its part along `unit`.
inline glm::dvec3 perpendicular_part(const glm::dvec3& vector, const glm::dvec3& unit) {
  return vector - unit * glm::dot(vector, unit);
}

/// Of the six directions along the axes, the one nearest to the vector's.
inline glm::dvec3 nearest_axis(const glm::dvec3& vector) {
  const glm::dvec3 size = glm::abs(vector);
  const int axis = size.x >= size.y && size.x >= size.z ? 0 : size.y >= size.z ? 1 : 2;
  return glm::dmat3{vector[axis] < 0 ? -1.0 : 1.0}[axis];
}

inline glm::dvec3 any_perpendicular(const glm::dvec3& unit) {
  return glm::normalize(
      glm::cross(unit, std::abs(unit.y) < 0.9 ? glm::dvec3{0, 1, 0} : glm::dvec3{1, 0, 0}));
}

/// The smallest rotation that takes one direction to another; none if either has no length.
inline glm::dquat rotation_between(const glm::dvec3& from, const glm::dvec3& to) {
  const double lengths = std::sqrt(glm::dot(from, from) * glm::dot(to, to));
  if (!(lengths > 1e-40)) return {1, 0, 0, 0};
  const double w = lengths + glm::dot(from, to);
  if (w < 1e-12 * lengths) return {0, any_perpendicular(glm::normalize(from))};
  return glm::normalize(glm::dquat{w, glm::cross(from, to)});
}

/// The turn about a unit axis that brings one direction as near as it can to another.
inline glm::dquat twist_between(const glm::dvec3& from, const glm::dvec3& to,
                                const glm::dvec3& axis) {
  const double sine = glm::dot(glm::cross(from, to), axis);
  return elementary::angle_axis(
      elementary::atan2(sine, glm::dot(perpendicular_part(from, axis), to)), axis);
}

}  // namespace tendon
