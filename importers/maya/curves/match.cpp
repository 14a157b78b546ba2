#include "maya/curves/match.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <unordered_map>

#include "scene/pairing.hpp"

namespace tendon::importers::maya {
namespace {

constexpr std::size_t kLongestPath = 8;

// Hashes of the last names on the way to a node, the node's own first.
using Path = std::vector<std::size_t>;

// A name may spell out its ancestors. If it does not, its parent's path continues it.
template <class Named>
std::vector<Path> paths_of(std::span<const Named> items, bool with_namespaces) {
  std::vector<Path> paths;
  for (const Named& item : items) {
    Path path;
    for (std::string_view rest = item.name; !rest.empty() && path.size() < kLongestPath;) {
      const std::size_t start = rest.rfind('|') + 1;
      const std::string_view name = rest.substr(start);
      path.push_back(
          std::hash<std::string_view>{}(with_namespaces ? std::string{name} : bare_name(name)));
      rest = rest.substr(0, std::max<std::size_t>(start, 1) - 1);
    }
    if (path.size() == 1 && item.parent >= 0) {
      const Path& above = paths[item.parent];
      path.insert(path.end(), above.begin(), above.end());
    }
    paths.push_back(std::move(path));
    paths.back().resize(std::min(paths.back().size(), kLongestPath));
  }
  return paths;
}

std::size_t hash_of(const Path& path, std::size_t length) {
  std::size_t hash = 0;
  for (const std::size_t name : std::span{path}.first(length)) hash = hash * 1'000'003 + name;
  return hash;
}

struct Matching {
  std::vector<int> joint_of_node;
  std::vector<bool> taken;
  std::vector<std::size_t> guessed{};

  // Pairs what is still free and agrees in the last `length` names.
  void pair_up(std::span<const Path> nodes, std::span<const Path> joints, std::size_t length) {
    std::unordered_map<std::size_t, std::vector<int>> free;
    for (int joint = static_cast<int>(joints.size()) - 1; joint >= 0; --joint) {
      if (!taken[joint] && joints[joint].size() >= length) {
        free[hash_of(joints[joint], length)].push_back(joint);
      }
    }
    for (std::size_t node = 0; node < nodes.size(); ++node) {
      if (joint_of_node[node] >= 0 || nodes[node].size() < length) continue;
      std::vector<int>& candidates = free[hash_of(nodes[node], length)];
      if (candidates.empty()) continue;
      if (candidates.size() > 1) guessed.push_back(node);
      joint_of_node[node] = candidates.back();
      taken[candidates.back()] = true;
      candidates.pop_back();
    }
  }
};

}  // namespace

std::vector<int> match_joints(const Document& document, std::span<const SceneJoint> joints,
                              Report& report) {
  Matching matching{std::vector(document.nodes.size(), -1), std::vector(joints.size(), false)};
  for (const bool with_namespaces : {true, false}) {
    const std::vector<Path> node_paths = paths_of<Node>(document.nodes, with_namespaces);
    const std::vector<Path> joint_paths = paths_of(joints, with_namespaces);
    for (std::size_t length = kLongestPath; length > 0; --length) {
      matching.pair_up(node_paths, joint_paths, length);
    }
  }
  NodeList guessed;
  for (const std::size_t node : matching.guessed) {
    guessed.add(document.nodes[node].name, document.nodes[node].where);
  }
  guessed.warn(document, report, "several joints fit these nodes, which were paired in order");
  return matching.joint_of_node;
}

ChannelFinder::ChannelFinder(const Scene& scene) {
  std::vector<SceneChannel> channels = scene.channels;
  for (const SceneMesh& mesh : scene.meshes) {
    for (const SceneMorph& morph : mesh.morphs) {
      channels.push_back({morph.channel});
      const std::string target = morph.channel.substr(morph.channel.rfind('.') + 1);
      const auto entry = by_target_.emplace(target, morph.channel).first;
      if (entry->second != morph.channel) entry->second.reset();
    }
  }
  for (const SceneChannel& channel : channels) by_name_.emplace(channel.name, channel);
  for (const SceneChannel& channel : channels) by_name_.emplace(bare_name(channel.name), channel);
}

std::optional<SceneChannel> ChannelFinder::find(std::string_view node,
                                                const std::string& attribute) const {
  const std::string whole_name = channel_name(node, attribute);
  for (const std::string& name : {whole_name, bare_name(whole_name)}) {
    const auto found = by_name_.find(name);
    if (found != by_name_.end()) return found->second;
  }
  const auto target = by_target_.find(attribute);
  if (target == by_target_.end() || !target->second) return std::nullopt;
  return by_name_.at(*target->second);
}

std::string channel_name(std::string_view node, std::string_view attribute) {
  return fmt::format("{}{}{}", node, node.empty() ? "" : ".", attribute);
}

void NodeList::add(std::string_view name, std::string_view where) {
  if (names_.empty()) where_ = where;
  names_.add(name);
}

void NodeList::warn(const Document& document, Report& report, std::string_view cause) const {
  if (names_.empty()) return;
  report.warn(document.place(where_), fmt::format("{}: {}", cause, names_.text()));
}

}  // namespace tendon::importers::maya
