#include "maya/scene/extract/shown_shapes.hpp"

#include <algorithm>

#include "maya/scene/extract/morph_targets.hpp"
#include "maya/scene/extract/proxies.hpp"
#include "maya/scene/node_warning.hpp"

namespace tendon::importers::ma {
namespace {

// A shape and all the transforms above it have to be shown, by themselves and by their layers.
class Visibility {
 public:
  Visibility(Graph& graph, bool with_layers) : graph_{graph}, with_layers_{with_layers} {}

  bool is_ever_shown(NodeId shape) {
    std::vector<NodeId> path;
    NodeId node = shape;
    for (; node != kNoNode && !shown_.contains(node); node = graph_.document()[node].parent) {
      path.push_back(node);
    }
    bool shown = node == kNoNode || shown_[node];
    std::ranges::reverse(path);
    for (const NodeId id : path) {
      const NodeId layer = with_layers_ ? layer_of(graph_.document()[id]) : kNoNode;
      shown = shown_[id] = shown && shows(id) && (layer == kNoNode || shows(layer));
    }
    return shown;
  }

 private:
  bool shows(NodeId node) {
    if (catalog().find(graph_.document()[node]) == nullptr) return true;
    const Inputs in = graph_.watch(node);
    const Number visible = in.number("v");
    graph_.settle();
    return *visible != 0 || graph_.varies(in.step());
  }

  Graph& graph_;
  bool with_layers_;
  std::unordered_map<NodeId, bool> shown_;
};

bool is_skinned(const Document& document, NodeId shape) {
  return std::ranges::any_of(trace_history(document, {shape}), [&](const Stage& stage) {
    return document[stage.node].type == "skinCluster";
  });
}

// Animators hide a character's skin to see its controls, or to play a lighter proxy instead. The
// asset gets the skin or the proxy, and never both.
void choose_skins(Graph& graph, std::vector<NodeId>& shown, std::vector<NodeId>& hidden,
                  Report& report) {
  const Document& document = graph.document();
  const auto skinned = [&](NodeId shape) { return is_skinned(document, shape); };
  std::vector<NodeId> skins;
  std::ranges::copy_if(hidden, std::back_inserter(skins), skinned);
  if (skins.empty() || std::ranges::any_of(shown, skinned)) return;
  const Proxy proxy = find_proxy(graph, skins, shown);
  if (!proxy.exists) {
    note_nodes(document, skins, "hidden skins are kept, since nothing else shows the figure",
               report);
  } else {
    // Layers only switch what the viewport shows, and the skin is the mesh that a game wants.
    Visibility own{graph, false};
    const auto hides_itself = [&](NodeId skin) { return !own.is_ever_shown(skin); };
    if (proxy.layered.empty() || std::ranges::any_of(skins, hides_itself)) return;
    note_nodes(document, proxy.layered,
               "the skin is kept, though its display layer is hidden, in place of its proxy",
               report);
    std::erase_if(shown, [&](NodeId id) { return std::ranges::binary_search(proxy.layered, id); });
  }
  shown.insert(shown.end(), skins.begin(), skins.end());
  std::erase_if(hidden, skinned);
}

}  // namespace

std::vector<NodeId> choose_shapes(Graph& graph, Report& report) {
  const Document& document = graph.document();
  const std::vector<bool> is_target = find_target_shapes(document);
  Visibility visibility{graph, true};
  std::vector<NodeId> shown;
  std::vector<NodeId> hidden;
  std::vector<NodeId> not_polygons;
  for (NodeId id = 0; id < document.size(); ++id) {
    const Node& node = document[id];
    const bool other = node.type == "nurbsSurface" || node.type == "subdiv";
    if ((node.type != "mesh" && !other) || node.parent == kNoNode || is_target[id]) continue;
    if (stored_number(node, {"io", "intermediateObject"}, 0) != 0) continue;
    const bool visible = visibility.is_ever_shown(id);
    if (visible || !other) (other ? not_polygons : visible ? shown : hidden).push_back(id);
  }
  choose_skins(graph, shown, hidden, report);
  warn_of_nodes(document, hidden, "hidden meshes are left out", report);
  warn_of_nodes(document, not_polygons,
                "surfaces that are not polygons are left out; convert these in Maya", report);
  return shown;
}

}  // namespace tendon::importers::ma
