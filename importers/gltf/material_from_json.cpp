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

// A fault in what is parsed spoils only how a mesh looks, so it costs that property alone.
template <class Parse>
void attempt(const Place& place, Report& report, const Parse& parse) {
  try {
    parse();
  } catch (const ImportError& error) {
    report.warn(place, fmt::format("{}; it is ignored", error.cause()));
  }
}

// Those of glTF itself, and then those of extensions, such as "clearcoatTexture".
std::vector<Property> other_maps(const Property& material) {
  std::vector<Property> maps;
  for (const std::string_view name : kOtherMaps) {
    if (const Property map = map_named(material, name)) maps.push_back(map);
  }
  for (const auto& [name, extension] : material["extensions"].entries()) {
    if (!name.starts_with("KHR_materials") || !extension) continue;
    for (const auto& [key, map] : extension.entries()) {
      if (key.ends_with("Texture") && map) maps.push_back(map);
    }
  }
  return maps;
}

void parse_finish(const Property& source, Material& material, const Place& place, Report& report) {
  attempt(place, report, [&] { material.double_sided = source["doubleSided"].boolean(); });
  attempt(place, report, [&] { parse_alpha(source, material); });
  attempt(place, report, [&] {
    for (const Property& map : other_maps(source)) {
      material.other_uv_transforms.emplace(parse_uv_set(map), parse_uv_transform(map));
    }
  });
  // Quantised UVs mean nothing without their transform, whichever map states it.
  if (const auto other = material.other_uv_transforms.find(material.uv_set);
      material.texture < 0 && other != material.other_uv_transforms.end()) {
    material.uv_transform = other->second;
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

template <class Mode>
void parse_mode(const Property& code, std::initializer_list<Mode> modes, Mode& mode) {
  if (!code) return;
  const auto found =
      std::ranges::find(modes, code.whole(), [](Mode m) { return static_cast<int>(m); });
  if (found == modes.end())
    code.fail(fmt::format("is {}, which glTF does not allow there", code.whole()));
  mode = *found;
}

void parse_texture_sampler(const Property& source, TextureSampler& sampler) {
  using enum TextureWrap;
  using enum TextureFilter;
  parse_mode(source["wrapS"], {kRepeat, kClamp, kMirror}, sampler.wrap_u);
  parse_mode(source["wrapT"], {kRepeat, kClamp, kMirror}, sampler.wrap_v);
  parse_mode(source["minFilter"],
             {kNearest, kLinear, kNearestMipmapNearest, kLinearMipmapNearest, kNearestMipmapLinear,
              kLinearMipmapLinear},
             sampler.min_filter);
  parse_mode(source["magFilter"], {kNearest, kLinear}, sampler.mag_filter);
}

std::vector<int> parse_images_of(const Property& texture) {
  std::vector<int> images;
  const auto add_source = [&](const Property& owner) {
    const int image = owner["source"].optional_index_in("images");
    if (image >= 0) images.push_back(image);
  };
  add_source(texture);
  for (const ImageExtension& extension : kImageExtensions) {
    add_source(texture["extensions"][extension.name]);
  }
  return images;
}

}  // namespace

std::vector<Texture> parse_textures(const Property& root, const Place& place, Report& report) {
  std::vector<TextureSampler> samplers;
  attempt(place, report, [&] {
    for (const Property& source : root["samplers"].items()) {
      attempt(place, report, [&] { parse_texture_sampler(source, samplers.emplace_back()); });
    }
  });
  return parse_each(root["textures"], [&](const Property& source) {
    Texture texture{parse_images_of(source)};
    attempt(place, report, [&] {
      const int sampler = source["sampler"].optional_index_in("samplers");
      if (sampler >= 0 && sampler < std::ssize(samplers)) texture.sampler = samplers[sampler];
    });
    return texture;
  });
}

std::vector<Material> parse_materials(const Property& root, const Place& place, Report& report) {
  warn_of_other_maps(root["materials"], place, report);
  std::vector<Material> materials = parse_each(root["materials"], [&](const Property& source) {
    Material material = parse_base_color(source);
    parse_finish(source, material, place, report);
    material.uses_vertex_colors = !source["extensions"][kMtoonExtension];
    return material;
  });
  // VRM 0 names the shaders in a list of its own, which has the same order.
  attempt(place, report, [&] {
    const std::vector<Property> shaded =
        root["extensions"][kVrm0Extension]["materialProperties"].items();
    for (std::size_t i = 0; i < std::min(shaded.size(), materials.size()); ++i) {
      if (shaded[i]["shader"].string() == "VRM/MToon") materials[i].uses_vertex_colors = false;
    }
  });
  return materials;
}

}  // namespace tendon::importers::gltf
