#include "maya/scene/history/grids.hpp"

#include <algorithm>

#include "maya/scene/history/sketch.hpp"

namespace tendon::importers::ma {
namespace {

// A belt of rows runs up the front, back over the top, down the back and forward along the bottom.
// The right side follows it, and then the left. Their rows rise, and each runs from back to front.
class CubeMaker {
 public:
  CubeMaker(const glm::dvec3& size, const glm::ivec3& cells, CubeUvs uvs)
      : size_{size}, cells_{cells}, uvs_{uvs}, rows_{2 * (cells.y + cells.z)} {}

  Polygons make() && {
    add_belt();
    add_side(true);
    add_side(false);
    return std::move(sketch_).take();
  }

 private:
  // Which of the belt's four sides a row starts, and how far along that side it lies.
  struct Row {
    int side = 0;
    int step = 0;
    int steps = 1;
  };

  [[nodiscard]] Row locate(int row) const {
    const int half = row / (rows_ / 2);
    const int step = row % (rows_ / 2);
    return step < cells_.y ? Row{2 * half, step, cells_.y}
                           : Row{2 * half + 1, step - cells_.y, cells_.z};
  }

  [[nodiscard]] int belt_point(int row, int column) const {
    return row % rows_ * (cells_.x + 1) + column;
  }

  int add_point(const glm::ivec3& cell) {
    return sketch_.add_point((glm::dvec3{cell} / glm::dvec3{cells_} - 0.5) * size_);
  }

  // The texture is the cube unfolded into an upside-down T. `side` is 0 to 3 along the belt, 4 for
  // the right and 5 for the left, and `within` goes from 0 to 1 across that side.
  [[nodiscard]] glm::dvec2 uv(int side, const glm::dvec2& within) const {
    if (uvs_ == CubeUvs::kEachSide) return within;
    const glm::dvec3 size = uvs_ == CubeUvs::kTogether ? glm::dvec3{1} : size_;
    glm::dvec2 flat{side == 4 ? size.x : -size.z, 0};
    glm::dvec2 extent{size.z, size.y};
    if (side < 4) {
      const std::array starts{0.0, size.y, size.y + size.z, 2 * size.y + size.z};
      flat = {0, starts[side]};
      extent = {size.x, side % 2 == 0 ? size.y : size.z};
    }
    flat += within * extent;
    if (uvs_ == CubeUvs::kUnscaled) return flat;
    glm::dvec2 whole{size.x + 2 * size.z, 2 * (size.y + size.z)};
    if (uvs_ != CubeUvs::kTogether) whole = glm::dvec2{std::max(whole.x, whole.y)};
    if (!(whole.x > 0)) return {};
    return {0.5 + (flat.x - size.x / 2) / whole.x, flat.y / whole.y};
  }

  void add_belt() {
    for (int row = 0; row < rows_; ++row) {
      const auto [side, step, steps] = locate(row);
      const std::array heights{step, cells_.y, cells_.y - step, 0};
      const std::array depths{cells_.z, cells_.z - step, 0, step};
      for (int x = 0; x <= cells_.x; ++x) add_point({x, heights[side], depths[side]});
      for (int x = 0; x < cells_.x; ++x) {
        sketch_.add_edge(belt_point(row, x), belt_point(row, x + 1), step > 0);
      }
    }
    for (int row = 0; row < rows_; ++row) {
      for (int x = 0; x <= cells_.x; ++x) {
        sketch_.add_edge(belt_point(row, x), belt_point(row + 1, x), x > 0 && x < cells_.x);
      }
      const Row here = locate(row);
      const auto corner = [&](int x, int up) {
        return Sketch::Corner{
            belt_point(row + up, x),
            uv(here.side, glm::dvec2{x, here.step + up} / glm::dvec2{cells_.x, here.steps})};
      };
      for (int x = 0; x < cells_.x; ++x) {
        sketch_.add_face({corner(x, 0), corner(x + 1, 0), corner(x + 1, 1), corner(x, 1)});
      }
    }
  }

  // A side's rim belongs to the belt. Its inner points start at `first_inner`.
  [[nodiscard]] int side_point(int x, int y, int z, int first_inner) const {
    if (z == cells_.z) return belt_point(y, x);
    if (y == cells_.y) return belt_point(cells_.y + cells_.z - z, x);
    if (z == 0) return belt_point(rows_ / 2 + cells_.y - y, x);
    if (y == 0) return belt_point(rows_ - cells_.z + z, x);
    return first_inner + (y - 1) * (cells_.z - 1) + z - 1;
  }

  void add_side(bool right) {
    const int x = right ? cells_.x : 0;
    const int first_inner = rows_ * (cells_.x + 1) + (right ? 0 : (cells_.y - 1) * (cells_.z - 1));
    const auto point = [&](int y, int z) { return side_point(x, y, z, first_inner); };
    for (int y = 1; y < cells_.y; ++y) {
      for (int z = 1; z < cells_.z; ++z) add_point({x, y, z});
      for (int z = 0; z < cells_.z; ++z) sketch_.add_edge(point(y, z), point(y, z + 1), true);
    }
    const auto corner = [&](int y, int z) {
      const glm::dvec2 within{right ? cells_.z - z : z, y};
      return Sketch::Corner{point(y, z),
                            uv(right ? 4 : 5, within / glm::dvec2{cells_.z, cells_.y})};
    };
    for (int y = 0; y < cells_.y; ++y) {
      for (int z = 1; z < cells_.z; ++z) sketch_.add_edge(point(y, z), point(y + 1, z), true);
      for (int z = 0; z < cells_.z; ++z) {
        const int from = right ? z + 1 : z;
        const int to = right ? z : z + 1;
        sketch_.add_face({corner(y, from), corner(y, to), corner(y + 1, to), corner(y + 1, from)});
      }
    }
  }

  glm::dvec3 size_;
  glm::ivec3 cells_;
  CubeUvs uvs_;
  int rows_;
  Sketch sketch_;
};

}  // namespace

Polygons make_cube(const glm::dvec3& size, const glm::ivec3& cells, CubeUvs uvs) {
  return CubeMaker{size, cells, uvs}.make();
}

Polygons make_plane(const glm::dvec2& size, const glm::ivec2& cells, PlaneUvs uvs) {
  const double longest = std::max(size.x, size.y);
  const glm::dvec2 uv_size =
      uvs == PlaneUvs::kInProportion && longest > 0 ? size / longest : glm::dvec2{1};
  const auto corner = [&](int x, int y) {
    return Sketch::Corner{y * (cells.x + 1) + x, glm::dvec2{x, y} / glm::dvec2{cells} * uv_size};
  };
  Sketch sketch;
  for (int y = 0; y <= cells.y; ++y) {
    for (int x = 0; x <= cells.x; ++x) {
      const glm::dvec2 at = (glm::dvec2{x, y} / glm::dvec2{cells} - 0.5) * size;
      const int point = sketch.add_point({at.x, 0, -at.y});
      if (x < cells.x) sketch.add_edge(point, point + 1, y > 0 && y < cells.y);
      if (y < cells.y) sketch.add_edge(point, point + cells.x + 1, x > 0 && x < cells.x);
    }
  }
  for (int y = 0; y < cells.y; ++y) {
    for (int x = 0; x < cells.x; ++x) {
      sketch.add_face({corner(x, y), corner(x + 1, y), corner(x + 1, y + 1), corner(x, y + 1)});
    }
  }
  return std::move(sketch).take();
}

}  // namespace tendon::importers::ma
