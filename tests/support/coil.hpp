#pragma once

#include <cmath>
#include <string>
#include <tendon/importers/scene.hpp>

namespace tendon::test {

/// A coil around a chain of eight joints. Vertex `i` has `1 + i % most_influences` weights.
inline importers::Scene coil(std::uint32_t most_influences) {
  // More than two of the compute shader's groups, and not a whole number of them.
  constexpr std::uint32_t kVertices = 150;
  importers::Scene scene;
  importers::SceneMesh& mesh = scene.meshes.emplace_back();
  for (int joint = 0; joint < 8; ++joint) {
    scene.joints.push_back(
        {.name = std::to_string(joint), .parent = joint - 1, .rest = {.translation = {0, 0.2, 0}}});
    mesh.bindings.push_back({.joint = joint});
    mesh.bindings.back().joint_from_mesh[3].y = -0.2 * (joint + 1);
  }
  for (std::uint32_t i = 0; i < kVertices; ++i) {
    const auto along = static_cast<float>(i);
    const glm::vec3 outward{std::cos(along), 0, std::sin(along)};
    mesh.positions.push_back(0.2F * outward + glm::vec3{0, 1.6F * along / kVertices, 0});
    mesh.normals.push_back(outward + glm::vec3{0, 0.4F, 0});
    mesh.tangents.emplace_back(-outward.z, 0.3F, outward.x, i % 3 == 0 ? -1 : 1);
    mesh.indices.push_back(i);
    for (std::uint32_t k = 0; k <= i % most_influences; ++k)
      mesh.influences.push_back({i, (i / 8 + k) % 8, static_cast<float>(9 - k)});
  }
  return scene;
}

/// Three targets on the channels "bend" and "swell", the second of which has an in-between. They
/// move every second, third and fifth vertex, so a vertex has from none to all of them.
inline importers::Scene with_morphs(importers::Scene scene) {
  importers::SceneMesh& mesh = scene.meshes[0];
  mesh.morphs = {{"bend"}, {"swell", 0.5}, {"swell"}};
  for (std::uint32_t i = 0; i < mesh.positions.size(); ++i) {
    const glm::vec3 at = mesh.positions[i];
    if (i % 2 == 0) mesh.morphs[0].deltas.push_back({i, {0.3F * at.y, 0.1F, 0}, {0.3F, 0, 0.2F}});
    if (i % 3 == 0) mesh.morphs[1].deltas.push_back({i, {at.x, 0, at.z}, {0, 0.5F, at.x}});
    if (i % 5 == 0) mesh.morphs[2].deltas.push_back({i, {0, at.x, 0.2F}, {at.z, -0.4F, 0}});
  }
  return scene;
}

}  // namespace tendon::test
