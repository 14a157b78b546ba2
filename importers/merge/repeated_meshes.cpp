#include "merge/repeated_meshes.hpp"

#include <algorithm>
#include <set>

namespace tendon::importers {
namespace {

// Two exports of one mesh differ by rounding, and by more if they were quantised.
bool has_same_shape(const SceneMesh& a, const SceneMesh& b) {
  constexpr float kShareOfSize = 1e-3F;
  if (a.indices != b.indices || a.positions.size() != b.positions.size()) return false;
  float size = 0;
  for (const glm::vec3& position : a.positions)
    size = std::max(size, glm::distance(position, a.positions[0]));
  return std::ranges::equal(a.positions, b.positions, [&](const glm::vec3& p, const glm::vec3& q) {
    return glm::distance(p, q) <= kShareOfSize * size;
  });
}

std::set<int> joints_of(const SceneMesh& mesh) {
  std::set<int> joints;
  for (const Influence& influence : mesh.influences) {
    if (influence.weight > 0) joints.insert(mesh.bindings[influence.binding].joint);
  }
  if (joints.empty()) joints.insert(mesh.bindings[0].joint);
  return joints;
}

}  // namespace

std::size_t drop_repeated_meshes(const Scene& base, Scene& other, const Pairing& pairing) {
  return std::erase_if(other.meshes, [&](const SceneMesh& mesh) {
    std::set<int> joints;
    for (const int joint : joints_of(mesh)) joints.insert(pairing.target_of[joint]);
    return std::ranges::any_of(base.meshes, [&](const SceneMesh& known) {
      // With another material it is a variant, and with more morph targets it would lose them.
      return known.material == mesh.material && known.morphs.size() >= mesh.morphs.size() &&
             has_same_shape(known, mesh) && joints_of(known) == joints;
    });
  });
}

}  // namespace tendon::importers
