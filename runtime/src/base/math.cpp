#include "tendon/math.hpp"

#include "base/axes.hpp"
#include "base/matrices.hpp"

namespace tendon {

Matrix3x4 operator*(const Matrix3x4& outer, const Matrix3x4& inner) noexcept {
  return product(outer, inner);
}

glm::vec3 transform_point(const Matrix3x4& matrix, const glm::vec3& point) noexcept {
  return transform_vector(matrix, point) + matrix.translation();
}

glm::vec3 transform_vector(const Matrix3x4& matrix, const glm::vec3& vector) noexcept {
  return matrix.column(0) * vector.x + matrix.column(1) * vector.y + matrix.column(2) * vector.z;
}

Matrix3x4 inverse(const Matrix3x4& matrix) noexcept {
  const auto& [x, y, z] = matrix.rows;
  const glm::dmat3 rows = glm::inverse(glm::dmat3{glm::dvec3{x}, glm::dvec3{y}, glm::dvec3{z}});
  const bool exists = glm::length(rows[0]) + glm::length(rows[1]) + glm::length(rows[2]) < 1e12;
  Matrix3x4 result;
  for (int row = 0; row < 3; ++row) {
    const glm::dvec3 linear = exists ? rows[row] : glm::dmat3{1}[row];
    result.rows[row] = {linear, -glm::dot(linear, glm::dvec3{matrix.translation()})};
  }
  return result;
}

Matrix3x4 to_matrix(const Transform& transform) noexcept { return matrix_of(transform); }

glm::mat4 to_mat4(const Matrix3x4& matrix) noexcept {
  return glm::transpose(glm::mat4{matrix.rows[0], matrix.rows[1], matrix.rows[2], {0, 0, 0, 1}});
}

// In double precision, so that no finite matrix overflows.
Transform to_transform(const Matrix3x4& matrix) noexcept {
  const glm::dmat3 axes{matrix.column(0), matrix.column(1), matrix.column(2)};
  const glm::dvec3 scale{glm::length(axes[0]) * (glm::determinant(axes) < 0 ? -1 : 1),
                         glm::length(axes[1]), glm::length(axes[2])};
  const glm::dvec3 x =
      unit_or(scale.x < 0 ? -axes[0] : axes[0], unit_or(glm::cross(axes[1], axes[2]), {1, 0, 0}));
  const glm::dvec3 z = unit_or(glm::cross(x, axes[1]),
                               unit_or(axes[2] - x * glm::dot(x, axes[2]), any_perpendicular(x)));
  const glm::dquat rotation = glm::normalize(glm::quat_cast(glm::dmat3{x, glm::cross(z, x), z}));
  return {matrix.translation(), glm::quat{rotation}, glm::vec3{scale}};
}

}  // namespace tendon
