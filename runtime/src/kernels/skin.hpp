#pragma once

#include "blob/format.hpp"
#include "tendon/skinning.hpp"

namespace tendon::kernels {

/// Whole blocks of 16 vertices, in plain arrays. Each output may be null, or its own input.
struct Vertices {
  std::size_t first_block;
  std::size_t block_count;
  Normals quality;
  const glm::vec3* positions;
  const glm::vec3* normals;
  const glm::vec4* tangents;
  glm::vec3* out_positions;
  glm::vec3* out_normals;
  glm::vec4* out_tangents;
};

void skin(const format::Mesh& mesh, const Matrix3x4* palette, const Vertices& vertices);
void skin(const format::Mesh& mesh, const DualQuaternion* palette, const Vertices& vertices);

}  // namespace tendon::kernels
