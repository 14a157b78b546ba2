#include "gltf/material.hpp"

#include "images/texture.hpp"

namespace tendon::importers::gltf {

std::vector<Material> read_materials(Document& document, Scene& scene) {
  std::map<int, int> texture_of_image{{-1, -1}};
  std::vector<Material> materials = document.model().materials;
  for (Material& material : materials) {
    if (material.texture < 0) continue;
    const int image = document.model().textures[material.texture];
    if (!texture_of_image.contains(image)) {
      std::optional<SceneTexture> texture = document.read_image(image);
      texture_of_image[image] = texture ? add_texture(scene, std::move(*texture)) : -1;
    }
    material.texture = texture_of_image[image];
  }
  return materials;
}

}  // namespace tendon::importers::gltf
