#pragma once

// How a body on more than two legs lies on a slope.

#include <span>

#include "tendon/math.hpp"

namespace tendon {

/// Rise over run: 45 degrees, which is where engines stop characters from walking by default.
inline constexpr float kSteepestSlope = 1;

/// In model space.
struct LegOnGround {
  glm::vec3 hip;
  glm::vec3 ankle;
  float height;      // Of the ground under the ankle.
  glm::vec3 normal;  // Of that ground, or zero.
};

/// A rotation about the middle of the hips.
struct BodyTilt {
  glm::quat rotation;
  glm::vec3 pivot;

  [[nodiscard]] glm::vec3 shift_of(const glm::vec3& place) const {
    return rotation * (place - pivot) - (place - pivot);
  }
};

/// A long body takes the slope along its length, and little of the slope across it.
BodyTilt tilt_on_ground(std::span<const LegOnGround> legs, const glm::vec3& up);

}  // namespace tendon
