#pragma once

// Moves clips, masks and meshes from one skeleton to another, once their joints are paired.

#include "scene/pairing.hpp"

namespace tendon::importers {

/// For each joint, whether a mesh is bound to it or to one of its descendants.
std::vector<bool> bound_joints(const Scene& scene);

/// Appends to `target`, and pairs, each `wanted` joint that has no partner yet. The parent of a
/// wanted joint must be wanted too.
void adopt_joints(std::span<const SceneJoint> source, const std::vector<bool>& wanted,
                  std::vector<SceneJoint>& target, Pairing& pairing);

/// Makes clips of `source` drive `target`. Every paired joint is where it was in model space,
/// whatever its parent is now; the others stay at rest. Additive clips are copied joint by joint.
void rebind_clips(std::span<SceneClip> clips, std::span<const SceneJoint> source,
                  std::span<const SceneJoint> target, const Pairing& pairing);

/// Makes masks of the source fit the target. A joint without a partner takes its parent's weight.
void rebind_masks(std::span<SceneMask> masks, std::span<const SceneJoint> target,
                  const Pairing& pairing);

/// Every joint that the meshes are bound to must have a partner.
void rebind_meshes(std::span<SceneMesh> meshes, const Pairing& pairing);

}  // namespace tendon::importers
