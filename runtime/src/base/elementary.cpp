#include "base/elementary.hpp"

#include <cfloat>
#include <cmath>

#include "base/determinism.hpp"
#include "base/series.hpp"
#include "tendon/determinism.hpp"

bool tendon::is_deterministic() noexcept { return kDeterministic; }

namespace tendon::elementary {
namespace {

/// The cosine for a sine, or the reverse.
double other_side(double side) { return std::sqrt((1 - side) * (1 + side)); }

}  // namespace

template <class Real>
Real sin(Real radians) {
  return kDeterministic ? static_cast<Real>(series::sin(radians)) : std::sin(radians);
}

template <class Real>
Real cos(Real radians) {
  return kDeterministic ? static_cast<Real>(series::cos(radians)) : std::cos(radians);
}

template <class Real>
Real atan2(Real y, Real x) {
  return kDeterministic ? static_cast<Real>(series::atan2(y, x)) : std::atan2(y, x);
}

template <class Real>
Real exp(Real power) {
  return kDeterministic ? static_cast<Real>(series::exp(power)) : std::exp(power);
}

template <class Real>
Real hypot(Real x, Real y) {
  return kDeterministic ? static_cast<Real>(std::sqrt(double{x} * x + double{y} * y))
                        : std::hypot(x, y);
}

template <class Real>
glm::qua<Real> angle_axis(Real radians, const glm::vec<3, Real>& axis) {
  return {cos(radians / 2), axis * sin(radians / 2)};
}

template float sin(float);
template double sin(double);
template float cos(float);
template double cos(double);
template float atan2(float, float);
template double atan2(double, double);
template float exp(float);
template double exp(double);
template float hypot(float, float);
template double hypot(double, double);
template glm::quat angle_axis(float, const glm::vec3&);
template glm::dquat angle_axis(double, const glm::dvec3&);

double asin(double sine) {
  return kDeterministic ? series::atan2(sine, other_side(sine)) : std::asin(sine);
}

double acos(double cosine) {
  return kDeterministic ? series::atan2(other_side(cosine), cosine) : std::acos(cosine);
}

glm::dquat slerp(const glm::dquat& from, const glm::dquat& to, double share) {
  const double cosine = glm::dot(from, to);
  const glm::dquat near_to = cosine < 0 ? -to : to;
  if (std::abs(cosine) > 1 - DBL_EPSILON) return from * (1 - share) + near_to * share;
  const double angle = acos(std::abs(cosine));
  return (from * sin((1 - share) * angle) + near_to * sin(share * angle)) / sin(angle);
}

}  // namespace tendon::elementary
