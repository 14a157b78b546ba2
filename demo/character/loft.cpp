#include "loft.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

namespace character {
namespace {

constexpr double kTexelsPerMetre = 320;
constexpr int kStripMargin = 4;  ///< Keeps neighbouring strips out of the smaller mipmaps.

/// A Catmull-Rom spline from ring `i` to the next.
Ring between(const std::vector<Ring>& rings, std::size_t i, double t) {
  const auto along = [&](double Ring::*field) {
    const double before = rings[i == 0 ? 0 : i - 1].*field;
    const double from = rings[i].*field;
    const double to = rings[i + 1].*field;
    const double after = rings[std::min(i + 2, rings.size() - 1)].*field;
    return std::lerp(from, to, t * t * (3 - 2 * t)) +
           t * (1 - t) * ((1 - t) * (to - before) - t * (after - from)) / 2;
  };
  return {along(&Ring::y), along(&Ring::half_width), along(&Ring::half_depth), along(&Ring::z),
          along(&Ring::x)};
}

/// A part's surface as a grid. Columns start and end at the back.
struct Surface {
  std::vector<std::vector<Vec3>> rows;
  std::vector<double> texel_rows;  ///< How far along the strip each row lies.
  /// How often the picture fits across the strip. A thin part that took the whole width would
  /// have oblong texels, which mipmaps blur.
  double repeats = 1;

  [[nodiscard]] Vec3 at(double u, double texel_row) const {
    const double v = std::clamp(texel_row, 0.0, texel_rows.back());
    const auto next = std::upper_bound(texel_rows.begin(), texel_rows.end() - 1, v);
    const auto row = static_cast<std::size_t>(next - texel_rows.begin()) - 1;
    const double across = u * static_cast<double>(rows[row].size() - 1);
    const auto column = static_cast<std::size_t>(across);
    const auto on = [&](std::size_t r) {
      return glm::mix(rows[r][column], rows[r][column + 1], glm::fract(across));
    };
    return glm::mix(on(row), on(row + 1), (v - texel_rows[row]) / (*next - texel_rows[row]));
  }
};

std::vector<Vec3> outline(const Part& part, const Ring& ring) {
  const auto boxy = [&](double v) {
    return std::copysign(std::pow(std::abs(v), 2 / part.squareness), v);
  };
  std::vector<Vec3> points;
  for (int i = 0; i <= part.sides; ++i) {
    const double angle = 2 * std::numbers::pi * (i % part.sides) / part.sides;
    points.emplace_back(ring.x - ring.half_width * boxy(std::sin(angle)), ring.y,
                        ring.z - ring.half_depth * boxy(std::cos(angle)));
  }
  return points;
}

Surface sweep(const Part& part) {
  Surface surface;
  for (std::size_t i = 0; i + 1 < part.rings.size(); ++i) {
    for (int step = 0; step < part.steps; ++step) {
      const double t = static_cast<double>(step) / part.steps;
      surface.rows.push_back(outline(part, between(part.rings, i, t)));
    }
  }
  surface.rows.push_back(outline(part, part.rings.back()));

  const auto front = static_cast<std::size_t>(part.sides / 2);
  surface.texel_rows.push_back(0);
  for (std::size_t i = 1; i < surface.rows.size(); ++i) {
    const double length = glm::distance(surface.rows[i - 1][front], surface.rows[i][front]);
    surface.texel_rows.push_back(surface.texel_rows.back() + length * kTexelsPerMetre);
  }
  const Ring widest = std::ranges::max(part.rings, {}, &Ring::half_width);
  const double girth = std::numbers::pi * (widest.half_width + widest.half_depth);
  surface.repeats = std::max(1.0, std::round(Model::kTextureWidth / (girth * kTexelsPerMetre)));
  return surface;
}

void paint_strip(Model& model, const Part& part, const Surface& surface) {
  const int height = static_cast<int>(surface.texel_rows.back()) + 1 + 2 * kStripMargin;
  for (int y = 0; y < height; ++y) {
    for (int x = 0; x < Model::kTextureWidth; ++x) {
      const double u = glm::fract((x + 0.5) * surface.repeats / Model::kTextureWidth);
      const Vec3 point = surface.at(u, y + 0.5 - kStripMargin);
      const Vec3 colour = glm::round(glm::clamp(part.paint(point), 0.0, 1.0) * 255.0);
      for (int c = 0; c < 3; ++c) model.texture.push_back(static_cast<std::uint8_t>(colour[c]));
    }
  }
}

/// The side's own joint of that name, or else the one that both sides share.
int joint_on(const Side& side, const std::string& name) {
  const bool shared = std::ranges::find(joints(), name, &Joint::name) != joints().end();
  return joint_index(shared ? name : side.joint(name));
}

std::vector<Weight> weigh(const Part& part, const Side& side, double y) {
  if (part.skin.empty()) return {{joint_on(side, part.anchor), 1}};
  std::vector<Weight> weights;
  for (const Handover& next : part.skin) {
    const double share =
        weights.empty() ? 1 : glm::smoothstep(0.0, 1.0, (y - next.from) / (next.to - next.from));
    for (Weight& earlier : weights) earlier.share *= 1 - share;
    weights.push_back({joint_on(side, next.joint), share});
  }
  std::erase_if(weights, [](const Weight& weight) { return weight.share < 1e-5; });
  return weights;
}

void add_triangle(Model& model, const Side& side, glm::ivec3 corners) {
  const auto same = [&](int a, int b) {
    return model.vertices[corners[a]].position == model.vertices[corners[b]].position;
  };
  if (same(0, 1) || same(1, 2) || same(2, 0)) return;
  if (side.sign < 0) std::swap(corners.y, corners.z);
  model.triangles.push_back(corners);
}

/// Leaves v in texels, as the texture's height is not known yet.
void add_surface(Model& model, const Part& part, const Surface& surface, const Side& side) {
  const Transform anchor = bind_pose().model(joint_on(side, part.anchor));
  const int columns = part.sides + 1;
  for (std::size_t row = 0; row < surface.rows.size(); ++row) {
    const double v = model.texture_height() + kStripMargin + surface.texel_rows[row];
    for (int column = 0; column < columns; ++column) {
      const Vec3& point = surface.rows[row][column];
      const auto index = static_cast<int>(model.vertices.size());
      model.vertices.push_back({anchor.apply(side.mirror(part.placement.apply(point))),
                                {column / (part.sides * surface.repeats), v},
                                weigh(part, side, point.y)});
      if (row == 0 || column == 0) continue;
      add_triangle(model, side, {index - columns - 1, index - columns, index});
      add_triangle(model, side, {index - columns - 1, index, index - 1});
    }
  }
}

}  // namespace

Model loft(const std::vector<Part>& parts) {
  Model model;
  for (const Part& part : parts) {
    const Surface surface = sweep(part);
    add_surface(model, part, surface, kLeft);
    if (part.paired) add_surface(model, part, surface, kRight);
    paint_strip(model, part, surface);
  }
  for (Vertex& vertex : model.vertices) vertex.uv.y /= model.texture_height();
  return model;
}

}  // namespace character
