#pragma once

#include <string>

#include "animator/session.hpp"
#include "puppet.hpp"

namespace demo {

/// What can be drawn with a character to show its set-up.
struct RigOverlays {
  std::string mask;  ///< Empty for none.
  bool springs = false;
  bool colliders = false;
  bool contacts = false;
  bool path = false;

  /// What the model lacks cannot be switched on.
  void show_controls(const Model& model);
  /// `puppet` has the session's pose.
  void sketch_rig(Sketch& sketch, const Session& session, const Puppet& puppet) const;
  /// `world_from_game` takes the session's placements to the demo's world.
  void sketch_path(Sketch& sketch, const Session& session, const glm::mat4& world_from_game) const;
};

}  // namespace demo
