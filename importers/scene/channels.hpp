#pragma once

#include "tendon/importers/scene.hpp"

namespace tendon::importers {

/// The scene's channels, then those that only its morph targets and curves name.
std::vector<SceneChannel> all_channels(const Scene& scene);

}  // namespace tendon::importers
