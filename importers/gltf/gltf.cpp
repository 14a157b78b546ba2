#include "gltf/gltf.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "gltf/animation.hpp"
#include "gltf/instances.hpp"
#include "gltf/vrm.hpp"
#include "gltf/vrm_springs.hpp"
#include "tendon/limits.hpp"
#include "text/names.hpp"

namespace tendon::importers {
namespace gltf {
namespace {

// One for each morph target; empty where it has none.
std::vector<std::string> target_names(const Mesh& mesh) {
  std::size_t count = 0;
  for (const Primitive& primitive : mesh.primitives) {
    count = std::max(count, primitive.targets.size());
  }
  return mesh.target_names.size() == count ? mesh.target_names : std::vector<std::string>(count);
}

MorphChannels name_targets(Document& document, std::span<const NodeRole> roles) {
  const Model& model = document.model();
  MorphChannels names(roles.size());
  std::size_t total = 0;
  for (std::size_t node = 0; node < roles.size(); ++node) {
    if (model.nodes[node].mesh < 0 || !roles[node].shown) continue;
    const Mesh& mesh = model.meshes[model.nodes[node].mesh];
    names[node] = target_names(mesh);
    document.spend(mesh.primitives.size());
    for (const std::string& name : names[node]) {
      document.spend(name.size() + model.nodes[node].name.size());
    }
    total += names[node].size();
    if (total > kMaxChannels) {
      document.fail(fmt::format("the nodes have over {} morph weights", kMaxChannels));
    }
  }
  return names;
}

// Each node has weights of its own, so a name that several share takes the node's as a prefix.
MorphChannels add_morph_channels(Document& document, std::span<const NodeRole> roles,
                                 Scene& scene) {
  const Model& model = document.model();
  MorphChannels channels = name_targets(document, roles);
  std::map<std::string, int> uses;
  for (const std::vector<std::string>& names : channels) {
    for (const std::string& name : names) ++uses[name];
  }
  UniqueNames unique;
  for (int index = 0; index < std::ssize(channels); ++index) {
    const Node& node = model.nodes[index];
    for (std::size_t target = 0; target < channels[index].size(); ++target) {
      std::string& name = channels[index][target];
      if (name.empty()) {
        name = fmt::format("{}.weight{}", node_name(model, index), target);
      } else if (uses[name] > 1) {
        name = fmt::format("{}.{}", node_name(model, index), name);
      }
      name = unique.take(name);
      const auto& rest = node.weights.empty() ? model.meshes[node.mesh].weights : node.weights;
      scene.channels.push_back({name, target < rest.size() ? rest[target] : 0});
    }
  }
  return channels;
}

void read_document(Document& document, const std::string& stem, Scene& scene, SourceFacts* facts) {
  const std::vector<NodeRole> roles = read_skeleton(document, scene);
  if (const std::optional<Vrm>& vrm = document.model().vrm)
    assign_humanoid_roles(*vrm, roles, scene);
  add_vrm_springs(document, roles, scene);
  MorphChannels channels = add_morph_channels(document, roles, scene);
  add_expression_channels(document, channels, scene);
  const Visibility visibility{document, roles, scene};
  read_meshes(document, roles, channels, visibility, scene);

  const std::vector<Animation>& animations = document.model().animations;
  UniqueNames unique;
  for (int index = 0; index < std::ssize(animations); ++index) {
    const std::string& name = animations[index].name;
    auto [clip, lead_in] = read_animation(document, index, roles, channels, visibility);
    clip.name = unique.take(name.empty() ? stem : name);
    scene.clips.push_back(std::move(clip));
    if (facts != nullptr) facts->lead_ins.push_back(lead_in);
  }
}

}  // namespace
}  // namespace gltf

Scene read_gltf(File file, const Context& context) {
  Scene scene{.source = file.path, .up = UpAxis::kY, .metres_per_unit = 1};
  const std::string stem = file.stem();
  gltf::Document document{std::move(file), context};
  gltf::make_nodes_of_instances(document);
  gltf::read_document(document, stem, scene, context.facts);
  if (const auto& vrm = document.model().vrm; vrm && context.facts != nullptr) {
    context.facts->to_usual_axes = gltf::to_usual_axes(*vrm);
  }
  return scene;
}

}  // namespace tendon::importers
