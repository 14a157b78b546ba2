#include "maya/scene/history/lathes.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "maya/scene/history/polygons.hpp"
#include "maya/scene/history/sketch.hpp"

namespace tendon::importers::ma {
namespace {

constexpr double kFullTurn = 2 * std::numbers::pi;

// The UV at a step around a ring. The step after the last is the first again, across the seam.
using RingUv = std::function<glm::dvec2(int ring, int step)>;

// Maya numbers all the rings first, from the bottom up, then the bands between them, then the caps.
class Lathe {
 public:
  explicit Lathe(int sides) : sides_{sides} {}

  // A ring ends on the x axis, and turns from there towards -z.
  [[nodiscard]] glm::dvec2 spoke(int step) const {
    const double angle = kFullTurn * (step % sides_ + 1) / sides_;
    return {std::cos(angle), std::sin(angle)};
  }

  [[nodiscard]] double share(int step) const { return static_cast<double>(step) / sides_; }

  void add_ring(double radius, double height, bool smooth) {
    for (int i = 0; i < sides_; ++i) {
      sketch_.add_point({radius * spoke(i).x, height, -radius * spoke(i).y});
      sketch_.add_edge(point(rings_, i), point(rings_, i + 1), smooth);
    }
    ++rings_;
  }

  // From a ring to the next one. The last ring leads back to the first.
  void add_band(int ring, const RingUv& uv, bool inside_out = false) {
    for (int i = 0; i < sides_; ++i) {
      sketch_.add_edge(point(ring, i), point((ring + 1) % rings_, i), true);
    }
    const auto corner = [&](int up, int step) {
      return Sketch::Corner{point((ring + up) % rings_, step), uv(ring + up, step)};
    };
    for (int i = 0; i < sides_; ++i) {
      const int from = inside_out ? i + 1 : i;
      const int to = inside_out ? i : i + 1;
      sketch_.add_face({corner(0, from), corner(0, to), corner(1, to), corner(1, from)});
    }
  }

  // Closes the first ring or the last with triangles. To `uv`, the pole is one ring further out.
  void add_pole(bool top, double height, const RingUv& uv, bool smooth = true) {
    const int ring = top ? rings_ - 1 : 0;
    const int pole = sketch_.add_point({0, height, 0});
    for (int i = 0; i < sides_; ++i) sketch_.add_edge(point(ring, i), pole, smooth);
    for (int i = 0; i < sides_; ++i) {
      const int from = top ? i : i + 1;
      const int to = top ? i + 1 : i;
      sketch_.add_face({{point(ring, from), uv(ring, from)},
                        {point(ring, to), uv(ring, to)},
                        {pole, uv(top ? rings_ : -1, i)}});
    }
  }

  // Closes the first ring or the last with one face, which starts at the step `start`.
  void add_lid(bool top, int start, const RingUv& uv) {
    const int ring = top ? rings_ - 1 : 0;
    std::vector<Sketch::Corner> corners;
    for (int i = 0; i < sides_; ++i) {
      const int step = start + (top ? i : sides_ - i);
      corners.push_back({point(ring, step), uv(ring, step)});
    }
    sketch_.add_face(corners);
  }

  Polygons take() && { return std::move(sketch_).take(); }

 private:
  [[nodiscard]] int point(int ring, int step) const { return ring * sides_ + step % sides_; }

  int sides_;
  int rings_ = 0;
  Sketch sketch_;
};

// Maya leaves an edge of a primitive hard if its faces meet at a sharp angle.
Polygons with_hard_creases(Polygons mesh) {
  constexpr double kWidestSmooth =
      0.51;  // Just under 30 degrees: a cylinder of 12 sides is faceted.
  soften_edges(mesh, std::array{IndexRange{0, mesh.edges.size() - 1}}, kWidestSmooth);
  return mesh;
}

}  // namespace

Polygons make_cylinder(double radius, double height, int sides, int bands, int cap_bands) {
  // The texture has a disc for each cap, below and above a strip for the wall.
  constexpr double kDisc = 0.15625;
  constexpr double kStripWidth = 0.25;
  const int steps = std::max(cap_bands, 1);
  const int bottom = steps - 1;  // The rings at the two ends of the wall.
  const int top = bottom + bands;
  const auto reach = [&](int ring) {
    return static_cast<double>(std::min({ring + 1, steps, top + steps - ring})) / steps;
  };
  const auto rise = [&](int ring) {
    return static_cast<double>(std::clamp(ring - bottom, 0, bands)) / bands;
  };
  Lathe lathe{sides};
  const RingUv wall = [&](int ring, int step) {
    return glm::dvec2{0.5 + (lathe.share(step) - 0.5) * kStripWidth,
                      std::lerp(2 * kDisc, 1 - 2 * kDisc, rise(ring))};
  };
  const RingUv cap = [&](int ring, int step) {
    const glm::dvec2 out = lathe.spoke(step) * kDisc * reach(ring);
    return glm::dvec2{0.5 + out.x, ring <= bottom ? kDisc - out.y : 1 - kDisc + out.y};
  };
  for (int ring = 0; ring < top + steps; ++ring) {
    lathe.add_ring(radius * reach(ring), height * (rise(ring) - 0.5), true);
  }
  for (int ring = 0; ring + 1 < top + steps; ++ring) {
    lathe.add_band(ring, ring >= bottom && ring < top ? wall : cap);
  }
  if (cap_bands == 0) {
    lathe.add_lid(false, sides - 2, cap);
    lathe.add_lid(true, sides - 1, cap);
  } else {
    lathe.add_pole(false, -height / 2, cap);
    lathe.add_pole(true, height / 2, cap);
  }
  return with_hard_creases(std::move(lathe).take());
}

Polygons make_cone(double radius, double height, int sides, int bands) {
  Lathe lathe{sides};
  const auto rise = [&](int ring) { return static_cast<double>(ring) / bands; };
  // The texture has a disc for the base in its lower half, and a triangle for the wall above that.
  const RingUv wall = [&](int ring, int step) {
    return glm::dvec2{1 + (lathe.share(step) - 0.5) * (1 - rise(ring)), 1 + rise(ring)} / 2.0;
  };
  const RingUv base = [&](int, int step) {
    return glm::dvec2{2 + lathe.spoke(step).x, 1 - lathe.spoke(step).y} / 4.0;
  };
  for (int ring = 0; ring < bands; ++ring) {
    lathe.add_ring(radius * (1 - rise(ring)), height * (rise(ring) - 0.5), ring > 0);
  }
  for (int ring = 0; ring + 1 < bands; ++ring) lathe.add_band(ring, wall);
  lathe.add_lid(false, 0, base);
  lathe.add_pole(true, height / 2, wall, false);
  return std::move(lathe).take();
}

Polygons make_sphere(double radius, int sides, int bands) {
  Lathe lathe{sides};
  const auto rise = [&](int ring) { return (ring + 1.0) / bands; };
  const RingUv uv = [&](int ring, int step) {
    const bool is_pole = ring < 0 || ring == bands - 1;
    return glm::dvec2{lathe.share(step) + (is_pole ? lathe.share(1) / 2 : 0), rise(ring)};
  };
  for (int ring = 0; ring + 1 < bands; ++ring) {
    const double angle = std::numbers::pi * rise(ring);
    lathe.add_ring(radius * std::sin(angle), -radius * std::cos(angle), true);
  }
  for (int ring = 0; ring + 2 < bands; ++ring) lathe.add_band(ring, uv);
  lathe.add_pole(false, -radius, uv);
  lathe.add_pole(true, radius, uv);
  return with_hard_creases(std::move(lathe).take());
}

Polygons make_torus(double radius, double tube_radius, double twist, int sides, int bands) {
  Lathe lathe{sides};
  const auto around = [&](int ring) { return static_cast<double>(ring) / bands; };
  const RingUv uv = [&](int ring, int step) {
    return glm::dvec2{lathe.share(step), 1 - around(ring)};
  };
  for (int ring = 0; ring < bands; ++ring) {
    const double angle = kFullTurn * around(ring) + twist;
    lathe.add_ring(radius - tube_radius * std::cos(angle), tube_radius * std::sin(angle), true);
  }
  for (int ring = 0; ring < bands; ++ring) lathe.add_band(ring, uv, true);
  return with_hard_creases(std::move(lathe).take());
}

}  // namespace tendon::importers::ma
