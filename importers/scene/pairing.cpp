#include "scene/pairing.hpp"

#include <algorithm>

#include "joint_names.hpp"
#include "text/names.hpp"

namespace tendon::importers {
namespace {

// Ancestors further up than this no longer help to tell two nodes of one name apart.
constexpr std::size_t kLongestPath = 8;

// The last names on the way to a node, the node's own first.
using Path = std::vector<std::string>;

// A name may spell out its ancestors. If it does not, its parent's path continues it.
std::vector<Path> paths_of(std::span<const NamedNode> nodes, bool are_bare) {
  std::vector<Path> paths;
  for (const NamedNode& node : nodes) {
    Path path;
    for (std::string_view rest = node.name; path.empty() || !rest.empty();) {
      const std::size_t start = rest.rfind('|') + 1;
      path.push_back(are_bare ? bare_name(rest.substr(start)) : std::string{rest.substr(start)});
      rest = rest.substr(0, std::max<std::size_t>(start, 1) - 1);
    }
    if (path.size() == 1 && node.parent >= 0) {
      path.insert(path.end(), paths[node.parent].begin(), paths[node.parent].end());
    }
    path.resize(std::min(path.size(), kLongestPath));
    paths.push_back(std::move(path));
  }
  return paths;
}

struct Hierarchy {
  std::span<const NamedNode> nodes;
  std::vector<Path> paths;

  [[nodiscard]] std::string key(int node, std::size_t length) const {
    std::string joined;
    for (const std::string& name : std::span{paths[node]}.first(length)) joined.append(name) += '|';
    return joined;
  }
};

// Pairs the nodes that are still free and agree in the last `length` names of their paths.
void pair_equal_paths(const Hierarchy& source, const Hierarchy& target, std::size_t length,
                      Pairing& pairing) {
  JointDirectory free{std::pmr::get_default_resource()};
  for (int node = 0; node < std::ssize(source.nodes); ++node) {
    if (pairing.target_of[node] >= 0 || source.paths[node].size() < length) continue;
    free.add(source.key(node, length), node, source.nodes[node].parent);
  }
  for (int node = 0; node < std::ssize(target.nodes); ++node) {
    if (pairing.source_of[node] >= 0 || target.paths[node].size() < length) continue;
    const std::string key = target.key(node, length);
    const int parent = target.nodes[node].parent;
    const bool has_paired_parent = parent >= 0 && pairing.source_of[parent] >= 0;
    const auto match =
        free.find(key, has_paired_parent ? std::optional{pairing.source_of[parent]} : std::nullopt);
    if (!match) continue;
    free.remove(key, match->joint, source.nodes[match->joint].parent);
    pairing.pair(match->joint, node);
    if (match->is_guess) pairing.guessed.push_back(node);
  }
}

}  // namespace

Pairing pair_nodes(std::span<const NamedNode> source, std::span<const NamedNode> target) {
  Pairing pairing{source.size(), target.size()};
  for (const bool are_bare : {false, true}) {
    const Hierarchy sources{source, paths_of(source, are_bare)};
    const Hierarchy targets{target, paths_of(target, are_bare)};
    for (std::size_t length = kLongestPath; length > 0; --length) {
      pair_equal_paths(sources, targets, length, pairing);
    }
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
