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

std::vector<ImageAxes> image_axes(const SceneMesh& mesh) {
  std::vector<ImageAxes> axes(mesh.positions.size());
  if (mesh.uvs.empty()) return axes;
  for (std::size_t triangle = 0; triangle < mesh.indices.size() / 3; ++triangle) {
    const auto [corners, first_edge, second_edge] = face_at(mesh, triangle);
    const glm::dvec2 first = glm::dvec2{mesh.uvs[corners[1]]} - glm::dvec2{mesh.uvs[corners[0]]};
    const glm::dvec2 second = glm::dvec2{mesh.uvs[corners[2]]} - glm::dvec2{mesh.uvs[corners[0]]};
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

}  // namespace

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
