#pragma once

#include <glm/gtc/matrix_transform.hpp>
#include <tendon/math.hpp>
#include <tendon/modes.hpp>

/// Keeps a character in view, whatever its size and whichever axis is up.
class Camera {
 public:
  /// Moves only when the character strays, and never zooms back in, so that the picture is steady.
  void follow(const tendon::Bounds& bounds) {
    const glm::vec3 centre = (bounds.min + bounds.max) / 2.0F;
    const float slack = kSlack * radius_;
    target_ = glm::clamp(target_, centre - slack, centre + slack);
    radius_ = glm::max(radius_, glm::distance(centre, bounds.max));
  }

  /// Looks from the front, a little to the side and from above. A unit is the character's radius.
  [[nodiscard]] glm::mat4 view_from_world(tendon::UpAxis up) const {
    const float tilt = up == tendon::UpAxis::kZ ? glm::radians(-90.0F) : 0;
    const glm::vec3 eye = kDistance * glm::normalize(glm::vec3{3, 1, 4});
    glm::mat4 view = glm::lookAt(eye, glm::vec3{0}, glm::vec3{0, 1, 0});
    view = glm::rotate(view, tilt, glm::vec3{1, 0, 0});
    return glm::translate(glm::scale(view, glm::vec3{1 / radius_}), -target_);
  }

  /// The field of view spans the window's shorter side.
  [[nodiscard]] static glm::mat4 clip_from_view(glm::vec2 window) {
    constexpr float kNear = kDistance / 2;
    const glm::vec2 half = window / glm::min(window.x, window.y) * (kReach * kNear / kDistance);
    return glm::frustum(-half.x, half.x, -half.y, half.y, kNear, 2 * kDistance);
  }

 private:
  // In radii of the character.
  static constexpr float kSlack = 0.12F;  // How far it may stray along each axis.
  static constexpr float kReach = 1.25F;  // Half of what is seen: a radius, and room to stray.
  static constexpr float kDistance = 5;

  glm::vec3 target_{0};
  float radius_ = 1e-12F;  // Not 0, in case the character is a single point.
};
