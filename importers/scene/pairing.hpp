#pragma once

#include <string_view>

#include "tendon/importers/scene.hpp"

namespace tendon::importers {

/// Which joints of a `source` skeleton stand for which of a `target` skeleton.
struct Pairing {
  std::vector<int> source_of{};  ///< For each target joint; -1 if it has no partner.
  std::vector<int> target_of{};  ///< For each source joint; likewise.

  Pairing(std::size_t source_count, std::size_t target_count)
      : source_of(target_count, -1), target_of(source_count, -1) {}

  void pair(int source, int target) {
    source_of[target] = source;
    target_of[source] = target;
  }

  /// Whether two joints are partners, or are both the -1 above a root.
  [[nodiscard]] bool same(int source, int target) const {
    return target < 0 ? source < 0 : source >= 0 && source_of[target] == source;
  }
};

/// A joint's name in lower case, without namespaces or a DAG path.
std::string bare_name(std::string_view name);

/// Pairs equal names, then equal bare names. Among duplicates, parents and then order decide.
Pairing pair_by_name(std::span<const SceneJoint> source, std::span<const SceneJoint> target);

/// Pairs the leftover joints that sit at the same place in both hierarchies: the renamed ones.
void pair_by_position(std::span<const SceneJoint> source, std::span<const SceneJoint> target,
                      Pairing& pairing);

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
