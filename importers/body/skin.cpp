#include "body/skin.hpp"

#include <algorithm>

namespace tendon::importers::retargeting {

LowestSkin find_lowest_skin(const Scene& scene, const Rig& rig, const ModelPose& pose) {
  constexpr float kMostly = 0.5F;
  const glm::dvec3 up = rig.up();
  LowestSkin lowest(rig.joints().size());
  const auto add = [&](JointId joint, const glm::dvec3& point) {
    std::optional<glm::dvec3>& own = lowest[joint];
    if (!own || glm::dot(point - *own, up) < 0) own = point;
  };
  for (const SceneMesh& mesh : scene.meshes) {
    for (const auto& [vertex, index, weight] : mesh.influences) {
      if (weight < kMostly) continue;
      const Binding& binding = mesh.bindings[index];
      const JointId joint = rig.id_of(binding.joint);
      const glm::vec3 offset{binding.joint_from_mesh * glm::dvec4{mesh.positions[vertex], 1}};
      add(joint, position_of(pose, {joint, offset}));
    }
  }
  for (auto joint = static_cast<JointId>(lowest.size()); joint-- > 0;) {
    const std::optional<JointId> parent = rig.skeleton().parent(joint);
    if (const std::optional<glm::dvec3> point = lowest[joint]; point && parent)
      add(*parent, *point);
  }
  return lowest;
}

std::vector<bool> find_skinned_joints(const Scene& scene, const Rig& rig) {
  std::vector<bool> is_skinned(scene.joints.size());
  for (const SceneMesh& mesh : scene.meshes) {
    for (const Influence& influence : mesh.influences) {
      if (influence.weight > 0)
        is_skinned[rig.id_of(mesh.bindings[influence.binding].joint)] = true;
    }
  }
  // One joint alone carries a prop.
  return std::ranges::count(is_skinned, true) > 1 ? is_skinned : std::vector<bool>{};
}

}  // namespace tendon::importers::retargeting
