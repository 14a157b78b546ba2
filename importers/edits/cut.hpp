#pragma once

#include "tendon/importers/scene.hpp"

namespace tendon::importers {

/// The part of a clip between two times, both included and clamped to the clip, moved to start at
/// time 0. Root motion starts again from where the character then stands, which needs `up`.
SceneClip cut_clip(const SceneClip& clip, double first_seconds, double last_seconds, UpAxis up);

/// The time of a frame, counted from 0 and clamped. Fractions lie between frames.
double frame_seconds(const Motion& motion, double frame);

}  // namespace tendon::importers
