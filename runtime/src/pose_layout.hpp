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

inline void write_joint(float* pose, std::size_t joint, const Transform& transform) {
  const auto& [t, q, s] = transform;
  float* lane = pose + pose_offset(joint);
  for (const float value : {q.x, q.y, q.z, q.w, t.x, t.y, t.z, s.x, s.y, s.z}) {
    *lane = value;
    lane += format::kLanes;
  }
}

/// No element of a model matrix is larger. Scales multiply down a chain, and would overflow.
inline constexpr float kMaxModel = 1e15F;

inline Matrix3x4 limited(Matrix3x4 model) {
  for (glm::vec4& row : model.rows) row = glm::clamp(row, -kMaxModel, kMaxModel);
  return model;
}

/// The joint's matrix in model space, or in the space of its ancestor `top`. `local_of` gives the
/// local transform of each joint on the way.
template <class LocalOf>
Matrix3x4 compose_chain(const format::Skeleton& skeleton, JointId joint, LocalOf&& local_of,
                        JointId top = format::kNone) {
  Matrix3x4 model = to_matrix(local_of(joint));
  while ((joint = skeleton.joints[joint].parent) != top) {
    require(joint != format::kNone, "a joint of the chain is not below the one before it");
    const Transform local = local_of(joint);
    model = to_matrix(local) * model;
    if (local.scale != glm::vec3{1}) model = limited(model);
  }
  return model;
}

}  // namespace tendon
