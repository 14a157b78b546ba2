#pragma once

#include "gltf/writer.hpp"
#include "tendon/importers/scene.hpp"

namespace tendon::importers::gltf {

/// Writes each clip as an animation, given that joint N is node N and that Y is up.
void write_clips(Writer& writer, const Scene& scene, std::span<const int> mesh_nodes);

}  // namespace tendon::importers::gltf
