#pragma once

#include <glm/ext/matrix_double3x2.hpp>
#include <vector>

#include "gltf/document.hpp"

namespace tendon::importers::gltf {

struct Material {
  std::string name{};
  glm::vec4 base_color{1};
  int texture = -1;  ///< Among the scene's.
  int uv_set = 0;
  glm::dmat3x2 uv_transform{1};
};

/// One for each of the file's materials. Adds their base-colour textures to the scene.
std::vector<Material> read_materials(Document& document, Scene& scene);

}  // namespace tendon::importers::gltf
