#include "blob/validate.hpp"

namespace tendon::format {
namespace {

bool has_valid_counts(const Mesh& mesh) {
  const std::size_t vertices = mesh.positions.count;
  const auto is_optional = [&](std::size_t count) { return count == 0 || count == vertices; };
  const auto& [main, extra] = mesh.influences;
  return vertices <= kMaxVertices && mesh.normals.count == vertices &&
         mesh.tangents.count == vertices && is_optional(mesh.uvs.count) &&
         is_optional(mesh.colors.count) && main.entries.count == vertices &&
         main.weights.count == vertices && is_optional(extra.entries.count) &&
         extra.weights.count == extra.entries.count && mesh.indices.count % 3 == 0;
}

bool has_valid_influences(const Mesh& mesh) {
  const auto in_palette = [&](const glm::u16vec4& entries) {
    return std::max({entries.x, entries.y, entries.z, entries.w}) < mesh.palette_size;
  };
  if (!std::ranges::all_of(mesh.influences[0].entries, in_palette) ||
      !std::ranges::all_of(mesh.influences[1].entries, in_palette) ||
      !all_below(mesh.row_entries, mesh.palette_size) ||
      mesh.row_weights.count != mesh.row_entries.count ||
      mesh.first_rows.count != blocks_for(mesh.positions.count) + 1 ||
      !all_below(mesh.first_rows, std::size_t{mesh.row_entries.count} + 1)) {
    return false;
  }
  const auto is_bad_block = [](std::uint32_t first, std::uint32_t next) {
    return next <= first || next - first > kLanes * kMaxInfluences;
  };
  return std::ranges::adjacent_find(mesh.first_rows, is_bad_block) == mesh.first_rows.end();
}

// The entries are known to be in order.
bool has_valid_index(const Skin& skin) {
  const std::span<const PaletteEntry> entries = skin.entries.span();
  if (skin.first_entries.count != (entries.empty() ? 1 : entries.back().joint + 2U)) return false;
  for (std::size_t joint = 0; joint < skin.first_entries.count; ++joint) {
    if (skin.first_entries[joint] !=
        std::ranges::lower_bound(entries, joint, {}, &PaletteEntry::joint) - entries.begin())
      return false;
  }
  return skin.shares_joints != 0 ||
         std::ranges::adjacent_find(entries, {}, &PaletteEntry::joint) == entries.end();
}

Fault validate_morph(const Morph& morph, Extent& extent, const Mesh& mesh, std::size_t channels) {
  if (!extent.holds(morph.vertices, morph.position_offsets, morph.normal_offsets)) {
    return "mesh: a morph target leaves its section";
  }
  const bool valid = morph.channel < channels && is_within(morph.peak) &&
                     is_within(morph.slopes[0]) && is_within(morph.slopes[1]) &&
                     all_below(morph.vertices, mesh.positions.count) &&
                     morph.position_offsets.count == morph.vertices.count &&
                     morph.normal_offsets.count == morph.vertices.count &&
                     all_within(morph.position_offsets) && all_within(morph.normal_offsets);
  return valid ? nullptr : "mesh: a morph target's value is out of range";
}

}  // namespace

Fault validate(const Skin& skin, Extent extent, const Surroundings& blob) {
  if (!extent.holds(skin.entries, skin.joint_from_mesh, skin.boxes, skin.first_entries)) {
    return "skin: an array leaves its section";
  }
  if (skin.entries.count >= kNone || skin.joint_from_mesh.count != skin.entries.count ||
      skin.boxes.count != skin.entries.count || skin.needed_joints >= skin.first_entries.count) {
    return "skin: its counts disagree";
  }
  if (!all_within(skin.joint_from_mesh) || !all_within(skin.boxes)) {
    return "skin: a value is out of range";
  }
  std::size_t previous = 0;
  for (std::size_t index = 0; index < skin.entries.count; ++index) {
    const auto [joint, stand_in] = skin.entries[index];
    if (joint < previous || joint >= blob.key.joint_count ||
        (joint >= skin.needed_joints && stand_in >= index)) {
      return "skin: an entry is out of order";
    }
    previous = joint;
  }
  return has_valid_index(skin) ? nullptr : "skin: the index of its entries is wrong";
}

Fault validate(const Mesh& mesh, Extent extent, const Surroundings& blob) {
  const auto& [main, extra] = mesh.influences;
  if (!extent.holds_name(mesh.name) || !extent.holds_name(mesh.material) ||
      !extent.holds(mesh.positions, mesh.normals, mesh.tangents, mesh.uvs, mesh.colors,
                    main.entries, main.weights, extra.entries, extra.weights, mesh.indices,
                    mesh.first_rows, mesh.row_entries, mesh.row_weights, mesh.morphs)) {
    return "mesh: an array leaves its section";
  }
  const auto skins = sections_tagged(blob.header, Skin::kTag);
  if (skins.empty() ||
      section_data<Skin>(blob.header, skins[0]).entries.count != mesh.palette_size) {
    return "mesh: its skin is missing";
  }
  if (mesh.texture < -1 ||
      mesh.texture >= std::ssize(sections_tagged(blob.header, Texture::kTag))) {
    return "mesh: its texture is missing";
  }
  if (!has_valid_counts(mesh)) return "mesh: its counts disagree";
  if (!all_within(mesh.positions) || !all_within(mesh.normals, 2) ||
      !all_within(mesh.tangents, 2) || !all_within(mesh.uvs) ||
      !is_within(glm::length(mesh.base_color))) {
    return "mesh: a value is out of range";
  }
  if (!all_below(mesh.indices, mesh.positions.count)) return "mesh: an index is out of range";
  if (!has_valid_influences(mesh)) return "mesh: an influence is out of range";
  for (const Morph& morph : mesh.morphs) {
    if (const Fault fault = validate_morph(morph, extent, mesh, blob.key.channel_count))
      return fault;
  }
  return nullptr;
}

Fault validate(const Texture& texture, Extent extent, const Surroundings& /*blob*/) {
  if (!extent.holds_name(texture.name) || !extent.holds(texture.rgba)) {
    return "texture: an array leaves its section";
  }
  const bool valid = std::max(texture.width, texture.height) <= kMaxTextureSide &&
                     texture.rgba.count > 0 &&
                     texture.rgba.count == texture.width * texture.height * 4;
  return valid ? nullptr : "texture: its size is wrong";
}

Fault validate(const MeshExtras& extras, Extent extent, const Surroundings& blob) {
  if (!extent.holds(extras.second_uvs, extras.source_vertices)) {
    return "mesh extras: an array leaves its section";
  }
  const auto meshes = sections_tagged(blob.header, Mesh::kTag);
  if (extras.owner >= meshes.size()) return "mesh extras: their mesh is missing";
  const std::size_t vertices =
      section_data<Mesh>(blob.header, meshes[extras.owner]).positions.count;
  for (const std::size_t count : {extras.second_uvs.count, extras.source_vertices.count}) {
    if (count != 0 && count != vertices) return "mesh extras: their counts disagree";
  }
  const bool valid = extras.alpha_mode <= AlphaMode::kBlend && is_within(extras.alpha_cutoff) &&
                     all_within(extras.second_uvs);
  return valid ? nullptr : "mesh extras: a value is out of range";
}

Fault validate(const MeshSampler& sampler, Extent /*extent*/, const Surroundings& blob) {
  if (sampler.owner >= sections_tagged(blob.header, Mesh::kTag).size()) {
    return "sampler: its mesh is missing";
  }
  const auto is_wrap = [](TextureWrap wrap) {
    return wrap == TextureWrap::kRepeat || wrap == TextureWrap::kClamp ||
           wrap == TextureWrap::kMirror;
  };
  const auto is_plain = [](TextureFilter filter) {
    return filter == TextureFilter::kNearest || filter == TextureFilter::kLinear;
  };
  const bool uses_mipmaps = sampler.min_filter >= TextureFilter::kNearestMipmapNearest &&
                            sampler.min_filter <= TextureFilter::kLinearMipmapLinear;
  const bool valid = is_wrap(sampler.wrap_u) && is_wrap(sampler.wrap_v) &&
                     is_plain(sampler.mag_filter) && (is_plain(sampler.min_filter) || uses_mipmaps);
  return valid ? nullptr : "sampler: a value is out of range";
}

Fault validate(const EncodedTexture& texture, Extent extent, const Surroundings& blob) {
  if (!extent.holds_name(texture.media_type) || !extent.holds(texture.bytes)) {
    return "encoded texture: an array leaves its section";
  }
  if (texture.owner >= sections_tagged(blob.header, Texture::kTag).size()) {
    return "encoded texture: its texture is missing";
  }
  const auto [shorter, longer] = std::minmax(texture.width, texture.height);
  const bool valid = shorter > 0 && longer <= kMaxTextureSide && texture.bytes.count > 0;
  return valid ? nullptr : "encoded texture: its size is wrong";
}

}  // namespace tendon::format
