#include <fmt/format.h>

#include "gltf/from_json.hpp"
#include "text/reader.hpp"

namespace tendon::importers::gltf {
namespace {

std::vector<int> parse_node_list(const Property& list) {
  return parse_each(list, [](const Property& node) { return node.index_in("nodes"); });
}

std::vector<double> parse_weights(const Property& list) {
  return parse_each(list, [](const Property& weight) { return weight.number(); });
}

// This comes first, since it decides whether the rest can be read at all.
void check_header(const Property& root, const Place& place, Report& report) {
  const std::string version = root.required("asset").required("version").string();
  if (!version.starts_with("2.")) {
    throw ImportError{
        place, fmt::format("this is glTF version {}; export it as glTF 2.0", describe(version))};
  }
  check_extensions(root, place, report);
}

Buffer parse_buffer(const Property& buffer) {
  return {.uri = buffer["uri"].string(), .size = buffer.required("byteLength").size()};
}

std::optional<MeshoptStream> parse_meshopt(const Property& extensions) {
  for (const std::string_view name : kMeshoptExtensions) {
    const Property stream = extensions[name];
    if (!stream) continue;
    return MeshoptStream{.buffer = stream.required("buffer").index_in("buffers"),
                         .offset = stream["byteOffset"].size(),
                         .size = stream.required("byteLength").size(),
                         .stride = stream.required("byteStride").size(),
                         .count = stream.required("count").size(),
                         .mode = stream.required("mode").string(),
                         .filter = stream["filter"].string("NONE")};
  }
  return std::nullopt;
}

BufferView parse_view(const Property& view) {
  return {.buffer = view.required("buffer").index_in("buffers"),
          .offset = view["byteOffset"].size(),
          .size = view.required("byteLength").size(),
          .stride = view["byteStride"].size(),
          .meshopt = parse_meshopt(view["extensions"])};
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
          .view = image["bufferView"].optional_index_in("bufferViews")};
}

Attributes parse_attributes(const Property& object) {
  // Real primitives have a dozen or so, and each is looked up among all the others.
  constexpr std::size_t kMostAttributes = 1024;
  const auto entries = object.entries();
  if (entries.size() > kMostAttributes) {
    object.fail(fmt::format("has more than {} attributes", kMostAttributes));
  }
  Attributes attributes;
  for (const auto& [name, accessor] : entries) {
    const int index = accessor.optional_index_in("accessors");
    if (index >= 0) attributes[name] = index;
  }
  return attributes;
}

std::optional<DracoStream> parse_draco(const Property& extension, const Attributes& attributes) {
  if (!extension) return std::nullopt;
  DracoStream stream{.view = extension.required("bufferView").index_in("bufferViews")};
  for (const auto& [name, accessor] : attributes) {
    const Property id = extension.required("attributes")[name];
    if (id) stream.attribute_ids[name] = id.whole();
  }
  return stream;
}

Primitive parse_primitive(const Property& primitive) {
  const int mode = primitive["mode"].whole(static_cast<int>(Mode::kTriangles));
  const Attributes attributes = parse_attributes(primitive.required("attributes"));
  return {.attributes = attributes,
          .targets = parse_each(primitive["targets"], parse_attributes),
          .indices = primitive["indices"].optional_index_in("accessors"),
          .material = primitive["material"].optional_index_in("materials"),
          .mode = static_cast<Mode>(mode),
          .draco = parse_draco(primitive["extensions"][kDracoExtension], attributes)};
}

// Extras may hold anything, so nothing in them is an error.
std::vector<std::string> parse_target_names(const Property& extras) {
  std::vector<std::string> names;
  const Json* listed = extras ? extras.json()->find("targetNames") : nullptr;
  if (listed == nullptr || !listed->is(Json::Kind::kArray)) return names;
  for (const Json& name : listed->items()) names.push_back(name.any_string());
  return names;
}

Mesh parse_mesh(const Property& mesh, bool is_vrm) {
  Mesh parsed{.name = mesh["name"].string(),
              .primitives = parse_each(mesh.required("primitives"), parse_primitive),
              .weights = parse_weights(mesh["weights"]),
              .target_names = parse_target_names(mesh["extras"])};
  // Older avatars name the targets on each primitive.
  if (is_vrm && parsed.target_names.empty() && !parsed.primitives.empty()) {
    parsed.target_names = parse_target_names(mesh["primitives"].items().front()["extras"]);
  }
  return parsed;
}

Skin parse_skin(const Property& skin) {
  return {.joints = parse_node_list(skin.required("joints")),
          .inverse_binds = skin["inverseBindMatrices"].optional_index_in("accessors")};
}

Node parse_node(const Property& node) {
  const Property visible = node["extensions"][kVisibilityExtension]["visible"];
  return {.name = node["name"].string(),
          .children = parse_node_list(node["children"]),
          .mesh = node["mesh"].optional_index_in("meshes"),
          .skin = node["skin"].optional_index_in("skins"),
          .matrix = node["matrix"].numbers(16),
          .translation = node["translation"].numbers(3),
          .rotation = node["rotation"].numbers(4),
          .scale = node["scale"].numbers(3),
          .weights = parse_weights(node["weights"]),
          .instances = parse_attributes(node["extensions"][kInstancingExtension]["attributes"]),
          .visible = !visible || visible.boolean()};
}

}  // namespace

Model read_model(const Text& text, Report& report) {
  // Extensions and extras nest further than the format's own eight levels.
  constexpr JsonDialect kDialect{.deepest = 64, .repeated_keys = true};
  const Json json = Json::parse(text, kDialect);
  const Property root{json};
  const Place place{text.path()};
  check_header(root, place, report);
  const std::optional<Vrm> vrm = parse_vrm(root, place, report);
  const auto mesh_of = [&](const Property& mesh) { return parse_mesh(mesh, vrm.has_value()); };
  const auto roots_of = [](const Property& scene) { return parse_node_list(scene["nodes"]); };
  return {.buffers = parse_each(root["buffers"], parse_buffer),
          .views = parse_each(root["bufferViews"], parse_view),
          .accessors = parse_each(root["accessors"], parse_accessor),
          .images = parse_each(root["images"], parse_image),
          .textures = parse_textures(root, place, report),
          .materials = parse_materials(root, place, report),
          .meshes = parse_each(root["meshes"], mesh_of),
          .skins = parse_each(root["skins"], parse_skin),
          .nodes = parse_each(root["nodes"], parse_node),
          .animations = parse_animations(root, place, report),
          .scenes = parse_each(root["scenes"], roots_of),
          .scene = root["scene"].optional_index_in("scenes"),
          .vrm = vrm};
}

}  // namespace tendon::importers::gltf
