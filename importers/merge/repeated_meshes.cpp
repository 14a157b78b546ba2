#include "merge/repeated_meshes.hpp"

#include <algorithm>
#include <limits>
#include <map>
#include <set>

#include "text/names.hpp"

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

// Readers call the parts of a mesh "NODE/MATERIAL".
std::string node_of(const SceneMesh& mesh) {
  return bare_name(mesh.name.substr(0, mesh.name.find('/')));
}

/// All the parts of one node's mesh.
struct WholeMesh {
  std::vector<const SceneMesh*> parts{};
  std::size_t corners = 0;
  std::size_t morphs = 0;

  [[nodiscard]] const Binding* binding_to(int joint) const {
    for (const SceneMesh* part : parts) {
      const auto found = std::ranges::find(part->bindings, joint, &Binding::joint);
      if (found != part->bindings.end()) return &*found;
    }
    return nullptr;
  }

  [[nodiscard]] std::array<glm::dvec3, 2> box_in(const Binding& binding) const {
    glm::dvec3 low{std::numeric_limits<float>::max()};
    glm::dvec3 high = -low;
    for (const SceneMesh* part : parts) {
      for (const glm::vec3& position : part->positions) {
        const glm::dvec3 point{binding.joint_from_mesh * glm::dvec4{position, 1}};
        low = glm::min(low, point);
        high = glm::max(high, point);
      }
    }
    return {low, high};
  }
};

std::map<std::string, WholeMesh> whole_meshes(const Scene& scene) {
  std::map<std::string, WholeMesh> wholes;
  for (const SceneMesh& mesh : scene.meshes) {
    WholeMesh& whole = wholes[node_of(mesh)];
    whole.parts.push_back(&mesh);
    whole.corners += mesh.indices.size();
    whole.morphs = std::max(whole.morphs, mesh.morphs.size());
  }
  // Meshes that have no name, or just the same one, are not the parts of one node's.
  std::set<std::string_view> names{""};
  for (const SceneMesh& mesh : scene.meshes) {
    if (!names.insert(mesh.name).second) wholes.erase(node_of(mesh));
  }
  return wholes;
}

// As seen from a joint that both follow, which does not depend on how either file rests.
bool fill_same_space(const WholeMesh& known, const WholeMesh& mesh, const Pairing& pairing) {
  // Of the diagonal. Smoothing a cube moves its corners by half that.
  constexpr double kShareOfSize = 0.25;
  for (const Binding& binding : mesh.parts.front()->bindings) {
    const Binding* same = known.binding_to(pairing.target_of[binding.joint]);
    if (same == nullptr) continue;
    const auto [known_low, known_high] = known.box_in(*same);
    const auto [low, high] = mesh.box_in(binding);
    const double limit = kShareOfSize * glm::distance(known_low, known_high);
    return glm::distance(low, known_low) <= limit && glm::distance(high, known_high) <= limit;
  }
  return false;
}

}  // namespace

bool is_mesh_of_node(const SceneMesh& mesh, std::string_view node) {
  if (!mesh.name.starts_with(node)) return false;
  return mesh.name.size() == node.size() || mesh.name[node.size()] == '/' ||
         mesh.name[node.size()] == '.';
}

NameList drop_mesh_versions(Scene& base, Scene& other, const Pairing& pairing) {
  if (other.meshes.empty() || (base.clips.empty() && other.clips.empty())) return {};
  const std::map<std::string, WholeMesh> earlier = whole_meshes(base);
  std::set<std::string> outdone;   // In `base`.
  std::set<std::string> needless;  // In `other`.
  NameList names;
  for (const auto& [node, mesh] : whole_meshes(other)) {
    const auto found = earlier.find(node);
    if (found == earlier.end()) continue;
    const WholeMesh& known = found->second;
    const auto is_same = [](const SceneMesh* a, const SceneMesh* b) {
      return has_same_shape(*a, *b);
    };
    if (std::ranges::equal(known.parts, mesh.parts, is_same) ||
        !fill_same_space(known, mesh, pairing))
      continue;
    // Of two that are as fine, the model's own has the right normals.
    const bool is_better =
        mesh.corners > known.corners || (mesh.corners == known.corners && other.clips.empty());
    const bool takes_over = is_better && !base.clips.empty() &&
                            known.parts.front()->material == mesh.parts.front()->material;
    if (!takes_over && other.clips.empty()) continue;
    if (takes_over ? mesh.morphs < known.morphs : known.morphs < mesh.morphs) continue;
    (takes_over ? outdone : needless).insert(node);
    const std::string& name = mesh.parts.front()->name;
    names.add(name.substr(0, name.find('/')));
  }
  std::erase_if(base.meshes,
                [&](const SceneMesh& mesh) { return outdone.contains(node_of(mesh)); });
  std::erase_if(other.meshes,
                [&](const SceneMesh& mesh) { return needless.contains(node_of(mesh)); });
  return names;
}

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
