#include <fmt/format.h>

#include <algorithm>

#include "gltf/from_json.hpp"

namespace tendon::importers::gltf {
namespace {

constexpr std::array<std::string_view, 11> kOtherExtensionsRead{
    "KHR_mesh_quantization", kDracoExtension,   kInstancingExtension, kPointerExtension,
    kSpecularGlossiness,     kTextureTransform, kVrm0Extension,       kVrm1Extension,
    kVrmAnimationExtension,  "VRMC_springBone", kVisibilityExtension};

// What follows the vendor's prefix, in extensions that move no vertex: they are about shading,
// sound, physics or behaviour. New ones appear every year, so whole families are named.
constexpr std::array<std::string_view, 16> kHarmlessTopics{
    "materials",    "texture",     "packing",         "technique",         "blend",
    "light",        "environment", "audio",           "physics",           "implicit_shapes",
    "collider",     "springBone",  "node_constraint", "node_hoverability", "node_selectability",
    "interactivity"};

bool is_read(std::string_view extension) {
  return std::ranges::count(kOtherExtensionsRead, extension) > 0 ||
         std::ranges::count(kMeshoptExtensions, extension) > 0 ||
         std::ranges::count(kImageExtensions, extension, &ImageExtension::name) > 0;
}

bool is_metadata(std::string_view extension) { return extension.starts_with("KHR_xmp"); }

// Nearly every avatar has these. They say how to light the base colour, which is the game's affair.
bool only_styles_light(std::string_view extension) {
  return extension == "KHR_materials_unlit" || extension == kMtoonExtension;
}

bool is_harmless(std::string_view extension) {
  const std::string_view topic = extension.substr(extension.find('_') + 1);
  return std::ranges::any_of(kHarmlessTopics,
                             [&](std::string_view known) { return topic.starts_with(known); });
}

}  // namespace

std::string_view extension_for(std::string_view media_type) {
  const auto found = std::ranges::find(kImageExtensions, media_type, &ImageExtension::media_type);
  return found == kImageExtensions.end() ? std::string_view{} : found->name;
}

void check_extensions(const Property& root, const Place& place, Report& report) {
  for (const Property& entry : root["extensionsRequired"].items()) {
    const std::string name = entry.string();
    if (is_read(name) || is_metadata(name) || is_harmless(name)) continue;
    throw ImportError{
        place, fmt::format("the required extension {} is not supported; export without it", name)};
  }
  for (const Property& entry : root["extensionsUsed"].items()) {
    const std::string name = entry.string();
    if (is_read(name) || is_metadata(name)) continue;
    const std::string remark = fmt::format("the extension {} is ignored", name);
    only_styles_light(name) ? report.note(place, remark) : report.warn(place, remark);
  }
}

}  // namespace tendon::importers::gltf
