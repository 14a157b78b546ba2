#include "scene/pairing.hpp"

#include <algorithm>

namespace tendon::importers {

Pairing pair_nodes(std::span<const NamedNode> source, std::span<const NamedNode> target) {
  Pairing pairing{source.size(), target.size()};
  const auto guessed =
      pair_names(source, target, pairing.source_of, std::pmr::get_default_resource());
  pairing.guessed.assign(guessed.begin(), guessed.end());
  for (int node = 0; node < std::ssize(target); ++node) {
    if (pairing.source_of[node] >= 0) pairing.target_of[pairing.source_of[node]] = node;
  }
  return pairing;
}

void pair_by_position(std::span<const SceneJoint> source, std::span<const SceneJoint> target,
                      Pairing& pairing) {
  const bool same_shape =
      std::ranges::equal(source, target, {}, &SceneJoint::parent, &SceneJoint::parent);
  const bool same_count_and_kin =
      source.size() == target.size() &&
      std::ranges::any_of(pairing.source_of, [](int j) { return j >= 0; });
  // A paired child points at its parent's likely partner. Failing that, the index does.
  std::vector<int> likely(target.size(), -1);
  for (int joint = static_cast<int>(target.size()) - 1; joint >= 0; --joint) {
    if (likely[joint] < 0 && (same_shape || same_count_and_kin)) likely[joint] = joint;
    const int partner = pairing.source_of[joint];
    if (partner >= 0 && target[joint].parent >= 0)
      likely[target[joint].parent] = source[partner].parent;
  }
  for (int joint = 0; joint < std::ssize(target); ++joint) {
    const int other = likely[joint];
    if (other >= 0 && pairing.source_of[joint] < 0 && pairing.target_of[other] < 0 &&
        pairing.same(source[other].parent, target[joint].parent)) {
      pairing.pair(other, joint);
    }
  }
}

}  // namespace tendon::importers
