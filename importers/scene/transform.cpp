#include "scene/transform.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <numbers>

#include "base/axes.hpp"

namespace tendon::importers {
namespace {

constexpr double kPi = std::numbers::pi;

std::array<int, 3> axes_of(RotateOrder order) {
  constexpr std::array<std::array<int, 3>, 6> kAxes{
      {{0, 1, 2}, {1, 2, 0}, {2, 0, 1}, {0, 2, 1}, {1, 0, 2}, {2, 1, 0}}};
  return kAxes.at(static_cast<std::size_t>(order));
}

// Gram-Schmidt from the longest axis down, inventing the axes that a zero scale has erased.
glm::dmat3 orthonormal(const glm::dmat3& axes, const glm::dvec3& lengths) {
  const int first = lengths.x >= lengths.y && lengths.x >= lengths.z ? 0
                    : lengths.y >= lengths.z                         ? 1
                                                                     : 2;
  if (lengths[first] == 0) return glm::dmat3{1};
  const int next = (first + 1) % 3;
  const int last = (first + 2) % 3;
  const int second = lengths[next] >= lengths[last] ? next : last;
  const int third = 3 - first - second;
  glm::dmat3 result{1};
  result[first] = axes[first] / lengths[first];
  const glm::dvec3 rest = axes[second] - result[first] * glm::dot(axes[second], result[first]);
  const bool erased = glm::length(rest) <= 1e-12 * lengths[first];
  result[second] = erased ? any_perpendicular(result[first]) : glm::normalize(rest);
  result[third] = glm::cross(result[(third + 1) % 3], result[(third + 2) % 3]);
  return result;
}

}  // namespace

glm::dmat4 to_matrix(const Trs& transform) {
  glm::dmat4 matrix = glm::mat4_cast(transform.rotation);
  for (int axis = 0; axis < 3; ++axis) matrix[axis] *= transform.scale[axis];
  matrix[3] = {transform.translation, 1};
  return matrix;
}

Trs to_trs(const glm::dmat4& matrix) {
  glm::dmat3 axes{matrix};
  glm::dvec3 scale{glm::length(axes[0]), glm::length(axes[1]), glm::length(axes[2])};
  const bool mirrored = glm::determinant(axes) < 0;
  if (mirrored) axes[0] = -axes[0];
  const glm::dquat rotation = glm::normalize(glm::quat_cast(orthonormal(axes, scale)));
  if (mirrored) scale.x = -scale.x;
  return {glm::dvec3{matrix[3]}, rotation, scale};
}

Trs to_signed_trs(const glm::dmat4& matrix, const glm::dvec3& scale) {
  const glm::dvec3 signs =
      glm::mix(glm::dvec3{1}, glm::dvec3{-1}, glm::lessThan(scale, glm::dvec3{0}));
  Trs result = to_trs(matrix * scaling(signs));
  result.scale *= signs;
  return result;
}

bool has_shear(const glm::dmat4& matrix) {
  constexpr double kNoise = 1e-5;  // Well under the compiler's default tolerance.
  const glm::dmat3 axes{matrix};
  for (int i = 0; i < 3; ++i) {
    const glm::dvec3& a = axes[i];
    const glm::dvec3& b = axes[(i + 1) % 3];
    const double overlap = glm::dot(a, b);
    if (overlap * overlap > kNoise * kNoise * glm::dot(a, a) * glm::dot(b, b)) return true;
  }
  return false;
}

std::optional<Trs> fit_trs(const glm::dmat4& matrix, const glm::dvec3& scale) {
  if (has_shear(matrix) || !std::isfinite(glm::length(matrix * glm::dvec4{1}))) return std::nullopt;
  return to_signed_trs(matrix, scale);
}

glm::dmat4 scaling(const glm::dvec3& scale) {
  glm::dmat4 matrix{1};
  for (int axis = 0; axis < 3; ++axis) matrix[axis][axis] = scale[axis];
  return matrix;
}

glm::dmat4 inverse_or_identity(const glm::dmat4& matrix) {
  return std::abs(glm::determinant(matrix)) > 1e-100 ? glm::inverse(matrix) : glm::dmat4{1};
}

glm::dvec3 pivot_shift(const std::array<glm::dvec3, 4>& pivots, const Trs& pose) {
  const auto& [rotate, scale, rotate_shift, scale_shift] = pivots;
  return rotate_shift + rotate +
         pose.rotation * (scale * (1.0 - pose.scale) + scale_shift - rotate);
}

Trs interpolate(const Trs& from, const Trs& to, double amount) {
  return {glm::mix(from.translation, to.translation, amount),
          glm::normalize(glm::slerp(from.rotation, to.rotation, amount)),
          glm::mix(from.scale, to.scale, amount)};
}

Trs difference(const Trs& pose, const Trs& base) {
  Trs result{pose.translation - base.translation,
             glm::normalize(glm::inverse(base.rotation) * pose.rotation)};
  for (int axis = 0; axis < 3; ++axis) {
    if (base.scale[axis] != 0) result.scale[axis] = pose.scale[axis] / base.scale[axis];
  }
  return result;
}

Trs add_difference(const Trs& base, const Trs& change) {
  return {base.translation + change.translation, base.rotation * change.rotation,
          base.scale * change.scale};
}

glm::dquat from_euler(const glm::dvec3& radians, RotateOrder order) {
  glm::dquat rotation{1, 0, 0, 0};
  for (const int axis : axes_of(order)) {
    rotation = glm::angleAxis(radians[axis], glm::dmat3{1}[axis]) * rotation;
  }
  return rotation;
}

glm::dvec3 to_euler(const glm::dquat& rotation, RotateOrder order, const glm::dvec3& near) {
  const auto [i, j, k] = axes_of(order);
  const double parity = j == (i + 1) % 3 ? 1 : -1;
  const glm::dmat3 m = glm::mat3_cast(rotation);
  const double cos_middle = std::hypot(m[i][i], m[i][j]);
  glm::dvec3 angles{0};
  angles[j] = std::atan2(-parity * m[i][k], cos_middle);
  // In gimbal lock the last angle is free. The first is whatever rotation then remains.
  angles[k] = cos_middle > 1e-9 ? std::atan2(parity * m[i][j], m[i][i]) : near[k];
  const glm::dquat first = glm::conjugate(from_euler(angles, order)) * rotation;
  angles[i] = 2 * std::atan2(glm::dvec3{first.x, first.y, first.z}[i], first.w);

  glm::dvec3 twin = angles + kPi;
  twin[j] = kPi - angles[j];
  for (glm::dvec3* candidate : {&angles, &twin}) {
    *candidate += 2 * kPi * glm::round((near - *candidate) / (2 * kPi));
  }
  return glm::distance(angles, near) <= glm::distance(twin, near) ? angles : twin;
}

SceneRootKey root_at(std::span<const SceneRootKey> keys, double seconds) {
  if (keys.empty()) return {seconds};
  const auto next = std::ranges::upper_bound(keys, seconds, {}, &SceneRootKey::seconds);
  const SceneRootKey& from = next == keys.begin() ? *next : *(next - 1);
  if (next == keys.begin() || next == keys.end()) return {seconds, from.translation, from.yaw};
  const double amount = (seconds - from.seconds) / (next->seconds - from.seconds);
  return {seconds, glm::mix(from.translation, next->translation, amount),
          glm::mix(from.yaw, next->yaw, amount)};
}

std::vector<Trs> rest_pose(std::span<const SceneJoint> joints) {
  std::vector<Trs> pose;
  pose.reserve(joints.size());
  for (const SceneJoint& joint : joints) pose.push_back(joint.rest);
  return pose;
}

std::vector<Trs> local_pose(std::span<const SceneJoint> joints, const SceneClip& clip,
                            double seconds) {
  std::vector<Trs> pose = clip.additive ? std::vector<Trs>(joints.size()) : rest_pose(joints);
  if (clip.motion.pose_at) clip.motion.pose_at(seconds, pose);
  return pose;
}

std::vector<glm::dmat4> model_pose(std::span<const SceneJoint> joints, std::span<const Trs> local) {
  std::vector<glm::dmat4> model(joints.size());
  for (std::size_t joint = 0; joint < joints.size(); ++joint) {
    const int parent = joints[joint].parent;
    model[joint] = parent < 0 ? to_matrix(local[joint]) : model[parent] * to_matrix(local[joint]);
  }
  return model;
}

WorldPose world_pose(const Scene& scene, const SceneClip& clip, double seconds) {
  WorldPose pose{root_at(clip.root_motion, seconds),
                 model_pose(scene.joints, local_pose(scene.joints, clip, seconds)),
                 {}};
  for (const glm::dmat4& joint : pose.model_from_joint)
    pose.positions.push_back(pose.root.translation +
                             yawed(glm::dvec3{joint[3]}, pose.root.yaw, scene.up));
  return pose;
}

}  // namespace tendon::importers
