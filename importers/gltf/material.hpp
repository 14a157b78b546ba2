#pragma once

#include <vector>

#include "gltf/document.hpp"

namespace tendon::importers::gltf {

/// Adds the base-colour textures to the scene. Returns the file's materials, with each `texture`
/// now one of the scene's.
std::vector<Material> read_materials(Document& document, Scene& scene);

}  // namespace tendon::importers::gltf
