#include "fbx/mesh/shaders.hpp"

#include <algorithm>
#include <array>

#include "fbx/mesh/images.hpp"
#include "text/unicode.hpp"

namespace tendon::importers::fbx {
namespace {

// Each list is in order of preference, and in the form that `gist_of` gives. FBX's own properties
// come after all of a shader's, since they only approximate it.
constexpr std::array<std::string_view, 8> kColorGists{
    "basecolor", "albedo", "diffuse", "diffusecolor", "albedocolor", "color", "main", "maincolor"};
constexpr std::array<std::string_view, 6> kOpacityGists{"opacity", "geometryopacity", "opacitymask",
                                                        "cutout",  "alpha",           "alphamask"};
constexpr std::array<std::string_view, 2> kOwnColors{"DiffuseColor", "Diffuse"};
constexpr std::array<std::string_view, 2> kOwnOpacities{"TransparentColor", "TransparencyFactor"};

// "Maya|TEX_color_map" is "color", and "3dsMax|HwShaderParams|g_DiffuseTexture" is "diffuse".
std::string gist_of(std::string_view property) {
  std::string_view name = property.substr(property.rfind('|') + 1);
  const bool has_sigil = name.size() > 2 && (name[0] == 'g' || name[0] == 'm') &&
                         (name[1] == '_' || (name[1] >= 'A' && name[1] <= 'Z'));
  if (has_sigil) name.remove_prefix(1);
  std::string letters = lower_case(name);
  std::erase_if(letters, [](char c) { return c < 'a' || c > 'z'; });
  std::string_view gist = letters;
  for (const std::string_view filler : {"sampler", "texture", "tex", "map"}) {
    if (gist.starts_with(filler)) gist.remove_prefix(filler.size());
    if (gist.ends_with(filler)) gist.remove_suffix(filler.size());
  }
  return std::string{gist};
}

// Lower is better. Nothing if the property is another map.
std::optional<std::size_t> rank_as(std::string_view property,
                                   std::span<const std::string_view> gists,
                                   std::span<const std::string_view> own) {
  if (const auto found = std::ranges::find(own, property); found != own.end()) {
    return gists.size() + (found - own.begin());
  }
  if (property.find('|') == std::string_view::npos) return std::nullopt;
  const auto found = std::ranges::find(gists, gist_of(property));
  return found == gists.end() ? std::nullopt : std::optional<std::size_t>{found - gists.begin()};
}

std::optional<std::size_t> rank_as(std::string_view property, Map map) {
  if (map == Map::kColor) return rank_as(property, kColorGists, kOwnColors);
  if (map == Map::kOpacity) return rank_as(property, kOpacityGists, kOwnOpacities);
  // What surrounds a figure is not placed by its UVs.
  const bool is_placed = !property.empty() && !property.ends_with("_cube") &&
                         !property.ends_with("_lut") && !property.starts_with("Reflection");
  return is_placed ? std::optional<std::size_t>{0} : std::nullopt;
}

// Some colours have an alpha as well.
std::optional<glm::dvec3> read_color(const Properties& properties, std::string_view name) {
  std::optional<Values> values = properties.values(name);
  return values ? std::optional{values->triple()} : std::nullopt;
}

}  // namespace

ObjectId file_texture_behind(const Document& document, ObjectId start) {
  constexpr std::size_t kMostSearched = 64;  // Far more than a map has nodes. It ends a cycle.
  std::vector<ObjectId> found{start};
  for (std::size_t i = 0; i < found.size(); ++i) {
    const Object& object = document[found[i]];
    const auto names_file = [&](std::string_view record) {
      return !string_of(document.tree(), (*object.record)[record]).empty();
    };
    if (object.is("Texture") && std::ranges::any_of(kPathRecords, names_file)) return found[i];
    if (object.is("Video") && i > 0) return found[i];
    for (const Link& link : object.sources) {
      if (found.size() < kMostSearched) found.push_back(link.object);
    }
  }
  return kNoObject;
}

ObjectId texture_of(const Document& document, ObjectId material, Map map) {
  if (material == kNoObject) return kNoObject;
  ObjectId best = kNoObject;
  std::size_t best_rank = 0;
  for (const Link& link : document[material].sources) {
    const std::optional<std::size_t> rank = rank_as(link.property, map);
    if (!rank || (best != kNoObject && *rank >= best_rank)) continue;
    const ObjectId texture = file_texture_behind(document, link.object);
    if (texture == kNoObject) continue;
    best = texture;
    best_rank = *rank;
  }
  return best;
}

bool has_color_map(const Document& document, ObjectId material) {
  return std::ranges::any_of(document[material].sources, [&](const Link& link) {
    return rank_as(link.property, Map::kColor) && !document[link.object].is("AnimationCurveNode");
  });
}

glm::vec4 base_color_of(const Properties& material) {
  std::optional<glm::dvec3> color;
  for (const char* name :
       {"Maya|baseColor", "Maya|base_color", "Maya|DiffuseColor", "DiffuseColor", "Diffuse"}) {
    if (!color) color = read_color(material, name);
  }
  const glm::dvec3 clear = read_color(material, "TransparentColor").value_or(glm::dvec3{0}) *
                           material.real("TransparencyFactor", 0);
  double opacity = material.real("Opacity", 1 - (clear.x + clear.y + clear.z) / 3);
  // Only Stingray's transparent materials have this switch.
  if (material.values("Maya|use_opacity_map")) opacity = material.real("Maya|opacity", opacity);
  return {color.value_or(glm::dvec3{kDefaultGrey}), std::clamp(opacity, 0.0, 1.0)};
}

}  // namespace tendon::importers::fbx
