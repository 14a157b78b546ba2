#include "maya/scene/extract/timeline_remarks.hpp"

#include <set>

#include "maya/scene/graph/nodes/anim_curves.hpp"
#include "maya/scene/node_warning.hpp"
#include "scene/key_gaps.hpp"

namespace tendon::importers::ma {

void warn_of_trax_clips(const Document& document, Report& report) {
  std::set<NodeId> clips;
  for (NodeId id = 0; id < document.size(); ++id) {
    if (document[id].type != "clipScheduler") continue;
    for (const Connection& start : inputs_of(document[id], {"st", "start"})) {
      const Node& clip = document[start.from.node];
      if (stored_number(clip, {"ea", "enable"}, 1) != 0) clips.insert(start.from.node);
    }
  }
  warn_of_nodes(document, std::vector<NodeId>{clips.begin(), clips.end()},
                "Trax clips are not played; in Maya, bake the character's animation to keep these",
                report);
}

void note_stray_key(const Document& document, FrameRange range, Report& report) {
  if (range.last - range.first < kShortestStrayGap) return;
  std::deque<SceneCurve> retimed;
  std::vector<const SceneCurve*> curves;
  std::vector<NodeId> nodes;
  for (NodeId id = 0; id < document.size(); ++id) {
    auto read = is_anim_curve(document[id]) ? read_anim_curve(document[id]) : std::nullopt;
    if (!read || read->frames_per_second == 0) continue;
    rebase_inputs(read->curve, 0, read->frames_per_second / document.main->frames_per_second);
    curves.push_back(&retimed.emplace_back(std::move(read->curve)));
    nodes.push_back(id);
  }
  const std::optional<StrayKey> stray = find_stray_key(curves, range);
  if (!stray) return;
  if (!stray->curve) return report.note({document.main->text->path()}, stray->explain({}));
  const Node& node = document[nodes[*stray->curve]];
  report.note(node.place(), stray->explain('"' + node.name + '"'));
}

}  // namespace tendon::importers::ma
