#pragma once

// Each C library rounds these functions in its own way. Here they are worked out from their power
// series, with only operations whose result IEEE 754 fixes, to within a few units in a double's
// last place.

namespace tendon::series {

/// The error grows with the angle, by about 4e-17 for each radian.
double sin(double radians);
double cos(double radians);
double atan2(double y, double x);
double exp(double power);

}  // namespace tendon::series
