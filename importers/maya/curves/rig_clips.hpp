#pragma once

// What becomes of a Maya scene on which a curve file was played. Such a scene has one clip.

#include "tendon/importers/scene.hpp"

namespace tendon::importers::maya {

bool has_same_joints(const Scene& a, const Scene& b);

/// Makes the clip of `played` additive: what it adds to that of `below`, which has the same joints.
void subtract_clip(const Scene& below, Scene& played);

/// Adds `clip` to `scene` with the motion of `played`, and with the curves for whichever other
/// channels the rig moves or sets differently than in `model`. If the motion needs other helper
/// joints than the scene has, the scene takes them.
void add_rig_clip(SceneClip clip, Scene played, const Scene& model, Scene& scene);

}  // namespace tendon::importers::maya
