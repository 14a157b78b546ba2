#include "maya/scene/extract/materials.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "images/texture.hpp"

namespace tendon::importers::ma {
namespace {

constexpr Name kImagePath{"ftn", "fileTextureName"};

// A node's colour or transparency: what the file has for it, and what feeds it or a part of it.
struct ColorInput {
  glm::vec3 value{};
  NodeId source = kNoNode;
};

glm::vec3 stored_floats(const Node& node, const Name& name, std::string_view letters,
                        double initial) {
  constexpr double kLargest = 1e6;
  return glm::clamp(stored_vector(node, name, letters, glm::dvec3{initial}), -kLargest, kLargest);
}

ColorInput color_input(const Node& node, const Name& name, double initial) {
  ColorInput input{stored_floats(node, name, "RGB", initial), source_of(node, name).node};
  for (const Connection& part : node.inputs) {
    if (input.source != kNoNode) break;
    if (component_named(Plug{part.plug}.name, name, "RGB")) input.source = part.from.node;
  }
  return input;
}

// A rampShader's colours are a ramp, mostly over how much light falls on the surface. The entry at
// its end is then the surface's own colour, and the others are shades of it.
ColorInput ramp_end(const Node& shader, const Name& position, const Name& color, double initial) {
  std::map<int, Node> entries;
  for (const Setting& setting : shader.settings) {
    const Plug plug{setting.plug};
    if (position.is(plug.name) || color.is(plug.name) || component_named(plug.name, color, "RGB")) {
      entries[plug.first()].settings.push_back(setting);
    }
  }
  for (const Connection& input : inputs_of(shader, color)) {
    entries[Plug{input.plug}.first()].inputs.push_back(input);
  }
  const auto end = std::ranges::max_element(
      entries, {}, [&](const auto& entry) { return stored_number(entry.second, position, 0); });
  // An entry that the file lists is black unless it says otherwise.
  return end == entries.end() ? ColorInput{glm::vec3{static_cast<float>(initial)}}
                              : color_input(end->second, color, 0);
}

// Nothing for a type of shader that is not known, unless it has a "color" as Maya's own do.
std::optional<ColorInput> base_color(const Node& shader) {
  const std::string_view type = shader.type;
  if (type == "standardSurface" || type == "openPBRSurface") {
    return color_input(shader, {"bc", "baseColor"}, 0.8);
  }
  if (type == "aiStandardSurface") return color_input(shader, {"base_color", "baseColor"}, 0.8);
  if (type == "surfaceShader") return color_input(shader, {"oc", "outColor"}, 0);
  if (type == "usdPreviewSurface") return color_input(shader, {"dc", "diffuseColor"}, 0.18);
  if (type == "StingrayPBS") return color_input(shader, {"TEX_color_map", "base_color"}, 0.5);
  if (type == "rampShader") {
    return ramp_end(shader, {"clrp", "color_Position"}, {"clrc", "color_Color"}, 0.5);
  }
  constexpr std::array<std::string_view, 6> kClassic{"lambert", "blinn",       "phong",
                                                     "phongE",  "anisotropic", ""};
  const ColorInput color = color_input(shader, {"c", "color"}, 0.5);
  const bool has_color = color.source != kNoNode || color.value != glm::vec3{0.5};
  return has_color || std::ranges::count(kClassic, type) > 0 ? std::optional{color} : std::nullopt;
}

ColorInput transparency_of(const Node& shader) {
  if (shader.type == "rampShader") {
    return ramp_end(shader, {"itp", "transparency_Position"}, {"itc", "transparency_Color"}, 0);
  }
  if (shader.type == "surfaceShader") return color_input(shader, {"ot", "outTransparency"}, 0);
  if (shader.type != "standardSurface" && shader.type != "aiStandardSurface") {
    return color_input(shader, {"it", "transparency"}, 0);
  }
  const ColorInput opacity =
      color_input(shader, {shader.type == "standardSurface" ? "op" : "opacity", "opacity"}, 1);
  return {1.0F - opacity.value, opacity.source};
}

// The nearest file texture, behind any colour corrections and layers.
NodeId find_file(const Document& document, NodeId source) {
  constexpr std::size_t kMostSearched = 64;  // Far more than a map has nodes.
  std::vector<NodeId> nodes{source};
  for (std::size_t i = 0; i < nodes.size(); ++i) {
    const Node& node = document[nodes[i]];
    if (node.type == "file" || node.type == "psdFileTex") return nodes[i];
    for (const Connection& input : node.inputs) {
      if (nodes.size() == kMostSearched) break;
      if (std::ranges::count(nodes, input.from.node) == 0) nodes.push_back(input.from.node);
    }
  }
  return kNoNode;
}

}  // namespace

Materials::Materials(const Document& document, Scene& scene, const Context& context)
    : document_{document}, scene_{scene}, context_{context} {
  for (NodeId id = 0; id < document.size(); ++id) {
    if (document[id].type != "shadingEngine") continue;
    for (const Connection& member : inputs_of(document[id], {"dsm", "dagSetMembers"})) {
      const Plug plug{member.from.plug};
      if (Name{"iog", "instObjGroups"}.is(plug.name) || Name{"og", "objectGroups"}.is(plug.name)) {
        by_shape_.insert({member.from.node, {id, plug}});
      }
    }
  }
}

std::vector<NodeId> Materials::engines_by_face(NodeId shape, int instance,
                                               const Surface& surface) const {
  std::vector<NodeId> engines(surface.polygons.faces.size(), kNoNode);
  const auto [begin, end] = by_shape_.equal_range(shape);
  for (auto entry = begin; entry != end; ++entry) {
    const auto& [engine, member] = entry->second;
    const bool whole = Name{"iog", "instObjGroups"}.is(member.name);
    // "iog.og[2]" leaves out the index of the first instance.
    if ((whole || member.depth == 2 ? member.indices[0] : 0) != instance) continue;
    if (whole) std::ranges::replace(engines, kNoNode, engine);
    for (const IndexRange& faces :
         whole ? std::vector<IndexRange>{} : group_faces(shape, member, surface)) {
      std::ranges::fill(std::span{engines}.subspan(faces.first, faces.last - faces.first + 1),
                        engine);
    }
  }
  return engines;
}

// A shape without history lists a group's faces itself. One with history leaves that to the
// groupParts that has the same groupId.
std::vector<IndexRange> Materials::group_faces(NodeId shape, const Plug& group,
                                               const Surface& surface) const {
  const std::size_t size = surface.polygons.faces.size();
  std::vector<IndexRange> faces;
  for_each_setting(document_[shape], {"gcl", "objectGrpCompList"},
                   [&](const Plug& plug, Values& values, const Setting&) {
                     if (plug.first() == group.first()) faces = values.components("f", size);
                   });
  for (const Connection& id : inputs_of(document_[shape], {"gid", "objectGroupId"})) {
    if (Plug{id.plug}.first() != group.first()) continue;
    for (const FaceGroup& listed : surface.face_groups) {
      if (listed.group_id == id.from.node) faces = listed.faces;
    }
  }
  return faces;
}

const PartMaterial& Materials::of_engine(NodeId engine) {
  const auto [entry, fresh] = materials_.try_emplace(engine);
  PartMaterial& material = entry->second;
  if (!fresh) return material;
  const NodeId id =
      engine == kNoNode ? kNoNode : source_of(document_[engine], {"ss", "surfaceShader"}).node;
  if (id == kNoNode) return material = {"lambert1", {0.5, 0.5, 0.5, 1}};
  const Node& shader = document_[id];
  const std::optional<ColorInput> color = base_color(shader);
  if (!color) {
    context_.report.warn(shader.place(),
                         fmt::format("the colour of \"{}\" of type {} is not known, so it is grey; "
                                     "assign a lambert or a standard surface in Maya",
                                     shader.name, shader.type));
    return material = {shader.name, {0.5, 0.5, 0.5, 1}};
  }
  const ColorInput transparency = transparency_of(shader);
  const glm::vec3& clear = transparency.value;
  material = {shader.name, {color->value, 1 - (clear.r + clear.g + clear.b) / 3}};
  if (color->source != kNoNode) add_texture(material, color->source);
  if (transparency.source != kNoNode) add_opacity(material, transparency.source, color->source);
  return material;
}

void Materials::add_opacity(PartMaterial& material, NodeId source, NodeId color_source) const {
  const NodeId file = find_file(document_, source);
  if (file == kNoNode) return;
  const NodeId color_file = color_source == kNoNode ? kNoNode : find_file(document_, color_source);
  if (color_file != kNoNode && stored_string(document_[file], kImagePath) ==
                                   stored_string(document_[color_file], kImagePath)) {
    material.texture_has_opacity = true;
    material.color.a = 1;
  } else if (wants_textures(context_.options)) {
    context_.report.warn(document_[file].place(),
                         fmt::format("the transparency that \"{}\" gives the material \"{}\" is "
                                     "left out; put it in the alpha of the colour's image",
                                     document_[file].name, material.name));
  }
}

void Materials::add_texture(PartMaterial& material, NodeId source) {
  const NodeId id = find_file(document_, source);
  const Node& node = document_[id == kNoNode ? source : id];
  const bool is_wanted = wants_textures(context_.options);
  if (id == kNoNode) {
    if (!is_wanted) return;
    return warn_of_texture(context_, node.place(),
                           fmt::format("\"{}\" of type {} is left out of the material "
                                       "\"{}\"; convert it to a file texture in Maya",
                                       node.name, node.type, material.name));
  }
  const std::string path = stored_string(node, kImagePath);
  const auto [texture, fresh] = textures_.try_emplace(id, -1);
  if (fresh && !path.empty()) {
    texture->second = load_texture(scene_, path, node.origin->text->path(), node.place(), context_);
  } else if (fresh && is_wanted) {
    warn_of_texture(context_, node.place(),
                    fmt::format("\"{}\" names no image, so the material \"{}\" has no texture",
                                node.name, material.name));
  }
  if (texture->second < 0 && is_wanted) return;
  material.texture = texture->second;
  material.color = {stored_floats(node, {"cg", "colorGain"}, "RGB", 1), material.color.w};
  if (const NodeId placement = source_of(node, {"uv", "uvCoord"}).node; placement != kNoNode) {
    const glm::vec3 repeat = stored_floats(document_[placement], {"re", "repeatUV"}, "UV", 1);
    const glm::vec3 offset = stored_floats(document_[placement], {"of", "offset"}, "UV", 0);
    material.uv_transform = {repeat.x, 0, 0, repeat.y, offset.x, offset.y};
  }
}

}  // namespace tendon::importers::ma
