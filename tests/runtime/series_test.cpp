// The deterministic build's own functions, against the C library's.

#include "base/series.hpp"

#include <doctest/doctest.h>

#include <cmath>

namespace tendon::test {
namespace {

TEST_CASE("the series agree with the C library") {
  for (int step = -4000; step <= 4000; ++step) {
    const double x = step * 0.00777;
    CAPTURE(x);
    CHECK(std::abs(series::sin(x) - std::sin(x)) < 2e-15);
    CHECK(std::abs(series::cos(x) - std::cos(x)) < 2e-15);
    CHECK(std::abs(series::exp(x) / std::exp(x) - 1) < 5e-15);
    for (const double other : {-40.0, -1.0, 0.0, 1e-9, 3.0})
      CHECK(std::abs(series::atan2(x, other) - std::atan2(x, other)) < 2e-15);
  }
}

TEST_CASE("the series take any number") {
  const double infinity = HUGE_VAL;
  CHECK((series::sin(0) == 0 && series::cos(0) == 1 && series::exp(0) == 1));
  CHECK((series::sin(1e-200) == 1e-200 && std::abs(series::sin(1e300)) <= 1));
  CHECK((series::exp(-infinity) == 0 && series::exp(1e300) == infinity));
  CHECK(series::atan2(infinity, -infinity) == doctest::Approx(std::atan2(1, -1)));
  CHECK(series::atan2(-0.0, -1) == doctest::Approx(std::atan2(-0.0, -1)));
  for (const double bad :
       {series::sin(infinity), series::cos(NAN), series::exp(NAN), series::atan2(1, NAN)})
    CHECK(std::isnan(bad));
}

}  // namespace
}  // namespace tendon::test
