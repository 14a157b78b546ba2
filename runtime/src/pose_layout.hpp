#pragma once

#include "access.hpp"

namespace tendon {

/// Where the joint's value of row 0 is; that of each further row is `kLanes` floats on.
constexpr std::size_t pose_offset(std::size_t joint) {
  return joint / format::kLanes * format::kPoseBlock + joint % format::kLanes;
}

inline Transform read_joint(const float* pose, std::size_t joint) {
  using namespace format;
  const auto at = [lane = pose + pose_offset(joint)](std::size_t row) {
    return lane[row * kLanes];
  };
  return {{at(kTranslation), at(kTranslation + 1), at(kTranslation + 2)},
          {at(kRotation + 3), at(kRotation), at(kRotation + 1), at(kRotation + 2)},
          {at(kScale), at(kScale + 1), at(kScale + 2)}};
}

inline glm::quat read_rotation(const float* pose, std::size_t joint) {
  return read_joint(pose, joint).rotation;
}

inline void write_rows(float* pose, std::size_t joint, std::size_t row,
                       std::initializer_list<float> values) {
  for (const float value : values) pose[pose_offset(joint) + row++ * format::kLanes] = value;
}

inline void write_rotation(float* pose, std::size_t joint, const glm::quat& q) {
  write_rows(pose, joint, format::kRotation, {q.x, q.y, q.z, q.w});
}

inline void write_joint(float* pose, std::size_t joint, const Transform& transform) {
  const auto& [t, q, s] = transform;
  write_rotation(pose, joint, q);
  write_rows(pose, joint, format::kTranslation, {t.x, t.y, t.z, s.x, s.y, s.z});
}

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

/// The joint's matrix in model space. `local_of` gives the local transform of each joint on the
/// way.
template <class LocalOf>
Matrix3x4 compose_chain(const format::Skeleton& skeleton, JointId joint, LocalOf&& local_of) {
  Matrix3x4 model = matrix_of(local_of(joint));
  while ((joint = skeleton.joints[joint].parent) != format::kNone) {
    const Transform local = local_of(joint);
    model = product(matrix_of(local), model);
    if (local.scale != glm::vec3{1}) model = limited(model);
  }
  return model;
}

}  // namespace tendon
