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

}  // namespace tendon::importers
