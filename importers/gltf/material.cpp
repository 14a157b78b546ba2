#include "gltf/material.hpp"

#include <fmt/format.h>

#include "gltf/uri.hpp"
#include "images/texture.hpp"

namespace tendon::importers::gltf {
namespace {

std::string image_name(const Image& image, int index) {
  if (!image.name.empty()) return image.name;
  if (image.uri.empty() || is_data_uri(image.uri)) return fmt::format("image_{}", index);
  return File{uri_as_path(image.uri)}.stem();
}

// The first of the texture's images that can be used, as one of the scene's textures; or -1.
int add_first_usable(Document& document, const Texture& texture, Scene& scene) {
  std::string first_fault;
  for (const int index : texture.images) {
    try {
      SceneTexture image =
          read_texture(document.image_bytes(index), document.options().textures, {});
      image.name = image_name(document.model().images[index], index);
      return add_texture(scene, std::move(image));
    } catch (const ImportError& error) {
      if (first_fault.empty()) first_fault = fmt::format("images[{}]: {}", index, error.cause());
    }
  }
  if (!first_fault.empty()) document.warn_of_image(first_fault + "; its meshes have no texture");
  return -1;
}

}  // namespace

std::vector<Material> read_materials(Document& document, Scene& scene) {
  std::map<std::vector<int>, int> added;  // By the texture's images.
  std::vector<Material> materials = document.model().materials;
  for (Material& material : materials) {
    if (material.texture < 0) continue;
    const Texture& texture = document.model().textures[material.texture];
    material.sampler = texture.sampler;
    material.texture = -1;
    if (!wants_textures(document.options())) continue;
    const auto [entry, is_new] = added.try_emplace(texture.images);
    if (is_new) entry->second = add_first_usable(document, texture, scene);
    material.texture = entry->second;
  }
  return materials;
}

}  // namespace tendon::importers::gltf
