#pragma once

// The runtime calls these in place of the C library's and glm's. They are those very functions,
// unless the build is deterministic; then they come from series.hpp. The templates are there for
// float and for double.

#include <glm/gtc/quaternion.hpp>

namespace tendon::elementary {

template <class Real>
Real sin(Real radians);
template <class Real>
Real cos(Real radians);
template <class Real>
Real atan2(Real y, Real x);
template <class Real>
Real exp(Real power);
/// Neither square may overflow a double.
template <class Real>
Real hypot(Real x, Real y);

/// The rotation about a unit axis.
template <class Real>
glm::qua<Real> angle_axis(Real radians, const glm::vec<3, Real>& axis);

double asin(double sine);
double acos(double cosine);

/// Along the short arc between two unit quaternions, at an even pace.
glm::dquat slerp(const glm::dquat& from, const glm::dquat& to, double share);

}  // namespace tendon::elementary
