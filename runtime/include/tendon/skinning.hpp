#pragma once

/// @file
/// Skinning on the CPU: moving a mesh's vertices by a palette. The shaders in share/tendon do the
/// same on the GPU.

#include "tendon/mesh.hpp"
#include "tendon/skin_output.hpp"

namespace tendon {

/// Vertices to skin in place of the mesh's own, from `apply_morphs`. Each may be empty, or the
/// very array that is the output.
struct SkinInput {
  std::span<const glm::vec3> positions{};
  std::span<const glm::vec3> normals{};
};

/// Converts a palette for dual-quaternion skinning. `result` must be at least as long. Shear is
/// lost.
void to_dual_quaternions(std::span<const Matrix3x4> palette,
                         std::span<DualQuaternion> result) noexcept;

/// Linear blend skinning: moves each vertex by the weighted average of its matrices. `palette` must
/// be built for the skin of the mesh's asset.
void skin_vertices(const Mesh& mesh, std::span<const Matrix3x4> palette, const SkinOutput& output,
                   const SkinInput& input = {}) noexcept;

/// Dual-quaternion skinning, which keeps the volume of twisted and bent joints.
void skin_vertices(const Mesh& mesh, std::span<const DualQuaternion> palette,
                   const SkinOutput& output, const SkinInput& input = {}) noexcept;

/// How far on a morph target is, given a pose's channels. Accounts for in-betweens.
float morph_weight(const Mesh& mesh, std::size_t morph, std::span<const float> channels) noexcept;

/// Writes the mesh's vertices with its morph targets applied. `normals` may be empty.
void apply_morphs(const Mesh& mesh, std::span<const float> channels, std::span<glm::vec3> positions,
                  std::span<glm::vec3> normals) noexcept;

}  // namespace tendon
