#pragma once

#include <memory>

#include "body/rig.hpp"

namespace tendon::importers::retargeting {

/// Where a reference pose came from.
enum class Origin : std::uint8_t { kNamed, kBind, kRest, kZeroAngles, kMotion };

/// One side of a retargeting: a skeleton, its humanoid roles, and the pose that motion counts from.
struct Performer {
  std::shared_ptr<const Rig> rig;
  Pose reference;
  Humanoid humanoid{};
  Origin origin = Origin::kRest;
};

/// The scene's own figure, whose up axis is known.
Performer cast_target(const Scene& scene);

/// The figure of a capture, which may stand along another axis than it says. `named`, if it is not
/// empty, is a local pose to take for the reference.
Performer cast_source(const Scene& scene, std::span<const Trs> named);

}  // namespace tendon::importers::retargeting
