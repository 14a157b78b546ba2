#pragma once

// An avatar's expressions become channels, each with morph targets of its own, and an animation's
// become curves on channels of the same names. So the two meet by name, like any other curve.

#include <span>

#include "gltf/mesh.hpp"

namespace tendon::importers::gltf {

/// Adds a channel for each expression of an avatar, and of an animation. In an animation a node
/// stands for each, and gets that channel as its only one.
void add_expression_channels(Document& document, MorphChannels& channels, Scene& scene);

/// Gives a primitive of `source_mesh` a morph target for each expression that moves it.
/// `channels` are those of the mesh's own targets, which it has already.
void add_expression_morphs(Document& document, int source_mesh,
                           std::span<const std::string> channels, SceneMesh& mesh);

/// Names the joints that the humanoid table lists.
void assign_humanoid_roles(const Vrm& vrm, std::span<const NodeRole> roles, Scene& scene);

/// As `SourceFacts::to_usual_axes`.
glm::dquat to_usual_axes(const Vrm& vrm);

}  // namespace tendon::importers::gltf
