#include "graphics/camera.hpp"

#include <algorithm>
#include <cmath>
#include <glm/ext/matrix_clip_space.hpp>
#include <glm/ext/matrix_transform.hpp>

namespace demo {

glm::vec3 Camera::forward() const {
  return -glm::vec3{std::sin(yaw) * std::cos(pitch), std::sin(pitch),
                    std::cos(yaw) * std::cos(pitch)};
}

glm::vec3 Camera::right() const { return {std::cos(yaw), 0, -std::sin(yaw)}; }

glm::mat4 Camera::clip_from_world() const {
  // A window taller than it is wide keeps the field of view across its width instead.
  const float field = 2 * std::atan(std::tan(kFieldOfView / 2) / std::min(aspect, 1.0F));
  glm::mat4 above_panels = glm::scale(glm::mat4{1}, {1 - covered, 1 - covered, 1});
  above_panels[3].x = covered_left - covered_right;
  above_panels[3].y = covered;
  return above_panels * glm::infinitePerspective(field, aspect, 0.02F * distance) *
         glm::lookAt(eye(), target, {0, 1, 0});
}

void Camera::orbit(glm::vec2 drag) {
  yaw -= 4 * drag.x;
  pitch = std::clamp(pitch + 4 * drag.y, -1.5F, 1.5F);
}

void Camera::pan(glm::vec2 drag) {
  const float view_height = 2 * distance * std::tan(kFieldOfView / 2);
  target += view_height * (drag.y * glm::cross(right(), forward()) - drag.x * right());
}

void Camera::zoom(float steps) {
  distance = std::clamp(distance * std::pow(0.88F, steps), 0.05F, 400.0F);
}

}  // namespace demo
