#pragma once

#include "base/joint_names.hpp"
#include "tendon/importers/scene.hpp"

namespace tendon::importers {

/// Which joints of a `source` skeleton stand for which of a `target` skeleton.
struct Pairing {
  std::vector<int> source_of{};  ///< For each target joint; -1 if it has no partner.
  std::vector<int> target_of{};  ///< For each source joint; likewise.
  std::vector<int> guessed{};    ///< The target joints that several source joints fit equally well.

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

/// Pairs by the runtime's `pair_names`.
Pairing pair_nodes(std::span<const NamedNode> source, std::span<const NamedNode> target);

/// `pair_nodes` for two lists of anything that has a `name` and a `parent`.
template <class Sources, class Targets>
Pairing pair_by_name(const Sources& source, const Targets& target) {
  const auto nodes_of = [](const auto& items) {
    std::vector<NamedNode> nodes;
    nodes.reserve(items.size());
    for (const auto& item : items) nodes.push_back({item.name, item.parent});
    return nodes;
  };
  return pair_nodes(nodes_of(source), nodes_of(target));
}

/// Pairs the leftover joints that sit at the same place in both hierarchies: the renamed ones.
void pair_by_position(std::span<const SceneJoint> source, std::span<const SceneJoint> target,
                      Pairing& pairing);

}  // namespace tendon::importers
