#pragma once

#include "load/description/clock.hpp"

namespace tendon::importers::description {

/// Applies the "curves" of a clip's entry. Each replaces the clip's curve of that channel. A
/// channel that the scene lacks is added, and rests at 0.
void set_curves(const Json& curves, const Clock& clock, SceneClip& clip, Scene& scene);

/// Adds only the channels that `set_curves` would.
void add_channels(const Json& curves, Scene& scene);

}  // namespace tendon::importers::description
