// A lattice whose points are left as a regular grid, and which is only moved, turned and scaled as
// a whole, is one matrix. Rigs squash and stretch a head that way.

#include <cmath>

#include "maya/scene/deformers/pulls.hpp"
#include "maya/scene/transform_stack.hpp"

namespace tendon::importers::ma {
namespace {

enum class OutsideLattice { kInside, kAll, kFalloff };

// A point this far outside the base's unit cube still counts as inside.
constexpr double kLatticeRounding = 1e-4;

// From the base's unit cube to the lattice's points, if they are a regular grid.
std::optional<glm::dmat4> read_grid(Values& values) {
  constexpr std::size_t kMostPoints = 1 << 16;
  Reader& in = values.reader();
  glm::ivec3 size{0};
  for (int axis = 0; axis < 3; ++axis) size[axis] = in.index("lattice divisions", kMostPoints);
  std::vector<glm::dvec3> points(in.count("lattice points", kMostPoints));
  for (glm::dvec3& point : points) point = values.triple();
  if (glm::any(glm::lessThan(size, glm::ivec3{2})) ||
      std::int64_t{size.x} * size.y * size.z != std::ssize(points)) {
    return std::nullopt;
  }
  const glm::ivec3 strides{1, size.x, size.x * size.y};
  glm::dmat4 grid{1};
  for (int axis = 0; axis < 3; ++axis) {
    const int last = (size[axis] - 1) * strides[axis];
    grid[axis] = {points[last] - points.front(), 0};
  }
  grid[3] = {(points.front() + points.back()) / 2.0, 1};
  const double slack = kLatticeRounding * glm::distance(points.front(), points.back());
  for (int i = 0; i < std::ssize(points); ++i) {
    const glm::dvec3 in_cube = glm::dvec3{i / strides % size} / glm::dvec3{size - 1} - 0.5;
    if (!(glm::distance(transform_point(grid, in_cube), points[i]) <= slack)) return std::nullopt;
  }
  return grid;
}

std::optional<glm::dmat4> rigid_grid(const Node& lattice) {
  constexpr std::array kReshaping{Name{"li", "latticeInput"}, Name{"cp", "controlPoints"},
                                  Name{"xv", "xValue"}, Name{"yv", "yValue"}, Name{"zv", "zValue"}};
  for (const Name& name : kReshaping) {
    bool is_set = false;
    for_each_setting(lattice, name, [&](const Plug&, Values&, const Setting&) { is_set = true; });
    if (is_set || !inputs_of(lattice, name).empty()) return std::nullopt;
  }
  std::optional<glm::dmat4> grid;
  for_each_setting(lattice, {"cc", "cached"},
                   [&](const Plug&, Values& values, const Setting& setting) {
                     // It is not known in which unit other files have these points.
                     if (setting.origin->centimetres == 1) grid = read_grid(values);
                   });
  return grid;
}

}  // namespace

std::optional<Pulls> lattice_pulls(Graph& graph, const DeformerSite& site) {
  const NodeId id = site.deformer.stage.node;
  const Node& node = graph.document()[id];
  const OutsideLattice outside =
      stored_mode(node, {"ot", "outsideLattice"}, OutsideLattice::kInside);
  const bool takes_all = outside == OutsideLattice::kAll;
  // Behind another deformer, which points are inside would change with the pose.
  const bool takes_inside = outside == OutsideLattice::kInside && site.is_first;
  const NodeId lattice = source_of(node, {"dlp", "deformedLatticePoints"}).node;
  if (!(takes_all || takes_inside) || !site.deformer.is_unchanged() || lattice == kNoNode) {
    return std::nullopt;
  }
  const std::optional<glm::dmat4> grid = rigid_grid(graph.document()[lattice]);
  if (!grid) return std::nullopt;

  const auto bind = [id, grid = *grid, transform = site.transform](const Inputs& in) -> MeshMotion {
    return [grid, deformed = in.of(id).matrix("dlm"), base = in.of(id).matrix("blm"),
            envelope = in.of(id).number("en"), world = in.of(transform).matrix("wm")] {
      const glm::dmat4 motion = *deformed * grid * inverse_or_identity(*base);
      return with_envelope(inverse_or_identity(*world) * motion * *world, *envelope);
    };
  };
  Pulls result{{{node.name, bind}}};
  const Matrix base = graph.watch(id).matrix("blm");
  graph.settle();
  const glm::dmat4 to_cube = inverse_or_identity(*base) * site.world;
  for (const auto& [point, weight] : site.deformer.members) {
    const glm::dvec3 reach = glm::abs(transform_point(to_cube, site.points[point]));
    if (!takes_all && glm::any(glm::greaterThan(reach, glm::dvec3{0.5 + kLatticeRounding})))
      continue;
    result.weights.push_back({point, 0, static_cast<float>(weight)});
    result.weights.push_back({point, Pulls::kNone, static_cast<float>(1 - weight)});
  }
  return result;
}

}  // namespace tendon::importers::ma
