#pragma once

// Maya's transform stack, and the matrix helpers that the node evaluators share.

#include <glm/gtc/quaternion.hpp>

#include "scene/transform.hpp"

namespace tendon::importers::ma {

/// Everything that goes into the local matrix of a transform or a joint.
struct TransformStack {
  glm::dvec3 translation{0};
  glm::dquat rotation{1, 0, 0, 0};
  glm::dvec3 scale{1};
  glm::dvec3 shear{0};  ///< xy, xz, yz.
  glm::dquat axis{1, 0, 0, 0};
  glm::dquat orient{1, 0, 0, 0};
  glm::dvec3 compensation{1};  ///< The reciprocal of the parent joint's scale.
  glm::dvec3 rotate_pivot{0};
  glm::dvec3 rotate_pivot_translation{0};
  glm::dvec3 scale_pivot{0};
  glm::dvec3 scale_pivot_translation{0};

  [[nodiscard]] glm::dmat4 matrix() const;
};

/// Splits a matrix as Maya does: the x axis keeps its direction and mirroring negates the z scale.
TransformStack decompose(const glm::dmat4& matrix);

/// For the value of a `rotateOrder` attribute.
RotateOrder rotate_order(double value);

/// Takes 1 for the reciprocal of a zero.
glm::dvec3 reciprocal(const glm::dvec3& scale);

/// The matrix without translation, scale and shear. It mirrors if the matrix does.
glm::dmat3 unit_axes(const glm::dmat4& matrix);

/// Of axes that mirror, constraints take the rotation that all three give when reversed.
glm::dquat rotation_of(const glm::dmat3& axes);

inline glm::dvec3 transform_point(const glm::dmat4& matrix, const glm::dvec3& point) {
  return matrix * glm::dvec4{point, 1};
}

inline glm::dvec3 transform_vector(const glm::dmat4& matrix, const glm::dvec3& vector) {
  return matrix * glm::dvec4{vector, 0};
}

/// Whether two matrices are the same but for the rounding of a file's numbers.
bool is_same_place(const glm::dmat4& a, const glm::dmat4& b);

/// Zero for a vector that is too short to have a direction.
glm::dvec3 direction(const glm::dvec3& vector);

/// The shortest rotation from one direction to another. None if either vector is zero.
glm::dquat swing(const glm::dvec3& from, const glm::dvec3& to);

/// The angle about the unit vector `axis` that brings `from` nearest to `to`.
double angle_about(const glm::dvec3& axis, const glm::dvec3& from, const glm::dvec3& to);

/// Turns `from` onto `to`, and then `from_up` as near to `to_up` as that allows.
glm::dquat aim(const glm::dvec3& from, const glm::dvec3& from_up, const glm::dvec3& to,
               const glm::dvec3& to_up);

}  // namespace tendon::importers::ma
