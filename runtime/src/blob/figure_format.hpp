#pragma once

#include "blob/format.hpp"

namespace tendon::format {

/// What a description said of the figure, kept for later imports. Only the importers read it.
struct Figure {
  static constexpr std::uint32_t kTag = tag("FIGR");
  static constexpr std::uint32_t kKinds = 3, kReferences = 5, kParts = 9;
  struct Member {
    std::uint16_t part;
    std::uint16_t joint;
  };

  SkeletonKey key;
  std::uint32_t kind;  // `kKinds` if none was given.
  std::uint32_t reference;
  Name reference_clip;
  float reference_seconds;
  std::uint32_t has_ground;
  float ground;
  glm::vec3 facing;  // Zero if none was given.
  Array<Member> members;
};

}  // namespace tendon::format
