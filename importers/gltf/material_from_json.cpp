#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <glm/gtc/type_ptr.hpp>
#include <set>

#include "gltf/from_json.hpp"
#include "text/reader.hpp"

namespace tendon::importers::gltf {
namespace {

constexpr std::array<std::string_view, 4> kOtherMaps{"occlusionTexture", "normalTexture",
                                                     "emissiveTexture", "metallicRoughnessTexture"};

Property map_named(const Property& material, std::string_view name) {
  return material[name] ? material[name] : material["pbrMetallicRoughness"][name];
}

int parse_uv_set(const Property& map) {
  return map["extensions"][kTextureTransform]["texCoord"].whole(map["texCoord"].whole());
}

glm::dmat3x2 parse_uv_transform(const Property& map) {
  const Property transform = map["extensions"][kTextureTransform];
  const auto pair_or = [](const Property& pair, double fallback) {
    return pair ? glm::make_vec2(pair.numbers(2).data()) : glm::dvec2{fallback};
  };
  const double angle = transform["rotation"].number();
  const glm::dvec2 scale = pair_or(transform["scale"], 1);
  return {scale.x * glm::dvec2{std::cos(angle), -std::sin(angle)},
          scale.y * glm::dvec2{std::sin(angle), std::cos(angle)}, pair_or(transform["offset"], 0)};
}

void parse_alpha(const Property& source, Material& material) {
  const Property mode = source["alphaMode"];
  const auto named = std::ranges::find(kAlphaModes, mode.string(kAlphaModes.front()));
  if (named == kAlphaModes.end()) {
    mode.fail(fmt::format("is {}, and not OPAQUE, MASK or BLEND", describe(mode.string())));
  }
  material.alpha_mode = static_cast<AlphaMode>(named - kAlphaModes.begin());
  if (material.alpha_mode == AlphaMode::kMask) {
    material.alpha_cutoff = static_cast<float>(source["alphaCutoff"].number(material.alpha_cutoff));
  }
}

// A fault in one of these spoils only how a mesh looks, so it costs that property alone.
void parse_finish(const Property& source, Material& material, const Place& place, Report& report) {
  const auto attempt = [&](const auto& parse) {
    try {
      parse();
    } catch (const ImportError& error) {
      report.warn(place, fmt::format("{}; it is ignored", error.cause()));
    }
  };
  attempt([&] { material.double_sided = source["doubleSided"].boolean(); });
  attempt([&] { parse_alpha(source, material); });
  for (const std::string_view name : kOtherMaps) {
    const Property map = map_named(source, name);
    if (!map) continue;
    attempt(
        [&] { material.other_uv_transforms.emplace(parse_uv_set(map), parse_uv_transform(map)); });
  }
  // An opaque material ignores its alpha, which a renderer that looks only at the colour would not.
  if (material.alpha_mode == AlphaMode::kOpaque) material.base_color.a = 1;
}

// Older files give the base colour as the diffuse colour of a retired extension.
Material parse_base_color(const Property& source) {
  const Property retired = source["extensions"][kSpecularGlossiness];
  const Property surface = retired ? retired : source["pbrMetallicRoughness"];
  const Property color = surface[retired ? "diffuseFactor" : "baseColorFactor"];
  const Property texture = surface[retired ? "diffuseTexture" : "baseColorTexture"];
  return {.name = source["name"].string(),
          .base_color = color ? glm::make_vec4(color.numbers(4).data()) : glm::dvec4{1},
          .texture = texture.required("index").optional_index_in("textures"),
          .uv_set = parse_uv_set(texture),
          .uv_transform = parse_uv_transform(texture)};
}

void warn_of_other_maps(const Property& materials, const Place& place, Report& report) {
  std::set<std::string_view> maps;
  for (const Property& material : materials.items()) {
    for (const std::string_view name : kOtherMaps) {
      if (map_named(material, name)) maps.insert(name);
    }
  }
  std::string names;
  for (const std::string_view name : maps) names.append(names.empty() ? "" : ", ").append(name);
  if (!names.empty()) report.warn(place, "materials keep only their base colour, not " + names);
}

}  // namespace

Texture parse_texture(const Property& texture) {
  Texture parsed;
  const auto add_source = [&](const Property& owner) {
    const int image = owner["source"].optional_index_in("images");
    if (image >= 0) parsed.images.push_back(image);
  };
  add_source(texture);
  for (const ImageExtension& extension : kImageExtensions) {
    add_source(texture["extensions"][extension.name]);
  }
  return parsed;
}

std::vector<Material> parse_materials(const Property& materials, const Place& place,
                                      Report& report) {
  warn_of_other_maps(materials, place, report);
  return parse_each(materials, [&](const Property& source) {
    Material material = parse_base_color(source);
    parse_finish(source, material, place, report);
    return material;
  });
}

}  // namespace tendon::importers::gltf
