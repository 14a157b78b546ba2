#include "maya/scene/extract/materials.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "images/texture.hpp"

namespace tendon::importers::ma {
namespace {

struct ColorInput {
  Name name{};
  double initial = 0;
};

ColorInput color_input(std::string_view shader) {
  if (shader == "standardSurface" || shader == "openPBRSurface") return {{"bc", "baseColor"}, 0.8};
  if (shader == "aiStandardSurface") return {{"base_color", "baseColor"}, 0.8};
  if (shader == "surfaceShader") return {{"oc", "outColor"}, 0};
  if (shader == "usdPreviewSurface") return {{"dc", "diffuseColor"}, 0.18};
  if (shader == "StingrayPBS") return {{"TEX_color_map", "base_color"}, 0.5};
  return {{"c", "color"}, 0.5};
}

// Missing components repeat the default.
glm::vec3 stored_floats(const Node& node, const Name& name, double initial) {
  glm::dvec3 result{initial};
  for_each_setting(node, name, [&](const Plug&, Values& values, const Setting&) {
    for (int i = 0; i < 3 && !values.empty(); ++i) {
      result[i] = std::clamp(values.number(), -1e6, 1e6);
    }
  });
  return result;
}

// The nearest file texture, behind any colour corrections and layers.
NodeId find_file(const Document& document, NodeId source) {
  constexpr std::size_t kMostSearched = 64;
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
  const ColorInput input = color_input(shader.type);
  const glm::vec3 transparency = stored_floats(shader, {"it", "transparency"}, 0);
  material = {shader.name,
              {stored_floats(shader, input.name, input.initial),
               1 - (transparency.x + transparency.y + transparency.z) / 3}};
  if (const NodeId source = source_of(shader, input.name).node; source != kNoNode) {
    add_texture(material, source);
    material.texture_has_opacity = source_of(shader, {"it", "transparency"}).node == source;
    if (material.texture_has_opacity) material.color.a = 1;
  }
  return material;
}

void Materials::add_texture(PartMaterial& material, NodeId source) {
  const NodeId id = find_file(document_, source);
  const Node& node = document_[id == kNoNode ? source : id];
  if (id == kNoNode) {
    return context_.report.warn(node.place(),
                                fmt::format("\"{}\" of type {} is left out of the material "
                                            "\"{}\"; convert it to a file texture in Maya",
                                            node.name, node.type, material.name));
  }
  const std::string path = stored_string(node, {"ftn", "fileTextureName"});
  const auto [texture, fresh] = textures_.try_emplace(id, -1);
  if (fresh && !path.empty()) {
    texture->second = load_texture(scene_, path, node.origin->text->path(), node.place(), context_);
  }
  if (texture->second < 0 && wants_textures(context_.options)) return;
  material.texture = texture->second;
  material.color = {stored_floats(node, {"cg", "colorGain"}, 1), material.color.w};
  if (const NodeId placement = source_of(node, {"uv", "uvCoord"}).node; placement != kNoNode) {
    const glm::vec3 repeat = stored_floats(document_[placement], {"re", "repeatUV"}, 1);
    const glm::vec3 offset = stored_floats(document_[placement], {"of", "offset"}, 0);
    material.uv_transform = {repeat.x, 0, 0, repeat.y, offset.x, offset.y};
  }
}

}  // namespace tendon::importers::ma
