#pragma once

#include "tendon/importers/scene.hpp"

namespace tendon::importers {

/// Which parts of a joint's movement in model space become root motion.
struct RootSource {
  std::size_t joint = 0;
  bool translation = true;  ///< Along the ground.
  bool vertical = false;
  bool yaw = false;
  /// First moves the whole clip, so that in those parts the joint starts as it is at rest.
  bool recenter = false;
};

/// Moves that movement out of every root and into `clip.root_motion`, a key for each frame.
/// The keys, applied to what remains, give back the clip. It must not be additive.
void extract_root_motion(SceneClip& clip, const Scene& scene, const RootSource& source);

/// Takes these placements, by rising time from 0, out of every root. They become
/// `clip.root_motion`, counted from the first. So the figure starts where the first placement is
/// the origin.
void take_root_motion(SceneClip& clip, const Scene& scene, std::vector<SceneRootKey> placements);

/// Puts the joints above this one at rest, and leaves all others where they are in model space.
/// Once root motion is taken out, the roots go back by as far as the body has gone on. Fading from
/// one such pair of large offsets to another would swing the body around.
void rest_joints_above(std::size_t joint, SceneClip& clip, const Scene& scene);

}  // namespace tendon::importers
