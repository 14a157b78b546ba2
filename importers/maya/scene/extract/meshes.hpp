#pragma once

#include "maya/scene/extract/channels.hpp"

namespace tendon::importers::ma {

/// The world matrix that each influence had when its skin was bound.
using BindPose = std::map<NodeId, glm::dmat4>;

/// Adds the visible meshes and their textures to the scene. Each `Binding::joint` is a node, until
/// the skeleton is known. Deformers may add nodes to the document, which is the graph's.
BindPose add_meshes(Scene& scene, Document& document, Graph& graph, Channels& channels,
                    const Context& context);

}  // namespace tendon::importers::ma
