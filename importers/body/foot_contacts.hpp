#pragma once

// Curves that say when each foot is planted, for the runtime's `FootLock`.

#include "body/figure.hpp"

namespace tendon::importers {

/// The scene's index of each leg's sole.
std::vector<std::size_t> soles_of(const retargeting::Figure& figure);

std::string contact_channel(const SceneJoint& sole);

/// Adds the channel of each of these joints, and to each clip that is not additive a curve for it:
/// 1 while its foot is planted, and else 0. A joint that is on none of the figure's feet is judged
/// by its own motion.
void add_foot_contacts(Scene& scene, const retargeting::Figure& figure,
                       std::span<const std::size_t> soles);

}  // namespace tendon::importers
