#pragma once

#include "tendon/importers/scene.hpp"
#include "text/json.hpp"

namespace tendon::importers::description {

/// Applies a description's `feet`, `gaze` and `hands`. Each replaces the scene's own.
void add_ik(const Json& description, Scene& scene);

}  // namespace tendon::importers::description
