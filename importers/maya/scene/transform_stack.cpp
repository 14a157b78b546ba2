#include "maya/scene/transform_stack.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "base/axes.hpp"

namespace tendon::importers::ma {
namespace {

constexpr double kTiny = 1e-12;

glm::dvec3 direction_or(const glm::dvec3& vector, const glm::dvec3& otherwise) {
  const glm::dvec3 unit = direction(vector);
  return unit == glm::dvec3{0} ? otherwise : unit;
}

}  // namespace

glm::dmat4 TransformStack::matrix() const {
  const glm::dmat3 stretch{scale.x,
                           0,
                           0,  //
                           scale.y * shear.x,
                           scale.y,
                           0,  //
                           scale.z * shear.y,
                           scale.z * shear.z,
                           scale.z};
  const glm::dmat3 turn =
      glm::dmat3{scaling(compensation)} * glm::mat3_cast(orient * rotation * axis);
  const glm::dvec3 scaled_origin = scale_pivot + scale_pivot_translation - stretch * scale_pivot;
  glm::dmat4 result{turn * stretch};
  result[3] = {
      translation + rotate_pivot_translation + rotate_pivot + turn * (scaled_origin - rotate_pivot),
      1};
  return result;
}

TransformStack decompose(const glm::dmat4& matrix) {
  const glm::dmat3 axes{matrix};
  const glm::dvec3 x = direction_or(axes[0], direction_or(glm::cross(axes[1], axes[2]), {1, 0, 0}));
  const glm::dvec3 y = direction_or(perpendicular_part(axes[1], x),
                                    direction_or(glm::cross(axes[2], x), any_perpendicular(x)));
  const glm::dmat3 turn{x, y, glm::cross(x, y)};
  const glm::dmat3 stretch = glm::transpose(turn) * axes;
  const glm::dvec3 scale{stretch[0][0], stretch[1][1], stretch[2][2]};
  const glm::dvec3 unscale = reciprocal(scale);
  return {
      .translation = glm::dvec3{matrix[3]},
      .rotation = glm::normalize(glm::quat_cast(turn)),
      .scale = scale,
      .shear = {stretch[1][0] * unscale.y, stretch[2][0] * unscale.z, stretch[2][1] * unscale.z}};
}

RotateOrder rotate_order(double value) {
  return value >= 0 && value < 6 ? static_cast<RotateOrder>(static_cast<int>(value))
                                 : RotateOrder::kXyz;
}

glm::dvec3 reciprocal(const glm::dvec3& scale) {
  // Maya saves a scale of zero as 1e-12.
  const auto of = [](double value) { return std::abs(value) < 1e-9 ? 1 : 1 / value; };
  return {of(scale.x), of(scale.y), of(scale.z)};
}

glm::dmat3 unit_axes(const glm::dmat4& matrix) {
  const TransformStack parts = decompose(matrix);
  glm::dmat3 axes = glm::mat3_cast(parts.rotation);
  if (parts.scale.z < 0) axes[2] = -axes[2];
  return axes;
}

glm::dquat rotation_of(const glm::dmat3& axes) {
  return glm::normalize(glm::quat_cast(glm::determinant(axes) < 0 ? -axes : axes));
}

bool is_same_place(const glm::dmat4& a, const glm::dmat4& b) {
  for (int column = 0; column < 4; ++column) {
    if (glm::distance(a[column], b[column]) > 1e-3 * (1 + glm::length(b[column]))) return false;
  }
  return true;
}

glm::dvec3 direction(const glm::dvec3& vector) {
  const double length = glm::length(vector);
  return length > kTiny ? vector / length : glm::dvec3{0};
}

glm::dquat swing(const glm::dvec3& from, const glm::dvec3& to) {
  const glm::dvec3 a = direction(from);
  const glm::dvec3 b = direction(to);
  const double w = 1 + glm::dot(a, b);
  if (w < kTiny) return glm::angleAxis(std::numbers::pi, any_perpendicular(a));
  return glm::normalize(glm::dquat{w, glm::cross(a, b)});
}

double angle_about(const glm::dvec3& axis, const glm::dvec3& from, const glm::dvec3& to) {
  const glm::dvec3 a = direction(perpendicular_part(from, axis));
  const glm::dvec3 b = direction(perpendicular_part(to, axis));
  const bool defined = a != glm::dvec3{0} && b != glm::dvec3{0};
  return defined ? std::atan2(glm::dot(glm::cross(a, b), axis), glm::dot(a, b)) : 0;
}

glm::dquat aim(const glm::dvec3& from, const glm::dvec3& from_up, const glm::dvec3& to,
               const glm::dvec3& to_up) {
  const glm::dquat turned = swing(from, to);
  const glm::dvec3 axis = direction(to);
  if (axis == glm::dvec3{0}) return turned;
  return glm::angleAxis(angle_about(axis, turned * from_up, to_up), axis) * turned;
}

}  // namespace tendon::importers::ma
