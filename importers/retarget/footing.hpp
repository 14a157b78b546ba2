#pragma once

// Legs of other proportions that take the source's angles put their feet in other places, so that a
// planted foot slides, floats or sinks.

#include "retarget/transfer.hpp"

namespace tendon::importers::retargeting {

/// What one clip needs to keep its feet planted, in the target's model space.
class Footing {
 public:
  struct Shifts {
    glm::dvec3 hips{0};
    std::array<glm::dvec3, 2> ankles{};  ///< Left and right, on top of that of the hips.
  };

  /// `clip` is the source's. Unless both figures have legs, nothing is corrected.
  Footing(const Transfer& transfer, const SceneClip& clip);

  /// Corrects the retargeted pose for this time of the clip.
  void apply(double seconds, Pose& pose) const;

 private:
  Humanoid humanoid_;
  std::array<glm::dvec3, 2> knee_directions_{};  // Forward, in the space of each thigh.
  double duration_;
  std::vector<Shifts> shifts_;  // At even steps.
};

}  // namespace tendon::importers::retargeting
