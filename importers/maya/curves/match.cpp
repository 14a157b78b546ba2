#include "maya/curves/match.hpp"

#include <fmt/format.h>

#include "scene/pairing.hpp"
#include "text/names.hpp"

namespace tendon::importers::maya {

std::vector<int> match_joints(const Document& document, std::span<const SceneJoint> joints,
                              Report& report) {
  Pairing pairing = pair_by_name(joints, document.nodes);
  NodeList guessed;
  for (const int node : pairing.guessed) {
    guessed.add(document.nodes[node].name, document.nodes[node].where);
  }
  guessed.warn(document, report, "several joints fit these nodes, which were paired in order");
  return std::move(pairing.source_of);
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
