#include "crowd_mesh.hpp"

#include <map>

#include "crowd_shaders.hpp"
#include "model.hpp"
#include "names.hpp"

namespace tendon::godot {
namespace {

// Godot's `Mesh.ArrayType`.
enum MeshArray : std::uint8_t {
  kVertex = 0,
  kNormal = 1,
  kTangent = 2,
  kColor = 3,
  kUv = 4,
  kUv2 = 5,
  kCustom = 6,
  kIndex = 12,
  kArrayCount = 13
};
constexpr int kPrimitiveTriangles = 3;
constexpr int kImageFormatRgba8 = 5;

// The flags that make the first `count` custom attributes four floats each.
std::int64_t float_attributes(int count) {
  constexpr int kFirstBit = 13;
  constexpr int kBits = 3;
  return ((std::int64_t{1} << (kBits * count)) - 1) << kFirstBit;
}

// `convert` is the method of PackedByteArray that gives the wanted kind of array.
template <class Range>
Variant packed(const Range& values, const char* convert) {
  if (values.empty()) return {};
  return Variant{std::as_bytes(std::span{values})}.call(convert);
}

template <class Vector>
std::vector<glm::vec4> as_floats(std::span<const Vector> values, float scale) {
  std::vector<glm::vec4> floats;
  for (const Vector& value : values) floats.push_back(glm::vec4{value} * scale);
  return floats;
}

void add_surface(const Variant& to, const Mesh& mesh) {
  // Godot's front faces are clockwise.
  std::vector<std::uint32_t> indices{mesh.indices().begin(), mesh.indices().end()};
  for (std::size_t corner = 0; corner + 2 < indices.size(); corner += 3)
    std::swap(indices[corner], indices[corner + 2]);

  std::array<Variant, kArrayCount> arrays;
  arrays[kVertex] = packed(mesh.positions(), "to_vector3_array");
  arrays[kNormal] = packed(mesh.normals(), "to_vector3_array");
  arrays[kTangent] = packed(mesh.tangents(), "to_float32_array");
  arrays[kColor] = packed(as_floats(mesh.colors(), 1.0F / 255), "to_color_array");
  arrays[kUv] = packed(mesh.uvs(), "to_vector2_array");
  arrays[kUv2] = packed(mesh.second_uvs(), "to_vector2_array");
  arrays[kIndex] = packed(indices, "to_int32_array");
  int attributes = 0;
  for (const Influences& influences : {mesh.influences(), mesh.extra_influences()}) {
    if (influences.entries.empty()) continue;
    arrays[kCustom + attributes++] = packed(as_floats(influences.entries, 1), "to_float32_array");
    arrays[kCustom + attributes++] =
        packed(as_floats(influences.weights, 1.0F / 65535), "to_float32_array");
  }
  to.call("add_surface_from_arrays", kPrimitiveTriangles, array_of(arrays), Array{}, Dictionary{},
          float_attributes(attributes));
}

Variant make_texture(const Texture& texture) {
  const Variant image = instantiate("Image");
  if (texture.encoded.empty()) {
    image.call("set_data", texture.width, texture.height, false, kImageFormatRgba8,
               std::as_bytes(texture.rgba));
  } else {
    const std::string_view kind = texture.media_type.substr(texture.media_type.find('/') + 1);
    const std::string load = "load_" + std::string{kind == "jpeg" ? "jpg" : kind} + "_from_buffer";
    if (!image.call("has_method", load).as<bool>() ||
        image.call(load, std::as_bytes(texture.encoded)).as<int>() != 0) {
      log_warning("Godot cannot read the texture \"" + std::string{texture.name} +
                  "\"; compile the asset with --textures raw.");
      return {};
    }
  }
  image.call("generate_mipmaps");
  Variant made = instantiate("ImageTexture");
  made.call("set_image", image);
  return made;
}

class Materials {
 public:
  Materials(const Asset& asset, const Variant& model) : asset_{asset} {
    if (model.is_null()) return;
    const Variant scene = model.call("instantiate");
    for (const Variant& node : find_nodes(scene, "MeshInstance3D")) {
      for (int surface = 0; surface < node.call("get_surface_override_material_count").as<int>();
           ++surface) {
        // An override has a name of its own, or none.
        const Variant imported = node["mesh"].call("surface_get_material", surface);
        if (imported.is_null()) continue;
        of_model_.emplace(plain_name(imported["resource_name"].as<std::string>()),
                          node.call("get_active_material", surface));
      }
    }
    if (!scene.is_null()) scene.call("free");
  }

  /// A `ShaderMaterial` of its own, which skins.
  Variant make(const Mesh& mesh) {
    const auto found = of_model_.find(plain_name(mesh.material().name));
    if (found != of_model_.end() && found->second.is("ShaderMaterial"))
      return found->second.call("duplicate");
    return skinning_twin(found != of_model_.end() && found->second.is("BaseMaterial3D")
                             ? found->second
                             : from_asset(mesh));
  }

 private:
  // Godot's `BaseMaterial3D.Transparency`, `CullMode` and `TextureFilter`.
  enum : std::uint8_t { kOpaque = 0, kAlphaBlend = 1, kAlphaScissor = 2 };
  enum : std::uint8_t { kCullBack = 0, kCullNone = 2 };
  enum : std::uint8_t { kNearestWithMipmaps = 2, kLinearWithMipmaps = 3 };

  Asset asset_;
  std::map<std::string, Variant> of_model_;
  std::map<std::size_t, Variant> textures_;
  std::map<std::string, Variant> shaders_;

  Variant from_asset(const Mesh& mesh) {
    const Material material = mesh.material();
    Variant made = instantiate("StandardMaterial3D");
    made.set("albedo_color", Variant{Color{material.base_color}}.call("linear_to_srgb"));
    made.set("vertex_color_use_as_albedo", !mesh.colors().empty());
    made.set("cull_mode", material.double_sided ? kCullNone : kCullBack);
    made.set("transparency",
             std::array{kOpaque, kAlphaScissor,
                        kAlphaBlend}[static_cast<std::size_t>(material.alpha_mode)]);
    made.set("alpha_scissor_threshold", material.alpha_cutoff);
    made.set("texture_repeat", material.sampler.wrap_u != TextureWrap::kClamp);
    made.set("texture_filter", material.sampler.mag_filter == TextureFilter::kNearest
                                   ? kNearestWithMipmaps
                                   : kLinearWithMipmaps);
    if (material.texture) {
      const auto [texture, is_new] = textures_.try_emplace(*material.texture);
      if (is_new) texture->second = make_texture(asset_.texture(*material.texture));
      made.set("albedo_texture", texture->second);
    }
    return made;
  }

  // The shader's uniforms are named as the material's properties are.
  Variant skinning_twin(const Variant& material) {
    const int transparency = material["transparency"].as<int>();
    std::string code = "shader_type spatial;\nrender_mode diffuse_burley, ";
    code += std::array{"cull_back", "cull_front",
                       "cull_disabled"}[material["cull_mode"].as<std::size_t>() % 3];
    code += material["shading_mode"].as<int>() == 0 ? ", unshaded;\n" : ";\n";
    code += material["texture_filter"].as<int>() % 2 == 0 ? "#define FILTER filter_nearest_mipmap\n"
                                                          : "#define FILTER filter_linear_mipmap\n";
    code += material["texture_repeat"].as<bool>() ? "#define REPEAT repeat_enable\n"
                                                  : "#define REPEAT repeat_disable\n";
    if (transparency != kOpaque) code += "#define HAS_ALPHA\n";
    if (transparency == kAlphaScissor) code += "#define HAS_SCISSOR\n";
    if (material["normal_enabled"].as<bool>()) code += "#define HAS_NORMAL_MAP\n";

    const auto [shader, is_new] = shaders_.try_emplace(code);
    if (is_new) {
      shader->second = instantiate("Shader");
      shader->second.set("code", code + kSkinningShader + kMaterialShader);
    }
    Variant twin = instantiate("ShaderMaterial");
    twin.set("shader", shader->second);
    for (const Variant& uniform : shader->second.call("get_shader_uniform_list").items())
      if (const Variant value = material[uniform["name"]]; !value.is_null())
        twin.call("set_shader_parameter", uniform["name"], value);
    return twin;
  }
};

}  // namespace

Variant make_crowd_mesh(const Asset& asset, const Variant& model, const Variant& palette_texture) {
  Variant made = instantiate("ArrayMesh");
  Materials materials{asset, model};
  for (std::size_t index = 0; index < asset.mesh_count(); ++index) {
    const Mesh mesh = asset.mesh(index);
    if (mesh.indices().empty()) continue;
    add_surface(made, mesh);
    const Variant material = materials.make(mesh);
    material.call("set_shader_parameter", "tendon_palettes", palette_texture);
    material.call("set_shader_parameter", "tendon_palette_size", asset.skin().palette_size());
    material.call("set_shader_parameter", "tendon_has_eight_influences",
                  !mesh.extra_influences().entries.empty());
    made.call("surface_set_material", made.call("get_surface_count").as<int>() - 1, material);
  }
  return made;
}

}  // namespace tendon::godot
