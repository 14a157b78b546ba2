#pragma once

#include "tendon/importers/scene_animator.hpp"
#include "text/json.hpp"

namespace tendon::importers::description {

/// The value of "animator", with every name checked against the scene.
SceneAnimator parse_animator(const Json& json, const Scene& scene);

}  // namespace tendon::importers::description
