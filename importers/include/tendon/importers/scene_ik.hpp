#pragma once

/// @file
/// Which joints are the feet, gazes and hands of an `AnimatedCharacter`. Joints and channels are
/// referred to by name. docs/character.md says what each part does.

#include <numbers>

#include "tendon/importers/scene.hpp"

namespace tendon::importers {

struct SceneIk {
  /// From the top down, such as hip, knee and ankle.
  using Limb = std::array<std::string, 3>;

  /// The fields are as in `FootLock`.
  struct Foot {
    Limb leg{};
    std::string sole{};
    std::string contact{};
    double most_distance = 0.3;
    double release_seconds = 0.2;
  };

  /// The fields are as in `AimLink`.
  struct Link {
    std::string joint{};
    double share = 1;
    double max_angle = std::numbers::pi;
    glm::dvec3 hinge{0};  ///< Zero for none.
  };

  /// The fields are as in `AimIk`.
  struct Gaze {
    std::vector<Link> links{};
    glm::dvec3 forward{0, 0, 1};
    glm::dvec3 offset{0};
    bool keeps_level = true;  ///< Its joints never roll.
  };

  struct Hand {
    Limb arm{};
    double softness = 0;  ///< As in `TwoBoneIk`.
  };

  std::vector<Foot> feet{};
  std::vector<Gaze> gazes{};
  std::vector<Hand> hands{};
};

}  // namespace tendon::importers
