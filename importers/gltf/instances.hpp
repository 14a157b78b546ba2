#pragma once

#include "gltf/document.hpp"

namespace tendon::importers::gltf {

/// Gives each copy of a mesh that `EXT_mesh_gpu_instancing` lists a child node of its own.
void make_nodes_of_instances(Document& document);

}  // namespace tendon::importers::gltf
