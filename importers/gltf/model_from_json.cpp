#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <glm/gtc/type_ptr.hpp>
#include <set>

#include "gltf/model.hpp"
#include "gltf/property.hpp"
#include "text/reader.hpp"

namespace tendon::importers::gltf {
namespace {

constexpr std::string_view kSpecularGlossiness = "KHR_materials_pbrSpecularGlossiness";

template <class Parse>
auto parse_each(const Property& list, Parse parse) {
  std::vector<decltype(parse(list))> parsed;
  for (const Property& item : list.items()) parsed.push_back(parse(item));
  return parsed;
}

std::vector<int> parse_node_list(const Property& list) {
  return parse_each(list, [](const Property& node) { return node.index_in("nodes"); });
}

std::vector<double> parse_weights(const Property& list) {
  return parse_each(list, [](const Property& weight) { return weight.number(); });
}

bool is_supported(std::string_view extension) {
  return extension == "KHR_mesh_quantization" || extension == "KHR_texture_transform" ||
         extension == kSpecularGlossiness;
}

bool is_only_shading(std::string_view extension) {
  return extension.starts_with("KHR_materials_") || extension == "KHR_lights_punctual";
}

// This comes first, since it decides whether the rest can be read at all.
void check_header(const Property& root, const std::string& file, Report& report) {
  const std::string version = root.required("asset").required("version").string();
  if (!version.starts_with("2.")) {
    throw ImportError{
        {file}, fmt::format("this is glTF version {}; export it as glTF 2.0", describe(version))};
  }
  for (const Property& entry : root["extensionsRequired"].items()) {
    const std::string name = entry.string();
    if (is_supported(name) || is_only_shading(name)) continue;
    throw ImportError{
        {file}, fmt::format("the required extension {} is not supported; export without it", name)};
  }
  for (const Property& entry : root["extensionsUsed"].items()) {
    const std::string name = entry.string();
    if (!is_supported(name)) report.warn({file}, fmt::format("the extension {} is ignored", name));
  }
}

Buffer parse_buffer(const Property& buffer) {
  return {.uri = buffer["uri"].string(), .size = buffer.required("byteLength").size()};
}

BufferView parse_view(const Property& view) {
  return {.buffer = view.required("buffer").index_in("buffers"),
          .offset = view["byteOffset"].size(),
          .size = view.required("byteLength").size(),
          .stride = view["byteStride"].size()};
}

Elements parse_elements(const Property& view, const Property& owner, const Property& typed) {
  return {.view = view.index_in("bufferViews"),
          .offset = owner["byteOffset"].size(),
          .type = static_cast<ComponentType>(typed.required("componentType").whole())};
}

Accessor parse_accessor(const Property& source) {
  Accessor accessor{.elements = parse_elements(source["bufferView"], source, source),
                    .count = source.required("count").size(),
                    .normalized = source["normalized"].boolean()};
  const std::string type = source.required("type").string();
  for (const auto& [name, width] : kAccessorTypes) {
    if (name == type) accessor.width = width;
  }
  if (const Property sparse = source["sparse"]) {
    const Property indices = sparse.required("indices");
    const Property values = sparse.required("values");
    accessor.sparse = {.count = sparse.required("count").size(),
                       .indices = parse_elements(indices.required("bufferView"), indices, indices),
                       .values = parse_elements(values.required("bufferView"), values, source)};
  }
  return accessor;
}

Image parse_image(const Property& image) {
  return {.name = image["name"].string(),
          .uri = image["uri"].string(),
          .view = image["bufferView"].index_in("bufferViews")};
}

glm::dmat3x2 parse_uv_transform(const Property& transform) {
  const auto pair_or = [](const Property& pair, double fallback) {
    return pair ? glm::make_vec2(pair.numbers(2).data()) : glm::dvec2{fallback};
  };
  const double angle = transform["rotation"].number();
  const glm::dvec2 scale = pair_or(transform["scale"], 1);
  return {scale.x * glm::dvec2{std::cos(angle), -std::sin(angle)},
          scale.y * glm::dvec2{std::sin(angle), std::cos(angle)}, pair_or(transform["offset"], 0)};
}

// Older files give the base colour as the diffuse colour of a retired extension.
Material parse_material(const Property& source) {
  const Property retired = source["extensions"][kSpecularGlossiness];
  const Property surface = retired ? retired : source["pbrMetallicRoughness"];
  const Property color = surface[retired ? "diffuseFactor" : "baseColorFactor"];
  const Property texture = surface[retired ? "diffuseTexture" : "baseColorTexture"];
  const Property transform = texture["extensions"]["KHR_texture_transform"];
  return {.name = source["name"].string(),
          .base_color = color ? glm::make_vec4(color.numbers(4).data()) : glm::dvec4{1},
          .texture = texture.required("index").index_in("textures"),
          .uv_set = transform["texCoord"].whole(texture["texCoord"].whole()),
          .uv_transform = parse_uv_transform(transform)};
}

void warn_of_other_maps(const Property& materials, const std::string& file, Report& report) {
  std::set<std::string> maps;
  for (const Property& material : materials.items()) {
    for (const char* name :
         {"normalTexture", "occlusionTexture", "emissiveTexture", "metallicRoughnessTexture"}) {
      if (material[name] || material["pbrMetallicRoughness"][name]) maps.insert(name);
    }
  }
  std::string names;
  for (const std::string& name : maps) names += (names.empty() ? "" : ", ") + name;
  if (!names.empty()) report.warn({file}, "materials keep only their base colour, not " + names);
}

Attributes parse_attributes(const Property& object) {
  // Real primitives have a dozen or so, and each is looked up among all the others.
  constexpr std::size_t kMostAttributes = 1024;
  const std::vector<std::string> names = object.keys();
  if (names.size() > kMostAttributes) {
    object.fail(fmt::format("has more than {} attributes", kMostAttributes));
  }
  Attributes attributes;
  for (const std::string& name : names) {
    if (const Property accessor = object[name]) attributes[name] = accessor.index_in("accessors");
  }
  return attributes;
}

Primitive parse_primitive(const Property& primitive) {
  const int mode = primitive["mode"].whole(static_cast<int>(Mode::kTriangles));
  return {.attributes = parse_attributes(primitive.required("attributes")),
          .targets = parse_each(primitive["targets"], parse_attributes),
          .indices = primitive["indices"].index_in("accessors"),
          .material = primitive["material"].index_in("materials"),
          .mode = static_cast<Mode>(mode)};
}

// Extras may hold anything, so nothing in them is an error.
std::vector<std::string> parse_target_names(const Property& extras) {
  std::vector<std::string> names;
  const Json* listed = extras ? extras.json()->find("targetNames") : nullptr;
  if (listed == nullptr || !listed->is(Json::Kind::kArray)) return names;
  for (const Json& name : listed->items()) names.push_back(name.any_string());
  return names;
}

Mesh parse_mesh(const Property& mesh) {
  return {.name = mesh["name"].string(),
          .primitives = parse_each(mesh.required("primitives"), parse_primitive),
          .weights = parse_weights(mesh["weights"]),
          .target_names = parse_target_names(mesh["extras"])};
}

Skin parse_skin(const Property& skin) {
  return {.joints = parse_node_list(skin.required("joints")),
          .inverse_binds = skin["inverseBindMatrices"].index_in("accessors")};
}

Node parse_node(const Property& node) {
  return {.name = node["name"].string(),
          .children = parse_node_list(node["children"]),
          .mesh = node["mesh"].index_in("meshes"),
          .skin = node["skin"].index_in("skins"),
          .matrix = node["matrix"].numbers(16),
          .translation = node["translation"].numbers(3),
          .rotation = node["rotation"].numbers(4),
          .scale = node["scale"].numbers(3),
          .weights = parse_weights(node["weights"])};
}

Animation::Sampler parse_sampler(const Property& sampler) {
  return {.input = sampler.required("input").index_in("accessors"),
          .output = sampler.required("output").index_in("accessors"),
          .interpolation = sampler["interpolation"].string("LINEAR")};
}

Animation parse_animation(const Property& source) {
  Animation animation{.name = source["name"].string(),
                      .samplers = parse_each(source.required("samplers"), parse_sampler)};
  for (const Property& channel : source.required("channels").items()) {
    const Property target = channel.required("target");
    if (!target["node"]) continue;
    const Property sampler = channel.required("sampler");
    if (sampler.size() >= animation.samplers.size()) {
      sampler.fail(fmt::format("is {0}, but samplers[{0}] is missing", sampler.size()));
    }
    animation.channels.push_back({.sampler = sampler.whole(),
                                  .node = target["node"].index_in("nodes"),
                                  .path = target.required("path").string()});
  }
  return animation;
}

}  // namespace

Model read_model(const Text& text, Report& report) {
  // Extensions and extras nest further than the format's own eight levels.
  constexpr JsonDialect kDialect{.deepest = 64, .repeated_keys = true};
  const Json json = Json::parse(text, kDialect);
  const Property root{json};
  check_header(root, text.path(), report);
  const auto image_of = [](const Property& texture) {
    return texture["source"].index_in("images");
  };
  const auto roots_of = [](const Property& scene) { return parse_node_list(scene["nodes"]); };
  Model model{.buffers = parse_each(root["buffers"], parse_buffer),
              .views = parse_each(root["bufferViews"], parse_view),
              .accessors = parse_each(root["accessors"], parse_accessor),
              .images = parse_each(root["images"], parse_image),
              .textures = parse_each(root["textures"], image_of),
              .materials = parse_each(root["materials"], parse_material),
              .meshes = parse_each(root["meshes"], parse_mesh),
              .skins = parse_each(root["skins"], parse_skin),
              .nodes = parse_each(root["nodes"], parse_node),
              .animations = parse_each(root["animations"], parse_animation),
              .scenes = parse_each(root["scenes"], roots_of),
              .scene = root["scene"].index_in("scenes")};
  warn_of_other_maps(root["materials"], text.path(), report);
  return model;
}

}  // namespace tendon::importers::gltf
