#include "tendon/math.hpp"

namespace tendon {
namespace {

glm::dvec3 unit_or(const glm::dvec3& vector, const glm::dvec3& fallback) {
  const double length = glm::length(vector);
  return length > 1e-20 ? vector / length : fallback;
}

}  // namespace

Matrix3x4 operator*(const Matrix3x4& outer, const Matrix3x4& inner) noexcept {
  const auto product = [&](const glm::vec4& row) {
    return row.x * inner.rows[0] + row.y * inner.rows[1] +
           (row.z * inner.rows[2] + row * glm::vec4{0, 0, 0, 1});
  };
  return {{product(outer.rows[0]), product(outer.rows[1]), product(outer.rows[2])}};
}

glm::vec3 transform_point(const Matrix3x4& matrix, const glm::vec3& point) noexcept {
  return transform_vector(matrix, point) + matrix.translation();
}

glm::vec3 transform_vector(const Matrix3x4& matrix, const glm::vec3& vector) noexcept {
  return matrix.column(0) * vector.x + matrix.column(1) * vector.y + matrix.column(2) * vector.z;
}

Matrix3x4 to_matrix(const Transform& transform) noexcept {
  const glm::mat3 axes = glm::mat3_cast(transform.rotation);
  const auto row = [&](int index) {
    return glm::vec4{glm::vec3{axes[0][index], axes[1][index], axes[2][index]} * transform.scale,
                     transform.translation[index]};
  };
  return {{row(0), row(1), row(2)}};
}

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
  const glm::dvec3 aside = std::abs(x.y) < 0.9 ? glm::dvec3{0, 1, 0} : glm::dvec3{1, 0, 0};
  const glm::dvec3 z =
      unit_or(glm::cross(x, axes[1]),
              unit_or(axes[2] - x * glm::dot(x, axes[2]), glm::normalize(glm::cross(x, aside))));
  const glm::dquat rotation = glm::normalize(glm::quat_cast(glm::dmat3{x, glm::cross(z, x), z}));
  return {matrix.translation(), glm::quat{rotation}, glm::vec3{scale}};
}

}  // namespace tendon
