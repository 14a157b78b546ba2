#include "maya/scene/graph/history.hpp"

#include <algorithm>
#include <limits>
#include <set>

namespace tendon::importers::ma {
namespace {

Endpoint geometry_input(const Node& node, int index) {
  if (node.type == "mesh") return source_of(node, {"i", "inMesh"});
  if (is_curve_shape(node)) return source_of(node, {"cr", "create"});
  Endpoint found = source_of(node, {"ip", "inputPolymesh"});
  for (const Connection& input : inputs_of(node, {"ig", "inputGeometry"})) {
    const Plug plug{input.plug};
    if (plug.depth == 0 || plug.first() == index) found = input.from;
  }
  return found;
}

struct OffsetArray {
  Name name{};
  std::array<Name, 3> axes{};
  Kind kind = Kind::kLength;
};

constexpr std::array kOffsetArrays{
    OffsetArray{{"pt", "pnts"}, {{{"px", "pntx"}, {"py", "pnty"}, {"pz", "pntz"}}}},
    OffsetArray{{"cp", "controlPoints"}, {{{"xv", "xValue"}, {"yv", "yValue"}, {"zv", "zValue"}}}},
    OffsetArray{{"vt", "vertex"}, {{{"vx", "xVertex"}, {"vy", "yVertex"}, {"vz", "zVertex"}}}},
    OffsetArray{
        {"tk", "tweak"}, {{{"tx", "tweakX"}, {"ty", "tweakY"}, {"tz", "tweakZ"}}}, Kind::kPlain},
};

void read_offset_setting(const Setting& setting, const Plug& plug, const OffsetArray& array,
                         std::size_t size, std::vector<glm::dvec3>& offsets) {
  const auto axis =
      std::ranges::find_if(array.axes, [&](const Name& name) { return name.is(plug.name); });
  const bool all_axes = array.name.is(plug.name);
  if (!all_axes && axis == array.axes.end()) return;
  Values values{setting};
  if (values.empty()) return;
  offsets.resize(size);
  const double unit = unit_of(array.kind, *setting.origin);
  for (int i = 0; i < plug.count; ++i) {
    glm::dvec3 unused{0};
    const auto point = static_cast<std::size_t>(plug.first()) + i;
    glm::dvec3& offset = point < size ? offsets[point] : unused;
    if (all_axes) offset = values.triple() * unit;
    if (!all_axes) offset[static_cast<int>(axis - array.axes.begin())] = values.number() * unit;
  }
  values.expect_end();
}

}  // namespace

bool is_curve_shape(const Node& node) {
  return node.type == "nurbsCurve" || node.type == "bezierCurve";
}

std::vector<Stage> trace_history(const Document& document, Endpoint output) {
  std::vector<Stage> stages;
  std::set<NodeId> seen;
  while (output.node != kNoNode && seen.insert(output.node).second) {
    stages.push_back({output.node, Plug{output.plug}.first()});
    output = geometry_input(document[output.node], stages.back().index);
  }
  return stages;
}

std::vector<glm::dvec3> read_offsets(const Document& document, Stage stage, std::size_t size) {
  const Node& node = document[stage.node];
  const bool deformer = node.type == "tweak";
  std::vector<glm::dvec3> offsets;
  for (const Setting& setting : node.settings) {
    const Plug plug{setting.plug};
    // A mesh's own "vt" holds its vertices.
    const bool elsewhere = deformer ? plug.indices[0] != stage.index : plug.name == "vt";
    if (elsewhere || plug.depth != (deformer ? 2 : 1)) continue;
    for (const OffsetArray& array : kOffsetArrays) {
      read_offset_setting(setting, plug, array, size, offsets);
    }
  }
  return offsets;
}

std::vector<IndexRange> read_components(const Node& node, std::string_view kind, std::size_t size) {
  std::vector<IndexRange> ranges;
  for_each_setting(
      node, {node.type == "groupParts" ? "ic" : "ics", "inputComponents"},
      [&](const Plug&, Values& values, const Setting&) { ranges = values.components(kind, size); });
  return ranges;
}

std::vector<Influence> read_skin_weights(const Node& cluster, std::size_t size) {
  constexpr std::size_t kMostInfluences = std::numeric_limits<int>::max();
  // Weights are normalised later. This keeps a damaged file's, and their sums, finite as floats.
  constexpr double kHeaviestWeight = 1e9;
  std::vector<Influence> weights;
  const auto add = [&](int point, int influence, double weight) {
    if (static_cast<std::size_t>(point) >= size || influence < 0) return;
    weights.push_back({static_cast<std::uint32_t>(point), static_cast<std::uint32_t>(influence),
                       static_cast<float>(std::clamp(weight, 0.0, kHeaviestWeight))});
  };
  for_each_setting(
      cluster, {"w", "weights"}, [&](const Plug& plug, Values& values, const Setting&) {
        for (int i = 0; i < plug.count; ++i) {
          // Up to Maya 2016 "wl[4].w[0:2]" has plain weights; later "wl[0:9].w" has counted pairs.
          if (plug.depth == 2) add(plug.indices[0], plug.first() + i, values.number());
          for (auto left = plug.depth == 2 ? 0 : values.reader().count("weights", kMostInfluences);
               left > 0; --left) {
            const int influence = values.reader().index("influence", kMostInfluences);
            add(plug.first() + i, influence, values.number());
          }
        }
        values.expect_end();
      });
  // Of two weights for one pair, the later counts.
  const auto key = [](const Influence& weight) { return std::pair{weight.vertex, weight.binding}; };
  if (!std::ranges::is_sorted(weights, {}, key)) std::ranges::stable_sort(weights, {}, key);
  for (std::size_t i = 1; i < weights.size(); ++i) {
    if (key(weights[i - 1]) == key(weights[i])) weights[i - 1].weight = 0;
  }
  std::erase_if(weights, [](const Influence& weight) { return weight.weight == 0; });
  return weights;
}

}  // namespace tendon::importers::ma
