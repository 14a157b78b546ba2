#pragma once

#include "gltf/mesh.hpp"

namespace tendon::importers::gltf {

/// One of the file's animations. The clip has no name yet.
SceneClip read_animation(Document& document, int index, std::span<const NodeRole> roles,
                         const MorphChannels& channels);

}  // namespace tendon::importers::gltf
