#pragma once

/// @file
/// Skinning on the CPU: moving a mesh's vertices by a palette. tendon.glsl does the same on the
/// GPU.

#include <cstddef>
#include <iterator>

#include "tendon/mesh.hpp"

namespace tendon {

/// `count` values, `stride` bytes apart: a plain array, or one attribute of a vertex buffer.
template <class Value>
struct Strided {
  Value* first = nullptr;
  std::size_t count = 0;
  std::size_t stride = sizeof(Value);
};

/// A whole vector, array or span.
template <class Values>
auto strided(Values&& values) noexcept {
  return Strided<std::remove_reference_t<decltype(*std::data(values))>>{std::data(values),
                                                                        std::size(values)};
}

/// One member of each vertex: `strided(vertices, &Vertex::normal)`.
template <class Vertices, class Vertex, class Value>
Strided<Value> strided(Vertices&& vertices, Value Vertex::*member) noexcept {
  if (std::empty(vertices)) return {};
  return {&(std::data(vertices)->*member), std::size(vertices), sizeof(*std::data(vertices))};
}

/// What becomes of normals and tangents.
enum class Normals : std::uint8_t {
  kExact,  ///< Unit length, and right under non-uniform scale and mirroring.
  kFast,   ///< Only multiplied by the matrix: enough if scale is uniform and a shader normalises.
};

/// Where `skin_vertices` writes. Each attribute is empty, to skip it, or has room for the mesh's
/// vertices. No other byte is touched. Plain arrays are the fastest to write, and then a vertex
/// whose normal comes right after its position.
struct SkinOutput {
  Strided<glm::vec3> positions{};
  Strided<glm::vec3> normals{};
  Strided<glm::vec4> tangents{};
  Normals quality = Normals::kExact;
};

/// Vertices to skin in place of the mesh's own, from `apply_morphs`. Each may be empty, or the
/// very array that is the output.
struct SkinInput {
  std::span<const glm::vec3> positions{};
  std::span<const glm::vec3> normals{};
};

/// A palette entry for dual-quaternion skinning: scale along the mesh's axes, then a rigid motion.
/// 48 bytes, like `Matrix3x4`.
struct DualQuaternion {
  glm::vec4 real{0, 0, 0, 1};  ///< x, y, z, w.
  glm::vec4 dual{0};
  glm::vec4 scale{1, 1, 1, 0};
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
