#pragma once

#include "tendon/math.hpp"

namespace tendon {

// `to_matrix` and `operator*`, for code that chains them and needs them inlined.

inline Matrix3x4 matrix_of(const Transform& transform) {
  const auto& [t, q, s] = transform;
  const glm::vec3 d{q.x + q.x, q.y + q.y, q.z + q.z};
  const glm::vec3 w = d * q.w;
  const glm::vec3 own{d.x * q.x, d.y * q.y, d.z * q.z};
  const glm::vec3 others{d.y * q.z, d.x * q.z, d.x * q.y};
  const glm::vec4 scale{s, 1};
  return {{glm::vec4{1 - own.y - own.z, others.z - w.z, others.y + w.y, t.x} * scale,
           glm::vec4{others.z + w.z, 1 - own.x - own.z, others.x - w.x, t.y} * scale,
           glm::vec4{others.y - w.y, others.x + w.x, 1 - own.x - own.y, t.z} * scale}};
}

inline Matrix3x4 product(const Matrix3x4& outer, const Matrix3x4& inner) {
  Matrix3x4 result;
  for (std::size_t i = 0; i < 3; ++i) {
    const glm::vec4& row = outer.rows[i];
    result.rows[i] = (row.x * inner.rows[0] + row.y * inner.rows[1]) +
                     (row.z * inner.rows[2] + glm::vec4{0, 0, 0, row.w});
  }
  return result;
}

/// No element of a model matrix is larger. Scales multiply down a chain, and would overflow.
inline constexpr float kMaxModel = 1e15F;
/// Until some joint's scale is above this, a chain cannot overflow and is not limited.
inline constexpr float kLargestSafeScale = 1.0001F;

inline Matrix3x4 limited(Matrix3x4 model) {
  for (glm::vec4& row : model.rows) row = glm::clamp(row, -kMaxModel, kMaxModel);
  return model;
}

}  // namespace tendon
