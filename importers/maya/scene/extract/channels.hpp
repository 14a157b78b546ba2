#pragma once

// The numbers that a scene animates besides its joints.

#include <map>

#include "maya/scene/graph/graph.hpp"

namespace tendon::importers::ma {

struct Channel {
  std::string name{};
  StepId step = kNoStep;
  Number value = nullptr;
  bool is_whole = false;
  bool is_morph = false;
  bool needs_motion = false;  ///< Left out if it never changes.
};

class Channels {
 public:
  explicit Channels(Graph& graph) : graph_{graph} {}

  /// Returns the name of the channel for one weight of a blendShape.
  const std::string& add_morph_weight(NodeId blend_shape, int index);
  void add_visibility(NodeId node);
  /// Those of a transform's own attributes that something drives.
  void add_custom_attributes(NodeId node);

  [[nodiscard]] const std::deque<Channel>& all() const { return channels_; }

 private:
  Channel& add(NodeId node, std::string_view attribute, int index, std::string_view label);

  Graph& graph_;
  std::deque<Channel> channels_;
  std::map<std::pair<NodeId, int>, const Channel*> morph_weights_;
  std::map<std::string, int> uses_of_name_;
};

}  // namespace tendon::importers::ma
