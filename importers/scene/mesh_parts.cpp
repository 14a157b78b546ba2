#include "scene/mesh_parts.hpp"

#include <algorithm>
#include <glm/common.hpp>
#include <map>

namespace tendon::importers {
namespace {

constexpr std::uint32_t kNoVertex = ~0U;
constexpr std::uint32_t kNoBinding = ~0U;

// Beyond a float's range, which the compiler refuses with a message, rather than undefined.
glm::vec3 narrow(const glm::dvec3& vector) { return glm::clamp(vector, -1e30, 1e30); }

// Some exporters write an opacity of 0 for what is solid, so that is not believed.
AlphaMode alpha_mode_of(const PartMaterial& material) {
  const bool is_translucent = material.color.a > 0 && material.color.a < 1;
  return is_translucent || material.texture_has_opacity ? AlphaMode::kBlend : AlphaMode::kOpaque;
}

// Leaves one delta for each vertex, in their order.
void sum_by_vertex(std::vector<MorphDelta>& deltas) {
  std::ranges::stable_sort(deltas, {}, &MorphDelta::vertex);
  std::size_t kept = 0;
  for (const MorphDelta& delta : deltas) {
    if (kept == 0 || deltas[kept - 1].vertex != delta.vertex) {
      deltas[kept++] = delta;
    } else {
      deltas[kept - 1].position += delta.position;
      deltas[kept - 1].normal += delta.normal;
    }
  }
  deltas.resize(kept);
  deltas.shrink_to_fit();
}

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

bool MeshParts::add_faces(std::span<const int> materials,
                          const std::function<PartMaterial(int)>& material_of, bool mirrored) {
  std::map<int, std::uint32_t> part_of_material;
  std::vector<std::uint32_t> corners;
  bool exact = true;
  for (std::size_t face = 0; face < materials.size(); ++face) {
    corners.clear();
    exact = triangulate(polygons_, polygons_.faces[face], corners) && exact;
    if (corners.empty()) continue;
    if (mirrored) std::ranges::reverse(corners);
    const auto [entry, fresh] = part_of_material.try_emplace(materials[face], parts_.size());
    if (fresh) {
      const PartMaterial material = material_of(materials[face]);
      parts_.push_back({.material = material.name,
                        .base_color = material.color,
                        .texture = material.texture,
                        .alpha_mode = alpha_mode_of(material)});
      uv_transforms_.push_back(material.uv_transform);
    }
    for (const std::uint32_t corner : corners) {
      parts_[entry->second].indices.push_back(vertex_for(entry->second, corner));
    }
  }
  return exact;
}

glm::vec2 MeshParts::uv_at(std::uint32_t corner) const {
  const int index = polygons_.corners[corner].uv;
  return index < 0 ? glm::vec2{0} : polygons_.uvs[index];
}

glm::vec2 MeshParts::second_uv_at(std::uint32_t corner) const {
  const int index = polygons_.corners[corner].second_uv;
  return index < 0 ? glm::vec2{0} : polygons_.second_uvs[index];
}

std::uint32_t MeshParts::vertex_for(std::uint32_t part, std::uint32_t corner) {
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
        uv_at(vertex.corner) == uv_at(corner) &&
        second_uv_at(vertex.corner) == second_uv_at(corner) &&
        mesh.normals[vertex.index] == normal &&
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
  mesh.source_vertices.push_back(wanted.point);
  mesh.normals.push_back(normal);
  if (with_colors_) mesh.colors.push_back(color);
  if (!polygons_.uvs.empty()) {
    const glm::vec2 uv = uv_transforms_[part] * glm::vec3{uv_at(corner), 1};
    mesh.uvs.emplace_back(uv.x, 1 - uv.y);  // A scene's origin is the top left.
  }
  if (!polygons_.second_uvs.empty()) {
    const glm::vec2 uv = second_uv_at(corner);
    mesh.second_uvs.emplace_back(uv.x, 1 - uv.y);
  }
  return index;
}

void MeshParts::bind(std::span<const Binding> bindings, std::span<const Influence> weights) {
  // Weights mostly come joint by joint, so each part remembers the binding that it took last.
  struct Taken {
    std::map<std::uint32_t, std::uint32_t> all{};
    std::pair<std::uint32_t, std::uint32_t> last{kNoBinding, 0};
  };
  std::vector<Taken> taken(parts_.size());
  std::vector<std::size_t> counts(parts_.size());
  for (const Influence& weight : weights) {
    for_each_vertex(weight.vertex, [&](const Vertex& vertex) { ++counts[vertex.part]; });
  }
  for (std::size_t part = 0; part < parts_.size(); ++part)
    parts_[part].influences.reserve(counts[part]);
  for (const Influence& weight : weights) {
    for_each_vertex(weight.vertex, [&](const Vertex& vertex) {
      SceneMesh& mesh = parts_[vertex.part];
      auto& [all, last] = taken[vertex.part];
      if (last.first != weight.binding) {
        const auto [entry, fresh] = all.try_emplace(weight.binding, mesh.bindings.size());
        if (fresh) mesh.bindings.push_back(bindings[weight.binding]);
        last = *entry;
      }
      mesh.influences.push_back({vertex.index, last.second, weight.weight});
    });
  }
  for (SceneMesh& mesh : parts_) {
    if (mesh.bindings.empty()) mesh.bindings.push_back(bindings.front());
  }
}

void MeshParts::add_morph(const std::string& channel, double peak, const PointOffsets& offsets) {
  // A part gets every target, even an empty one: it is still a stop between its in-betweens.
  for (SceneMesh& mesh : parts_) mesh.morphs.push_back({channel, peak});
  const auto add = [&](const Vertex& vertex, const glm::vec3& position, const glm::vec3& normal) {
    parts_[vertex.part].morphs.back().deltas.push_back({vertex.index, position, normal});
  };
  for (const auto& moved : offsets) {
    for_each_vertex(moved.first,
                    [&](const Vertex& vertex) { add(vertex, narrow(moved.second), glm::vec3{0}); });
  }
  for (const Normals::Change& change : normals_.changes_by_fan(offsets)) {
    if (change.normal == glm::vec3{0} || change.fan >= point_of_fan_.size()) continue;
    for_each_vertex(point_of_fan_[change.fan], [&](const Vertex& vertex) {
      if (normals_.fan_of(vertex.corner) == change.fan) add(vertex, glm::vec3{0}, change.normal);
    });
  }
  for (SceneMesh& mesh : parts_) sum_by_vertex(mesh.morphs.back().deltas);
}

std::vector<SceneMesh> MeshParts::take(const std::string& name) && {
  for (SceneMesh& mesh : parts_) mesh.name = parts_.size() > 1 ? name + "/" + mesh.material : name;
  return std::move(parts_);
}

}  // namespace tendon::importers
