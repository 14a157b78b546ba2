#pragma once

// Legs of other proportions that take the source's angles put their feet in other places, so that a
// planted foot slides, floats or sinks.

#include "retarget/retarget_plan.hpp"

namespace tendon::importers::retargeting {

/// What one clip needs to keep its feet planted, in the target's model space.
class FootPlanting {
 public:
  struct Shifts {
    glm::dvec3 hips{0};
    std::vector<glm::dvec3> ankles{};  ///< For each leg, on top of that of the hips.
  };

  /// `clip` is the source's. The plan must pair the legs, and outlive this.
  FootPlanting(const RetargetPlan& plan, const SceneClip& clip);

  /// Corrects the retargeted pose for this time of the clip.
  void apply(double seconds, Pose& pose) const;

 private:
  const Figure& figure_;
  double duration_;
  std::vector<Shifts> shifts_;  // At even steps.
};

}  // namespace tendon::importers::retargeting
