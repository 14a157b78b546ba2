#include "gltf/primitive.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <glm/geometric.hpp>
#include <numeric>
#include <utility>

#include "gltf/accessor.hpp"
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

// Nothing for a triangle without area.
std::optional<glm::vec3> face_normal(const glm::vec3& a, const glm::vec3& b, const glm::vec3& c) {
  const glm::dvec3 normal = glm::cross(glm::dvec3{b - a}, glm::dvec3{c - a});
  const double length = glm::length(normal);
  return length > 0 ? std::optional{glm::vec3{normal / length}} : std::nullopt;
}

// For a mesh whose triangles share no vertex.
std::vector<glm::vec3> flat_normals(std::span<const glm::vec3> corners) {
  std::vector<glm::vec3> normals;
  for (std::size_t i = 0; i < corners.size(); i += 3) {
    const auto normal = face_normal(corners[i], corners[i + 1], corners[i + 2]);
    normals.insert(normals.end(), 3, normal.value_or(glm::vec3{0, 1, 0}));
  }
  return normals;
}

// What turns each of those normals into that of its triangle with a morph target fully on.
std::vector<glm::vec3> flat_normal_offsets(const SceneMesh& mesh,
                                           std::span<const glm::vec3> moves) {
  std::vector<glm::vec3> offsets;
  for (std::size_t i = 0; i < moves.size(); i += 3) {
    const auto moved = [&](std::size_t corner) { return mesh.positions[corner] + moves[corner]; };
    const auto normal = face_normal(moved(i), moved(i + 1), moved(i + 2));
    offsets.insert(offsets.end(), 3, normal.value_or(mesh.normals[i]) - mesh.normals[i]);
  }
  return offsets;
}

// Returns the vertices that the triangles use, and makes the corners index that list.
std::vector<std::uint32_t> keep_used_vertices(std::vector<std::uint32_t>& corners) {
  std::vector<std::uint32_t> used = corners;
  std::ranges::sort(used);
  used.erase(std::unique(used.begin(), used.end()), used.end());
  for (std::uint32_t& corner : corners) {
    corner = std::ranges::lower_bound(used, corner) - used.begin();
  }
  return used;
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
    choose_vertices(mesh);
    if (mesh.indices.empty()) return;
    mesh.positions = vectors<3>(primitive_.attributes, "POSITION");
    mesh.normals =
        is_flat() ? flat_normals(mesh.positions) : vectors<3>(primitive_.attributes, "NORMAL");
    if (!is_flat()) mesh.tangents = vectors<4>(primitive_.attributes, "TANGENT");
    if (material.uses_vertex_colors) mesh.colors = read_colors();
    mesh.uvs = read_uvs(material.uv_set, material.uv_transform);
    if (!mesh.uvs.empty()) mesh.second_uvs = read_second_uvs(material);
    mesh.material = material.name;
    mesh.base_color = material.base_color;
    mesh.texture = material.texture;
    mesh.alpha_mode = material.alpha_mode;
    mesh.alpha_cutoff = material.alpha_cutoff;
    mesh.double_sided = material.double_sided;
    mesh.sampler = material.sampler;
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
      const auto normals = is_flat() ? flat_normal_offsets(mesh, positions)
                                     : vectors<3>(primitive_.targets[target], "NORMAL");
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

  // glTF wants flat shading where there are no normals.
  [[nodiscard]] bool is_flat() const { return !primitive_.attributes.contains("NORMAL"); }

  void choose_vertices(SceneMesh& mesh) {
    mesh.indices = read_corners();
    if (is_flat()) {
      mesh.source_vertices = std::exchange(mesh.indices, counting(mesh.indices.size()));
    } else if (document_.model().vrm) {
      // An avatar's primitives often share one list of vertices, of which each draws a small part.
      mesh.source_vertices = keep_used_vertices(mesh.indices);
    }
    stored_vertex_ = mesh.source_vertices.empty() ? counting(stored_count_) : mesh.source_vertices;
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

  [[nodiscard]] std::vector<glm::vec2> read_uvs(int set, const glm::dmat3x2& transform) const {
    std::vector<glm::vec2> uvs = vectors<2>(primitive_.attributes, fmt::format("TEXCOORD_{}", set));
    for (glm::vec2& uv : uvs) uv = transform * glm::dvec3{uv, 1};
    return uvs;
  }

  // Exporters fill a set that nothing uses with anything, so a fault in it costs only that set.
  [[nodiscard]] std::vector<glm::vec2> read_second_uvs(const Material& material) const {
    const int set = material.uv_set == 0 ? 1 : 0;
    const auto used = material.other_uv_transforms.find(set);
    try {
      return read_uvs(set,
                      used == material.other_uv_transforms.end() ? glm::dmat3x2{1} : used->second);
    } catch (const ImportError& error) {
      document_.warn(fmt::format("{}; the second UV set is left out", error.cause()));
      return {};
    }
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

}  // namespace

SceneMesh read_primitive(Document& document, const Primitive& primitive, const PrimitiveUse& use) {
  SceneMesh mesh;
  PrimitiveReader reader{document, primitive, use.label};
  if (has_triangles(primitive)) reader.read_surface(use.material, mesh);
  if (mesh.indices.empty()) return mesh;
  reader.read_morphs(use.channels, mesh);
  if (!use.skin.empty()) reader.read_influences(use.skin, mesh);
  return mesh;
}

}  // namespace tendon::importers::gltf
