// Of the points that merge, the first keeps its place in the order and moves to their middle.

#include "maya/scene/history/merge.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <numeric>

#include "maya/scene/transform_stack.hpp"

namespace tendon::importers::ma {
namespace {

// Maya does not say how it groups points that are about its threshold apart. So each two have to be
// nearer or further than that by this factor.
constexpr double kMargin = 2;

// Points that lie at least `spacing` apart, so that each cell of the grid holds only a few.
class Leaders {
 public:
  struct Leader {
    std::uint32_t point = 0;
    glm::dvec3 position{0};
  };

  explicit Leaders(double spacing) : spacing_{spacing} {}

  void add(const Leader& leader) { cells_[cell_of(leader.position, {})].push_back(leader); }

  [[nodiscard]] std::vector<Leader> near(const glm::dvec3& position) const {
    std::vector<Leader> found;
    for (int i = 0; i < 27; ++i) {
      const auto cell = cells_.find(cell_of(position, glm::ivec3{i % 3, i / 3 % 3, i / 9} - 1));
      if (cell == cells_.end()) continue;
      for (const Leader& leader : cell->second) {
        if (glm::distance(leader.position, position) < spacing_) found.push_back(leader);
      }
    }
    return found;
  }

 private:
  using Cell = std::array<double, 3>;

  [[nodiscard]] Cell cell_of(const glm::dvec3& position, const glm::ivec3& step) const {
    const glm::dvec3 cell = glm::floor(position / spacing_) + glm::dvec3{step};
    return {cell.x, cell.y, cell.z};
  }

  double spacing_;
  std::map<Cell, std::vector<Leader>> cells_;
};

// What takes the points to where their distances are measured.
glm::dmat4 measuring_space(const Node& node) {
  glm::dmat4 matrix{1};
  if (stored_number(node, {"ws", "worldSpace"}, 0) == 0) return matrix;
  for_each_setting(node, {"ix", "inputMatrix"},
                   [&](const Plug&, Values& values, const Setting&) { matrix = values.matrix(); });
  return matrix;
}

// For each point, the one that it merges into, which may be itself.
std::optional<std::vector<std::uint32_t>> find_targets(const Node& node, const Polygons& mesh) {
  const std::size_t size = mesh.points.size();
  const std::vector<bool> marks = mark_ranges(read_components(node, "vtx", size), size);
  std::vector<std::uint32_t> targets(size);
  std::iota(targets.begin(), targets.end(), 0U);
  std::vector<std::uint32_t> chosen = targets;
  std::erase_if(chosen, [&](std::uint32_t point) { return !marks[point]; });
  if (chosen.size() == 2 && stored_number(node, {"am", "alwaysMergeTwoVertices"}, 0) != 0) {
    targets[chosen[1]] = chosen[0];
    return targets;
  }
  const double threshold = stored_number(node, {"d", "distance"}, 0) * node.origin->centimetres;
  if (chosen.empty() || !std::isnormal(threshold) || threshold < 0) return std::nullopt;
  const glm::dmat4 space = measuring_space(node);
  Leaders leaders{kMargin * threshold};
  for (const std::uint32_t point : chosen) {
    const glm::dvec3 position = transform_point(space, mesh.points[point]);
    // Further out, neighbouring cells cannot be told apart.
    constexpr double kMostCells = 1e15;
    if (!(glm::length(position) / threshold < kMostCells)) return std::nullopt;
    const std::vector<Leaders::Leader> near = leaders.near(position);
    if (near.empty()) {
      leaders.add({point, position});
    } else if (near.size() == 1 &&
               kMargin * glm::distance(near[0].position, position) <= threshold) {
      targets[point] = near[0].point;
    } else {
      return std::nullopt;
    }
  }
  return targets;
}

void move_to_middles(std::vector<glm::dvec3>& points, std::span<const std::uint32_t> targets) {
  std::vector<glm::dvec4> sums(points.size(), glm::dvec4{0});
  for (std::size_t i = 0; i < points.size(); ++i) sums[targets[i]] += glm::dvec4{points[i], 1};
  for (std::size_t i = 0; i < points.size(); ++i) {
    if (sums[i].w > 1) points[i] = sums[i] / sums[i].w;
  }
}

}  // namespace

bool merge_vertices(const Node& node, Surface& surface) {
  Polygons& mesh = surface.polygons;
  // The node can also be given edges or faces, or be driven.
  if (!read_components(node, "e", mesh.edges.size()).empty() ||
      !read_components(node, "f", mesh.faces.size()).empty() ||
      source_of(node, {"d", "distance"}).node != kNoNode) {
    return false;
  }
  const std::optional<std::vector<std::uint32_t>> targets = find_targets(node, mesh);
  if (!targets || !collapse_edges(mesh, *targets)) return false;
  move_to_middles(mesh.points, *targets);
  surface.follow(weld_points(mesh, *targets));
  return true;
}

}  // namespace tendon::importers::ma
