#include "maya/scene/graph/history.hpp"

#include <algorithm>
#include <limits>
#include <map>
#include <set>

#include "tendon/limits.hpp"

namespace tendon::importers::ma {
namespace {

Endpoint geometry_input(const Node& node, int index) {
  if (node.type == "mesh") return source_of(node, {"i", "inMesh"});
  if (is_nurbs_shape(node)) return source_of(node, {"cr", "create"});
  if (node.type == "polyUnite" || node.type == "polySeparate") return {};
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

// What a plug names of the offsets of one shape.
struct OffsetPart {
  Kind kind = Kind::kLength;
  int first_axis = 0;
  int axes = 3;
};

std::optional<OffsetPart> offset_part(const Node& node, Stage stage, const Plug& plug) {
  const bool deformer = node.type == "tweak";
  // A mesh's own "vt" holds its vertices.
  const bool elsewhere = deformer ? plug.indices[0] != stage.index : plug.name == "vt";
  if (elsewhere || plug.depth != (deformer ? 2 : 1)) return std::nullopt;
  for (const OffsetArray& array : kOffsetArrays) {
    if (array.name.is(plug.name)) return OffsetPart{array.kind};
    for (int axis = 0; axis < 3; ++axis) {
      if (array.axes.at(axis).is(plug.name)) return OffsetPart{array.kind, axis, 1};
    }
  }
  return std::nullopt;
}

void read_offset_setting(const Setting& setting, const Plug& plug, const OffsetPart& part,
                         std::size_t size, std::vector<glm::dvec3>& offsets) {
  Values values{setting};
  if (values.empty()) return;
  offsets.resize(size);
  const double unit = unit_of(part.kind, *setting.origin);
  for (int i = 0; i < plug.count; ++i) {
    glm::dvec3 unused{0};
    const auto point = static_cast<std::size_t>(plug.first()) + i;
    glm::dvec3& offset = point < size ? offsets[point] : unused;
    for (int axis = 0; axis < part.axes; ++axis) {
      offset[part.first_axis + axis] = values.number() * unit;
    }
  }
  values.expect_end();
}

// A shape has too many offsets for each to be an attribute of the graph, so their sources are read.
void read_driven_offset(const Inputs& in, Endpoint from, const OffsetPart& part,
                        glm::dvec3& offset) {
  const Plug plug{from.plug};
  const Inputs source = in.of(from.node);
  for (int axis = 0; axis < part.axes; ++axis) {
    if (const std::optional<std::string> name = source.component_name(plug.name, axis)) {
      offset[part.first_axis + axis] = source.sample(*name, plug.indices[0]).value;
    } else {
      std::ignore = in.seconds();  // What cannot be evaluated is taken to move.
    }
  }
}

// Normalising a vertex that has no weights leaves NaNs in the scene. The compiler reports such a
// vertex.
double read_skin_weight(Values& values) {
  Reader& in = values.reader();
  if (!in.peek().starts_with("nan") && !in.peek().starts_with("-nan")) return values.number();
  in.next();
  if (in.accept("(")) {  // Windows writes "-nan(ind)".
    in.next();
    in.expect(")");
  }
  return 0;
}

// The string that one element of an array has, such as a deformer's tag for one of its shapes.
std::map<int, std::string> stored_strings(const Node& node, const Name& name) {
  std::map<int, std::string> strings;
  for_each_setting(node, name, [&](const Plug& plug, Values& values, const Setting&) {
    strings[plug.first()] = values.string();
  });
  return strings;
}

std::optional<std::vector<IndexRange>> tagged_points(const Node& shape, const std::string& tag,
                                                     std::string_view kind, std::size_t size) {
  std::map<int, std::string> names = stored_strings(shape, {"gtagnm", "componentTagName"});
  std::optional<std::vector<IndexRange>> ranges;
  for_each_setting(shape, {"gtagcmp", "componentTagContents"},
                   [&](const Plug& plug, Values& values, const Setting&) {
                     if (names[plug.first()] == tag) ranges = values.components(kind, size);
                   });
  return ranges && ranges->empty() ? std::nullopt : ranges;
}

// Up to Maya 2020 a groupParts lists a deformer's points; since then, a tag on the shape.
std::optional<std::vector<IndexRange>> deformer_members(const Document& document,
                                                        std::span<const Stage> stages,
                                                        std::string_view kind, std::size_t size) {
  constexpr Name kGroupId{"gi", "groupId"};
  const Node& deformer = document[stages[0].node];
  NodeId group = kNoNode;
  for (const Connection& input : inputs_of(deformer, kGroupId)) {
    if (Plug{input.plug}.first() == stages[0].index) group = input.from.node;
  }
  for (const Stage& stage : stages.subspan(1)) {
    const Node& parts = document[stage.node];
    if (parts.type == "groupParts" && source_of(parts, kGroupId).node == group) {
      return read_components(parts, kind, size);
    }
    if (group == kNoNode) break;
  }
  const std::string tag =
      stored_strings(deformer, {"gtg", "componentTagExpression"})[stages[0].index];
  if (tag.empty() || tag == "*") return std::vector<IndexRange>{{0, size - 1}};
  for (const Stage& stage : stages) {
    if (auto ranges = tagged_points(document[stage.node], tag, kind, size)) return ranges;
  }
  return std::nullopt;
}

}  // namespace

bool is_curve_shape(const Node& node) {
  return node.type == "nurbsCurve" || node.type == "bezierCurve";
}

bool is_nurbs_shape(const Node& node) {
  return is_curve_shape(node) || node.type == "nurbsSurface";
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

std::vector<glm::dvec3> read_offsets(const Inputs& in, Stage stage, std::size_t size) {
  const Node& node = in.document()[stage.node];
  std::vector<glm::dvec3> offsets;
  for (const Setting& setting : node.settings) {
    const Plug plug{setting.plug};
    if (const auto part = offset_part(node, stage, plug)) {
      read_offset_setting(setting, plug, *part, size, offsets);
    }
  }
  for (const Connection& input : node.inputs) {
    const Plug plug{input.plug};
    const auto part = offset_part(node, stage, plug);
    const auto point = static_cast<std::size_t>(plug.first());
    if (!part || input.breaks || point >= size) continue;
    offsets.resize(size);
    read_driven_offset(in, input.from, *part, offsets[point]);
  }
  return offsets;
}

std::vector<IndexRange> read_components(const Node& node, std::string_view kind, std::size_t size) {
  Name list{"ics", "inputComponents"};
  if (node.type == "groupParts") list.brief = "ic";
  if (node.type == "deleteComponent") list = {"dc", "deleteComponents"};
  std::vector<IndexRange> ranges;
  for_each_setting(node, list, [&](const Plug&, Values& values, const Setting&) {
    ranges = values.components(kind, size);
  });
  return ranges;
}

std::vector<Influence> read_skin_weights(const Node& cluster, std::size_t size) {
  constexpr std::size_t kMostInfluences = std::numeric_limits<int>::max();
  // Weights are normalised later. This keeps a damaged file's, and their sums, finite as floats.
  constexpr double kHeaviestWeight = 1e9;
  std::vector<Influence> weights;
  const auto add = [&](int point, int influence, Values& values) {
    const double weight = read_skin_weight(values);
    if (static_cast<std::size_t>(point) >= size || influence < 0) return;
    weights.push_back({static_cast<std::uint32_t>(point), static_cast<std::uint32_t>(influence),
                       static_cast<float>(std::clamp(weight, 0.0, kHeaviestWeight))});
  };
  for_each_setting(
      cluster, {"w", "weights"}, [&](const Plug& plug, Values& values, const Setting&) {
        for (int i = 0; i < plug.count; ++i) {
          // Up to Maya 2016 "wl[4].w[0:2]" has plain weights; later "wl[0:9].w" has counted pairs.
          if (plug.depth == 2) add(plug.indices[0], plug.first() + i, values);
          for (auto left = plug.depth == 2 ? 0 : values.reader().count("weights", kMostInfluences);
               left > 0; --left) {
            const int influence = values.reader().index("influence", kMostInfluences);
            add(plug.first() + i, influence, values);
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

std::optional<std::vector<ClusterWeight>> read_cluster_weights(const Document& document,
                                                               std::span<const Stage> stages,
                                                               std::string_view kind,
                                                               std::size_t size) {
  std::vector<ClusterWeight> members;
  if (size == 0) return members;
  std::optional<std::vector<IndexRange>> ranges = deformer_members(document, stages, kind, size);
  if (!ranges) return std::nullopt;
  std::ranges::sort(*ranges, {}, &IndexRange::first);
  std::size_t point = 0;
  for (const IndexRange& range : *ranges) {
    for (point = std::max(point, range.first); point <= range.last; ++point) {
      members.push_back({static_cast<std::uint32_t>(point)});
    }
  }
  const auto paint = [&](const Plug& plug, Values& values, const Setting&) {
    if (plug.depth == 0 || plug.indices[0] != stages[0].index) return;
    // As in a skinCluster, later versions write a count and then pairs of a point and a weight.
    const std::size_t count =
        plug.depth == 2 ? plug.count : values.reader().count("weights", kMaxVertices);
    for (std::size_t i = 0; i < count; ++i) {
      const auto painted = static_cast<std::uint32_t>(
          plug.depth == 2 ? plug.first() + i : values.reader().index("point", kMaxVertices));
      const double weight = values.number();
      const auto member = std::ranges::lower_bound(members, painted, {}, &ClusterWeight::point);
      if (member != members.end() && member->point == painted) member->weight = weight;
    }
  };
  for_each_setting(document[stages[0].node], {"w", "weights"}, paint);
  return members;
}

}  // namespace tendon::importers::ma
