#pragma once

#include "body/rig.hpp"

namespace tendon::importers::retargeting {

/// For each joint, the lowest vertex that moves mostly with it or with a joint below it.
using LowestSkin = std::vector<std::optional<glm::dvec3>>;

LowestSkin find_lowest_skin(const Scene& scene, const Rig& rig, const ModelPose& pose);

/// For each joint, whether it has weight in a skin. Empty if the scene has no skin.
std::vector<bool> find_skinned_joints(const Scene& scene, const Rig& rig);

}  // namespace tendon::importers::retargeting
