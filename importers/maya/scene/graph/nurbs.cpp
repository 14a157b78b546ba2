#include "maya/scene/graph/nurbs.hpp"

#include <algorithm>
#include <cmath>
#include <glm/geometric.hpp>
#include <numeric>

namespace tendon::importers::ma {
namespace {

constexpr int kHighestDegree = 7;  // Maya's own limit.
// Far more than any rig's curve has. It bounds what a damaged count can allocate.
constexpr std::size_t kMostPoints = 1 << 20;

// De Boor's algorithm, in homogeneous coordinates.
glm::dvec3 point_within(const Nurbs& curve, double parameter) {
  const auto& knots = curve.knots;
  const int degree = curve.degree;
  const auto inner_end = knots.begin() + static_cast<std::ptrdiff_t>(curve.points.size()) - 1;
  const auto span = std::upper_bound(knots.begin() + degree, inner_end, parameter) - knots.begin();
  std::array<glm::dvec4, kHighestDegree + 1> points{};
  for (int i = 0; i <= degree; ++i) {
    points[i] = glm::dvec4{curve.points[span - degree + i], 1} * curve.weights[span - degree + i];
  }
  for (int level = 1; level <= degree; ++level) {
    for (int i = degree; i >= level; --i) {
      const double from = knots[span - degree + i - 1];
      const double width = knots[span + i - level] - from;
      points[i] = glm::mix(points[i - 1], points[i], width > 0 ? (parameter - from) / width : 0);
    }
  }
  return glm::dvec3{points[degree]} / points[degree].w;
}

// From the first of the parameters to each.
std::vector<double> distances_along(const Nurbs& curve, const std::vector<double>& parameters) {
  std::vector<double> distances;
  distances.reserve(parameters.size());
  double sum = 0;
  glm::dvec3 previous = curve.at(parameters.front());
  for (const double parameter : parameters) {
    const glm::dvec3 point = curve.at(parameter);
    distances.push_back(sum += glm::distance(previous, point));
    previous = point;
  }
  return distances;
}

bool knots_fit(const Nurbs& curve) {
  const auto degree = static_cast<std::size_t>(curve.degree);
  return degree > 0 && curve.points.size() > degree &&
         curve.knots.size() + 1 == curve.points.size() + degree &&
         std::ranges::is_sorted(curve.knots) && curve.first() < curve.last();
}

Nurbs read_curve_data(Values& values, double centimetres) {
  Reader& in = values.reader();
  Nurbs curve{.degree = in.index("degree", kHighestDegree + 1)};
  in.integer();  // The spans and whether it is closed follow from the knots and the points.
  in.integer();
  const bool rational = values.number() != 0;
  const int dimensions = in.index("dimension", 4);
  curve.knots.resize(in.count("knots", kMostPoints));
  for (double& knot : curve.knots) knot = values.number();
  curve.points.resize(in.count("control vertices", kMostPoints));
  for (glm::dvec3& point : curve.points) {
    for (int axis = 0; axis < dimensions; ++axis) point[axis] = values.number() * centimetres;
    curve.weights.push_back(rational ? values.number() : 1);
  }
  if (!knots_fit(curve)) {
    in.fail("the knots of this curve do not fit its degree and its control vertices");
  }
  return curve;
}

// One direction of a surface, with as many points as the knots call for.
Nurbs direction_with(int degree, std::vector<double> knots) {
  const std::size_t size = knots.size() + 1 - std::min<std::size_t>(degree, knots.size());
  return {degree, std::move(knots), std::vector<glm::dvec3>(size), std::vector<double>(size, 1)};
}

std::optional<NurbsSurface> read_surface_data(Values& values, double centimetres) {
  constexpr int kPeriodic = 2;
  Reader& in = values.reader();
  const std::array degrees{in.index("degree", kHighestDegree + 1),
                           in.index("degree", kHighestDegree + 1)};
  const std::array forms{in.integer(), in.integer()};
  if (values.number() != 0) return std::nullopt;
  NurbsSurface surface{.is_periodic = std::ranges::count(forms, kPeriodic) > 0};
  auto& [u, v] = surface.directions;
  for (std::size_t i = 0; i < degrees.size(); ++i) {
    std::vector<double> knots(in.count("knots", kMostPoints));
    for (double& knot : knots) knot = values.number();
    surface.directions.at(i) = direction_with(degrees.at(i), std::move(knots));
  }
  if (!parse_integer(in.peek())) in.next();  // Whether it is trimmed.
  surface.points.resize(in.count("control vertices", kMostPoints));
  for (glm::dvec3& point : surface.points) point = values.triple() * centimetres;
  if (!knots_fit(u) || !knots_fit(v) ||
      surface.points.size() != u.points.size() * v.points.size()) {
    in.fail("the knots of this surface do not fit its degrees and its control vertices");
  }
  return surface;
}

// Knots that cut 0 to 1 into equal spans, and points from -0.5 to 0.5 on x that make it a line of
// even speed: each lies at the mean of its knots.
Nurbs even_line(int degree, int spans) {
  std::vector<double> knots;
  for (int i = 1 - degree; i < spans + degree; ++i) {
    knots.push_back(std::clamp(i, 0, spans) / static_cast<double>(spans));
  }
  Nurbs line = direction_with(degree, std::move(knots));
  for (std::size_t i = 0; i < line.points.size(); ++i) {
    const auto own = std::span{line.knots}.subspan(i, degree);
    line.points[i].x = std::accumulate(own.begin(), own.end(), 0.0) / degree - 0.5;
  }
  return line;
}

std::optional<NurbsSurface> read_plane(const Node& maker) {
  // Far more than any ribbon needs. It bounds what a damaged count can allocate.
  constexpr double kMostPatches = 256;
  const glm::dvec3 normal = glm::normalize(stored_vector(maker, {"ax", "axis"}, "XYZ", {1, 0, 0}));
  const double degree = stored_number(maker, {"d", "degree"}, 3);
  const glm::dvec2 patches{stored_number(maker, {"u", "patchesU"}, 1),
                           stored_number(maker, {"v", "patchesV"}, 1)};
  const bool faces_axis = normal.x == 1 || normal.y == 1 || normal.z == 1;
  if (!maker.inputs.empty() || !faces_axis || degree < 1 || degree > kHighestDegree ||
      glm::clamp(patches, 1.0, kMostPatches) != patches) {
    return std::nullopt;
  }
  const double unit = maker.origin->centimetres;
  const double width = stored_number(maker, {"w", "width"}, 1 / unit) * unit;
  const glm::dvec3 centre = stored_vector(maker, {"p", "pivot"}, "XYZ", glm::dvec3{0}) * unit;
  const glm::dvec3 across = width * (normal.x == 1 ? glm::dvec3{0, 0, -1} : glm::dvec3{1, 0, 0});
  const glm::dvec3 along =
      glm::cross(normal, across) * stored_number(maker, {"lr", "lengthRatio"}, 1);
  NurbsSurface plane{{even_line(static_cast<int>(degree), static_cast<int>(patches.x)),
                      even_line(static_cast<int>(degree), static_cast<int>(patches.y))}};
  for (const glm::dvec3& u : plane.directions[0].points) {
    for (const glm::dvec3& v : plane.directions[1].points) {
      plane.points.push_back(centre + across * u.x + along * v.x);
    }
  }
  return plane;
}

}  // namespace

glm::dvec3 Nurbs::at(double parameter) const {
  const double within = std::clamp(parameter, first(), last());
  const glm::dvec3 point = point_within(*this, within);
  return within == parameter ? point : point + tangent(within) * (parameter - within);
}

glm::dvec3 Nurbs::tangent(double parameter) const {
  // The difference is taken over this share of the curve. A longer step would cut the corner, and
  // a shorter one would lose more than half of a double's digits to the subtraction.
  constexpr double kStepShare = 1e-7;
  const double step = (last() - first()) * kStepShare;
  const double from = std::clamp(parameter - step, first(), std::max(last() - step, first()));
  const double to = std::min(from + 2 * step, last());
  return (point_within(*this, to) - point_within(*this, from)) / (to - from);
}

std::vector<double> Nurbs::samples() const {
  // Chords then measure a span that turns a right angle to 3 parts in 100,000. Each sample costs a
  // point on the curve in every frame.
  constexpr int kPerSpan = 64;
  std::vector<double> parameters{first()};
  for (std::size_t end = degree; end < points.size(); ++end) {
    if (knots[end] == knots[end - 1]) continue;
    for (int i = 1; i <= kPerSpan; ++i) {
      parameters.push_back(glm::mix(knots[end - 1], knots[end], i / double{kPerSpan}));
    }
  }
  return parameters;
}

double Nurbs::length() const { return distances_along(*this, samples()).back(); }

double Nurbs::parameter_at_share(double share) const {
  const std::vector<double> parameters = samples();
  const std::vector<double> distances = distances_along(*this, parameters);
  const double wanted = std::clamp(share, 0.0, 1.0) * distances.back();
  const auto end = std::lower_bound(distances.begin() + 1, distances.end() - 1, wanted);
  const double chord = *end - *(end - 1);
  const auto i = static_cast<std::size_t>(end - distances.begin());
  return glm::mix(parameters[i], parameters[i - 1], chord > 0 ? (*end - wanted) / chord : 0);
}

// Each row along v gives one control vertex of the curve along u, and one of its slope along v.
SurfacePoint NurbsSurface::at(const glm::dvec2& shares) const {
  auto [across, row] = directions;
  Nurbs slopes = across;
  const double u = glm::mix(across.first(), across.last(), shares.x);
  const double v = glm::mix(row.first(), row.last(), shares.y);
  const std::size_t columns = row.points.size();
  for (std::size_t i = 0; i < across.points.size(); ++i) {
    std::ranges::copy(std::span{points}.subspan(i * columns, columns), row.points.begin());
    across.points[i] = row.at(v);
    slopes.points[i] = row.tangent(v);
  }
  return {across.at(u), across.tangent(u), slopes.at(u)};
}

std::optional<NurbsSurface> read_surface(const Node& node) {
  if (node.type == "makeNurbPlane") return read_plane(node);
  std::optional<NurbsSurface> surface;
  if (node.type != "nurbsSurface") return surface;
  for_each_setting(node, {"cc", "cached"},
                   [&](const Plug&, Values& values, const Setting& setting) {
                     surface = read_surface_data(values, setting.origin->centimetres);
                   });
  return surface;
}

std::optional<Nurbs> read_circle(const Node& maker) {
  // Far more than any circle needs. It bounds what a damaged count can allocate.
  constexpr double kMostSections = 1024;
  constexpr double kFullTurn = 2 * std::numbers::pi;
  constexpr double kRoundingRadians = 1e-6;
  const Origin& origin = *maker.origin;
  const glm::dvec3 normal = stored_vector(maker, {"nr", "normal"}, "XYZ", {0, 0, 1});
  const double sweep =
      stored_number(maker, {"sw", "sweep"}, kFullTurn / origin.radians) * origin.radians;
  const double sections = stored_number(maker, {"s", "sections"}, 8);
  const bool lies_flat = normal == glm::dvec3{0, 1, 0};
  if (!maker.inputs.empty() || (!lies_flat && normal != glm::dvec3{0, 0, 1}) ||
      std::abs(sweep - kFullTurn) > kRoundingRadians || sections < 3 || sections > kMostSections ||
      stored_number(maker, {"d", "degree"}, 3) != 3) {
    return std::nullopt;
  }
  const int count = static_cast<int>(sections);
  const double step = kFullTurn / count;
  const glm::dvec3 centre =
      stored_vector(maker, {"c", "center"}, "XYZ", glm::dvec3{0}) * origin.centimetres;
  const glm::dvec3 start = lies_flat ? glm::dvec3{0, 0, -1} : glm::dvec3{0, 1, 0};
  // At a knot, a uniform cubic is the mean of three points in a row with the weights 1, 4 and 1.
  const double reach = stored_number(maker, {"r", "radius"}, 1 / origin.centimetres) *
                       origin.centimetres * 3 / (2 + std::cos(step));
  Nurbs curve{.degree = 3};
  for (int i = -2; i <= count + 2; ++i) curve.knots.push_back(i);
  for (int i = -1; i <= count + 1; ++i) {
    curve.points.push_back(centre + reach * (start * std::cos(i * step) +
                                             glm::cross(normal, start) * std::sin(i * step)));
    curve.weights.push_back(1);
  }
  return curve;
}

std::optional<Nurbs> read_nurbs(const Node& shape) {
  std::optional<Nurbs> curve;
  for_each_setting(shape, {"cc", "cached"},
                   [&](const Plug&, Values& values, const Setting& setting) {
                     curve = read_curve_data(values, setting.origin->centimetres);
                   });
  return curve;
}

}  // namespace tendon::importers::ma
