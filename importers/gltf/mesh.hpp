#pragma once

#include <span>

#include "gltf/visibility.hpp"

namespace tendon::importers::gltf {

/// For each node, the channel of each of its morph targets.
using MorphChannels = std::vector<std::vector<std::string>>;

/// Adds a mesh for each primitive of each node that is ever shown.
void read_meshes(Document& document, std::span<const NodeRole> roles, const MorphChannels& channels,
                 const Visibility& visibility, Scene& scene);

}  // namespace tendon::importers::gltf
