#pragma once

#include <string>
#include <tendon/asset.hpp>
#include <vector>

namespace demo {

/// What the importers' analysis makes of an asset's figure, by the asset's own joint ids.
struct Anatomy {
  enum class Part : std::uint8_t { kTrunk, kNeck, kTail, kLeft, kRight };
  struct Chain {
    Part part;
    std::vector<tendon::JointId> joints;
  };
  /// A point of a foot that bears weight, in a joint's space.
  struct Sole {
    tendon::JointId joint;
    glm::vec3 offset;
  };

  Anatomy() = default;
  explicit Anatomy(const tendon::Asset& asset);

  std::vector<Chain> chains;
  std::vector<Sole> soles;
  /// In model space. Zero for a figure that has neither two legs nor four.
  glm::vec3 facing{0};
  float ground = 0;
  std::string summary;
};

}  // namespace demo
