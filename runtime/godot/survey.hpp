#pragma once

// What an asset's meshes and clips do to its joints. It takes a while to find, so a blob keeps it.

#include <set>
#include <tendon/tendon.hpp>

namespace tendon::godot {

struct Survey {
  explicit Survey(const Asset& asset);

  /// The farthest that any vertex gets from a character's origin, in the asset's unit.
  float reach = 0;
  /// For each joint, whether any clip moves it relative to its parent.
  std::vector<bool> is_animated;
  /// Those that bend a mesh. Godot makes bones of these.
  std::set<JointId> bending_joints;
  /// Those that carry a rigid mesh, or a mesh's vertices that have no weights. It makes nodes of
  /// these.
  std::set<JointId> carrying_joints;
};

}  // namespace tendon::godot
