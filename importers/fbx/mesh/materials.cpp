#include "fbx/mesh/materials.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <glm/trigonometric.hpp>

#include "fbx/mesh/geometry.hpp"
#include "images/texture.hpp"
#include "text/base64.hpp"

namespace tendon::importers::fbx {
namespace {

// The base colour's properties in the shaders of Maya and 3ds Max, and then in FBX's own.
constexpr std::array<std::string_view, 7> kColorProperties{"Maya|baseColor",
                                                           "Maya|TEX_color_map",
                                                           "3dsMax|Parameters|base_color_map",
                                                           "3dsMax|main|baseColorMap",
                                                           "3dsMax|main|base_color_map",
                                                           "DiffuseColor",
                                                           "Diffuse"};

constexpr std::array<std::string_view, 3> kPathRecords{"RelativeFilename", "FileName", "Filename"};

const glm::dvec3 kDefaultGrey{0.8};  // That of FBX's own materials.

// Some colours have an alpha as well.
std::optional<glm::dvec3> read_color(const Properties& properties, std::string_view name) {
  std::optional<Values> values = properties.values(name);
  return values ? std::optional{values->triple()} : std::nullopt;
}

glm::vec4 base_color_of(const Properties& material) {
  std::optional<glm::dvec3> color = read_color(material, "Maya|baseColor");
  if (!color) color = read_color(material, "DiffuseColor");
  if (!color) color = read_color(material, "Diffuse");
  const glm::dvec3 clear = read_color(material, "TransparentColor").value_or(glm::dvec3{0}) *
                           material.real("TransparencyFactor", 0);
  const double opacity = material.real("Opacity", 1 - (clear.x + clear.y + clear.z) / 3);
  return {color.value_or(kDefaultGrey), std::clamp(opacity, 0.0, 1.0)};
}

glm::mat3x2 uv_transform_of(const Properties& texture) {
  const glm::dvec3 scale = texture.triple("Scaling", glm::dvec3{1});
  const glm::dvec3 offset = texture.triple("Translation", glm::dvec3{0});
  const double angle = glm::radians(texture.triple("Rotation", glm::dvec3{0}).z);
  glm::vec2 u{glm::dvec2{std::cos(angle), std::sin(angle)} * scale.x};
  glm::vec2 v{glm::dvec2{-std::sin(angle), std::cos(angle)} * scale.y};
  if (texture.flag("UVSwap", false)) std::swap(u, v);
  return {u, v, glm::vec2{offset}};
}

// The nearest texture that names a file, behind any layers and colour corrections.
ObjectId file_texture_behind(const Document& document, ObjectId start) {
  constexpr std::size_t kMostSearched = 64;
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

// An ASCII file has the bytes in base64, in pieces.
std::optional<std::string> bytes_of(const Tree& tree, const Record& content) {
  std::string bytes;
  for (Values values{tree, content}; !values.empty();) {
    const std::string_view piece = values.string();
    const auto decoded = tree.text() != nullptr ? decode_base64(piece) : std::string{piece};
    if (!decoded) return std::nullopt;
    bytes += *decoded;
  }
  return bytes;
}

template <class Item>
Item item_or(const std::vector<Item>& items, int index, Item fallback) {
  return index >= 0 && index < std::ssize(items) ? items[index] : fallback;
}

}  // namespace

Materials::Materials(const Source& source, Scene& scene)
    : document_{source.document}, tree_{source.tree()}, context_{source.context}, scene_{scene} {
  // Of several videos that name one file, only one has its bytes.
  for (ObjectId id = 0; id < document_.size(); ++id) {
    const Record& video = *document_[id].record;
    if (!document_[id].is("Video") || string_of(tree_, video["Content"]).empty()) continue;
    for (const std::string_view record : kPathRecords) {
      const std::string_view path = string_of(tree_, video[record]);
      if (!path.empty()) contents_.try_emplace(path, &video["Content"]);
    }
  }
}

ObjectId Materials::color_texture_of(ObjectId material) const {
  if (material == kNoObject) return kNoObject;
  for (const std::string_view property : kColorProperties) {
    for (const Link& link : document_[material].sources) {
      if (link.property != property) continue;
      const ObjectId texture = file_texture_behind(document_, link.object);
      if (texture != kNoObject) return texture;
    }
  }
  return kNoObject;
}

FaceLooks Materials::looks_of(ObjectId model, const Record& mesh, const Polygons& polygons) const {
  const std::vector<ObjectId> materials = document_.sources(model, "Material");
  std::vector<ObjectId> material_textures;
  material_textures.reserve(materials.size());
  for (const ObjectId id : materials) material_textures.push_back(color_texture_of(id));
  // Version 6100 gives textures to a model's faces, and not to its materials.
  std::vector<ObjectId> face_textures;
  for (const Link& link : document_[model].sources) {
    const Object& object = document_[link.object];
    if (mesh.find("LayerElementTexture") != nullptr &&
        (object.is("Texture") || object.is("LayeredTexture"))) {
      face_textures.push_back(file_texture_behind(document_, link.object));
    }
  }
  FaceLooks result{.of_face =
                       numbers_by_face(tree_, mesh["LayerElementMaterial"], "Materials", polygons)};
  const std::vector<int> texture_ids =
      numbers_by_face(tree_, mesh["LayerElementTexture"], "TextureId", polygons);
  std::map<Look, int> known;
  for (std::size_t face = 0; face < texture_ids.size(); ++face) {
    const int slot =
        result.of_face[face] < std::ssize(materials) ? std::max(result.of_face[face], 0) : 0;
    const Look look{
        item_or(materials, slot, kNoObject),
        item_or(face_textures, texture_ids[face], item_or(material_textures, slot, kNoObject))};
    const auto [entry, fresh] = known.try_emplace(look, result.looks.size());
    if (fresh) result.looks.push_back(look);
    result.of_face[face] = entry->second;
  }
  return result;
}

std::string_view Materials::uv_set_of(ObjectId model) const {
  for (const ObjectId material : document_.sources(model, "Material")) {
    const ObjectId texture = color_texture_of(material);
    if (texture != kNoObject) return document_.properties(texture).string("UVSet");
  }
  return {};
}

// Exporters link either the colour's own texture or a second one that names the same file.
bool Materials::takes_opacity_from_texture(const Look& look) const {
  if (look.material == kNoObject) return false;
  const auto file_of = [&](ObjectId texture) {
    return string_of(tree_, (*document_[texture].record)[kPathRecords.front()]);
  };
  return std::ranges::any_of(document_[look.material].sources, [&](const Link& link) {
    if (link.property != "TransparentColor" && link.property != "TransparencyFactor") return false;
    const ObjectId texture = file_texture_behind(document_, link.object);
    return texture == look.texture || (texture != kNoObject && !file_of(texture).empty() &&
                                       file_of(texture) == file_of(look.texture));
  });
}

PartMaterial Materials::material_for(const Look& look) {
  PartMaterial material;
  if (look.material != kNoObject) {
    material = {document_.name(look.material), base_color_of(document_.properties(look.material))};
  }
  if (look.texture == kNoObject) return material;
  const bool is_wanted = wants_textures(context_.options);
  if (is_wanted) material.texture = load(look.texture);
  material.texture_has_opacity = takes_opacity_from_texture(look);
  if (material.texture_has_opacity) material.color.w = 1;
  material.uv_transform = uv_transform_of(document_.properties(look.texture));
  // A texture takes the colour's place, where a scene would multiply the two. The unused colour is
  // often black, which would hide the shape of a mesh whose texture is missing.
  if (material.texture >= 0 || !is_wanted) {
    material.color = {1, 1, 1, material.color.w};
  } else if (glm::vec3{material.color} == glm::vec3{0}) {
    material.color = {kDefaultGrey, material.color.w};
  }
  return material;
}

const Record* Materials::find_content(ObjectId texture) const {
  std::vector<ObjectId> holders = document_.sources(texture, "Video");
  holders.push_back(texture);
  for (const ObjectId holder : holders) {
    const Record& record = *document_[holder].record;
    if (!string_of(tree_, record["Content"]).empty()) return &record["Content"];
    for (const std::string_view name : kPathRecords) {
      const auto found = contents_.find(string_of(tree_, record[name]));
      if (found != contents_.end()) return found->second;
    }
  }
  return nullptr;
}

int Materials::load(ObjectId texture) {
  const Record& record = *document_[texture].record;
  std::vector<std::string> paths;
  for (const std::string_view name : kPathRecords) {
    const std::string_view path = string_of(tree_, record[name]);
    if (!path.empty()) paths.push_back(tree_.decode(path));
  }
  const Record* content = find_content(texture);
  if (paths.empty() && content == nullptr) return -1;
  if (paths.empty()) paths.push_back(document_.name(texture));
  const auto [entry, fresh] = loaded_.try_emplace({content, content ? "" : paths.front()}, -1);
  if (!fresh) return entry->second;
  if (content != nullptr) return entry->second = load_embedded(*content, paths.front());
  // The paths are one relative and one absolute, which may have more folders or another name.
  const auto exists = [&](const std::string& path) {
    return find_named_file(path, tree_.path(), context_.options).has_value();
  };
  const std::string& named =
      exists(paths.back()) && !exists(paths.front()) ? paths.back() : paths.front();
  return entry->second =
             load_texture(scene_, named, tree_.path(), tree_.place(record.name), context_);
}

int Materials::load_embedded(const Record& content, const std::string& path) {
  const auto leave_out = [&](std::string_view cause) {
    tree_.warn(content.name, fmt::format("left out the embedded texture \"{}\": {}", path, cause));
    return -1;
  };
  const std::optional<std::string> bytes = bytes_of(tree_, content);
  if (!bytes) return leave_out("it is not base64");
  try {
    SceneTexture image = read_texture(*bytes, context_.options.textures, {tree_.path()});
    image.name = File{path.substr(path.find_last_of("/\\") + 1)}.stem();
    return add_texture(scene_, std::move(image));
  } catch (const ImportError& error) {
    return leave_out(error.cause());
  }
}

}  // namespace tendon::importers::fbx
