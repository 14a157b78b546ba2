// A blendShape keeps each target at `it[shape].itg[weight].iti[5000 + 1000 * peak]`, as a live mesh
// or as offsets.

#include "maya/scene/extract/morph_targets.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "maya/scene/transform_stack.hpp"
#include "tendon/limits.hpp"

namespace tendon::importers::ma {
namespace {

constexpr Name kLiveTarget{"igt", "inputGeomTarget"};

struct StoredTarget {
  std::vector<glm::dvec3> offsets{};
  std::vector<IndexRange> points{};
  Endpoint live{};
};

using TargetKey = std::pair<int, int>;

std::map<TargetKey, StoredTarget> stored_targets(const Node& node, int shape, std::size_t size) {
  std::map<TargetKey, StoredTarget> targets;
  const auto each = [&](const Name& name, auto read) {
    for_each_setting(node, name, [&](const Plug& plug, Values& values, const Setting&) {
      if (plug.indices[0] == shape) read(targets[{plug.indices[1], plug.indices[2]}], values);
    });
  };
  each({"ipt", "inputPointsTarget"}, [](StoredTarget& target, Values& values) {
    target.offsets.resize(values.reader().count("points", kMaxVertices, 4));
    for (glm::dvec3& offset : target.offsets) {
      offset = values.triple();
      values.number();
    }
  });
  each({"ict", "inputComponentsTarget"}, [&](StoredTarget& target, Values& values) {
    target.points = values.components("vtx", size);
  });
  for (const Connection& input : inputs_of(node, kLiveTarget)) {
    const Plug plug{input.plug};
    if (plug.indices[0] == shape) targets[{plug.indices[1], plug.indices[2]}].live = input.from;
  }
  return targets;
}

// Painted weights, by the target's weight index (-1 for all targets) and the point. Missing is 1.
std::map<std::pair<int, int>, double> painted_weights(const Node& node, int shape) {
  std::map<std::pair<int, int>, double> weights;
  for (const Name& name : {Name{"bw", "baseWeights"}, Name{"tw", "targetWeights"}}) {
    for_each_setting(node, name, [&](const Plug& plug, Values& values, const Setting&) {
      for (int i = 0; plug.indices[0] == shape && i < plug.count; ++i) {
        weights[{plug.depth == 3 ? plug.indices[1] : -1, plug.first() + i}] = values.number();
      }
    });
  }
  return weights;
}

PointOffsets stored_offsets(const StoredTarget& target) {
  PointOffsets offsets;
  for (const IndexRange& range : target.points) {
    for (std::size_t point = range.first;
         point <= range.last && offsets.size() < target.offsets.size(); ++point) {
      offsets.emplace_back(static_cast<std::uint32_t>(point), target.offsets[offsets.size()]);
    }
  }
  return offsets;
}

// Nothing if the target's mesh cannot be read.
std::optional<PointOffsets> live_offsets(History& history, Endpoint live,
                                         std::span<const glm::dvec3> base) {
  const Surface target = history.build(live);
  const std::vector<glm::dvec3>& points = target.polygons.points;
  const bool has_clusters = target.deformers.size() > (target.has_skin ? 1 : 0);
  if (points.size() != base.size() || !target.skipped.empty() || has_clusters) return std::nullopt;
  PointOffsets offsets;
  for (std::uint32_t point = 0; point < points.size(); ++point) {
    if (points[point] != base[point]) offsets.emplace_back(point, points[point] - base[point]);
  }
  return offsets;
}

void add_targets(const Document& document, History& history, const AppliedDeformer& blend_shape,
                 std::vector<MorphTarget>& targets, Report& report) {
  const Stage stage = blend_shape.stage;
  const Node& node = document[stage.node];
  const auto painted = painted_weights(node, stage.index);
  const auto paint = [&](int target, std::uint32_t point) {
    const auto found = painted.find({target, static_cast<int>(point)});
    return found == painted.end() ? 1 : found->second;
  };
  for (const auto& [key, stored] :
       stored_targets(node, stage.index, blend_shape.destinations.size())) {
    const bool is_live = stored.live.node != kNoNode;
    auto offsets =
        is_live ? live_offsets(history, stored.live, blend_shape.original_points) : std::nullopt;
    if (is_live && !offsets && stored.offsets.empty()) {
      report.warn(node.place(),
                  fmt::format("the target \"{}\" of \"{}\" is left out, because it exists "
                              "only as history; in Maya, delete the target's mesh or its history",
                              document[stored.live.node].name, node.name));
      continue;
    }
    MorphTarget target{stage.node, key.first, (key.second - 5000) / 1000.0,
                       offsets ? *std::move(offsets) : stored_offsets(stored)};
    for (auto& [point, offset] : target.offsets) {
      offset = transform_vector(blend_shape.placement, offset) *
               (paint(-1, point) * paint(key.first, point));
      point = blend_shape.destinations[point];
    }
    std::erase_if(target.offsets, [](const auto& moved) { return moved.first == kGone; });
    if (target.peak != 0) targets.push_back(std::move(target));
  }
}

}  // namespace

std::vector<MorphTarget> read_morph_targets(const Document& document, History& history,
                                            const Surface& surface, Report& report) {
  std::vector<MorphTarget> targets;
  for (const AppliedDeformer& blend_shape : surface.blend_shapes) {
    add_targets(document, history, blend_shape, targets, report);
    const Node& node = document[blend_shape.stage.node];
    if (stored_number(node, {"or", "origin"}, 1) == 1) continue;
    report.warn(node.place(), fmt::format("\"{}\" has a world or user origin, but its targets are "
                                          "taken in their own space",
                                          node.name));
  }
  return targets;
}

std::vector<bool> find_target_shapes(const Document& document) {
  std::vector<bool> is_target(document.size());
  for (NodeId id = 0; id < document.size(); ++id) {
    if (document[id].type != "blendShape") continue;
    for (const Connection& input : inputs_of(document[id], kLiveTarget)) {
      is_target[input.from.node] = true;
    }
  }
  return is_target;
}

}  // namespace tendon::importers::ma
