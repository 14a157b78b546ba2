#pragma once

// Curves that say when each foot is planted, for the runtime's `FootLock`.

#include "tendon/importers/scene.hpp"

namespace tendon::importers {

/// The toes of a humanoid, left and right, or its ankles if it has none. Empty for another figure.
std::vector<std::size_t> find_soles(const Scene& scene);

std::string contact_channel(const SceneJoint& sole);

/// Adds the channel of each of these joints, and to each clip that is not additive a curve for it:
/// 1 while the joint rests on the ground, and else 0.
void add_foot_contacts(Scene& scene, std::span<const std::size_t> soles);

}  // namespace tendon::importers
