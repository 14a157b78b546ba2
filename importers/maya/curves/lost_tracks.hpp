#pragma once

// The tracks that would move a joint in Maya, in a way that a skeleton without its scene cannot.

#include "maya/curves/bind.hpp"
#include "maya/curves/match.hpp"

namespace tendon::importers::maya {

class LostTracks {
 public:
  LostTracks(const Document& document, const Target& target);

  /// Whether evaluating the model's Maya scene would save any of them.
  [[nodiscard]] bool need_rig() const;
  void warn(const Document& document, bool plays_on_rig, Report& report) const;

 private:
  void add_driven_keys(const Node& node);
  void add_joint_tracks(const Node& node, const SceneJoint& joint, bool is_compensated);

  NodeList driven_;
  NodeList distorting_;
  NodeList offset_;
  NodeList compensated_;
};

}  // namespace tendon::importers::maya
