#pragma once

#include "blob/format.hpp"
#include "tendon/skin_output.hpp"

namespace tendon::kernels {

/// The two most common outputs have kernels of their own.
enum class Layout : std::uint8_t {
  kTwoArrays,  ///< Positions and normals, in plain arrays, and no tangents.
  kAdjacent,   ///< Each normal comes right after its position.
  kAny,
};

/// Whole blocks of 16 vertices. Every pointer is to the first of them. An output may be empty, or
/// its own input.
struct Vertices {
  std::size_t first_block;
  std::size_t block_count;
  const glm::vec3* positions;
  const glm::vec3* normals;
  const glm::vec4* tangents;
  bool has_unit_normals;
  SkinOutput out;
  Layout layout;
};

void skin(const format::Mesh& mesh, const Matrix3x4* palette, const Vertices& vertices);
void skin(const format::Mesh& mesh, const DualQuaternion* palette, const Vertices& vertices);

}  // namespace tendon::kernels
