#include "scene/normals.hpp"

#include <algorithm>
#include <cmath>
#include <glm/geometric.hpp>
#include <numeric>
#include <utility>

namespace tendon::importers {
namespace {

constexpr std::uint32_t kNoCorner = ~0U;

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

std::vector<std::uint32_t> fans_of_equal_normals(const Polygons& mesh) {
  constexpr int kMostCompared = 16;  // Keeps a pole with thousands of faces linear.
  // The fans of one point are a linked list.
  struct Fan {
    std::uint32_t corner = 0;
    std::uint32_t next_of_point = 0;
  };
  std::vector<Fan> found;
  std::vector<std::uint32_t> last_of_point(mesh.points.size(), kNoCorner);
  std::vector<std::uint32_t> fans(mesh.corners.size());
  for (std::uint32_t corner = 0; corner < fans.size(); ++corner) {
    std::uint32_t& last = last_of_point[mesh.corners[corner].point];
    std::uint32_t fan = last;
    for (int compared = 1; fan != kNoCorner; ++compared) {
      if (mesh.corner_normals[found[fan].corner] == mesh.corner_normals[corner]) break;
      fan = compared < kMostCompared ? found[fan].next_of_point : kNoCorner;
    }
    if (fan == kNoCorner) {
      found.push_back({corner, last});
      fan = last = static_cast<std::uint32_t>(found.size() - 1);
    }
    fans[corner] = fan;
  }
  return fans;
}

glm::vec3 unit_normal(const glm::dvec3& sum) {
  const double length = glm::length(sum);
  return length > 0 && std::isfinite(length) ? glm::vec3{sum / length} : glm::vec3{0, 1, 0};
}

}  // namespace

double angle_between(const glm::dvec3& a, const glm::dvec3& b) {
  return std::atan2(glm::length(glm::cross(a, b)), glm::dot(a, b));
}

// By angle and area, as Maya does unless told otherwise.
template <class Add>
void Normals::weigh_face(const Polygons::Face& face, std::span<const glm::dvec3> points,
                         Add add) const {
  const glm::dvec3 area = mesh_.area(face, points);
  for (std::uint32_t previous = face.begin; previous < face.end; ++previous) {
    const std::uint32_t corner = mesh_.corners[previous].next;
    const glm::dvec3& here = points[mesh_.corners[corner].point];
    const glm::dvec3& next = points[mesh_.corners[mesh_.corners[corner].next].point];
    add(corner, area * angle_between(points[mesh_.corners[previous].point] - here, next - here));
  }
}

Normals::Normals(const Polygons& mesh)
    : mesh_{mesh},
      fans_{mesh.corner_normals.empty() ? find_fans(mesh) : fans_of_equal_normals(mesh)} {
  if (mesh.corner_normals.empty() || std::ranges::count(mesh.corner_normals, glm::vec3{0}) > 0) {
    sum_fans();
  }
  ignores_locked_ = !locked_fit();
}

void Normals::sum_fans() {
  if (fans_.empty()) return;
  sums_.assign(std::ranges::max(fans_) + 1, glm::dvec3{0});
  for (const Polygons::Face& face : mesh_.faces) {
    weigh_face(face, mesh_.points, [&](std::uint32_t corner, const glm::dvec3& part) {
      sums_[fans_[corner]] += part;
      if (!unmoved_.empty()) unmoved_[corner] = part;
    });
  }
}

// A file has a normal for each fan, in the same order, or one for each corner.
glm::vec3 Normals::locked(std::uint32_t corner) const {
  if (!mesh_.corner_normals.empty()) return mesh_.corner_normals[corner];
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

void Normals::prepare_for_morphs() {
  moved_ = mesh_.points;
  unmoved_.resize(fans_.size());
  sum_fans();
  gains_.assign(sums_.size(), glm::dvec3{0});
  faces_by_point_.resize(moved_.size());
  for (std::uint32_t face = 0; face < mesh_.faces.size(); ++face) {
    for (std::uint32_t i = mesh_.faces[face].begin; i < mesh_.faces[face].end; ++i) {
      faces_by_point_[mesh_.corners[i].point].push_back(face);
    }
  }
}

std::vector<Normals::Change> Normals::changes_by_fan(const PointOffsets& offsets) {
  if (moved_.empty()) prepare_for_morphs();
  std::vector<std::uint32_t> faces;
  for (const auto& [point, offset] : offsets) {
    moved_[point] += offset;
    faces.insert(faces.end(), faces_by_point_[point].begin(), faces_by_point_[point].end());
  }
  std::ranges::sort(faces);
  faces.erase(std::unique(faces.begin(), faces.end()), faces.end());
  std::vector<std::uint32_t> touched;
  for (const std::uint32_t face : faces) {
    weigh_face(mesh_.faces[face], moved_, [&](std::uint32_t corner, const glm::dvec3& part) {
      gains_[fans_[corner]] += part - unmoved_[corner];
      touched.push_back(fans_[corner]);
    });
  }
  for (const auto& [point, offset] : offsets) moved_[point] = mesh_.points[point];
  std::vector<Change> changes;
  for (const std::uint32_t fan : touched) {
    const glm::dvec3 gain = std::exchange(gains_[fan], glm::dvec3{0});
    if (gain == glm::dvec3{0}) continue;
    changes.push_back({fan, unit_normal(sums_[fan] + gain) - unit_normal(sums_[fan])});
  }
  return changes;
}

}  // namespace tendon::importers
