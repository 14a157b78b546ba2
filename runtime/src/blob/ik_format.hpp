#pragma once

// The section that says which joints are a character's feet, gazes and hands. The fields are those
// of `SceneIk`.

#include "blob/format.hpp"

namespace tendon::format {

struct IkLimb {
  std::uint16_t root;
  std::uint16_t middle;
  std::uint16_t end;
};

struct IkFoot {
  IkLimb leg;
  std::uint16_t sole;
  std::uint32_t contact;
  float most_distance;
  float release_seconds;
};

struct IkLink {
  std::uint32_t joint;
  float share;
  float max_angle;
  glm::vec3 hinge;  // Zero for none.
};

struct IkGaze {
  Array<IkLink> links;
  glm::vec3 forward;
  glm::vec3 offset;
  std::uint32_t keeps_level;
};

struct IkHand {
  IkLimb arm;
  std::uint16_t reserved;
  float softness;
};

struct Ik {
  static constexpr std::uint32_t kTag = tag("IKRG");
  SkeletonKey key;
  std::uint32_t pelvis;  // The lowest joint that is above all the legs, or kNone.
  std::uint32_t reserved;
  Array<IkFoot> feet;
  Array<IkGaze> gazes;
  Array<IkHand> hands;
};

static_assert(sizeof(IkFoot) == 20 && sizeof(IkLink) == 24 && sizeof(IkGaze) == 36 &&
              sizeof(IkHand) == 12 && sizeof(Ik) == 48);

}  // namespace tendon::format
