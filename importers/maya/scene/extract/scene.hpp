#pragma once

#include "maya/scene/reader/document.hpp"

namespace tendon::importers::ma {

/// The scene's joints, meshes and channels, and a clip called `clip_name` if any of them moves.
Scene extract_scene(const Document& document, const std::string& clip_name, const Context& context);

}  // namespace tendon::importers::ma
