#pragma once

#include "axes.hpp"
#include "determinism/elementary.hpp"
#include "tendon/playback.hpp"

namespace tendon {

inline RootMotion followed_by(const RootMotion& first, const RootMotion& second, UpAxis up) {
  const glm::vec3 turned =
      first.yaw == 0 ? second.translation
                     : elementary::angle_axis(first.yaw, up_vector(up)) * second.translation;
  return {first.translation + turned, first.yaw + second.yaw};
}

/// The part of a vector that lies along the ground.
inline glm::vec2 on_ground(const glm::vec3& vector, UpAxis up) {
  return {vector.x, up == UpAxis::kY ? vector.z : vector.y};
}

}  // namespace tendon
