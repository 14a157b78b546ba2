#pragma once

#include "gltf/property.hpp"
#include "gltf/skeleton.hpp"

namespace tendon::importers::gltf {

/// From a file's top-level extensions, of either version.
VrmSprings parse_vrm_springs(const Property& extensions, bool is_version_0);

/// Gives the scene's joints their springs and colliders.
void add_vrm_springs(Document& document, std::span<const NodeRole> roles, Scene& scene);

}  // namespace tendon::importers::gltf
