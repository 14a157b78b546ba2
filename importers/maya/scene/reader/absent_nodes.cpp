#include "maya/scene/reader/absent_nodes.hpp"

#include <algorithm>

#include "maya/scene/graph/nodes/anim_curves.hpp"
#include "maya/scene/graph/schema.hpp"

namespace tendon::importers::ma {
namespace {

// An absent node has no type, so this goes by the attribute's name alone.
bool shapes_a_figure(std::string_view path) {
  const std::string_view name = Plug{path}.name;
  const auto has_it = [&](std::string_view type) {
    return catalog().find({.type = type})->attributes.find(name).attribute != nullptr;
  };
  return has_it("joint") || has_it("blendShape") || has_it("skinCluster") ||
         std::ranges::any_of(std::array{"pt[", "pnts[", "wl[", "weightList["},
                             [&](const char* array) { return path.starts_with(array); });
}

// Whether a connection from that plug only makes its node a member of a set or a list.
bool lists_a_member(std::string_view path) {
  const std::string_view name = Plug{path}.name;
  return Name{"msg", "message"}.is(name) || Name{"iog", "instObjGroups"}.is(name) ||
         Name{"og", "objectGroups"}.is(name);
}

}  // namespace

std::vector<NodeId> missed_nodes(const Document& document, std::span<const NodeId> absent) {
  if (absent.empty()) return {};
  std::vector<bool> matters(document.size());
  for (NodeId id = 0; id < document.size(); ++id) {
    const Node& node = document[id];
    if (node.type.empty() && (node.has_children || node.parent != kNoNode)) matters[id] = true;
    for (const Connection& input : node.inputs) {
      if (input.breaks) continue;
      if (!node.type.empty()) {
        if (!lists_a_member(input.from.plug)) matters[input.from.node] = true;
      } else if (is_anim_curve(document[input.from.node]) || shapes_a_figure(input.plug)) {
        matters[id] = true;
      }
    }
  }
  const auto sets_a_figure = [](const Setting& setting) { return shapes_a_figure(setting.plug); };
  std::vector<NodeId> missed;
  std::ranges::copy_if(absent, std::back_inserter(missed), [&](NodeId id) {
    return matters[id] || std::ranges::any_of(document[id].settings, sets_a_figure);
  });
  return missed;
}

}  // namespace tendon::importers::ma
