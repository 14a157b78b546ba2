#pragma once

#include "tendon/importers/scene_animator.hpp"
#include "text/json.hpp"

namespace tendon::importers::description {

/// The value of "animator", with every name checked against the scene. Likely mistakes get
/// notes.
SceneAnimator parse_animator(const Json& json, const Scene& scene, Report& report);

}  // namespace tendon::importers::description
