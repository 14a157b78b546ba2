#include "gltf/mesh.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <glm/gtc/type_ptr.hpp>
#include <numeric>

#include "gltf/accessor.hpp"
#include "gltf/material.hpp"
#include "scene/transform.hpp"
#include "tendon/limits.hpp"

namespace tendon::importers::gltf {
namespace {

std::vector<std::uint32_t> counting(std::size_t count) {
  std::vector<std::uint32_t> numbers(count);
  std::iota(numbers.begin(), numbers.end(), 0);
  return numbers;
}

std::vector<std::uint32_t> triangle_list(std::vector<std::uint32_t> indices, Mode mode) {
  if (mode == Mode::kTriangles) return indices;
  std::vector<std::uint32_t> list;
  for (std::size_t i = 0; i + 2 < indices.size(); ++i) {
    if (mode == Mode::kTriangleFan) {
      list.insert(list.end(), {indices[i + 1], indices[i + 2], indices[0]});
    } else {
      list.insert(list.end(), {indices[i], indices[i + 1 + i % 2], indices[i + 2 - i % 2]});
    }
  }
  return list;
}

// For a mesh whose triangles share no vertex.
std::vector<glm::vec3> flat_normals(std::span<const glm::vec3> corners) {
  std::vector<glm::vec3> normals;
  for (std::size_t i = 0; i < corners.size(); i += 3) {
    const glm::dvec3 normal = glm::cross(glm::dvec3{corners[i + 1] - corners[i]},
                                         glm::dvec3{corners[i + 2] - corners[i]});
    const double length = glm::length(normal);
    normals.insert(normals.end(), 3, length > 0 ? normal / length : glm::dvec3{0, 1, 0});
  }
  return normals;
}

class PrimitiveReader {
 public:
  PrimitiveReader(Document& document, const Primitive& primitive, std::string label)
      : document_{document}, primitive_{primitive}, label_{std::move(label)} {}

  /// Reads the triangles and the vertices. Call it first.
  void read_surface(const Material& material, SceneMesh& mesh) {
    stored_count_ = document_.model().accessors[primitive_.attributes.at("POSITION")].count;
    if (stored_count_ > kMaxVertices) fail(fmt::format("has over {} vertices", kMaxVertices));
    document_.spend(stored_count_);
    std::vector<std::uint32_t> corners = read_corners();
    // glTF wants flat shading where there are no normals, so each corner becomes a vertex.
    const bool flat = !primitive_.attributes.contains("NORMAL");
    stored_vertex_ = flat ? corners : counting(stored_count_);
    mesh.indices = flat ? counting(corners.size()) : std::move(corners);
    mesh.positions = vectors<3>(primitive_.attributes, "POSITION");
    mesh.normals =
        flat ? flat_normals(mesh.positions) : vectors<3>(primitive_.attributes, "NORMAL");
    if (!flat) mesh.tangents = vectors<4>(primitive_.attributes, "TANGENT");
    mesh.colors = read_colors();
    mesh.uvs = vectors<2>(primitive_.attributes, fmt::format("TEXCOORD_{}", material.uv_set));
    for (glm::vec2& uv : mesh.uvs) uv = material.uv_transform * glm::dvec3{uv, 1};
    mesh.material = material.name;
    mesh.base_color = material.base_color;
    mesh.texture = material.texture;
  }

  /// Keeps only those of the skin's bindings that the primitive uses.
  void read_influences(std::span<const Binding> skin, SceneMesh& mesh) const {
    std::map<std::uint32_t, std::uint32_t> binding_of_joint;
    for (int set = 0; primitive_.attributes.contains(fmt::format("JOINTS_{}", set)); ++set) {
      const auto joints = vectors<4>(primitive_.attributes, fmt::format("JOINTS_{}", set));
      const auto weights = vectors<4>(primitive_.attributes, fmt::format("WEIGHTS_{}", set));
      if (weights.size() != joints.size()) fail(fmt::format("has no WEIGHTS_{}", set));
      for (std::uint32_t vertex = 0; vertex < joints.size(); ++vertex) {
        for (int slot = 0; slot < 4; ++slot) {
          const float weight = weights[vertex][slot];
          if (weight == 0) continue;  // The joint of an empty slot is often rubbish.
          const std::uint32_t joint =
              checked_joint(joints[vertex][slot], weight, skin.size(), vertex);
          const auto [entry, added] = binding_of_joint.try_emplace(joint, mesh.bindings.size());
          if (added) mesh.bindings.push_back(skin[joint]);
          mesh.influences.push_back({vertex, entry->second, weight});
        }
      }
    }
    if (mesh.bindings.empty()) {
      document_.warn(label_ + " has a skin but no weights; it follows the skin's first joint");
      mesh.bindings.push_back(skin.front());
    }
  }

  void read_morphs(std::span<const std::string> channels, SceneMesh& mesh) const {
    for (std::size_t target = 0; target < primitive_.targets.size(); ++target) {
      const auto positions = vectors<3>(primitive_.targets[target], "POSITION");
      const auto normals = vectors<3>(primitive_.targets[target], "NORMAL");
      document_.spend(channels[target].size());
      SceneMorph morph{.channel = channels[target]};
      for (std::uint32_t vertex = 0; vertex < std::max(positions.size(), normals.size());
           ++vertex) {
        const MorphDelta delta{vertex, positions.empty() ? glm::vec3{0} : positions[vertex],
                               normals.empty() ? glm::vec3{0} : normals[vertex]};
        if (delta.position != glm::vec3{0} || delta.normal != glm::vec3{0}) {
          morph.deltas.push_back(delta);
        }
      }
      if (!morph.deltas.empty()) mesh.morphs.push_back(std::move(morph));
    }
  }

 private:
  [[noreturn]] void fail(std::string_view cause) const {
    document_.fail(fmt::format("{} {}", label_, cause));
  }

  [[nodiscard]] std::uint32_t checked_joint(float joint, float weight, std::size_t joint_count,
                                            std::uint32_t vertex) const {
    if (weight < 0) fail(fmt::format("has a negative weight on vertex {}", stored_vertex_[vertex]));
    if (joint < 0 || joint >= static_cast<float>(joint_count) || joint != std::floor(joint)) {
      fail(fmt::format("ties vertex {} to joint {}, but its skin has {} joints",
                       stored_vertex_[vertex], joint, joint_count));
    }
    return static_cast<std::uint32_t>(joint);
  }

  [[nodiscard]] std::vector<std::uint32_t> read_corners() const {
    std::vector<std::uint32_t> corners = triangle_list(
        primitive_.indices < 0
            ? counting(stored_count_)
            : read_indices(document_, primitive_.indices, 1, stored_count_, "indices of " + label_),
        primitive_.mode);
    if (corners.size() % 3 != 0) {
      fail(fmt::format("has {} corners, which do not make whole triangles", corners.size()));
    }
    return corners;
  }

  // One for each vertex of the mesh, or none if the attribute is missing.
  template <int Width>
  [[nodiscard]] std::vector<glm::vec<Width, float>> vectors(const Attributes& attributes,
                                                            const std::string& name) const {
    const auto found = attributes.find(name);
    if (found == attributes.end()) return {};
    const bool directions = name == "NORMAL" || name == "TANGENT";
    const std::vector<double> numbers = (directions ? read_directions : read_numbers)(
        document_, found->second, Width, name + " of " + label_);
    if (directions && numbers.empty()) return {};
    if (numbers.size() != stored_count_ * Width) {
      fail(fmt::format("has {} vertices, but {} of {}", stored_count_, numbers.size() / Width,
                       name));
    }
    if (stored_vertex_.size() > stored_count_) document_.spend(stored_vertex_.size() * Width);
    std::vector<glm::vec<Width, float>> result(stored_vertex_.size());
    for (std::size_t vertex = 0; vertex < result.size(); ++vertex) {
      for (int i = 0; i < Width; ++i) {
        result[vertex][i] = static_cast<float>(numbers[stored_vertex_[vertex] * Width + i]);
      }
    }
    return result;
  }

  [[nodiscard]] std::vector<glm::vec4> read_colors() const {
    const auto found = primitive_.attributes.find("COLOR_0");
    if (found == primitive_.attributes.end() ||
        document_.model().accessors[found->second].width != 3) {
      return vectors<4>(primitive_.attributes, "COLOR_0");
    }
    std::vector<glm::vec4> colors;
    for (const glm::vec3& rgb : vectors<3>(primitive_.attributes, "COLOR_0")) {
      colors.emplace_back(rgb, 1);
    }
    return colors;
  }

  Document& document_;
  const Primitive& primitive_;
  std::string label_;
  std::size_t stored_count_ = 0;
  std::vector<std::uint32_t> stored_vertex_;  // For each vertex of the mesh, which of the file's.
};

std::vector<Binding> read_skin(Document& document, int index, std::span<const NodeRole> roles) {
  const Skin& skin = document.model().skins[index];
  if (skin.joints.empty()) document.fail(fmt::format("skins[{}] has no joints", index));
  document.spend(skin.joints.size());
  std::vector<Binding> bindings;
  for (const int node : skin.joints) bindings.push_back({roles[node].joint});
  if (skin.inverse_binds < 0) return bindings;

  const std::vector<double> numbers = read_numbers(
      document, skin.inverse_binds, 16, fmt::format("inverse binds of skins[{}]", index));
  if (numbers.size() < 16 * bindings.size()) {
    document.fail(fmt::format("skins[{}] has {} joints, but {} inverse bind matrices", index,
                              bindings.size(), numbers.size() / 16));
  }
  for (std::size_t i = 0; i < bindings.size(); ++i) {
    bindings[i].joint_from_mesh = glm::dmat4{glm::dmat4x3{glm::make_mat4(&numbers[16 * i])}};
  }
  return bindings;
}

bool has_triangles(const Primitive& primitive) {
  return primitive.mode >= Mode::kTriangles && primitive.mode <= Mode::kTriangleFan &&
         primitive.attributes.contains("POSITION");
}

void reverse_winding(SceneMesh& mesh) {
  for (std::size_t i = 0; i < mesh.indices.size(); i += 3) {
    std::swap(mesh.indices[i + 1], mesh.indices[i + 2]);
  }
}

// What the primitives of one node have in common.
struct Instance {
  int node = 0;
  int joint = -1;
  bool mirrored = false;
  std::vector<Binding> skin{};
  std::span<const std::string> channels{};
};

void read_instance(Document& document, const Instance& instance,
                   std::span<const Material> materials, Scene& scene) {
  const Node& node = document.model().nodes[instance.node];
  const Mesh& source = document.model().meshes[node.mesh];
  const std::string name = node.name.empty() && !source.name.empty()
                               ? source.name
                               : node_name(document.model(), instance.node);
  for (std::size_t i = 0; i < source.primitives.size(); ++i) {
    const Primitive& primitive = source.primitives[i];
    const std::string label = fmt::format("meshes[{}].primitives[{}]", node.mesh, i);
    const Material material = primitive.material < 0 ? Material{} : materials[primitive.material];
    document.spend(name.size() + material.name.size() + primitive.targets.size());
    SceneMesh mesh{.name = i == 0 ? name : fmt::format("{}.{}", name, i)};
    PrimitiveReader reader{document, primitive, label};
    if (has_triangles(primitive)) reader.read_surface(material, mesh);
    if (mesh.indices.empty()) {
      document.warn(label + " has no triangles and is left out");
      continue;
    }
    reader.read_morphs(instance.channels, mesh);
    if (instance.skin.empty()) {
      mesh.bindings.push_back({instance.joint});
    } else {
      reader.read_influences(instance.skin, mesh);
    }
    if (instance.mirrored) reverse_winding(mesh);
    scene.meshes.push_back(std::move(mesh));
  }
}

}  // namespace

void read_meshes(Document& document, std::span<const NodeRole> roles, const MorphChannels& channels,
                 Scene& scene) {
  const std::vector<Material> materials = read_materials(document, scene);
  const std::vector<glm::dmat4> rest = model_pose(scene.joints, rest_pose(scene.joints));
  for (int index = 0; index < std::ssize(roles); ++index) {
    const Node& node = document.model().nodes[index];
    if (node.mesh < 0 || !roles[index].shown) continue;
    Instance instance{.node = index, .joint = roles[index].joint, .channels = channels[index]};
    if (node.skin >= 0) {
      instance.skin = read_skin(document, node.skin, roles);
    } else {
      // Under a mirroring node glTF's front faces are clockwise; Tendon's never are.
      instance.mirrored = glm::determinant(rest[instance.joint]) < 0;
    }
    read_instance(document, instance, materials, scene);
  }
}

}  // namespace tendon::importers::gltf
