#include "maya/scene/extract/normals.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

#include "maya/scene/transform_stack.hpp"

namespace tendon::importers::ma {
namespace {

constexpr std::uint32_t kNoCorner = ~0U;

double angle_between(const glm::dvec3& a, const glm::dvec3& b) {
  return std::atan2(glm::length(glm::cross(a, b)), glm::dot(a, b));
}

// Numbered in the order in which the faces first meet them.
std::vector<std::uint32_t> find_fans(const Polygons& mesh) {
  std::vector<std::uint32_t> links(mesh.corners.size());
  std::iota(links.begin(), links.end(), 0U);
  const auto root = [&](std::uint32_t corner) {
    while (links[corner] != corner) corner = links[corner] = links[links[corner]];
    return corner;
  };
  const auto join = [&](std::uint32_t a, std::uint32_t b) {
    if (mesh.corners[a].point != mesh.corners[b].point) return;
    const auto [low, high] = std::minmax({root(a), root(b)});
    links[high] = low;
  };
  std::vector<std::uint32_t> first_use(mesh.edges.size(), kNoCorner);
  for (std::uint32_t corner = 0; corner < links.size(); ++corner) {
    const std::uint32_t edge = mesh.corners[corner].edge;
    const std::uint32_t other = std::exchange(first_use[edge], corner);
    if (other == kNoCorner || !mesh.edges[edge].smooth) continue;
    for (const std::uint32_t end : {corner, mesh.corners[corner].next}) {
      join(end, other);
      join(end, mesh.corners[other].next);
    }
  }
  std::vector<std::uint32_t> fans(links.size());
  std::uint32_t count = 0;
  for (std::uint32_t corner = 0; corner < links.size(); ++corner) {
    fans[corner] = root(corner) == corner ? count++ : fans[root(corner)];
  }
  return fans;
}

glm::vec3 unit_normal(const glm::dvec3& sum) {
  const double length = glm::length(sum);
  return length > 0 && std::isfinite(length) ? glm::vec3{sum / length} : glm::vec3{0, 1, 0};
}

}  // namespace

// By angle and area, as Maya does unless told otherwise.
template <class Add>
void Normals::weigh_face(const Polygons::Face& face, std::span<const glm::dvec3> points,
                         Add add) const {
  const glm::dvec3 area = mesh_.area(face, points);
  for (std::uint32_t previous = face.begin; previous < face.end; ++previous) {
    const std::uint32_t corner = mesh_.corners[previous].next;
    const glm::dvec3& here = points[mesh_.corners[corner].point];
    const glm::dvec3& next = points[mesh_.corners[mesh_.corners[corner].next].point];
    add(fans_[corner],
        area * angle_between(points[mesh_.corners[previous].point] - here, next - here));
  }
}

Normals::Normals(const Polygons& mesh) : mesh_{mesh}, fans_{find_fans(mesh)} {
  if (!fans_.empty()) sums_.resize(std::ranges::max(fans_) + 1);
  for (const Polygons::Face& face : mesh.faces) {
    weigh_face(face, mesh.points,
               [&](std::uint32_t fan, const glm::dvec3& part) { sums_[fan] += part; });
  }
  ignores_locked_ = !locked_fit();
}

// A file has a normal for each fan, in the same order, or one for each corner.
glm::vec3 Normals::locked(std::uint32_t corner) const {
  const std::vector<glm::vec3>& normals = mesh_.locked_normals;
  if (normals.size() == sums_.size()) return normals[fans_[corner]];
  return normals.size() == fans_.size() ? normals[corner] : glm::vec3{0};
}

bool Normals::locked_fit() const {
  if (std::ranges::count(mesh_.locked_normals, glm::vec3{0}) == std::ssize(mesh_.locked_normals)) {
    return true;
  }
  double lean = 0;
  double count = 0;
  for (std::uint32_t corner = 0; corner < fans_.size(); ++corner) {
    lean += glm::dot(locked(corner), unit_normal(sums_[fans_[corner]]));
    count += glm::length(locked(corner));
  }
  return lean > count / 2;
}

glm::vec3 Normals::at(std::uint32_t corner) const {
  const glm::vec3 normal = ignores_locked_ ? glm::vec3{0} : locked(corner);
  return normal == glm::vec3{0} ? unit_normal(sums_[fans_[corner]]) : normal;
}

std::unordered_map<std::uint32_t, glm::vec3> Normals::changes_by_fan(const PointOffsets& offsets) {
  if (moved_.empty()) {
    moved_ = mesh_.points;
    faces_by_point_.resize(moved_.size());
    for (std::uint32_t face = 0; face < mesh_.faces.size(); ++face) {
      for (std::uint32_t i = mesh_.faces[face].begin; i < mesh_.faces[face].end; ++i) {
        faces_by_point_[mesh_.corners[i].point].push_back(face);
      }
    }
  }
  std::vector<std::uint32_t> faces;
  for (const auto& [point, offset] : offsets) {
    moved_[point] += offset;
    faces.insert(faces.end(), faces_by_point_[point].begin(), faces_by_point_[point].end());
  }
  std::ranges::sort(faces);
  faces.erase(std::unique(faces.begin(), faces.end()), faces.end());
  std::unordered_map<std::uint32_t, glm::dvec3> gains;
  for (const std::uint32_t face : faces) {
    weigh_face(mesh_.faces[face], moved_,
               [&](std::uint32_t fan, const glm::dvec3& part) { gains[fan] += part; });
    weigh_face(mesh_.faces[face], mesh_.points,
               [&](std::uint32_t fan, const glm::dvec3& part) { gains[fan] -= part; });
  }
  for (const auto& [point, offset] : offsets) moved_[point] = mesh_.points[point];
  std::unordered_map<std::uint32_t, glm::vec3> changes;
  for (const auto& [fan, gain] : gains) {
    changes[fan] = unit_normal(sums_[fan] + gain) - unit_normal(sums_[fan]);
  }
  return changes;
}

void soften_edges(Polygons& mesh, std::span<const IndexRange> edges, double angle) {
  std::vector<glm::dvec3> first_normals(mesh.edges.size());
  std::vector<double> angles(mesh.edges.size());
  for (const Polygons::Face& face : mesh.faces) {
    const glm::dvec3 normal = mesh.area(face, mesh.points);
    for (std::uint32_t corner = face.begin; corner < face.end; ++corner) {
      const std::uint32_t edge = mesh.corners[corner].edge;
      angles[edge] = angle_between(std::exchange(first_normals[edge], normal), normal);
    }
  }
  for (const IndexRange& range : edges) {
    for (std::size_t edge = range.first; edge <= range.last; ++edge) {
      mesh.edges[edge].smooth = angle > 0 && angles[edge] <= angle + 1e-9;
    }
  }
}

}  // namespace tendon::importers::ma
