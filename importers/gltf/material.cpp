#include "gltf/material.hpp"

#include <cmath>
#include <glm/gtc/type_ptr.hpp>

#include "scene/texture.hpp"

namespace tendon::importers::gltf {
namespace {

glm::dvec2 pair_or(const tinygltf::Value& pair, const glm::dvec2& fallback) {
  if (!pair.IsArray()) return fallback;
  return {pair.Get(0).GetNumberAsDouble(), pair.Get(1).GetNumberAsDouble()};
}

void read_uv_mapping(const tinygltf::TextureInfo& texture, Material& material) {
  material.uv_set = texture.texCoord;
  const auto found = texture.extensions.find("KHR_texture_transform");
  if (found == texture.extensions.end() || !found->second.IsObject()) return;
  const tinygltf::Value& transform = found->second;
  if (transform.Has("texCoord")) material.uv_set = transform.Get("texCoord").GetNumberAsInt();
  const double angle = transform.Get("rotation").GetNumberAsDouble();
  const glm::dvec2 scale = pair_or(transform.Get("scale"), {1, 1});
  material.uv_transform = {scale.x * glm::dvec2{std::cos(angle), -std::sin(angle)},
                           scale.y * glm::dvec2{std::sin(angle), std::cos(angle)},
                           pair_or(transform.Get("offset"), {0, 0})};
}

}  // namespace

std::vector<Material> read_materials(Document& document, Scene& scene) {
  std::map<int, int> texture_of_image{{-1, -1}};
  std::vector<Material> materials;
  for (const tinygltf::Material& source : document.model().materials) {
    const tinygltf::PbrMetallicRoughness& surface = source.pbrMetallicRoughness;
    Material& material = materials.emplace_back();
    material.name = source.name;
    material.base_color = glm::make_vec4(surface.baseColorFactor.data());
    if (surface.baseColorTexture.index < 0) continue;
    read_uv_mapping(surface.baseColorTexture, material);
    const int image = document.model().textures[surface.baseColorTexture.index].source;
    if (!texture_of_image.contains(image)) {
      std::optional<SceneTexture> texture = document.read_image(image);
      texture_of_image[image] = texture ? add_texture(scene, std::move(*texture)) : -1;
    }
    material.texture = texture_of_image[image];
  }
  return materials;
}

}  // namespace tendon::importers::gltf
