#pragma once

// A rig that was exported without its constraints has joints that carry skin but hang from nothing
// that moves: a root with a few stray weights, a control, a bone of a flat hierarchy. Left behind,
// they would stretch the skin across the scene.

#include "body/performer.hpp"
#include "retarget/pairs.hpp"
#include "retarget/parts.hpp"

namespace tendon::importers::retargeting {

/// Carries each attachment with its host, and any other such joint with the nearest that moves.
class Riders {
 public:
  /// A joint that an override names is left alone.
  Riders(const Scene& scene, const Performer& performer, const Pairs& pairs,
         std::span<const JointPair> overrides);

  [[nodiscard]] std::span<const Attachment> all() const { return riders_; }

  void apply(Pose& pose) const;

 private:
  std::vector<Attachment> riders_;  // Parents first.
};

}  // namespace tendon::importers::retargeting
