#pragma once

// Double-precision transform maths, shared by the parsers and the compiler.

#include <glm/gtc/quaternion.hpp>

#include "tendon/importers/scene.hpp"

namespace tendon::importers {

glm::dmat4 to_matrix(const Trs& transform);

/// The nearest `Trs` to an affine matrix: exact unless it shears. Mirroring negates the x scale.
Trs to_trs(const glm::dmat4& matrix);

/// `to_trs` with the signs of `scale`, so that the rotation stays the one that was animated.
Trs to_signed_trs(const glm::dmat4& matrix, const glm::dvec3& scale);

bool has_shear(const glm::dmat4& matrix);

/// `to_signed_trs`, unless the matrix shears or is not finite.
std::optional<Trs> fit_trs(const glm::dmat4& matrix, const glm::dvec3& scale);

glm::dmat4 scaling(const glm::dvec3& scale);

/// The identity if there is no inverse.
glm::dmat4 inverse_or_identity(const glm::dmat4& matrix);

/// How far turning and scaling about the pivots of an `EulerRig` moves the origin.
glm::dvec3 pivot_shift(const std::array<glm::dvec3, 4>& pivots, const Trs& pose);

/// Linear in translation and scale, spherical along the short arc in rotation.
Trs interpolate(const Trs& from, const Trs& to, double amount);

/// What an additive clip holds: `pose` less `base`. An axis that `base` scales to nothing gives 1.
Trs difference(const Trs& pose, const Trs& base);

/// The reverse: the pose that differs from `base` by `change`.
Trs add_difference(const Trs& base, const Trs& change);

glm::dquat from_euler(const glm::dvec3& radians, RotateOrder order);

/// Of all the angles that give this rotation, those nearest to `near`.
glm::dvec3 to_euler(const glm::dquat& rotation, RotateOrder order, const glm::dvec3& near = {});

/// Where root motion has taken the character at a time. With no keys, it is at the origin.
SceneRootKey root_at(std::span<const SceneRootKey> keys, double seconds);

std::vector<Trs> rest_pose(std::span<const SceneJoint> joints);

/// The clip's local pose at a time.
std::vector<Trs> local_pose(std::span<const SceneJoint> joints, const SceneClip& clip,
                            double seconds);

/// `model_from_joint` for each joint.
std::vector<glm::dmat4> model_pose(std::span<const SceneJoint> joints, std::span<const Trs> local);

/// A clip at one time, with its root motion put back.
struct WorldPose {
  SceneRootKey root;
  std::vector<glm::dmat4> model_from_joint;
  std::vector<glm::dvec3> positions;  ///< Of the joints, in the world.
};

WorldPose world_pose(const Scene& scene, const SceneClip& clip, double seconds);

}  // namespace tendon::importers
