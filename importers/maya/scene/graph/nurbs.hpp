#pragma once

#include "maya/scene/reader/values.hpp"

namespace tendon::importers::ma {

struct Nurbs {
  int degree = 1;
  std::vector<double> knots{};  ///< As Maya has them: without the outermost two.
  std::vector<glm::dvec3> points{};
  std::vector<double> weights{};

  [[nodiscard]] double first() const { return knots[degree - 1]; }
  [[nodiscard]] double last() const { return knots[points.size() - 1]; }
  /// Beyond its ends the curve goes straight on.
  [[nodiscard]] glm::dvec3 at(double parameter) const;
  [[nodiscard]] glm::dvec3 tangent(double parameter) const;
  /// Rising parameters from end to end, close enough for the curve to be straight between them.
  [[nodiscard]] std::vector<double> samples() const;
  [[nodiscard]] double length() const;
  /// Where this share of the length, from 0 to 1, has been covered.
  [[nodiscard]] double parameter_at_share(double share) const;
};

/// Where a surface is at some parameters, and which way it runs as each of them rises.
struct SurfacePoint {
  glm::dvec3 position{0};
  glm::dvec3 along_u{1, 0, 0};
  glm::dvec3 along_v{0, 1, 0};
};

struct NurbsSurface {
  std::array<Nurbs, 2> directions{};  ///< Of u and v: degrees and knots, and room for one row.
  std::vector<glm::dvec3> points{};   ///< Row after row along v.
  bool is_periodic = false;           ///< In either direction, so that some points repeat.

  /// Each share runs from 0 to 1 over its parameter's range.
  [[nodiscard]] SurfacePoint at(const glm::dvec2& shares) const;
};

/// The surface of a shape that holds one, or of a makeNurbPlane that faces along x, y or z and is
/// not animated. Nothing for a rational surface.
std::optional<NurbsSurface> read_surface(const Node& node);

/// The curve of a makeNurbCircle, if that is a whole cubic circle about y or z, and not animated.
std::optional<Nurbs> read_circle(const Node& maker);

/// The curve that a shape holds itself, in centimetres.
std::optional<Nurbs> read_nurbs(const Node& shape);

}  // namespace tendon::importers::ma
