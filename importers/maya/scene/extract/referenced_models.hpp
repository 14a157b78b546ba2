#pragma once

// What a referenced FBX file has besides the nodes that stand for its joints.

#include "maya/scene/extract/meshes.hpp"

namespace tendon::importers::ma {

/// Adds their meshes, textures and channels. As with `add_meshes`, each `Binding::joint` is a node.
void add_referenced_models(Scene& scene, const Document& document, BindPose& bind_pose);

/// The curves of their channels, for a clip that starts at that time.
std::vector<SceneCurve> referenced_curves(const Document& document, double start_seconds);

}  // namespace tendon::importers::ma
