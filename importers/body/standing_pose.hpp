#pragma once

#include "body/rig.hpp"

namespace tendon::importers::retargeting {

/// The figure at one moment of its motion.
struct Glimpse {
  Pose pose;
  Stance stance;
  std::array<double, 2> ankle_speeds{};  ///< Left and right.
};

/// Some hundreds of moments, from all the clips. The humanoid must be a biped.
std::vector<Glimpse> glimpse_clips(const Rig& rig, const Humanoid& humanoid,
                                   std::span<const SceneClip> clips);

/// The rest pose with each joint's average rotation. There must be at least one glimpse.
Pose average_pose(std::span<const Glimpse> glimpses);

/// A T pose with flat feet, for a skeleton that has no pose to go by.
Pose standing_pose(const Humanoid& humanoid, std::span<const Glimpse> glimpses);

}  // namespace tendon::importers::retargeting
