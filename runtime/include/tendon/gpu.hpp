#pragma once

/// @file
/// A mesh as one buffer, for the compute shader tendon_skin.glsl, .hlsl or .wgsl.

#include <cstdint>
#include <span>

#include "tendon/mesh.hpp"

namespace tendon {

/// How many 32-bit words `write_gpu_mesh` writes.
[[nodiscard]] std::size_t gpu_mesh_size(const Mesh& mesh) noexcept;

/// Writes all that the compute shader needs of a mesh, which never changes: upload it once, as it
/// is. `words` has room for `gpu_mesh_size(mesh)`. It is read as well as written, which is slow in
/// memory mapped from a GPU. docs/gpu.md has the layout.
void write_gpu_mesh(const Mesh& mesh, std::span<std::uint32_t> words) noexcept;

}  // namespace tendon
