#pragma once

/// @file
/// Keeping a planted foot where it landed, while blending, turning or the game moves the body.

#include "tendon/ik.hpp"

namespace tendon {

/// One foot, and what it remembers from frame to frame. A plain value: copy it to roll back.
struct FootLock {
  Limb leg{};
  JointId sole = 0;  ///< What stays put: the toe, or the leg's end if there is none.
  /// The channel that is above a half while the foot is planted. A description's `contacts` makes
  /// it. Short of 1, as in a blend of standing and walking, the foot is held only a little way.
  ChannelId contact = 0;
  /// In lengths of the leg. A foot that is left further than this from its animation is dragged.
  float most_distance = 0.3F;
  /// How long a foot takes to catch up with its animation, once it is lifted.
  float release_seconds = 0.2F;

  bool is_planted = false;  ///< After a short teleport, clear this and `offset`.
  glm::vec3 place{0};       ///< Where the sole was put, in the world.
  glm::vec3 offset{0};      ///< From where the animation had it to there.
};

/// Moves time on, and bends the leg so that a planted sole does not slide along the ground. Its
/// height and the way the foot lies stay as they were animated. Call it before `FootIk`.
void solve(FootLock& lock, float seconds, const Matrix3x4& world_from_model, Pose& pose) noexcept;

}  // namespace tendon
