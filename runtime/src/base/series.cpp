#include "base/series.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <numbers>

namespace tendon::series {
namespace {

constexpr double kHalfTurn = std::numbers::pi;
constexpr double kQuarterTurn = kHalfTurn / 2;

/// 1/n! for n = first, first + step, and so on.
template <std::size_t Count>
constexpr std::array<double, Count> inverse_factorials(int first, int step) {
  std::array<double, Count> terms{};
  for (std::size_t i = 0; i < Count; ++i) {
    double factorial = 1;
    for (int n = 2; n <= first + step * static_cast<int>(i); ++n) factorial *= n;
    terms[i] = 1 / factorial;
  }
  return terms;
}

// Each series is just long enough that, over the range that it is used for, the first term left out
// is below 1e-16.
constexpr auto kSineTerms = inverse_factorials<8>(1, 2);
constexpr auto kCosineTerms = inverse_factorials<9>(0, 2);
constexpr auto kExpTerms = inverse_factorials<14>(0, 1);
constexpr auto kArctangentTerms = [] {
  std::array<double, 11> terms{};
  for (std::size_t i = 0; i < terms.size(); ++i) terms[i] = 1 / static_cast<double>(2 * i + 1);
  return terms;
}();

template <std::size_t Count>
double polynomial(const std::array<double, Count>& terms, double x) {
  double sum = terms.back();
  for (std::size_t i = Count - 1; i > 0; --i) sum = sum * x + terms[i - 1];
  return sum;
}

double sine_after(int quarter_turns, double radians) {
  if (!(std::abs(radians) <= kHalfTurn)) radians = std::remainder(radians, 2 * kHalfTurn);
  if (std::isnan(radians)) return radians;
  const double quarters = std::floor(radians / kQuarterTurn + 0.5);
  const double x = radians - quarters * kQuarterTurn;
  const int quadrant = (static_cast<int>(quarters) + quarter_turns) & 3;
  const double size =
      quadrant % 2 == 0 ? x * polynomial(kSineTerms, -x * x) : polynomial(kCosineTerms, -x * x);
  return quadrant < 2 ? size : -size;
}

/// For a tangent from 0 to 1. The angle is halved twice, so that the series converges quickly.
double arctangent(double tangent) {
  for (int halving = 0; halving < 2; ++halving) tangent /= 1 + std::sqrt(1 + tangent * tangent);
  return 4 * tangent * polynomial(kArctangentTerms, -tangent * tangent);
}

}  // namespace

double sin(double radians) { return sine_after(0, radians); }

double cos(double radians) { return sine_after(1, radians); }

double atan2(double y, double x) {
  const double rise = std::abs(y);
  const double run = std::abs(x);
  const double acute = rise == run  ? (rise == 0 ? 0 : kQuarterTurn / 2)
                       : rise < run ? arctangent(rise / run)
                                    : kQuarterTurn - arctangent(run / rise);
  return std::copysign(std::signbit(x) ? kHalfTurn - acute : acute, y);
}

double exp(double power) {
  constexpr double kBeyondDoubles = 1000;
  if (std::isnan(power)) return power;
  power = std::clamp(power, -kBeyondDoubles, kBeyondDoubles);
  const double doublings = std::floor(power / std::numbers::ln2 + 0.5);
  return std::ldexp(polynomial(kExpTerms, power - doublings * std::numbers::ln2),
                    static_cast<int>(doublings));
}

}  // namespace tendon::series
