#include "tendon/mesh.hpp"

#include "core/access.hpp"

namespace tendon {
namespace {

Influences influences_of(const format::Influences& set) {
  return {set.entries.span(), set.weights.span()};
}

}  // namespace

std::size_t Skin::palette_size() const noexcept { return data_of(*this).entries.count; }

JointId Skin::joint(std::size_t entry) const noexcept {
  return element_at(data_of(*this).entries, entry).joint;
}

const Matrix3x4& Skin::joint_from_mesh(std::size_t entry) const noexcept {
  return element_at(data_of(*this).joint_from_mesh, entry);
}

std::string_view Mesh::name() const noexcept { return text(data_of(*this).name); }

Material Mesh::material() const noexcept {
  const format::Mesh& mesh = data_of(*this);
  Material material{text(mesh.material), mesh.base_color};
  if (mesh.texture >= 0) material.texture = mesh.texture;
  if (extras_ != nullptr) {
    material.alpha_mode = extras_->alpha_mode;
    material.alpha_cutoff = extras_->alpha_cutoff;
    material.double_sided = extras_->double_sided != 0;
  }
  if (sampler_ != nullptr) {
    material.sampler = {sampler_->wrap_u, sampler_->wrap_v, sampler_->mag_filter,
                        sampler_->min_filter};
  }
  return material;
}

std::size_t Mesh::vertex_count() const noexcept { return data_of(*this).positions.count; }

std::span<const glm::vec3> Mesh::positions() const noexcept {
  return data_of(*this).positions.span();
}

std::span<const glm::vec3> Mesh::normals() const noexcept { return data_of(*this).normals.span(); }

std::span<const glm::vec4> Mesh::tangents() const noexcept {
  return data_of(*this).tangents.span();
}

std::span<const glm::vec2> Mesh::uvs() const noexcept { return data_of(*this).uvs.span(); }

std::span<const glm::vec2> Mesh::second_uvs() const noexcept {
  return extras_ != nullptr ? extras_->second_uvs.span() : std::span<const glm::vec2>{};
}

std::span<const glm::u8vec4> Mesh::colors() const noexcept { return data_of(*this).colors.span(); }

Influences Mesh::influences() const noexcept { return influences_of(data_of(*this).influences[0]); }

Influences Mesh::extra_influences() const noexcept {
  return influences_of(data_of(*this).influences[1]);
}

std::span<const std::uint32_t> Mesh::indices() const noexcept {
  return data_of(*this).indices.span();
}

std::span<const std::uint32_t> Mesh::source_vertices() const noexcept {
  return extras_ != nullptr ? extras_->source_vertices.span() : std::span<const std::uint32_t>{};
}

std::size_t Mesh::morph_count() const noexcept { return data_of(*this).morphs.count; }

MorphTarget Mesh::morph(std::size_t index) const noexcept {
  const format::Morph& morph = element_at(data_of(*this).morphs, index);
  return {morph.channel, morph.peak, morph.vertices.span(), morph.position_offsets.span(),
          morph.normal_offsets.span()};
}

}  // namespace tendon
