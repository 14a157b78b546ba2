#pragma once

// The parts of `read_model` that have files of their own.

#include "gltf/model.hpp"
#include "gltf/property.hpp"

namespace tendon::importers::gltf {

inline constexpr std::string_view kDracoExtension = "KHR_draco_mesh_compression";
inline constexpr std::string_view kInstancingExtension = "EXT_mesh_gpu_instancing";
inline constexpr std::string_view kPointerExtension = "KHR_animation_pointer";
inline constexpr std::string_view kSpecularGlossiness = "KHR_materials_pbrSpecularGlossiness";
inline constexpr std::string_view kTextureTransform = "KHR_texture_transform";
inline constexpr std::string_view kVisibilityExtension = "KHR_node_visibility";
inline constexpr std::string_view kMtoonExtension = "VRMC_materials_mtoon";
inline constexpr std::array<std::string_view, 2> kMeshoptExtensions{"EXT_meshopt_compression",
                                                                    "KHR_meshopt_compression"};
inline constexpr std::string_view kVrm0Extension = "VRM";
inline constexpr std::string_view kVrm1Extension = "VRMC_vrm";
inline constexpr std::string_view kVrmAnimationExtension = "VRMC_vrm_animation";

template <class Parse>
auto parse_each(const Property& list, Parse parse) {
  std::vector<decltype(parse(list))> parsed;
  for (const Property& item : list.items()) parsed.push_back(parse(item));
  return parsed;
}

/// Refuses a file whose shapes or motion depend on an extension that Tendon does not know, and
/// warns of the others that it ignores.
void check_extensions(const Property& root, const Place& place, Report& report);

std::vector<Texture> parse_textures(const Property& root, const Place& place, Report& report);
std::vector<Material> parse_materials(const Property& root, const Place& place, Report& report);
std::vector<Animation> parse_animations(const Property& root, const Place& place, Report& report);

/// Nothing if the file is plain glTF.
std::optional<Vrm> parse_vrm(const Property& root, const Place& place, Report& report);

}  // namespace tendon::importers::gltf
