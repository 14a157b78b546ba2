#pragma once

// A rig that was exported without its constraints has joints that carry skin but hang from nothing
// that moves: a root with a few stray weights, a control, a bone of a flat hierarchy. Left behind,
// they would stretch the skin across the scene.

#include "body/figure.hpp"
#include "retarget/pairs.hpp"
#include "retarget/parts.hpp"

namespace tendon::importers::retargeting {

/// Carries each attachment with its host, and any other such joint with the nearest that moves.
class AttachedParts {
 public:
  AttachedParts() = default;
  /// A joint that an override names is left alone.
  AttachedParts(const Scene& scene, const Figure& figure, const Pairs& pairs,
                std::span<const JointPair> overrides);

  [[nodiscard]] std::span<const Attachment> all() const { return attachments_; }

  void apply(Pose& pose) const;

 private:
  std::vector<Attachment> attachments_;  // Parents first.
};

}  // namespace tendon::importers::retargeting
