#pragma once

#include "gltf/writer.hpp"
#include "tendon/importers/scene.hpp"

namespace tendon::importers::gltf {

/// Writes the textures, the one skin and the meshes, given that joint N is node N.
/// Returns the node of each mesh, or -1 for one without triangles.
std::vector<int> write_meshes(Writer& writer, const Scene& scene);

/// The weight of each of the mesh's targets, given the value of each channel. This is where
/// in-betweens, which glTF lacks, become targets of their own.
std::vector<double> morph_weights(const SceneMesh& mesh,
                                  const std::function<double(const std::string&)>& channel_value);

/// Zero if the scene has no such channel.
double rest_value(const Scene& scene, const std::string& channel);

}  // namespace tendon::importers::gltf
