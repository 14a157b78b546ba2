#include "gltf/visibility.hpp"

#include <algorithm>
#include <set>

#include "text/name_list.hpp"
#include "text/names.hpp"

namespace tendon::importers::gltf {
namespace {

bool is_on_at(const VisibilityKeys& keys, double seconds) {
  const auto next = std::upper_bound(keys.times.begin() + 1, keys.times.end(), seconds);
  return keys.values[next - keys.times.begin() - 1] != 0;
}

}  // namespace

Visibility::Visibility(Document& document, std::span<const NodeRole> roles, Scene& scene)
    : document_{document}, nodes_(roles.size()) {
  const Model& model = document.model();
  for (const Animation& animation : model.animations) {
    for (const Animation::Channel& channel : animation.channels) {
      if (channel.path == kVisiblePath) nodes_[channel.node].is_switched = true;
    }
  }
  inherit_states();
  UniqueNames names;
  NameList hidden;
  for (int node = 0; node < std::ssize(nodes_); ++node) {
    const State& state = nodes_[node];
    const bool has_mesh = model.nodes[node].mesh >= 0;
    if (!roles[node].shown) continue;
    if (!state.is_ever_visible) {
      if (has_mesh) hidden.add(shown_name(model, node));
    } else if (state.is_switched || (has_mesh && state.switch_above >= 0)) {
      channels_[node] = names.take(shown_name(model, node) + ".visibility");
      scene.channels.push_back({channels_[node], state.rests_visible ? 1.0 : 0.0});
    }
  }
  if (!hidden.empty()) document.note("meshes that no clip shows are left out: " + hidden.text());
}

// The skeleton has been read, so the nodes are known to form trees.
void Visibility::inherit_states() {
  const std::vector<Node>& sources = document_.model().nodes;
  std::vector<bool> is_child(sources.size());
  for (const Node& source : sources) {
    for (const int child : source.children) is_child[child] = true;
  }
  std::vector<int> pending;
  for (int node = 0; node < std::ssize(sources); ++node) {
    if (!is_child[node]) pending.push_back(node);
  }
  while (!pending.empty()) {
    const int node = pending.back();
    pending.pop_back();
    State& state = nodes_[node];
    state.is_ever_visible &= sources[node].visible || state.is_switched;
    state.rests_visible &= sources[node].visible;
    for (const int child : sources[node].children) {
      nodes_[child] = {nodes_[child].is_switched, state.is_ever_visible, state.rests_visible,
                       state.is_switched ? node : state.switch_above};
      pending.push_back(child);
    }
  }
}

// Nothing if the clip leaves the channel at rest.
std::optional<SceneCurve> Visibility::curve_of(int node,
                                               const std::map<int, VisibilityKeys>& keys) const {
  std::vector<VisibilityKeys> deciding;
  std::set<double> times{0};
  for (int above = node; above >= 0; above = nodes_[above].switch_above) {
    const auto found = keys.find(above);
    if (found == keys.end() && !document_.model().nodes[above].visible) return std::nullopt;
    document_.spend(0);  // Each call costs a little, which bounds the walks up a deep tree.
    if (found == keys.end()) continue;
    deciding.push_back(found->second);
    document_.spend(found->second.times.size());
    for (const double time : found->second.times) times.insert(std::max(time, 0.0));
  }
  if (deciding.empty()) return std::nullopt;
  document_.spend(times.size() * deciding.size());
  SceneCurve curve{channels_.at(node)};
  for (const double time : times) {
    const auto is_on = [&](const VisibilityKeys& each) { return is_on_at(each, time); };
    const double value = std::ranges::all_of(deciding, is_on) ? 1 : 0;
    if (!curve.keys.empty() && curve.keys.back().value == value) continue;
    curve.keys.push_back({.input = time, .value = value, .span = CurveSpan::kStep});
  }
  return curve;
}

void Visibility::add_curves(const std::map<int, VisibilityKeys>& keys,
                            std::vector<SceneCurve>& curves) const {
  if (keys.empty()) return;
  for (const auto& [node, channel] : channels_) {
    if (auto curve = curve_of(node, keys)) curves.push_back(*std::move(curve));
  }
}

}  // namespace tendon::importers::gltf
