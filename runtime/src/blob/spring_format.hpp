#pragma once

// The section that holds spring bones, and what they collide with.

#include "blob/format.hpp"

namespace tendon::format {

/// A capsule in its joint's space. With both ends at one point it is a sphere.
struct Collider {
  std::uint32_t joint;
  glm::vec3 from;
  glm::vec3 to;
  float radius;
};

/// The fields are those of `SceneSpring`.
struct Spring {
  std::uint16_t joint;  // Above the previous spring's.
  std::uint16_t above;  // The nearest spring that is an ancestor, or kNone.
  glm::vec3 tip;
  glm::vec3 gravity;
  float frequency;
  float drag;
  float inertia;
  float radius;
  Array<std::uint16_t> colliders;
};

struct Springs {
  static constexpr std::uint32_t kTag = tag("SPRG");
  SkeletonKey key;
  Array<Spring> springs;
  Array<Collider> colliders;
  Array<Name> groups;  // For each collider. Only the importers read them.
};

/// The joints whose movement some springs' inertia is about, in place of the character's.
struct SpringCentres {
  static constexpr std::uint32_t kTag = tag("SPRC");
  SkeletonKey key;
  Array<std::uint16_t> joints;
  Array<std::uint16_t> of_springs;  // For each, 1 more than an index of `joints`, or 0 for none.
};

static_assert(sizeof(Collider) == 32 && sizeof(Spring) == 52 && sizeof(Springs) == 40 &&
              sizeof(SpringCentres) == 32);

}  // namespace tendon::format
