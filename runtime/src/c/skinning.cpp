#include "c/checks.hpp"

namespace tendon::c {
namespace {

bool is_palette(const TendonMatrix3x4* palette, size_t size, const Skin& skin) {
  return skin && has_room(palette, size, skin.palette_size());
}

bool is_output(const TendonSkinOutput& output, size_t vertex_count) {
  const auto holds = [](const TendonStrided& attribute, size_t size) {
    return attribute.first == nullptr || attribute.stride == 0 || attribute.stride >= size;
  };
  return accept(output.capacity >= vertex_count, "a buffer is too short for the mesh") &&
         accept(holds(output.positions, sizeof(glm::vec3)) &&
                    holds(output.normals, sizeof(glm::vec3)) &&
                    holds(output.tangents, sizeof(glm::vec4)),
                "a stride is less than its attribute's size: it counts bytes");
}

template <class Value>
Strided<Value> to_strided(const TendonStrided& attribute, size_t count) {
  if (attribute.first == nullptr) return {};
  return {reinterpret_cast<Value*>(attribute.first), count,
          attribute.stride != 0 ? attribute.stride : sizeof(Value)};
}

std::span<const glm::vec3> vectors_or_none(const float* first, size_t count) {
  return {reinterpret_cast<const glm::vec3*>(first), first != nullptr ? count : 0};
}

}  // namespace

extern "C" {

size_t tendon_palette_size(const TendonAsset* asset) {
  return are_given(asset) && asset->value.skin() ? asset->value.skin().palette_size() : 0;
}

void tendon_build_palette(const TendonPose* pose, const TendonAsset* asset,
                          TendonMatrix3x4* palette, size_t capacity,
                          const TendonMatrix3x4* world_from_model) {
  const Skin skin = skin_of(asset);
  if (!is_palette(palette, capacity, skin)) return;
  if (fits(pose, data_of(skin).key))
    build_palette(pose->value, skin, to_matrices(palette, skin.palette_size()),
                  matrix_or_identity(world_from_model));
}

TendonSkinEntry tendon_skin_entry(const TendonAsset* asset, size_t entry) {
  const Skin skin = skin_of(asset);
  if (!skin || !accept(entry < skin.palette_size(), "the palette has no such entry")) return {};
  return {skin.joint(entry), std::bit_cast<TendonMatrix3x4>(skin.joint_from_mesh(entry))};
}

TendonBounds tendon_palette_bounds(const TendonAsset* asset, const TendonMatrix3x4* palette,
                                   size_t palette_size) {
  const Skin skin = skin_of(asset);
  if (!is_palette(palette, palette_size, skin)) return {};
  return std::bit_cast<TendonBounds>(
      palette_bounds(skin, to_matrices(palette, skin.palette_size())));
}

bool tendon_to_dual_quaternions(const TendonMatrix3x4* palette, size_t palette_size,
                                TendonDualQuaternion* result) {
  if (!is_array(palette, palette_size) || !is_array(result, palette_size)) return false;
  to_dual_quaternions(to_matrices(palette, palette_size),
                      {reinterpret_cast<DualQuaternion*>(result), palette_size});
  return true;
}

void tendon_skin_vertices(const TendonAsset* asset, size_t mesh, const TendonMatrix3x4* palette,
                          size_t palette_size, const TendonSkinOutput* output) {
  const TendonSkinInput input{palette, nullptr, palette_size, nullptr, nullptr, false};
  tendon_skin_vertices_with(asset, mesh, &input, output);
}

bool tendon_skin_vertices_with(const TendonAsset* asset, size_t mesh, const TendonSkinInput* input,
                               const TendonSkinOutput* output) {
  if (!is_mesh(mesh, asset) || !are_given(input, output)) return false;
  const Mesh view = asset->value.mesh(mesh);
  const size_t count = view.vertex_count();
  const bool is_linear = input->palette != nullptr;
  const size_t entries = asset->value.skin().palette_size();
  if (!accept(is_linear != (input->dual_quaternions != nullptr),
              "skinning needs just one palette") ||
      !accept(input->palette_size >= entries, "the palette is too short for the mesh") ||
      !is_output(*output, count)) {
    return false;
  }
  const SkinOutput to{to_strided<glm::vec3>(output->positions, count),
                      to_strided<glm::vec3>(output->normals, count),
                      to_strided<glm::vec4>(output->tangents, count),
                      input->fast_normals ? Normals::kFast : Normals::kExact};
  const SkinInput from{vectors_or_none(input->positions, count),
                       vectors_or_none(input->normals, count)};
  if (is_linear) {
    skin_vertices(view, to_matrices(input->palette, entries), to, from);
  } else {
    skin_vertices(
        view, std::span{reinterpret_cast<const DualQuaternion*>(input->dual_quaternions), entries},
        to, from);
  }
  return true;
}

}  // extern "C"
}  // namespace tendon::c
