#include "maya/scene/history/sketch.hpp"

#include <algorithm>

namespace tendon::importers::ma {
namespace {

std::uint64_t pair_key(int a, int b) {
  return static_cast<std::uint64_t>(std::min(a, b)) << 32U |
         static_cast<std::uint64_t>(std::max(a, b));
}

}  // namespace

int Sketch::add_point(const glm::dvec3& position) {
  mesh_.points.push_back(position);
  return static_cast<int>(mesh_.points.size()) - 1;
}

void Sketch::add_edge(int from, int to, bool smooth) {
  edge_between_[pair_key(from, to)] = static_cast<std::uint32_t>(mesh_.edges.size());
  mesh_.edges.push_back(
      {{static_cast<std::uint32_t>(from), static_cast<std::uint32_t>(to)}, smooth});
}

void Sketch::add_face(const std::vector<Corner>& corners) {
  constexpr double kLargestUv = 1e30;  // Within a float's range.
  const auto begin = static_cast<std::uint32_t>(mesh_.corners.size());
  for (std::size_t i = 0; i < corners.size(); ++i) {
    const std::size_t next = (i + 1) % corners.size();
    mesh_.corners.push_back(
        {.point = static_cast<std::uint32_t>(corners[i].point),
         .edge = edge_between_.at(pair_key(corners[i].point, corners[next].point)),
         .next = begin + static_cast<std::uint32_t>(next),
         .uv = static_cast<int>(mesh_.uvs.size())});
    mesh_.uvs.emplace_back(glm::clamp(corners[i].uv, -kLargestUv, kLargestUv));
  }
  mesh_.faces.push_back({begin, static_cast<std::uint32_t>(mesh_.corners.size())});
}

}  // namespace tendon::importers::ma
