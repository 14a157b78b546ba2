#pragma once

/// @file
/// Transforms and matrices. Right-handed, with column vectors.

#include <array>
#include <cstddef>
#include <glm/gtc/quaternion.hpp>
#include <glm/mat4x4.hpp>
#include <glm/vec3.hpp>
#include <glm/vec4.hpp>

#include "tendon/glm_switches.hpp"

namespace tendon {

/// Scale, then rotation, then translation.
struct Transform {
  glm::vec3 translation{0};
  glm::quat rotation{1, 0, 0, 0};  ///< Unit length.
  glm::vec3 scale{1};
};

/// An affine matrix as its three rows: 48 bytes, which GLSL reads as they are.
struct Matrix3x4 {
  std::array<glm::vec4, 3> rows{{{1, 0, 0, 0}, {0, 1, 0, 0}, {0, 0, 1, 0}}};

  [[nodiscard]] glm::vec3 column(int index) const noexcept {
    return {rows[0][index], rows[1][index], rows[2][index]};
  }
  [[nodiscard]] glm::vec3 translation() const noexcept { return column(3); }
};

/// Where a clip has the character stand at a time, relative to where it stood at time 0.
struct RootKey {
  float seconds = 0;
  glm::vec3 translation{0};
  float yaw = 0;  ///< Radians about the up axis; not wrapped.
};

/// A palette entry for dual-quaternion skinning: scale along the mesh's axes, then a rigid motion.
/// 48 bytes, like `Matrix3x4`.
struct DualQuaternion {
  glm::vec4 real{0, 0, 0, 1};  ///< x, y, z, w.
  glm::vec4 dual{0};
  glm::vec4 scale{1, 1, 1, 0};
};

struct Bounds {
  glm::vec3 min{0};
  glm::vec3 max{0};
};

Matrix3x4 operator*(const Matrix3x4& outer, const Matrix3x4& inner) noexcept;
glm::vec3 transform_point(const Matrix3x4& matrix, const glm::vec3& point) noexcept;
glm::vec3 transform_vector(const Matrix3x4& matrix, const glm::vec3& vector) noexcept;

/// Where the matrix has none, or none that floats can hold, only its translation is undone.
Matrix3x4 inverse(const Matrix3x4& matrix) noexcept;

Matrix3x4 to_matrix(const Transform& transform) noexcept;
glm::mat4 to_mat4(const Matrix3x4& matrix) noexcept;

/// Exact unless the matrix shears. Mirroring negates the x scale.
Transform to_transform(const Matrix3x4& matrix) noexcept;

}  // namespace tendon
