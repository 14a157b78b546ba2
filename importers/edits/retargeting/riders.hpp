#pragma once

// A rig that was exported without its constraints has joints that carry skin but hang from nothing
// that moves: a root with a few stray weights, a control, a bone of a flat hierarchy. Left behind,
// they would stretch the skin across the scene.

#include "edits/retargeting/performer.hpp"
#include "retarget/pairs.hpp"

namespace tendon::importers::retargeting {

/// Carries each such joint with the nearest one that moves.
class Riders {
 public:
  Riders(const Scene& scene, const Performer& performer, const Pairs& pairs);

  void apply(Pose& pose) const;

 private:
  struct Rider {
    JointId joint;
    JointId host;
    Matrix3x4 host_from_joint;
  };

  std::vector<Rider> riders_;  // Parents first.
};

}  // namespace tendon::importers::retargeting
