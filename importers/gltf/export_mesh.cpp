#include "gltf/export_mesh.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <map>

#include "base/axes.hpp"
#include "images/codecs.hpp"
#include "scene/geometry.hpp"
#include "scene/transform.hpp"
#include "tendon/limits.hpp"
#include "text/unicode.hpp"

namespace tendon::importers::gltf {
namespace {

// One skin for all meshes, with every node of the skeleton in it: tools then build one armature.
class SkinWriter {
 public:
  SkinWriter(Writer& writer, const Scene& scene)
      : writer_{writer}, slots_of_joint_(scene.joints.size()) {
    const std::vector<glm::dmat4> rest = model_pose(scene.joints, rest_pose(scene.joints));
    for (int joint = 0; joint < std::ssize(rest); ++joint) {
      const bool invertible = std::abs(glm::determinant(rest[joint])) > 1e-24;
      add_slot(joint, glm::mat4x3{invertible ? glm::inverse(rest[joint]) : glm::dmat4{1}});
    }
  }

  // A skin lists a node only once, so a joint's second inverse bind goes to a child made for it.
  std::uint32_t slot_of(const Binding& binding) {
    std::vector<std::uint32_t>& slots = slots_of_joint_[binding.joint];
    const glm::mat4x3 matrix{binding.joint_from_mesh};
    for (const std::uint32_t slot : slots) {
      if (matrices_[slot] == matrix) return slot;
    }
    if (slots.empty()) {
      matrices_[binding.joint] = matrix;
      return slots.emplace_back(binding.joint);
    }
    const std::string name =
        fmt::format("{}.bind{}", writer_.model().nodes[binding.joint].name, slots.size());
    return slots.emplace_back(add_slot(writer_.add_node(name, binding.joint), matrix));
  }

  void finish() {
    std::vector<float> numbers;
    for (const glm::mat4x3& matrix : matrices_) {
      for (int column = 0; column < 4; ++column) append(numbers, glm::mat4{matrix}[column]);
    }
    skin_.inverse_binds = writer_.add_floats(numbers, 16);
    writer_.model().skins.push_back(std::move(skin_));
  }

 private:
  std::uint32_t add_slot(int node, const glm::mat4x3& joint_from_mesh) {
    constexpr std::size_t kMostSlots = 65'535;
    if (matrices_.size() == kMostSlots) writer_.fail("the meshes have too many bindings for glTF");
    matrices_.push_back(joint_from_mesh);
    return add(skin_.joints, node);
  }

  Writer& writer_;
  Skin skin_;
  std::vector<glm::mat4x3> matrices_;
  std::vector<std::vector<std::uint32_t>> slots_of_joint_;
};

struct Weight {
  std::uint32_t slot = 0;
  double amount = 0;
};

// For each vertex: heaviest first, no slot twice, and summing to one.
std::vector<std::vector<Weight>> vertex_weights(const SceneMesh& mesh, SkinWriter& skin) {
  std::vector<std::uint32_t> slots;
  slots.reserve(mesh.bindings.size());
  for (const Binding& binding : mesh.bindings) slots.push_back(skin.slot_of(binding));
  std::vector<std::vector<Weight>> vertices(mesh.positions.size());
  for (const Influence& influence : mesh.influences) {
    if (influence.weight <= 0) continue;
    std::vector<Weight>& weights = vertices[influence.vertex];
    auto weight = std::ranges::find(weights, slots[influence.binding], &Weight::slot);
    if (weight == weights.end()) weight = weights.insert(weight, {slots[influence.binding]});
    weight->amount += influence.weight;
  }
  for (std::vector<Weight>& weights : vertices) {
    if (weights.empty()) weights.push_back({slots.front(), 1});
    std::ranges::stable_sort(weights, std::greater{}, &Weight::amount);
    weights.resize(std::min(weights.size(), kMaxInfluences));
    double sum = 0;
    for (const Weight& weight : weights) sum += weight.amount;
    for (Weight& weight : weights) weight.amount /= sum;
  }
  return vertices;
}

void write_weights(Writer& writer, std::span<const std::vector<Weight>> vertices,
                   Primitive& primitive) {
  const std::size_t most = std::ranges::max(vertices, {}, &std::vector<Weight>::size).size();
  for (std::size_t set = 0; 4 * set < most; ++set) {
    std::vector<std::uint32_t> slots;
    std::vector<float> amounts;
    for (const std::vector<Weight>& weights : vertices) {
      for (std::size_t i = 4 * set; i < 4 * set + 4; ++i) {
        const Weight weight = i < weights.size() ? weights[i] : Weight{};
        slots.push_back(weight.slot);
        amounts.push_back(static_cast<float>(weight.amount));
      }
    }
    primitive.attributes[fmt::format("JOINTS_{}", set)] =
        writer.add_integers(slots, 4, ViewTarget::kVertices);
    primitive.attributes[fmt::format("WEIGHTS_{}", set)] =
        writer.add_floats(amounts, 4, ViewTarget::kVertices);
  }
}

// Takes a copy, to bring its numbers into the ranges that glTF demands.
void write_vertices(Writer& writer, SceneMesh mesh, Primitive& primitive) {
  complete_mesh(mesh);
  for (glm::vec3& normal : mesh.normals) normal = unit_or(normal, {0, 1, 0}, 0);
  for (glm::vec4& tangent : mesh.tangents)
    tangent = {unit_or(tangent, {0, 1, 0}, 0), tangent.w < 0 ? -1 : 1};
  for (glm::vec4& color : mesh.colors) color = glm::clamp(color, 0.0F, 1.0F);
  const auto write = [&](const char* name, std::size_t width, const auto& vectors) {
    if (vectors.empty()) return;
    std::vector<float> numbers;
    for (const auto& vector : vectors) append(numbers, vector);
    primitive.attributes[name] = writer.add_floats(numbers, width, ViewTarget::kVertices);
  };
  write("POSITION", 3, mesh.positions);
  write("NORMAL", 3, mesh.normals);
  write("TEXCOORD_0", 2, mesh.uvs);
  write(mesh.uvs.empty() ? "TEXCOORD_0" : "TEXCOORD_1", 2, mesh.second_uvs);
  write("COLOR_0", 4, mesh.colors);
  if (!mesh.uvs.empty()) write("TANGENT", 4, mesh.tangents);
  primitive.indices = writer.add_integers(mesh.indices, 1, ViewTarget::kIndices);
}

int write_deltas(Writer& writer, const SceneMesh& mesh, const SceneMorph& morph,
                 glm::vec3 MorphDelta::*part) {
  std::map<std::uint32_t, glm::vec3> sums;
  for (const MorphDelta& delta : morph.deltas) {
    if (delta.*part != glm::vec3{0}) sums.try_emplace(delta.vertex, 0).first->second += delta.*part;
  }
  std::vector<std::uint32_t> vertices;
  std::vector<float> numbers;
  for (const auto& [vertex, sum] : sums) {
    vertices.push_back(vertex);
    append(numbers, sum);
  }
  return writer.add_sparse(mesh.positions.size(), vertices, numbers);
}

void write_morphs(Writer& writer, const Scene& scene, const SceneMesh& mesh, Mesh& out) {
  if (mesh.morphs.empty()) return;
  for (const SceneMorph& morph : mesh.morphs) {
    out.primitives.front().targets.push_back(
        {{"POSITION", write_deltas(writer, mesh, morph, &MorphDelta::position)},
         {"NORMAL", write_deltas(writer, mesh, morph, &MorphDelta::normal)}});
    out.target_names.push_back(as_utf8(
        morph.peak == 1 ? morph.channel : fmt::format("{}@{:g}", morph.channel, morph.peak)));
  }
  out.weights =
      morph_weights(mesh, [&](const std::string& channel) { return rest_value(scene, channel); });
}

template <class Item>
int add_once(std::vector<Item>& items, Item item) {
  const auto same = std::find(items.begin(), items.end(), item);
  return same == items.end() ? add(items, std::move(item)) : static_cast<int>(same - items.begin());
}

// The file's images are the scene's textures. Its own textures each pair one with a sampler.
int write_material(Writer& writer, const SceneMesh& mesh) {
  Material material{.name = as_utf8(mesh.material),
                    .base_color = glm::clamp(mesh.base_color, 0.0F, 1.0F),
                    .alpha_mode = mesh.alpha_mode,
                    .alpha_cutoff = std::max(mesh.alpha_cutoff, 0.0F),
                    .double_sided = mesh.double_sided};
  // A scene that names no mode says with its colour alone that it can be seen through.
  if (mesh.alpha_mode == AlphaMode::kOpaque && mesh.base_color.a < 1) {
    material.alpha_mode = AlphaMode::kBlend;
  }
  if (mesh.texture >= 0 && !mesh.uvs.empty()) {
    material.texture = add_once(writer.model().textures, Texture{{mesh.texture}, mesh.sampler});
  }
  return add_once(writer.model().materials, std::move(material));
}

void write_image(Writer& writer, const SceneTexture& source) {
  Image image{.name = as_utf8(source.name), .media_type = "image/png"};
  const std::string_view file = as_file_bytes(source.encoded);
  if (file.empty()) {
    image.view = writer.add_view(encode_png(source));
  } else if (source.media_type == "image/png" || source.media_type == "image/jpeg" ||
             !extension_for(source.media_type).empty()) {
    image.view = writer.add_view(file);
    image.media_type = source.media_type;
  } else {
    image.view = writer.add_view(encode_png(decode_image(file, {source.name})));
  }
  add(writer.model().images, image);
}

int write_mesh(Writer& writer, const Scene& scene, SceneMesh mesh, SkinWriter& skin) {
  if (mesh.indices.empty()) {
    writer.warn(fmt::format("mesh \"{}\" has no triangles and is left out", mesh.name));
    return -1;
  }
  split_mirrored_seams(mesh);
  Mesh out;
  out.name = as_utf8(mesh.name);
  Primitive& primitive = out.primitives.emplace_back();
  write_vertices(writer, mesh, primitive);
  write_weights(writer, vertex_weights(mesh, skin), primitive);
  primitive.material = write_material(writer, mesh);
  write_morphs(writer, scene, mesh, out);

  const int node = writer.add_node(mesh.name, -1);
  writer.model().nodes[node].mesh = add(writer.model().meshes, std::move(out));
  writer.model().nodes[node].skin = 0;
  return node;
}

// A target fades in from the peak below its own and out towards the one above. The neutral shape
// counts as a peak at 0, and the outermost fades carry on beyond their peaks.
double in_between_weight(std::span<const double> peaks, double peak, double value) {
  if (peaks.size() < 2) return 0;
  const auto above = std::upper_bound(peaks.begin() + 1, peaks.end() - 1, value);
  const double below = *(above - 1);
  const double amount = (value - below) / (*above - below);
  if (peak == *above) return amount;
  return peak == below ? 1 - amount : 0;
}

}  // namespace

double rest_value(const Scene& scene, const std::string& channel) {
  const auto found = std::ranges::find(scene.channels, channel, &SceneChannel::name);
  return found == scene.channels.end() ? 0 : found->rest;
}

std::vector<double> morph_weights(const SceneMesh& mesh,
                                  const std::function<double(const std::string&)>& channel_value) {
  std::map<std::string_view, std::vector<double>> peaks_of_channel;
  for (const SceneMorph& morph : mesh.morphs) {
    std::vector<double>& peaks = peaks_of_channel.try_emplace(morph.channel, 1, 0.0).first->second;
    const auto place = std::ranges::lower_bound(peaks, morph.peak);
    if (place == peaks.end() || *place != morph.peak) peaks.insert(place, morph.peak);
  }
  std::vector<double> weights;
  weights.reserve(mesh.morphs.size());
  for (const SceneMorph& morph : mesh.morphs) {
    weights.push_back(in_between_weight(peaks_of_channel[morph.channel], morph.peak,
                                        channel_value(morph.channel)));
  }
  return weights;
}

std::vector<int> write_meshes(Writer& writer, const Scene& scene) {
  for (const SceneTexture& texture : scene.textures) write_image(writer, texture);
  SkinWriter skin{writer, scene};
  std::vector<int> nodes;
  nodes.reserve(scene.meshes.size());
  for (const SceneMesh& mesh : scene.meshes) nodes.push_back(write_mesh(writer, scene, mesh, skin));
  skin.finish();
  return nodes;
}

}  // namespace tendon::importers::gltf
