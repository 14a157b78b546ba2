#include "maya/scene/extract/referenced_models.hpp"

#include "images/texture.hpp"
#include "scene/curve.hpp"
#include "scene/transform.hpp"

namespace tendon::importers::ma {

void add_referenced_models(Scene& scene, const Document& document, BindPose& bind_pose) {
  for (const ReferencedModel& model : document.models) {
    const Scene& own = model.scene;
    const std::vector<glm::dmat4> rest = model_pose(own.joints, rest_pose(own.joints));
    for (SceneMesh mesh : own.meshes) {
      mesh.name.insert(0, model.prefix);
      if (mesh.texture >= 0) mesh.texture = add_texture(scene, own.textures[mesh.texture]);
      for (SceneMorph& morph : mesh.morphs) morph.channel.insert(0, model.prefix);
      for (Binding& binding : mesh.bindings) {
        const NodeId node = model.first_node + binding.joint;
        if (!mesh.influences.empty()) bind_pose.try_emplace(node, rest[binding.joint]);
        binding.joint = node;
      }
      scene.meshes.push_back(std::move(mesh));
    }
    for (const auto& [name, value] : own.channels)
      scene.channels.push_back({model.prefix + name, value});
  }
}

std::vector<SceneCurve> referenced_curves(const Document& document, double start_seconds) {
  std::vector<SceneCurve> curves;
  for (const ReferencedModel& model : document.models) {
    if (model.scene.clips.empty()) continue;
    for (SceneCurve curve : model.scene.clips.front().curves) {
      curve.channel.insert(0, model.prefix);
      rebase_inputs(curve, start_seconds - model.start_seconds, 1);
      curves.push_back(std::move(curve));
    }
  }
  return curves;
}

}  // namespace tendon::importers::ma
