#pragma once

#include <string>

#include "animator/session.hpp"
#include "puppet.hpp"

namespace demo {

/// What can be drawn through a character to show its set-up.
struct RigOverlays {
  std::string mask;  ///< Empty for none.
  bool springs = false;
  bool colliders = false;
  bool contacts = false;
  bool path = false;

  /// What the model lacks cannot be switched on.
  void show_controls(const Model& model);
  /// `puppet` has the session's pose. `world_from_game` takes its placements to the demo's world.
  void sketch(Sketch& sketch, const Session& session, const Puppet& puppet,
              const glm::mat4& world_from_game) const;
};

}  // namespace demo
