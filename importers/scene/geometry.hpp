#pragma once

#include "tendon/importers/scene.hpp"

namespace tendon::importers {

/// Fills in the normals and the tangents if they are empty. Every one made is a finite unit
/// vector, whatever the triangles and UVs. The indices must be in range and the positions finite.
void complete_mesh(SceneMesh& mesh);

}  // namespace tendon::importers
