#pragma once

/// @file
/// Spring bones: hair, tails and strips of cloth that swing after the body and keep out of it.

#include "tendon/asset.hpp"
#include "tendon/pose.hpp"

namespace tendon {

/// The springs of one character, as a description or a VRM file set them up. Copy it to roll back.
/// Only construction allocates; assigning one of the same asset does not.
class Springs {
 public:
  /// An asset without springs gives an object that does nothing. Its bytes must outlive this.
  explicit Springs(const Asset& asset,
                   std::pmr::memory_resource* memory = std::pmr::get_default_resource());
  /// A copy in this memory.
  Springs(const Springs& other, std::pmr::memory_resource* memory);

  /// How many joints swing.
  [[nodiscard]] std::size_t size() const noexcept;

  /// Moves time on, and turns those joints of a freshly sampled pose. Call it after IK. A step of
  /// any length is stable, and one that is negative is ignored.
  void update(float seconds, const Matrix3x4& world_from_model, Pose& pose) noexcept;
  /// Starts again from the next pose, at rest. Call it after a teleport.
  void reset() noexcept;

 private:
  friend class SpringState;
  const format::Springs* data_;
  const format::SpringCentres* centres_;
  glm::vec3 origin_{0};  // Where the character was at the last update.
  std::pmr::vector<float> floats_;
};

/// A shape to draw, in a joint's space. It is a sphere if its ends are the same.
struct JointCapsule {
  JointId joint = 0;
  glm::vec3 from{0};
  glm::vec3 to{0};
  float radius = 0;
};

/// The bone of the asset's spring of this index, from its joint to its tip. Nothing past the last.
[[nodiscard]] std::optional<JointCapsule> spring_shape(const Asset& asset,
                                                       std::size_t index) noexcept;
/// Likewise for its colliders.
[[nodiscard]] std::optional<JointCapsule> collider_shape(const Asset& asset,
                                                         std::size_t index) noexcept;

}  // namespace tendon
