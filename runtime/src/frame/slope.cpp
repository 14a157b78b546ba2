#include "frame/slope.hpp"

namespace tendon {
namespace {

glm::vec3 level_part(const glm::vec3& vector, const glm::vec3& up) {
  return vector - up * glm::dot(vector, up);
}

// The feet swing to and fro under the body, which would rock with each stride if it followed them.
float height_under_hip(const LegOnGround& leg, const glm::vec3& up) {
  const float upward = glm::dot(leg.normal, up);
  const glm::vec3 downhill = level_part(leg.normal, up);
  if (!(upward > 0) || glm::length(downhill) > kSteepestSlope * upward) return leg.height;
  return leg.height - glm::dot(downhill, leg.hip - leg.ankle) / upward;
}

}  // namespace

BodyTilt tilt_on_ground(std::span<const LegOnGround> legs, const glm::vec3& up) {
  glm::vec3 pivot{0};
  for (const LegOnGround& leg : legs) pivot += leg.hip / static_cast<float>(legs.size());

  // This is a least-squares fit of a plane, but with one spread for both directions. Each then gets
  // the share of its slope that the hips' spread along it has of the whole.
  glm::vec3 uphill{0};
  float spread = 0;
  for (const LegOnGround& leg : legs) {
    const glm::vec3 offset = level_part(leg.hip - pivot, up);
    uphill += offset * height_under_hip(leg, up);
    spread += glm::dot(offset, offset);
  }
  uphill /= std::max(spread, glm::length(uphill) / kSteepestSlope);
  if (!(glm::length(uphill) <= 2 * kSteepestSlope)) return {{1, 0, 0, 0}, pivot};  // Not finite.
  const glm::vec3 normal = glm::normalize(up - uphill);
  return {glm::normalize(glm::quat{1 + glm::dot(up, normal), glm::cross(up, normal)}), pivot};
}

}  // namespace tendon
