#pragma once

// The order of a blob's joints. A level of detail is the first 16, 32, 48 or more of them.

#include "tendon/importers/scene.hpp"

namespace tendon::importers {

/// For each joint, how much it matters: its priority, and then about how far its rotation reaches.
/// No joint matters more than its parent.
std::vector<std::pair<int, double>> importance_of(std::span<const SceneJoint> joints);

/// Changes an order of joints, parents first, as little as it takes for no level to have a joint
/// without its mirror image.
std::vector<int> keep_twins_together(std::span<const SceneJoint> joints,
                                     std::span<const int> order);

}  // namespace tendon::importers
