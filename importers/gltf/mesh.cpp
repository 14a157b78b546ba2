#include "gltf/mesh.hpp"

#include <fmt/format.h>

#include <glm/gtc/type_ptr.hpp>

#include "gltf/accessor.hpp"
#include "gltf/material.hpp"
#include "gltf/primitive.hpp"
#include "gltf/vrm.hpp"
#include "scene/transform.hpp"

namespace tendon::importers::gltf {
namespace {

std::vector<Binding> read_skin(Document& document, int index, std::span<const NodeRole> roles) {
  const Skin& skin = document.model().skins[index];
  if (skin.joints.empty()) document.fail(fmt::format("skins[{}] has no joints", index));
  document.spend(skin.joints.size());
  std::vector<Binding> bindings;
  for (const int node : skin.joints) bindings.push_back({roles[node].joint});
  if (skin.inverse_binds < 0) return bindings;

  const std::vector<double> numbers = read_numbers(
      document, skin.inverse_binds, 16, fmt::format("inverse binds of skins[{}]", index));
  if (numbers.size() < 16 * bindings.size()) {
    document.fail(fmt::format("skins[{}] has {} joints, but {} inverse bind matrices", index,
                              bindings.size(), numbers.size() / 16));
  }
  for (std::size_t i = 0; i < bindings.size(); ++i) {
    bindings[i].joint_from_mesh = glm::dmat4{glm::dmat4x3{glm::make_mat4(&numbers[16 * i])}};
  }
  return bindings;
}

void reverse_winding(SceneMesh& mesh) {
  for (std::size_t i = 0; i < mesh.indices.size(); i += 3) {
    std::swap(mesh.indices[i + 1], mesh.indices[i + 2]);
  }
}

// What the primitives of one node have in common.
struct Instance {
  int node = 0;
  int joint = -1;
  bool mirrored = false;
  std::vector<Binding> skin{};
  std::span<const std::string> channels{};
};

void read_instance(Document& document, const Instance& instance,
                   std::span<const Material> materials, Scene& scene) {
  const Node& node = document.model().nodes[instance.node];
  const Mesh& source = document.model().meshes[node.mesh];
  const std::string name = shown_name(document.model(), instance.node);
  for (std::size_t i = 0; i < source.primitives.size(); ++i) {
    const Primitive& primitive = source.primitives[i];
    const std::string label = fmt::format("meshes[{}].primitives[{}]", node.mesh, i);
    const Material material = primitive.material < 0 ? Material{} : materials[primitive.material];
    document.spend(name.size() + material.name.size() + primitive.targets.size());
    SceneMesh mesh =
        read_primitive(document, primitive, {label, material, instance.skin, instance.channels});
    if (mesh.indices.empty()) {
      document.warn(label + " has no triangles and is left out");
      continue;
    }
    mesh.name = i == 0 ? name : fmt::format("{}.{}", name, i);
    add_expression_morphs(document, node.mesh, instance.channels, mesh);
    if (instance.skin.empty()) mesh.bindings.push_back({instance.joint});
    if (instance.mirrored) reverse_winding(mesh);
    scene.meshes.push_back(std::move(mesh));
  }
}

}  // namespace

void read_meshes(Document& document, std::span<const NodeRole> roles, const MorphChannels& channels,
                 const Visibility& visibility, Scene& scene) {
  const std::vector<Material> materials = read_materials(document, scene);
  const std::vector<glm::dmat4> rest = model_pose(scene.joints, rest_pose(scene.joints));
  for (int index = 0; index < std::ssize(roles); ++index) {
    const Node& node = document.model().nodes[index];
    if (node.mesh < 0 || !roles[index].shown || !visibility.is_ever_visible(index)) continue;
    Instance instance{.node = index, .joint = roles[index].joint, .channels = channels[index]};
    if (node.skin >= 0) {
      instance.skin = read_skin(document, node.skin, roles);
    } else {
      // Under a mirroring node glTF's front faces are clockwise; Tendon's never are.
      instance.mirrored = glm::determinant(rest[instance.joint]) < 0;
    }
    read_instance(document, instance, materials, scene);
  }
}

}  // namespace tendon::importers::gltf
