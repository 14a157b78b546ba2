// Each function gives no text for what is absent, and `json::object` then leaves that member out.
// glTF forbids empty lists.

#include <algorithm>

#include "gltf/model.hpp"
#include "text/json_output.hpp"

namespace tendon::importers::gltf {
namespace {

template <class Item, class Write>
std::string list_json(const std::vector<Item>& items, Write write) {
  std::string text;
  for (const Item& item : items) text.append(text.empty() ? "[" : ",").append(write(item));
  return text.empty() ? text : text + "]";
}

template <class Number>
std::string numbers_json(const std::vector<Number>& numbers) {
  return list_json(numbers, [](Number number) { return json::number(number); });
}

std::string name_json(const std::string& name) { return name.empty() ? "" : json::string(name); }

std::string index_json(int index) { return index < 0 ? "" : json::number(index); }

template <class Enum>
std::string code_json(Enum code) {
  return json::number(static_cast<int>(code));
}

std::string buffer_json(const Buffer& buffer) {
  return json::object({{"byteLength", std::to_string(buffer.size)}});
}

std::string view_json(const BufferView& view) {
  return json::object({{"buffer", index_json(view.buffer)},
                       {"byteOffset", std::to_string(view.offset)},
                       {"byteLength", std::to_string(view.size)},
                       {"target", view.target == ViewTarget::kNone ? "" : code_json(view.target)}});
}

std::string sparse_json(const Accessor::Sparse& sparse) {
  return json::object(
      {{"count", std::to_string(sparse.count)},
       {"indices", json::object({{"bufferView", index_json(sparse.indices.view)},
                                 {"componentType", code_json(sparse.indices.type)}})},
       {"values", json::object({{"bufferView", index_json(sparse.values.view)}})}});
}

std::string accessor_json(const Accessor& accessor) {
  const auto type = std::ranges::find(kAccessorTypes, accessor.width,
                                      &std::pair<std::string_view, std::size_t>::second);
  return json::object({{"bufferView", index_json(accessor.elements.view)},
                       {"componentType", code_json(accessor.elements.type)},
                       {"count", std::to_string(accessor.count)},
                       {"type", json::string(type->first)},
                       {"min", numbers_json(accessor.min)},
                       {"max", numbers_json(accessor.max)},
                       {"sparse", accessor.sparse ? sparse_json(*accessor.sparse) : ""}});
}

std::string image_json(const Image& image) {
  return json::object({{"name", name_json(image.name)},
                       {"mimeType", json::string(image.media_type)},
                       {"bufferView", index_json(image.view)}});
}

std::string texture_sampler_json(const TextureSampler& sampler) {
  return json::object({{"magFilter", code_json(sampler.mag_filter)},
                       {"minFilter", code_json(sampler.min_filter)},
                       {"wrapS", code_json(sampler.wrap_u)},
                       {"wrapT", code_json(sampler.wrap_v)}});
}

// Adds the texture's sampler to `samplers`, unless it is the default.
std::string texture_json(const Texture& texture, const Model& model,
                         std::vector<TextureSampler>& samplers) {
  std::string sampler;
  if (texture.sampler != TextureSampler{}) {
    sampler = std::to_string(samplers.size());
    samplers.push_back(texture.sampler);
  }
  const int image = texture.images.front();
  const std::string_view extension = extension_for(model.images[image].media_type);
  if (extension.empty()) return json::object({{"source", index_json(image)}, {"sampler", sampler}});
  const std::string source = json::object({{"source", index_json(image)}});
  return json::object({{"extensions", json::object({{extension, source}})}, {"sampler", sampler}});
}

// No image has a copy in another format, so each extension that is used is also required.
std::string extensions_json(const Model& model) {
  std::vector<std::string_view> names;
  for (const auto& [name, media_type] : kImageExtensions) {
    if (std::ranges::count(model.images, media_type, &Image::media_type) > 0) names.push_back(name);
  }
  return list_json(names, json::string);
}

std::string material_json(const Material& material) {
  const glm::vec4& color = material.base_color;
  const std::string texture = json::object({{"index", index_json(material.texture)}});
  const std::string surface =
      json::object({{"baseColorFactor", json::numbers({color.r, color.g, color.b, color.a})},
                    {"baseColorTexture", material.texture < 0 ? "" : texture},
                    {"metallicFactor", "0"}});
  const AlphaMode mode = material.alpha_mode;
  const std::string mode_name = json::string(kAlphaModes.at(static_cast<std::size_t>(mode)));
  return json::object(
      {{"name", name_json(material.name)},
       {"alphaMode", mode == AlphaMode::kOpaque ? "" : mode_name},
       {"alphaCutoff", mode == AlphaMode::kMask ? json::number(material.alpha_cutoff) : ""},
       {"doubleSided", material.double_sided ? "true" : ""},
       {"pbrMetallicRoughness", surface}});
}

std::string attributes_json(const Attributes& attributes) {
  std::string members;
  for (const auto& [name, accessor] : attributes) {
    members += (members.empty() ? "" : ",") + json::string(name) + ":" + index_json(accessor);
  }
  return "{" + members + "}";
}

std::string primitive_json(const Primitive& primitive) {
  return json::object({{"attributes", attributes_json(primitive.attributes)},
                       {"targets", list_json(primitive.targets, attributes_json)},
                       {"indices", index_json(primitive.indices)},
                       {"material", index_json(primitive.material)},
                       {"mode", code_json(primitive.mode)}});
}

std::string mesh_json(const Mesh& mesh) {
  const std::string names = list_json(mesh.target_names, json::string);
  return json::object({{"name", name_json(mesh.name)},
                       {"primitives", list_json(mesh.primitives, primitive_json)},
                       {"weights", numbers_json(mesh.weights)},
                       {"extras", names.empty() ? "" : json::object({{"targetNames", names}})}});
}

std::string skin_json(const Skin& skin) {
  return json::object({{"joints", numbers_json(skin.joints)},
                       {"inverseBindMatrices", index_json(skin.inverse_binds)}});
}

std::string node_json(const Node& node) {
  return json::object({{"name", name_json(node.name)},
                       {"children", numbers_json(node.children)},
                       {"mesh", index_json(node.mesh)},
                       {"skin", index_json(node.skin)},
                       {"translation", numbers_json(node.translation)},
                       {"rotation", numbers_json(node.rotation)},
                       {"scale", numbers_json(node.scale)}});
}

std::string sampler_json(const Animation::Sampler& sampler) {
  return json::object({{"input", index_json(sampler.input)},
                       {"output", index_json(sampler.output)},
                       {"interpolation", json::string(sampler.interpolation)}});
}

std::string channel_json(const Animation::Channel& channel) {
  const std::string target =
      json::object({{"node", index_json(channel.node)}, {"path", json::string(channel.path)}});
  return json::object({{"sampler", index_json(channel.sampler)}, {"target", target}});
}

std::string animation_json(const Animation& animation) {
  return json::object({{"name", name_json(animation.name)},
                       {"samplers", list_json(animation.samplers, sampler_json)},
                       {"channels", list_json(animation.channels, channel_json)}});
}

std::string scene_json(const std::vector<int>& roots) {
  return json::object({{"nodes", numbers_json(roots)}});
}

}  // namespace

std::string to_json(const Model& model) {
  std::vector<TextureSampler> samplers;
  const std::string textures = list_json(
      model.textures, [&](const Texture& each) { return texture_json(each, model, samplers); });
  return json::object({{"asset", R"({"generator": "Tendon", "version": "2.0"})"},
                       {"extensionsUsed", extensions_json(model)},
                       {"extensionsRequired", extensions_json(model)},
                       {"scene", index_json(model.scene)},
                       {"scenes", list_json(model.scenes, scene_json)},
                       {"nodes", list_json(model.nodes, node_json)},
                       {"skins", list_json(model.skins, skin_json)},
                       {"meshes", list_json(model.meshes, mesh_json)},
                       {"materials", list_json(model.materials, material_json)},
                       {"textures", textures},
                       {"samplers", list_json(samplers, texture_sampler_json)},
                       {"images", list_json(model.images, image_json)},
                       {"animations", list_json(model.animations, animation_json)},
                       {"accessors", list_json(model.accessors, accessor_json)},
                       {"bufferViews", list_json(model.views, view_json)},
                       {"buffers", list_json(model.buffers, buffer_json)}});
}

}  // namespace tendon::importers::gltf
