#pragma once

#include "tendon/importers/scene.hpp"

namespace tendon::importers {

/// Where an image is mirrored, the triangles on the two sides of the seam need opposite tangents.
/// If the mesh's are yet to be made, this gives each vertex that both sides share a copy, after
/// the others, for the mirrored side. Returns the original of each copy.
std::vector<std::uint32_t> split_mirrored_seams(SceneMesh& mesh);

/// Fills in the normals and the tangents if they are empty. Every one made is a finite unit
/// vector, whatever the triangles and UVs. The indices must be in range and the positions finite.
void complete_mesh(SceneMesh& mesh);

}  // namespace tendon::importers
