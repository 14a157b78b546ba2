#include "maya/scene/extract/mesh_parts.hpp"

#include <algorithm>

namespace tendon::importers::ma {
namespace {

constexpr std::uint32_t kNoVertex = ~0U;

// Beyond a float's range, which the compiler refuses with a message, rather than undefined.
glm::vec3 narrow(const glm::dvec3& vector) { return glm::clamp(vector, -1e30, 1e30); }

}  // namespace

MeshParts::MeshParts(const Polygons& polygons, bool with_colors)
    : polygons_{polygons},
      with_colors_{with_colors && !polygons.colors.empty()},
      normals_{polygons},
      last_of_point_(polygons.points.size(), kNoVertex) {}

template <class Visit>
void MeshParts::for_each_vertex(std::uint32_t point, Visit visit) const {
  for (std::uint32_t i = last_of_point_[point]; i != kNoVertex; i = vertices_[i].next_of_point) {
    visit(vertices_[i]);
  }
}

bool MeshParts::add_faces(std::span<const NodeId> engines, Materials& materials, bool mirrored) {
  std::map<NodeId, std::uint32_t> part_of_engine;
  std::vector<std::uint32_t> corners;
  bool exact = true;
  for (std::size_t face = 0; face < engines.size(); ++face) {
    corners.clear();
    exact = triangulate(polygons_, polygons_.faces[face], corners) && exact;
    if (corners.empty()) continue;
    if (mirrored) std::ranges::reverse(corners);
    const Material& material = materials.of_engine(engines[face]);
    const auto [entry, fresh] = part_of_engine.try_emplace(engines[face], parts_.size());
    if (fresh) {
      parts_.push_back(
          {.material = material.name, .base_color = material.color, .texture = material.texture});
    }
    for (const std::uint32_t corner : corners) {
      parts_[entry->second].indices.push_back(vertex_for(entry->second, corner, material));
    }
  }
  return exact;
}

std::uint32_t MeshParts::vertex_for(std::uint32_t part, std::uint32_t corner,
                                    const Material& material) {
  constexpr int kMostCompared = 16;  // Keeps a pole with thousands of faces linear.
  const Polygons::Corner& wanted = polygons_.corners[corner];
  const std::uint32_t fan = normals_.fan_of(corner);
  const glm::vec3 normal = normals_.at(corner);
  const glm::vec4 color =
      with_colors_ && wanted.color >= 0 ? polygons_.colors[wanted.color] : glm::vec4{1};
  SceneMesh& mesh = parts_[part];
  std::uint32_t candidate = last_of_point_[wanted.point];
  for (int i = 0; i < kMostCompared && candidate != kNoVertex; ++i) {
    const Vertex& vertex = vertices_[candidate];
    if (vertex.part == part && normals_.fan_of(vertex.corner) == fan &&
        polygons_.corners[vertex.corner].uv == wanted.uv && mesh.normals[vertex.index] == normal &&
        (!with_colors_ || mesh.colors[vertex.index] == color)) {
      return vertex.index;
    }
    candidate = vertex.next_of_point;
  }

  const auto index = static_cast<std::uint32_t>(mesh.positions.size());
  vertices_.push_back({part, index, corner, last_of_point_[wanted.point]});
  last_of_point_[wanted.point] = static_cast<std::uint32_t>(vertices_.size() - 1);
  if (fan >= point_of_fan_.size()) point_of_fan_.resize(fan + 1);
  point_of_fan_[fan] = wanted.point;
  mesh.positions.push_back(narrow(polygons_.points[wanted.point]));
  mesh.normals.push_back(normal);
  if (with_colors_) mesh.colors.push_back(color);
  if (!polygons_.uvs.empty()) {
    const glm::vec2 uv =
        (wanted.uv < 0 ? glm::vec2{0} : polygons_.uvs[wanted.uv]) * material.uv_scale +
        material.uv_offset;
    mesh.uvs.emplace_back(uv.x, 1 - uv.y);  // Maya's origin is the bottom left.
  }
  return index;
}

void MeshParts::bind(std::span<const Binding> bindings, std::span<const Influence> weights) {
  std::vector<std::map<std::uint32_t, std::uint32_t>> taken(parts_.size());
  for (const Influence& weight : weights) {
    for_each_vertex(weight.vertex, [&](const Vertex& vertex) {
      SceneMesh& mesh = parts_[vertex.part];
      const auto [entry, fresh] =
          taken[vertex.part].try_emplace(weight.binding, mesh.bindings.size());
      if (fresh) mesh.bindings.push_back(bindings[weight.binding]);
      mesh.influences.push_back({vertex.index, entry->second, weight.weight});
    });
  }
  for (SceneMesh& mesh : parts_) {
    if (mesh.bindings.empty()) mesh.bindings.push_back(bindings.front());
  }
}

void MeshParts::add_morph(const std::string& channel, double peak, const PointOffsets& offsets) {
  std::vector<std::map<std::uint32_t, MorphDelta>> deltas(parts_.size());
  for (const auto& moved : offsets) {
    for_each_vertex(moved.first, [&](const Vertex& vertex) {
      deltas[vertex.part][vertex.index].position += narrow(moved.second);
    });
  }
  for (const auto& change : normals_.changes_by_fan(offsets)) {
    if (change.second == glm::vec3{0} || change.first >= point_of_fan_.size()) continue;
    for_each_vertex(point_of_fan_[change.first], [&](const Vertex& vertex) {
      if (normals_.fan_of(vertex.corner) == change.first) {
        deltas[vertex.part][vertex.index].normal = change.second;
      }
    });
  }
  // A part gets every target, even an empty one: it is still a stop between its in-betweens.
  for (std::size_t part = 0; part < parts_.size(); ++part) {
    SceneMorph& morph = parts_[part].morphs.emplace_back(SceneMorph{channel, peak});
    for (const auto& [vertex, delta] : deltas[part]) {
      morph.deltas.push_back({vertex, delta.position, delta.normal});
    }
  }
}

}  // namespace tendon::importers::ma
