#include "maya/curves/curves.hpp"

#include <algorithm>

#include "maya/curves/bind.hpp"
#include "maya/curves/edits.hpp"
#include "maya/curves/key_times.hpp"
#include "scene/timeline.hpp"

namespace tendon::importers {
namespace {

Scene to_scene(maya::Document document, const Context& context) {
  if (document.nodes.empty()) {
    throw ImportError{document.place(), "the file ends before its first node; it holds no motion"};
  }
  maya::snap_keys(document);
  maya::Target target = maya::choose_target(document, context);
  if (!document.edits.announcement.empty()) {
    maya::apply_edits(document, target, context);
    // The file's own skeleton rests in its first frame, which the edits may have changed.
    if (!target.borrowed) target = maya::choose_target(document, context);
  }
  if (std::ranges::all_of(document.nodes, [](const auto& node) { return node.tracks.empty(); })) {
    context.report.warn(document.place(), "the file has no keys, so its clip is empty");
  }
  return maya::bind_clips(std::move(document), std::move(target), context);
}

maya::Document parse(File file, const Context& context) {
  const std::string extension = file.extension();
  if (extension == ".anim") return maya::parse_anim(std::move(file), context);
  if (extension == ".atom") return maya::parse_atom(std::move(file), context);
  if (extension == ".mov") return maya::parse_mov(std::move(file), context);
  throw ImportError{{file.path},
                    "expected a Maya file that ends in .anim, .atom, .mov, .ma or .mb"};
}

}  // namespace

Scene read_anim(File file, const Context& context) {
  return to_scene(maya::parse_anim(std::move(file), context), context);
}

Scene read_atom(File file, const Context& context) {
  return to_scene(maya::parse_atom(std::move(file), context), context);
}

Scene read_mov(File file, const Context& context) {
  return to_scene(maya::parse_mov(std::move(file), context), context);
}

std::vector<NamedCurve> list_curves(File file, const Context& context) {
  maya::Document document = parse(std::move(file), context);
  std::vector<NamedCurve> curves;
  for (maya::Node& node : document.nodes) {
    for (maya::Track& track : node.tracks) {
      if (track.source == maya::Source::kStatic) continue;
      rebase_inputs(track.curve, 0, track.own_units.x);
      scale_values(track.curve, 1 / track.own_units.y);
      if (track.layer > 0) track.attribute += "@" + document.layers[track.layer].name;
      curves.push_back({node.name, std::move(track.attribute), std::move(track.curve)});
    }
  }
  return curves;
}

}  // namespace tendon::importers
