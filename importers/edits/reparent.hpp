#pragma once

#include <span>

#include "tendon/importers/scene.hpp"

namespace tendon::importers {

/// Gives each joint the parent that `parents` has for it. Joints stay where they were in model
/// space, at rest and in every clip that is not additive. Their order changes where it must. No
/// joint may end up below itself.
void reparent_joints(Scene& scene, std::span<const int> parents);

}  // namespace tendon::importers
