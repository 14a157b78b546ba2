#pragma once

#include "fbx/animation/channels.hpp"
#include "fbx/skeleton.hpp"
#include "text/names.hpp"

namespace tendon::importers::fbx {

/// What the meshes need of the rest of the scene.
struct MeshNeeds {
  BindPose bind_pose{};
  std::vector<Channel> channels{};  ///< The weights of blend shapes.
};

/// The object that holds a model's polygons and deformers, or `kNoObject`.
ObjectId geometry_of(const Document& document, ObjectId model);

/// Adds the visible meshes and their textures to the scene. Each `Binding::joint` is a node, until
/// the skeleton is known.
MeshNeeds add_meshes(const Source& source, UniqueNames& channel_names, Scene& scene);

}  // namespace tendon::importers::fbx
