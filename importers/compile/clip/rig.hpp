#pragma once

// The clip's skeleton as the encoder sees it: nine scalars a joint, and the error that they make.

#include <glm/ext/matrix_double4x3.hpp>

#include "blob/format.hpp"
#include "tendon/importers/scene.hpp"

namespace tendon::importers {

/// Three axes and an origin.
using Affine = glm::dmat4x3;

/// In the order of `format::ScalarRow`.
using Scalars = std::array<double, format::kScalarRows>;

struct RigJoint {
  int parent = -1;
  Trs rest{};
  glm::dvec3 stretch_gain{1};  ///< An additive clip's scale multiplies the rest pose's.
  double shell = 0;            ///< In the joint's own space.
};

/// In the blob's order.
using Rig = std::vector<RigJoint>;

inline Affine to_affine(const Trs& local) {
  const glm::dmat3 axes = glm::mat3_cast(local.rotation);
  return {axes[0] * local.scale.x, axes[1] * local.scale.y, axes[2] * local.scale.z,
          local.translation};
}

inline Affine to_affine(const RigJoint& joint, const Scalars& v) {
  const glm::dvec3 turn{v[0], v[1], v[2]};
  const double factor = 2 / (1 + glm::dot(turn, turn));
  return to_affine({joint.rest.translation + glm::dvec3{v[3], v[4], v[5]},
                    joint.rest.rotation * glm::dquat{factor - 1, turn * factor},
                    joint.rest.scale + joint.stretch_gain * glm::dvec3{v[6], v[7], v[8]}});
}

/// `local` in model space, given the model matrices of the joints before it.
inline Affine in_model_space(const RigJoint& joint, const Affine& local, const Affine* model) {
  if (joint.parent < 0) return local;
  const Affine& parent = model[joint.parent];
  const auto turn = [&](const glm::dvec3& v) {
    return parent[0] * v.x + parent[1] * v.y + parent[2] * v.z;
  };
  return {turn(local[0]), turn(local[1]), turn(local[2]), turn(local[3]) + parent[3]};
}

/// The largest distance between the two for the joint itself and three points on its shell.
inline double error_between(const RigJoint& joint, const Affine& a, const Affine& b) {
  const Affine miss = a - b;
  double squared = glm::dot(miss[3], miss[3]);
  for (int axis = 0; axis < 3; ++axis) {
    const glm::dvec3 point = miss[3] + miss[axis] * joint.shell;
    squared = std::max(squared, glm::dot(point, point));
  }
  return std::sqrt(squared);
}

/// The model matrices of a pose, given as a function from a joint's index to its local matrix.
template <class LocalOf>
std::vector<Affine> model_matrices(const Rig& rig, LocalOf local_of) {
  std::vector<Affine> model(rig.size());
  for (std::size_t joint = 0; joint < rig.size(); ++joint) {
    model[joint] = in_model_space(rig[joint], local_of(joint), model.data());
  }
  return model;
}

inline double error_between(const Rig& rig, std::span<const Affine> a, std::span<const Affine> b) {
  double error = 0;
  for (std::size_t joint = 0; joint < rig.size(); ++joint) {
    error = std::max(error, error_between(rig[joint], a[joint], b[joint]));
  }
  return error;
}

inline double largest_scale(const Affine& m) {
  return std::sqrt(std::max({glm::dot(m[0], m[0]), glm::dot(m[1], m[1]), glm::dot(m[2], m[2])}));
}

}  // namespace tendon::importers
