#include "maya/scene/reader/document.hpp"

namespace tendon::importers::ma {
namespace {

template <class Map, class Key>
NodeId look_up(const Map& map, const Key& key) {
  const auto found = map.find(key);
  return found == map.end() ? kNoNode : found->second;
}

}  // namespace

NodeId Document::add(Node node, std::string_view prefix) {
  const NodeId id = size();
  if (!prefix.empty()) {
    const auto [entry, fresh] = by_unprefixed_name_.emplace(keep(node.name), id);
    if (!fresh) entry->second = kNoNode;
    node.name.insert(0, prefix);
  }
  nodes_.push_back(std::move(node));
  enter(id);
  return id;
}

void Document::rename(NodeId id, std::string name) {
  forget(id);
  nodes_[id].name = std::move(name);
  enter(id);
}

bool Document::reparent(NodeId id, NodeId parent) {
  if (parent == id) return false;
  for (NodeId above = parent; nodes_[id].has_children && above != kNoNode;) {
    if (above == id) return false;
    above = nodes_[above].parent;
  }
  forget(id);
  nodes_[id].parent = parent;
  enter(id);
  return true;
}

// The keys are views of a node's name, so an entry is replaced whole, never assigned to.
void Document::enter(NodeId id) {
  const Node& node = nodes_[id];
  by_name_.erase(node.name);
  by_name_.emplace(node.name, id);
  by_parent_.erase({node.parent, node.name});
  by_parent_.emplace(ChildKey{node.parent, node.name}, id);
  if (node.parent != kNoNode) nodes_[node.parent].has_children = true;
}

void Document::forget(NodeId id) {
  const Node& node = nodes_[id];
  const ChildKey key{node.parent, node.name};
  if (look_up(by_name_, node.name) == id) by_name_.erase(node.name);
  if (look_up(by_parent_, key) == id) by_parent_.erase(key);
}

NodeId Document::follow(std::string_view path, std::string_view prefix) const {
  bool anchored = path.starts_with('|');
  path.remove_prefix(anchored ? 1 : 0);
  NodeId node = kNoNode;
  std::string prefixed;
  do {
    std::string_view name = path.substr(0, path.find('|'));
    path.remove_prefix(std::min(name.size() + 1, path.size()));
    if (name.starts_with(':')) {
      name.remove_prefix(1);
    } else if (!prefix.empty()) {
      name = prefixed.assign(prefix).append(name);
    }
    node = anchored ? look_up(by_parent_, ChildKey{node, name}) : look_up(by_name_, name);
    anchored = true;
  } while (node != kNoNode && !path.empty());
  return node;
}

NodeId Document::find(std::string_view path, std::string_view prefix) const {
  constexpr std::string_view kEditedScene = "<main>:";  // In offline edits.
  if (path.find(kEditedScene) != std::string_view::npos) {
    return find(path.substr(path.rfind(kEditedScene) + kEditedScene.size()), prefix);
  }
  NodeId node = follow(path, prefix);
  // Shared nodes get no prefix.
  if (node == kNoNode && !prefix.empty()) node = follow(path, {});
  // A reference can be renamed after its edits were written, and Maya may prefix only the names
  // that clash.
  if (node == kNoNode) node = look_up(by_unprefixed_name_, path.substr(path.rfind('|') + 1));
  return node;
}

}  // namespace tendon::importers::ma
