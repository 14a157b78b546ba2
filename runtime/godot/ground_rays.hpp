#pragma once

// Finds the ground among Godot's colliders.

#include "binding/variant.hpp"

namespace tendon::godot {

class GroundRays {
 public:
  /// Places are in the space that `global_from_space` starts from. Rays pass through `body`, which
  /// may be null.
  GroundRays(const Variant& node, const Matrix3x4& global_from_space, std::uint32_t mask,
             const Variant& body);

  struct Hit {
    glm::vec3 point{0};
    glm::vec3 normal{0};  ///< Zero if nothing was hit.
  };
  /// The highest surface from `reach` above the place to `reach` below it.
  [[nodiscard]] Hit under(const glm::vec3& place, float reach) const;

 private:
  Matrix3x4 global_from_space_;
  Matrix3x4 space_from_global_;
  Variant physics_;
  Variant query_ = instantiate("PhysicsRayQueryParameters3D");
};

}  // namespace tendon::godot
