#pragma once

/// @file
/// From a pose to matrices: the palette that skins meshes, and joints in model space. Model space
/// composes matrices, so a non-uniform scale shears its children as it should.

#include "tendon/mesh.hpp"
#include "tendon/pose.hpp"

namespace tendon {

/// Writes `skin.palette_size()` skinning matrices, inverse bind included: upload them as they are.
/// What is bound to an inactive joint moves rigidly with the nearest active one; only then is
/// `palette` read as well as written, which is slow in memory mapped from a GPU.
void build_palette(const Pose& pose, const Skin& skin, std::span<Matrix3x4> palette,
                   const Matrix3x4& world_from_model = {}) noexcept;

/// Writes `model_from_joint` for every joint, indexed by `JointId`. For skinning, use
/// `build_palette` instead.
void to_model_space(const Pose& pose, std::span<Matrix3x4> model_from_joints) noexcept;

/// The matrix from a joint's space to the model's; its translation is the joint's position. It
/// costs one step for each of the joint's ancestors.
Matrix3x4 model_from_joint(const Pose& pose, JointId joint) noexcept;

/// A box that holds every linearly skinned vertex, for any morph weights in [0, 1].
/// Dual-quaternion skinning can bulge a little beyond it at a bent joint.
Bounds palette_bounds(const Skin& skin, std::span<const Matrix3x4> palette) noexcept;

}  // namespace tendon
