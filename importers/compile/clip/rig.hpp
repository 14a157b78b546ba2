#pragma once

// The clip's skeleton as the encoder sees it: nine scalars a joint, and the error that they make.

#include "blob/format.hpp"
#include "compile/clip/affine.hpp"
#include "tendon/importers/scene.hpp"

namespace tendon::importers {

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

inline Affine to_affine(const glm::dquat& q) {
  const glm::dvec3 twice{2 * q.x, 2 * q.y, 2 * q.z};
  const glm::dvec3 squares = twice * glm::dvec3{q.x, q.y, q.z};
  const glm::dvec3 pairs = twice * glm::dvec3{q.y, q.z, q.x};
  const glm::dvec3 by_w = twice * q.w;
  return {{1 - squares.y - squares.z, pairs.x - by_w.z, pairs.z + by_w.y, 0},
          {pairs.x + by_w.z, 1 - squares.x - squares.z, pairs.y - by_w.x, 0},
          {pairs.z - by_w.y, pairs.y + by_w.x, 1 - squares.x - squares.y, 0}};
}

inline Affine to_affine(const glm::dvec3& translation, const Affine& rotation,
                        const glm::dvec3& scale) {
  return {{glm::dvec3{rotation.x} * scale, translation.x},
          {glm::dvec3{rotation.y} * scale, translation.y},
          {glm::dvec3{rotation.z} * scale, translation.z}};
}

inline Affine to_affine(const Trs& local) {
  return to_affine(local.translation, to_affine(local.rotation), local.scale);
}

/// The rotation that a stored turn stands for.
inline glm::dquat turn_from(const glm::dvec3& projection) {
  const double factor = 2 / (1 + glm::dot(projection, projection));
  return {factor - 1, projection * factor};
}

inline Affine rotation_of(const RigJoint& joint, const Scalars& v) {
  return to_affine(joint.rest.rotation * turn_from({v[0], v[1], v[2]}));
}

inline glm::dvec3 scale_of(const RigJoint& joint, const Scalars& v) {
  return joint.rest.scale + joint.stretch_gain * glm::dvec3{v[6], v[7], v[8]};
}

/// For scalars whose `rotation_of` is known.
inline Affine to_affine(const RigJoint& joint, const Scalars& v, const Affine& rotation) {
  return to_affine(joint.rest.translation + glm::dvec3{v[3], v[4], v[5]}, rotation,
                   scale_of(joint, v));
}

inline Affine to_affine(const RigJoint& joint, const Scalars& v) {
  return to_affine(joint, v, rotation_of(joint, v));
}

/// The square of the largest distance between the two, for the joint itself and three points on its
/// shell.
inline double squared_error(const RigJoint& joint, const Affine& a, const Affine& b) {
  const Affine miss = a - b;
  const glm::dvec4 reach{joint.shell, joint.shell, joint.shell, 0};
  const glm::dvec4 squared =
      Affine{miss.x * reach + miss.x.w, miss.y * reach + miss.y.w, miss.z * reach + miss.z.w}
          .squared_lengths();
  return std::max(std::max(squared.w, squared.y), std::max(squared.x, squared.z));
}

/// The model matrices of a pose, given as a function from a joint's index to its local matrix.
template <class LocalOf>
std::vector<Affine> model_matrices(const Rig& rig, LocalOf local_of) {
  std::vector<Affine> model;
  model.reserve(rig.size());
  for (std::size_t joint = 0; joint < rig.size(); ++joint) {
    const Affine local = local_of(joint);
    model.push_back(rig[joint].parent < 0 ? local : model[rig[joint].parent] * local);
  }
  return model;
}

inline double error_between(const Rig& rig, std::span<const Affine> a, std::span<const Affine> b) {
  double squared = 0;
  for (std::size_t joint = 0; joint < rig.size(); ++joint)
    squared = std::max(squared, squared_error(rig[joint], a[joint], b[joint]));
  return std::sqrt(squared);
}

}  // namespace tendon::importers
