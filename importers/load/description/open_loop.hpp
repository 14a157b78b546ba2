#pragma once

#include "text/json.hpp"

namespace tendon::importers::description {

/// An open loop leads from its last frame to its first in the mean interval between its frames.
/// Where those are only scattered keys, this gives it the frames of the entry's `fps`. If the entry
/// has none and it was what opened the loop, this warns.
void settle_last_interval(SceneClip& clip, const Json& entry, Report& report);

}  // namespace tendon::importers::description
