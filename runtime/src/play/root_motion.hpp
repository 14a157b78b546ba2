#pragma once

#include "base/axes.hpp"
#include "tendon/playback.hpp"

namespace tendon {

inline RootMotion operator+(const RootMotion& a, const RootMotion& b) {
  return {a.translation + b.translation, a.yaw + b.yaw};
}

inline RootMotion operator*(const RootMotion& motion, float factor) {
  return {motion.translation * factor, motion.yaw * factor};
}

/// The part of a vector that lies along the ground.
inline glm::vec2 on_ground(const glm::vec3& vector, UpAxis up) {
  return {vector.x, up == UpAxis::kY ? vector.z : vector.y};
}

}  // namespace tendon
