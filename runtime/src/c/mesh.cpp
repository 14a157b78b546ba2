#include "c/checks.hpp"

namespace tendon::c {
namespace {

bool is_texture(size_t texture, const TendonAsset* asset) {
  return are_given(asset) &&
         accept(texture < asset->value.texture_count(), "the asset has no such texture");
}

bool is_morph(size_t morph, size_t mesh, const TendonAsset* asset) {
  return is_mesh(mesh, asset) &&
         accept(morph < asset->value.mesh(mesh).morph_count(), "the mesh has no such morph target");
}

}  // namespace

extern "C" {

size_t tendon_mesh_count(const TendonAsset* asset) {
  return are_given(asset) ? asset->value.mesh_count() : 0;
}

TendonMesh tendon_mesh(const TendonAsset* asset, size_t mesh) {
  if (!is_mesh(mesh, asset)) return {};
  const Mesh view = asset->value.mesh(mesh);
  const Material material = view.material();
  const glm::vec4& color = material.base_color;
  return {view.name().data(),
          view.vertex_count(),
          view.indices().size(),
          numbers(view.positions()),
          numbers(view.normals()),
          numbers(view.tangents()),
          numbers(view.uvs()),
          numbers(view.colors()),
          {numbers(view.influences().entries), numbers(view.extra_influences().entries)},
          {numbers(view.influences().weights), numbers(view.extra_influences().weights)},
          view.indices().data(),
          material.name.data(),
          {color.x, color.y, color.z, color.w},
          or_none(material.texture)};
}

TendonMeshExtras tendon_mesh_extras(const TendonAsset* asset, size_t mesh) {
  if (!is_mesh(mesh, asset)) return {};
  const Mesh view = asset->value.mesh(mesh);
  const Material material = view.material();
  return {static_cast<TendonAlphaMode>(material.alpha_mode), material.alpha_cutoff,
          material.double_sided, numbers(view.second_uvs()), data_or_null(view.source_vertices())};
}

TendonTextureSampler tendon_mesh_sampler(const TendonAsset* asset, size_t mesh) {
  if (!is_mesh(mesh, asset)) return {};
  const auto [wrap_u, wrap_v, mag_filter, min_filter] = asset->value.mesh(mesh).material().sampler;
  return {static_cast<uint32_t>(wrap_u), static_cast<uint32_t>(wrap_v),
          static_cast<uint32_t>(mag_filter), static_cast<uint32_t>(min_filter)};
}

size_t tendon_texture_count(const TendonAsset* asset) {
  return are_given(asset) ? asset->value.texture_count() : 0;
}

TendonTexture tendon_texture(const TendonAsset* asset, size_t texture) {
  if (!is_texture(texture, asset)) return {};
  const Texture image = asset->value.texture(texture);
  return {image.name.data(), image.width, image.height, data_or_null(image.rgba)};
}

TendonEncodedTexture tendon_encoded_texture(const TendonAsset* asset, size_t texture) {
  if (!is_texture(texture, asset)) return {};
  const Texture image = asset->value.texture(texture);
  if (image.encoded.empty()) return {};
  return {image.media_type.data(), image.encoded.data(), image.encoded.size()};
}

size_t tendon_morph_count(const TendonAsset* asset, size_t mesh) {
  return is_mesh(mesh, asset) ? asset->value.mesh(mesh).morph_count() : 0;
}

TendonMorph tendon_morph(const TendonAsset* asset, size_t mesh, size_t morph) {
  if (!is_morph(morph, mesh, asset)) return {};
  const MorphTarget target = asset->value.mesh(mesh).morph(morph);
  return {target.channel,
          target.peak,
          target.vertices.size(),
          data_or_null(target.vertices),
          numbers(target.position_offsets),
          numbers(target.normal_offsets)};
}

float tendon_morph_weight(const TendonAsset* asset, size_t mesh, size_t morph,
                          const TendonPose* pose) {
  if (!is_morph(morph, mesh, asset) || !fits(pose, data_of(asset->value.skin()).key)) return 0;
  return morph_weight(asset->value.mesh(mesh), morph, pose->value.channels());
}

bool tendon_apply_morphs(const TendonAsset* asset, size_t mesh, const TendonPose* pose,
                         float* positions, float* normals, size_t capacity) {
  if (!is_mesh(mesh, asset) || !fits(pose, data_of(asset->value.skin()).key)) return false;
  const size_t count = asset->value.mesh(mesh).vertex_count();
  if (!has_room(positions, capacity, count)) return false;
  apply_morphs(asset->value.mesh(mesh), pose->value.channels(),
               {reinterpret_cast<glm::vec3*>(positions), count},
               {reinterpret_cast<glm::vec3*>(normals), normals != nullptr ? count : 0});
  return true;
}

}  // extern "C"
}  // namespace tendon::c
