#pragma once

// What the statements of a scene and its references add up to. Values stay text until they are
// asked for: most are never needed, and what a number means depends on the node's type.

#include <deque>
#include <numbers>
#include <unordered_map>

#include "text/text.hpp"

namespace tendon::importers::ma {

using NodeId = int;
inline constexpr NodeId kNoNode = -1;

/// Where statements came from, and the units that were then current.
struct Origin {
  const Text* text = nullptr;
  double frames_per_second = 24;
  double centimetres = 1;
  double radians = std::numbers::pi / 180;
  bool referenced = false;
  bool quoted = false;  ///< The values lie inside a string, as those of reference edits do.
};

/// One `setAttr`.
struct Setting {
  std::string_view plug{};
  std::string_view values{};  ///< With any flags that follow the plug.
  const Origin* origin = nullptr;

  [[nodiscard]] Place place() const { return origin->text->place(plug); }
};

struct Endpoint {
  NodeId node = kNoNode;
  std::string_view plug{};
};

/// One `connectAttr` or `disconnectAttr`, kept by its destination.
struct Connection {
  Endpoint from{};
  std::string_view plug{};
  bool breaks = false;
};

/// One `addAttr`.
struct AddedAttribute {
  std::string_view short_name{};
  std::string_view long_name{};
  std::string_view type{};
  std::string_view parent{};
  double initial = 0;
};

struct Node {
  std::string name{};       ///< With its namespace or prefix.
  std::string_view type{};  ///< Empty if the node is named but never created.
  std::string_view where{};
  const Origin* origin = nullptr;
  NodeId parent = kNoNode;
  bool has_children = false;
  std::vector<NodeId> instance_parents{};
  std::vector<Setting> settings{};  ///< In order: a later one wins.
  std::vector<Connection> inputs{};
  std::vector<AddedAttribute> added{};

  [[nodiscard]] Place place() const { return origin->text->place(where); }
};

/// A referenced file that is not a Maya scene. A node stands for each of its joints.
struct ReferencedModel {
  Scene scene{};
  double start_seconds = 0;  ///< Of its first clip.
  std::string prefix{};
  NodeId first_node = kNoNode;  ///< The others follow, in the order of the joints.
};

class Document {
 public:
  [[nodiscard]] NodeId size() const { return static_cast<NodeId>(nodes_.size()); }
  [[nodiscard]] const Node& operator[](NodeId id) const { return nodes_[id]; }
  [[nodiscard]] Node& operator[](NodeId id) { return nodes_[id]; }

  /// `prefix` is put before the node's name.
  NodeId add(Node node, std::string_view prefix = {});
  void rename(NodeId id, std::string name);
  /// Refuses, by returning false, to put a node below itself.
  bool reparent(NodeId id, NodeId parent);

  /// The node that a name or a `|` path means in a file whose nodes were given `prefix`.
  [[nodiscard]] NodeId find(std::string_view path, std::string_view prefix = {}) const;

  // These keep alive what nodes have views of.
  const Text& keep(Text text) { return texts_.emplace_back(std::move(text)); }
  const Origin& keep(const Origin& origin) { return origins_.emplace_back(origin); }
  std::string_view keep(std::string text) { return strings_.emplace_back(std::move(text)); }

  const Origin* main = nullptr;  ///< That of the last statement of the outermost file.
  std::deque<ReferencedModel> models;

 private:
  using ChildKey = std::pair<NodeId, std::string_view>;
  struct ChildHash {
    std::size_t operator()(const ChildKey& key) const {
      return std::hash<std::string_view>{}(key.second) + static_cast<std::size_t>(key.first);
    }
  };

  [[nodiscard]] NodeId follow(std::string_view path, std::string_view prefix) const;
  void enter(NodeId id);
  void forget(NodeId id);

  std::deque<Node> nodes_;
  std::deque<Text> texts_;
  std::deque<Origin> origins_;
  std::deque<std::string> strings_;
  std::unordered_map<std::string_view, NodeId> by_name_;  // The latest of that name.
  std::unordered_map<ChildKey, NodeId, ChildHash> by_parent_;
  std::unordered_map<std::string_view, NodeId> by_unprefixed_name_;  // kNoNode if ambiguous.
};

}  // namespace tendon::importers::ma
