#include "gltf/vrm.hpp"

#include <algorithm>
#include <set>

namespace tendon::importers::gltf {
namespace {

// A binary expression switches above the first of these. A morph target cannot jump, so it fades
// in by the second, which is near enough that no frame shows it half on.
constexpr double kBinaryOff = 0.5;
constexpr double kBinaryOn = 0.501;

// The prefix keeps it apart from a morph target of the same name.
std::string channel_of(const VrmExpression& expression) { return "expression." + expression.name; }

std::vector<MorphDelta> sum_of_binds(Document& document, const VrmExpression& expression,
                                     int source_mesh, std::span<const std::string> channels,
                                     std::span<const SceneMorph> targets) {
  std::map<std::uint32_t, MorphDelta> sums;
  document.spend(expression.binds.size() * (1 + targets.size()));
  for (const VrmExpression::Bind& bind : expression.binds) {
    if (bind.mesh != source_mesh || bind.target >= channels.size() || bind.weight == 0) continue;
    const auto target = std::ranges::find(targets, channels[bind.target], &SceneMorph::channel);
    if (target == targets.end()) continue;
    document.spend(target->deltas.size() * sizeof(MorphDelta) / sizeof(float));
    for (const MorphDelta& delta : target->deltas) {
      MorphDelta& sum = sums[delta.vertex];
      sum.vertex = delta.vertex;
      sum.position += delta.position * static_cast<float>(bind.weight);
      sum.normal += delta.normal * static_cast<float>(bind.weight);
    }
  }
  std::vector<MorphDelta> deltas;
  deltas.reserve(sums.size());
  for (const auto& [vertex, sum] : sums) deltas.push_back(sum);
  return deltas;
}

}  // namespace

void add_expression_channels(Document& document, MorphChannels& channels, Scene& scene) {
  const std::optional<Vrm>& vrm = document.model().vrm;
  if (!vrm) return;
  std::set<std::string> taken;
  for (const SceneChannel& channel : scene.channels) taken.insert(channel.name);
  for (const VrmExpression& expression : vrm->expressions) {
    if (!taken.insert(channel_of(expression)).second) continue;
    scene.channels.push_back({channel_of(expression)});
    if (expression.node >= 0 && channels[expression.node].empty()) {
      channels[expression.node] = {channel_of(expression)};
    }
  }
}

void add_expression_morphs(Document& document, int source_mesh,
                           std::span<const std::string> channels, SceneMesh& mesh) {
  const std::optional<Vrm>& vrm = document.model().vrm;
  if (!vrm) return;
  const std::size_t target_count = mesh.morphs.size();
  std::set<std::string_view> done;
  for (const VrmExpression& expression : vrm->expressions) {
    if (!done.insert(expression.name).second) continue;
    std::vector<MorphDelta> deltas = sum_of_binds(document, expression, source_mesh, channels,
                                                  std::span{mesh.morphs}.first(target_count));
    if (deltas.empty()) continue;
    const std::string channel = channel_of(expression);
    if (expression.is_binary) {
      mesh.morphs.push_back({channel, kBinaryOff});
      mesh.morphs.push_back({channel, kBinaryOn, deltas});
    }
    mesh.morphs.push_back({channel, 1, std::move(deltas)});
  }
}

void assign_humanoid_roles(const Vrm& vrm, std::span<const NodeRole> roles, Scene& scene) {
  for (const auto& [node, bone] : vrm.bones) {
    if (roles[node].joint >= 0) scene.joints[roles[node].joint].role = bone;
  }
}

glm::dquat to_usual_axes(const Vrm& vrm) {
  const glm::dquat half_turn_about_y{0, 0, 1, 0};
  return vrm.is_version_0 ? half_turn_about_y : glm::dquat{1, 0, 0, 0};
}

}  // namespace tendon::importers::gltf
