#pragma once

#include <algorithm>
#include <cmath>

namespace tendon {

// All are written so that a NaN gives 0.
inline float positive_part(float weight) { return weight > 0 ? std::min(weight, 1e30F) : 0; }
inline float saturate(float weight) { return weight > 0 ? std::min(weight, 1.0F) : 0; }
inline float within(float weight, float most) {
  return std::isnan(weight) ? 0 : std::clamp(weight, -most, most);
}

}  // namespace tendon
