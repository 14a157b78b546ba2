#include "tendon/importers/export.hpp"

#include <utility>

#include "edits/convert.hpp"
#include "gltf/export_clip.hpp"
#include "gltf/export_mesh.hpp"

namespace tendon::importers {
namespace gltf {
namespace {

void write_skeleton(Writer& writer, std::span<const SceneJoint> joints) {
  for (const SceneJoint& joint : joints) {
    const int index = writer.add_node(joint.name, joint.parent);
    Node& node = writer.model().nodes[index];
    const Trs& rest = joint.rest;
    const glm::dquat rotation = glm::normalize(rest.rotation);
    append(node.translation, rest.translation);
    append(node.rotation, glm::dvec4{rotation.x, rotation.y, rotation.z, rotation.w});
    if (rest.scale != glm::dvec3{1}) append(node.scale, rest.scale);
  }
}

// The joints of a skin must have a common ancestor.
void join_roots(Writer& writer) {
  std::vector<int>& listed = writer.model().scenes.front();
  if (listed.size() == 1) return;
  std::vector<int> roots = std::exchange(listed, {});
  const int top = writer.add_node("skeleton", -1);
  writer.model().nodes[top].children = std::move(roots);
}

}  // namespace
}  // namespace gltf

std::string export_glb(const Scene& scene, Report& report) {
  gltf::Writer writer{{scene.source}, report};
  if (scene.joints.empty())
    writer.fail("there is no skeleton, so there is nothing for glTF to hold");
  if (!scene.masks.empty()) writer.warn("glTF cannot hold masks; they are left out");
  if (scene.animator) writer.warn("glTF cannot hold an animator; it is left out");
  if (scene.motion_database) writer.warn("glTF cannot hold a motion database; it is left out");
  if (scene.ik) writer.warn("glTF cannot hold feet, gazes or hands; they are left out");

  Scene converted = scene;
  convert(converted, UpAxis::kY, scene.metres_per_unit > 0 ? scene.metres_per_unit : 1);
  gltf::write_skeleton(writer, converted.joints);
  gltf::join_roots(writer);
  const std::vector<int> mesh_nodes = gltf::write_meshes(writer, converted);
  gltf::write_clips(writer, converted, mesh_nodes);
  return writer.finish();
}

}  // namespace tendon::importers
