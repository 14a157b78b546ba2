#pragma once

#include "tendon/importers/scene.hpp"

namespace tendon::importers::retargeting {

/// The local pose in which the scene's skin was modelled. That is often not the rest pose, which is
/// whatever the artist last saved. Nothing if the scene has no skin that tells.
std::optional<std::vector<Trs>> bind_pose(const Scene& scene);

}  // namespace tendon::importers::retargeting
