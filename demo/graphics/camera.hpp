#pragma once

#include <glm/mat4x4.hpp>
#include <glm/vec2.hpp>
#include <glm/vec3.hpp>

namespace demo {

/// Orbits a point. The demo's world is in metres, with Y up and the ground near 0.
struct Camera {
  static constexpr float kFieldOfView = 0.6F;  ///< Radians, from the bottom to the top.

  glm::vec3 target{0, 0.9F, 0};
  float yaw = 0.65F;  ///< At 0 the camera stands on the Z axis.
  float pitch = 0.2F;
  float distance = 4;
  float aspect = 1;   ///< Width over height.
  float covered = 0;  ///< The share of the height that panels hide at the bottom.
  /// The shares of the width that they hide at the sides. The target is midway between.
  float covered_left = 0;
  float covered_right = 0;

  [[nodiscard]] glm::vec3 forward() const;
  [[nodiscard]] glm::vec3 right() const;
  [[nodiscard]] glm::vec3 eye() const { return target - distance * forward(); }
  [[nodiscard]] glm::mat4 clip_from_world() const;

  /// Drags are measured in window heights.
  void orbit(glm::vec2 drag);
  void pan(glm::vec2 drag);
  void zoom(float steps);
};

}  // namespace demo
