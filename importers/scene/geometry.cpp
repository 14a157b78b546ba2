#include "scene/geometry.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <glm/geometric.hpp>
#include <numeric>
#include <tuple>

#include "base/axes.hpp"

namespace tendon::importers {
namespace {

struct Face {
  std::array<std::uint32_t, 3> corners{};
  glm::dvec3 first_edge{0};
  glm::dvec3 second_edge{0};
};

Face face_at(const SceneMesh& mesh, std::size_t triangle) {
  const std::uint32_t* corner = &mesh.indices[triangle * 3];
  const glm::dvec3 origin{mesh.positions[corner[0]]};
  return {{corner[0], corner[1], corner[2]},
          glm::dvec3{mesh.positions[corner[1]]} - origin,
          glm::dvec3{mesh.positions[corner[2]]} - origin};
}

// For each vertex, one that stands for all those at exactly its position.
std::vector<std::uint32_t> weld(std::span<const glm::vec3> positions) {
  std::vector<std::uint32_t> order(positions.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::sort(order, {}, [&](std::uint32_t vertex) {
    return std::tuple{positions[vertex].x, positions[vertex].y, positions[vertex].z};
  });
  std::vector<std::uint32_t> welded(positions.size());
  for (std::size_t i = 0; i < order.size(); ++i) {
    const bool repeat = i > 0 && positions[order[i]] == positions[order[i - 1]];
    welded[order[i]] = repeat ? welded[order[i - 1]] : order[i];
  }
  return welded;
}

// Faces count equally, as in id's engine, for which MD5 normal maps were baked.
std::vector<glm::vec3> smooth_normals(const SceneMesh& mesh) {
  const std::vector<std::uint32_t> welded = weld(mesh.positions);
  std::vector<glm::dvec3> shared(welded.size(), glm::dvec3{0});
  std::vector<glm::dvec3> own = shared;
  for (std::size_t triangle = 0; triangle < mesh.indices.size() / 3; ++triangle) {
    const Face face = face_at(mesh, triangle);
    const glm::dvec3 normal =
        unit_or(glm::cross(face.first_edge, face.second_edge), glm::dvec3{0}, 0);
    for (const std::uint32_t vertex : face.corners) {
      shared[welded[vertex]] += normal;
      own[vertex] += normal;
    }
  }
  std::vector<glm::vec3> normals(welded.size());
  for (std::size_t vertex = 0; vertex < welded.size(); ++vertex) {
    // The two sides of a sheet cancel out, and then each keeps its own normal.
    constexpr double kCancelled = 1e-3;
    const glm::dvec3& sum = shared[welded[vertex]];
    normals[vertex] = unit_or(glm::length(sum) > kCancelled ? sum : own[vertex], {0, 0, 1});
  }
  return normals;
}

// The directions in which the image's right and top lie on the surface, as in glTF.
struct ImageAxes {
  glm::dvec3 right{0};
  glm::dvec3 up{0};
};

std::array<glm::dvec2, 2> uv_edges(const SceneMesh& mesh, std::size_t triangle) {
  const std::uint32_t* corner = &mesh.indices[triangle * 3];
  const glm::dvec2 origin{mesh.uvs[corner[0]]};
  return {glm::dvec2{mesh.uvs[corner[1]]} - origin, glm::dvec2{mesh.uvs[corner[2]]} - origin};
}

std::vector<ImageAxes> image_axes(const SceneMesh& mesh) {
  std::vector<ImageAxes> axes(mesh.positions.size());
  if (mesh.uvs.empty()) return axes;
  for (std::size_t triangle = 0; triangle < mesh.indices.size() / 3; ++triangle) {
    const auto [corners, first_edge, second_edge] = face_at(mesh, triangle);
    const auto [first, second] = uv_edges(mesh, triangle);
    const double area = first.x * second.y - first.y * second.x;
    const glm::dvec3 right = (first_edge * second.y - second_edge * first.y) * area;
    const glm::dvec3 up = (first_edge * second.x - second_edge * first.x) * area;
    for (const std::uint32_t vertex : corners) {
      axes[vertex].right += unit_or(right, glm::dvec3{0}, 0);
      axes[vertex].up += unit_or(up, glm::dvec3{0}, 0);
    }
  }
  return axes;
}

glm::vec4 tangent(const glm::dvec3& normal, const ImageAxes& axes) {
  constexpr double kVanished = 1e-6;
  glm::dvec3 along = axes.right - normal * glm::dot(normal, axes.right);
  if (glm::length(along) < kVanished) along = any_perpendicular(normal);
  return {glm::normalize(along), glm::dot(glm::cross(normal, along), axes.up) < 0 ? -1 : 1};
}

// The sign of the triangle's area in the image, which is -1 where that is seen as it was painted,
// since v runs down. 0 for a sliver whose sign is only the rounding of its UVs.
int uv_winding(const SceneMesh& mesh, std::size_t triangle) {
  constexpr double kUvRounding = 1e-6;  // Several steps of a float near 1.
  const auto [first, second] = uv_edges(mesh, triangle);
  const double area = first.x * second.y - first.y * second.x;
  if (std::abs(area) <= kUvRounding * (glm::length(first) + glm::length(second))) return 0;
  return area > 0 ? 1 : -1;
}

// `copy_of` has 0 for a vertex without a copy.
template <class Item>
void repeat_for_copies(std::vector<Item>& items, std::span<const std::uint32_t> copy_of) {
  for (std::size_t i = 0, count = items.size(); i < count; ++i) {
    const std::uint32_t copy = copy_of[items[i].vertex];
    if (copy != 0) items.emplace_back(Item{items[i]}).vertex = copy;
  }
}

void append_copies(SceneMesh& mesh, std::span<const std::uint32_t> originals,
                   std::span<const std::uint32_t> copy_of) {
  if (mesh.source_vertices.empty()) {
    mesh.source_vertices.resize(mesh.positions.size());
    std::iota(mesh.source_vertices.begin(), mesh.source_vertices.end(), 0);
  }
  const auto extend = [&](auto& values) {
    if (values.empty()) return;
    for (const std::uint32_t original : originals) values.push_back(values[original]);
  };
  extend(mesh.positions);
  extend(mesh.normals);
  extend(mesh.uvs);
  extend(mesh.second_uvs);
  extend(mesh.colors);
  extend(mesh.source_vertices);
  repeat_for_copies(mesh.influences, copy_of);
  for (SceneMorph& morph : mesh.morphs) repeat_for_copies(morph.deltas, copy_of);
}

}  // namespace

std::vector<std::uint32_t> split_mirrored_seams(SceneMesh& mesh) {
  if (!mesh.tangents.empty() || mesh.uvs.empty()) return {};
  std::vector<bool> is_on_plain_side(mesh.positions.size());
  std::vector<std::size_t> mirrored_corners;
  for (std::size_t triangle = 0; triangle < mesh.indices.size() / 3; ++triangle) {
    const int winding = uv_winding(mesh, triangle);
    for (std::size_t corner = 3 * triangle; corner < 3 * triangle + 3; ++corner) {
      if (winding < 0) is_on_plain_side[mesh.indices[corner]] = true;
      if (winding > 0) mirrored_corners.push_back(corner);
    }
  }
  std::vector<std::uint32_t> originals;
  std::vector<std::uint32_t> copy_of(mesh.positions.size());
  for (const std::size_t corner : mirrored_corners) {
    std::uint32_t& vertex = mesh.indices[corner];
    if (!is_on_plain_side[vertex]) continue;
    if (copy_of[vertex] == 0) {
      copy_of[vertex] = static_cast<std::uint32_t>(copy_of.size() + originals.size());
      originals.push_back(vertex);
    }
    vertex = copy_of[vertex];
  }
  if (!originals.empty()) append_copies(mesh, originals, copy_of);
  return originals;
}

void complete_mesh(SceneMesh& mesh) {
  if (mesh.normals.empty()) mesh.normals = smooth_normals(mesh);
  if (!mesh.tangents.empty()) return;
  const std::vector<ImageAxes> axes = image_axes(mesh);
  mesh.tangents.reserve(axes.size());
  for (std::size_t vertex = 0; vertex < axes.size(); ++vertex) {
    mesh.tangents.push_back(tangent(unit_or(mesh.normals[vertex], {0, 0, 1}), axes[vertex]));
  }
}

}  // namespace tendon::importers
