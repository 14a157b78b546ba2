#pragma once

// Pairs a document's nodes and attributes with a scene's joints and channels, by name.

#include <map>

#include "maya/curves/document.hpp"
#include "text/name_list.hpp"

namespace tendon::importers::maya {

/// The joint of each node, or -1. No joint is given twice. Where names repeat, namespaces and then
/// ancestors decide; failing those, the order does, with a warning.
std::vector<int> match_joints(const Document& document, std::span<const SceneJoint> joints,
                              Report& report);

/// Finds a scene's channels, its morph weights among them.
class ChannelFinder {
 public:
  explicit ChannelFinder(const Scene& scene);

  /// The channel "node.attribute", ignoring namespaces; or else the one morph target that has the
  /// attribute's name, since formats disagree on what owns a target.
  [[nodiscard]] std::optional<SceneChannel> find(std::string_view node,
                                                 const std::string& attribute) const;

 private:
  std::map<std::string, SceneChannel> by_name_;
  std::map<std::string, std::optional<std::string>> by_target_;  // Empty if several share it.
};

/// "node.attribute", or the attribute alone if the node has no name.
std::string channel_name(std::string_view node, std::string_view attribute);

/// Gathers the names that one warning is about.
class NodeList {
 public:
  void add(std::string_view name, std::string_view where);
  [[nodiscard]] bool empty() const { return names_.empty(); }
  /// Says "cause: names" at the first of them, if there is any.
  void warn(const Document& document, Report& report, std::string_view cause) const;

 private:
  NameList names_;
  std::string_view where_;
};

}  // namespace tendon::importers::maya
