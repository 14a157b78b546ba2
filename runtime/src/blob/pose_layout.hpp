#pragma once

#include "base/matrices.hpp"
#include "blob/format.hpp"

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

/// False if either is not the skeleton's.
inline bool is_below(std::uint32_t joint, std::uint32_t top, const format::Skeleton& skeleton) {
  if (joint >= skeleton.joints.count || joint <= top) return false;
  while (joint > top && joint != format::kNone) joint = skeleton.joints[joint].parent;
  return joint == top;
}

/// The joint's matrix in model space. `local_of` gives the local transform of each joint on the
/// way.
template <class LocalOf>
Matrix3x4 compose_chain(const format::Skeleton& skeleton, std::uint32_t joint, LocalOf&& local_of) {
  Matrix3x4 model = matrix_of(local_of(joint));
  while ((joint = skeleton.joints[joint].parent) != format::kNone) {
    const Transform local = local_of(joint);
    model = product(matrix_of(local), model);
    if (local.scale != glm::vec3{1}) model = limited(model);
  }
  return model;
}

}  // namespace tendon
