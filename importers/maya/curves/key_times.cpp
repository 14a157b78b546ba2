#include "maya/curves/key_times.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

#include "scene/key_gaps.hpp"

namespace tendon::importers::maya {
namespace {

FrameRange key_range(const Document& document) {
  constexpr double kInfinity = std::numeric_limits<double>::infinity();
  FrameRange range{kInfinity, -kInfinity};
  for (const Node& node : document.nodes) {
    for (const Track& track : node.tracks) {
      if (track.source == Source::kStatic || track.curve.driver) continue;
      range = {std::min(range.first, track.curve.keys.front().input),
               std::max(range.last, track.curve.keys.back().input)};
    }
  }
  return range.first <= range.last ? range : FrameRange{};
}

void snap(SceneCurve& curve) {
  constexpr double kNoise = 1e-4;
  std::vector<CurveKey>& keys = curve.keys;
  for (std::size_t i = 0; i < keys.size(); ++i) {
    const double whole = std::round(keys[i].input);
    const bool alone = (i == 0 || whole - keys[i - 1].input > 100 * kNoise) &&
                       (i + 1 == keys.size() || keys[i + 1].input - whole > 100 * kNoise);
    if (alone && std::abs(keys[i].input - whole) < kNoise) keys[i].input = whole;
  }
}

}  // namespace

FrameRange clip_range(const Document& document, const std::optional<FrameRange>& wanted) {
  if (wanted) return *wanted;
  const FrameRange keyed = key_range(document);
  const double first =
      document.start.value_or(std::min(keyed.first, document.end.value_or(keyed.first)));
  return {first, document.end.value_or(std::max(keyed.last, first))};
}

void note_stray_key(const Document& document, FrameRange range, Report& report) {
  std::vector<const SceneCurve*> curves;
  std::vector<std::pair<const Node*, const Track*>> owners;
  for (const Node& node : document.nodes) {
    for (const Track& track : node.tracks) {
      if (track.source == Source::kStatic || track.curve.driver) continue;
      curves.push_back(&track.curve);
      owners.emplace_back(&node, &track);
    }
  }
  const std::optional<StrayKey> stray = find_stray_key(curves, range);
  if (!stray) return;
  if (!stray->curve) return report.note(document.place(), stray->explain({}));
  const auto [node, track] = owners[*stray->curve];
  report.note(document.place(track->where),
              stray->explain('"' + node->name + '.' + track->attribute + '"'));
}

void snap_keys(Document& document) {
  for (Node& node : document.nodes) {
    for (Track& track : node.tracks) {
      if (!track.curve.driver) snap(track.curve);
    }
  }
}

}  // namespace tendon::importers::maya
