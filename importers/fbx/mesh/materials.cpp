#include "fbx/mesh/materials.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <glm/trigonometric.hpp>

#include "fbx/mesh/geometry.hpp"
#include "fbx/mesh/shaders.hpp"
#include "images/texture.hpp"

namespace tendon::importers::fbx {
namespace {

glm::mat3x2 uv_transform_of(const Properties& texture) {
  const glm::dvec3 scale = texture.triple("Scaling", glm::dvec3{1});
  const glm::dvec3 offset = texture.triple("Translation", glm::dvec3{0});
  const double angle = glm::radians(texture.triple("Rotation", glm::dvec3{0}).z);
  glm::vec2 u{glm::dvec2{std::cos(angle), std::sin(angle)} * scale.x};
  glm::vec2 v{glm::dvec2{-std::sin(angle), std::cos(angle)} * scale.y};
  if (texture.flag("UVSwap", false)) std::swap(u, v);
  return {u, v, glm::vec2{offset}};
}

// A Stingray material places all its maps itself.
glm::mat3x2 stingray_uv_transform_of(const Properties& material) {
  const auto pair_or = [&](std::string_view name, float fallback) {
    std::optional<Values> values = material.values(name);
    if (!values) return glm::vec2{fallback};
    const double u = values->real();
    return glm::vec2{u, values->empty() ? u : values->real()};
  };
  const glm::vec2 scale = pair_or("Maya|uv_scale", 1);
  return {{scale.x, 0}, {0, scale.y}, pair_or("Maya|uv_offset", 0)};
}

template <class Item>
Item item_or(const std::vector<Item>& items, int index, Item fallback) {
  return index >= 0 && index < std::ssize(items) ? items[index] : fallback;
}

}  // namespace

Materials::Materials(const Source& source, Scene& scene)
    : document_{source.document},
      tree_{source.tree()},
      context_{source.context},
      images_{source, scene} {}

FaceLooks Materials::looks_of(ObjectId model, const Record& mesh, const Polygons& polygons) const {
  const std::vector<ObjectId> materials = document_.sources(model, "Material");
  std::vector<ObjectId> material_textures;
  material_textures.reserve(materials.size());
  for (const ObjectId id : materials)
    material_textures.push_back(texture_of(document_, id, Map::kColor));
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
    const ObjectId texture = texture_of(document_, material, Map::kColor);
    if (texture != kNoObject) return document_.properties(texture).string("UVSet");
  }
  return {};
}

// Exporters link either the colour's own texture or a second one, which may name the same file.
// Stingray has a switch in place of the link.
ObjectId Materials::opacity_texture_of(const Look& look) const {
  if (look.material == kNoObject) return kNoObject;
  const ObjectId linked = texture_of(document_, look.material, Map::kOpacity);
  if (linked == kNoObject) {
    return document_.properties(look.material).flag("Maya|use_opacity_map", false) ? look.texture
                                                                                   : kNoObject;
  }
  if (look.texture == kNoObject) return linked;
  if (images_.are_same(linked, look.texture)) return look.texture;
  if (uv_transform_of(document_.properties(linked)) ==
      uv_transform_of(document_.properties(look.texture)))
    return linked;
  tree_.warn(
      document_[linked].where(),
      fmt::format(
          "the opacity image of \"{}\" is left out, since it is not placed as the colour's is",
          document_.name(look.material)));
  return kNoObject;
}

// Without a colour image, the UVs are placed for the maps that the engine may add itself.
glm::mat3x2 Materials::uv_transform_for(const Look& look, ObjectId opacity) const {
  if (look.material != kNoObject) {
    const glm::mat3x2 stingray = stingray_uv_transform_of(document_.properties(look.material));
    if (stingray != glm::mat3x2{1}) return stingray;
  }
  for (const ObjectId texture :
       {look.texture, opacity, texture_of(document_, look.material, Map::kAny)}) {
    if (texture != kNoObject) return uv_transform_of(document_.properties(texture));
  }
  return glm::mat3x2{1};
}

// A procedural map, such as a checker or a gradient, is exported as a texture that names no file.
void Materials::warn_of_map_without_image(const Look& look) const {
  if (look.material == kNoObject || images_.has_source(look.texture) ||
      !has_color_map(document_, look.material))
    return;
  warn_of_texture(context_, tree_.place(document_[look.material].where()),
                  fmt::format("the colour map of \"{}\" leads to no image, and is left out; give "
                              "the material a bitmap, or bake the map to one",
                              document_.name(look.material)));
}

void Materials::add_images(const Look& look, ObjectId opacity, PartMaterial& material) {
  const bool is_wanted = wants_textures(context_.options);
  material.texture_has_opacity = opacity != kNoObject;
  if (is_wanted && opacity != kNoObject && opacity != look.texture) {
    material.texture = images_.load_with_opacity(look.texture, opacity);
    material.texture_has_opacity = material.texture >= 0;
  }
  if (opacity != kNoObject) material.color.w = 1;
  if (is_wanted) warn_of_map_without_image(look);
  if (look.texture == kNoObject) return;
  if (is_wanted && material.texture < 0) material.texture = images_.load(look.texture);
  // A texture takes the colour's place, where a scene would multiply the two. The unused colour is
  // often black, which would hide the shape of a mesh whose texture is missing.
  if (material.texture >= 0 || !is_wanted) {
    material.color = {1, 1, 1, material.color.w};
  } else if (glm::vec3{material.color} == glm::vec3{0}) {
    material.color = {glm::vec3{kDefaultGrey}, material.color.w};
  }
}

PartMaterial Materials::material_for(const Look& look) {
  const auto [entry, fresh] = made_.try_emplace(look);
  PartMaterial& material = entry->second;
  if (!fresh) return material;
  ObjectId opacity = kNoObject;
  try {
    if (look.material != kNoObject) {
      material.name = document_.name(look.material);
      material.color = base_color_of(document_.properties(look.material));
    }
    opacity = opacity_texture_of(look);
    material.uv_transform = uv_transform_for(look, opacity);
  } catch (const UnsoundNumber& fault) {
    tree_.warn({}, fmt::format("the material \"{}\" is read only in part: {}", material.name,
                               fault.cause()));
  }
  add_images(look, opacity, material);
  return material;
}

}  // namespace tendon::importers::fbx
