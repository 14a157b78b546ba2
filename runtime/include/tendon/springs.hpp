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
  [[nodiscard]] std::size_t size() const noexcept { return tips_.size(); }

  /// Moves time on, and turns those joints of a freshly sampled pose. Call it after IK. A step of
  /// any length is stable, and one that is negative or a NaN is ignored.
  void update(float seconds, const Matrix3x4& world_from_model, Pose& pose) noexcept;
  /// Starts again from the next pose, at rest. Call it after a teleport.
  void reset() noexcept { has_started_ = false; }

 private:
  class Simulation;

  /// What is kept of one spring. It is all in the world.
  struct Tip {
    glm::vec3 position;
    glm::vec3 velocity;
    glm::vec3 shown_bone;
    /// The joint as it is animated: in the world, or relative to the spring above it if it has one.
    Matrix3x4 animated;
    Matrix3x4 animated_before;
    Matrix3x4 swung;
  };
  struct Capsule {
    std::array<glm::vec3, 2> ends;
    std::array<glm::vec3, 2> ends_before;
    float radius;
  };

  const format::Springs* data_;
  bool has_started_ = false;
  float unstepped_seconds_ = 0;
  Matrix3x4 world_from_model_;
  std::pmr::vector<Tip> tips_;
  std::pmr::vector<Capsule> capsules_;
};

}  // namespace tendon
