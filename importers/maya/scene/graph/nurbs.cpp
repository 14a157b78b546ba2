#include "maya/scene/graph/nurbs.hpp"

#include <algorithm>
#include <glm/geometric.hpp>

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
  const auto degree = static_cast<std::size_t>(curve.degree);
  if (degree == 0 || curve.points.size() <= degree ||
      curve.knots.size() + 1 != curve.points.size() + degree ||
      !std::ranges::is_sorted(curve.knots) || curve.first() >= curve.last()) {
    in.fail("the knots of this curve do not fit its degree and its control vertices");
  }
  return curve;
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

double Nurbs::length() const {
  double sum = 0;
  glm::dvec3 previous = at(first());
  for (const double parameter : samples()) {
    const glm::dvec3 point = at(parameter);
    sum += glm::distance(previous, point);
    previous = point;
  }
  return sum;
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
