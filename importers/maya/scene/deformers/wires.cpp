// A wire takes each point along with the nearest place on a curve, and turns it as the curve turns
// there (Singh and Fiume, "Wires: a geometric deformation technique", 1998). Joints at intervals
// along the curve do nearly the same.

#include <algorithm>
#include <cmath>

#include "maya/scene/deformers/pulls.hpp"
#include "maya/scene/graph/nodes/geometry.hpp"
#include "maya/scene/transform_stack.hpp"

namespace tendon::importers::ma {
namespace {

constexpr Name kBaseWire{"bw", "baseWire"};
constexpr Name kDeformedWire{"dw", "deformedWire"};

// More intervals follow a bend more closely, and each costs a joint.
constexpr std::size_t kIntervalsPerSpan = 4;
constexpr std::size_t kMostIntervals = 32;
// The nearest place on the curve is looked for along this many chords in each interval.
constexpr std::size_t kChordsPerInterval = 8;

bool is_plain_wire(const Node& wire) {
  return inputs_of(wire, kBaseWire).size() == 1 && inputs_of(wire, kDeformedWire).size() == 1 &&
         inputs_of(wire, {"ho", "holder"}).empty() &&
         inputs_of(wire, {"wlp", "wireLocatorParameter"}).empty() &&
         stored_number(wire, {"te", "tension"}, 1) == 1;
}

MeshMotion bind_wire_motion(const Inputs& in, NodeId transform, int index, double share) {
  return [share, base = bind_curve(in, kBaseWire), deformed = bind_curve(in, kDeformedWire),
          world = in.of(transform).matrix("wm"), turning = in.number("ro"),
          scale = in.number("sc", index), envelope = in.number("en")] {
    const Nurbs from = base();
    const Nurbs to = deformed();
    const double start = std::lerp(from.first(), from.last(), share);
    const double end = std::lerp(to.first(), to.last(), share);
    const glm::dquat turn =
        glm::slerp(glm::dquat{1, 0, 0, 0}, swing(from.tangent(start), to.tangent(end)), *turning);
    glm::dmat4 motion{glm::mat3_cast(turn) * *scale};
    motion[3] = {to.at(end) - transform_vector(motion, from.at(start)), 1};
    return with_envelope(inverse_or_identity(*world) * motion * *world, *envelope);
  };
}

struct NearestPlace {
  double distance = 0;
  double chords = 0;  // How many lie before it.
};

NearestPlace find_nearest(std::span<const glm::dvec3> line, const glm::dvec3& point) {
  NearestPlace nearest{glm::distance(line.front(), point)};
  for (std::size_t i = 1; i < line.size(); ++i) {
    const glm::dvec3 chord = line[i] - line[i - 1];
    const double along =
        std::clamp(glm::dot(point - line[i - 1], chord) / glm::dot(chord, chord), 0.0, 1.0);
    const double distance = glm::distance(line[i - 1] + along * chord, point);
    if (distance < nearest.distance) nearest = {distance, static_cast<double>(i - 1) + along};
  }
  return nearest;
}

void weigh_points(const DeformerSite& site, const Nurbs& base, double dropoff, Pulls& result) {
  const std::size_t intervals = result.pulls.size() - 1;
  std::vector<glm::dvec3> line(intervals * kChordsPerInterval + 1);
  for (std::size_t i = 0; i < line.size(); ++i) {
    const double share = static_cast<double>(i) / static_cast<double>(line.size() - 1);
    line[i] = base.at(std::lerp(base.first(), base.last(), share));
  }
  for (const auto& [point, painted] : site.deformer.members) {
    const auto [distance, chords] =
        find_nearest(line, transform_point(site.world, site.points[point]));
    if (!(distance < dropoff)) continue;
    const double weight = painted * std::pow(1 - std::pow(distance / dropoff, 2), 2);
    const double place = chords / kChordsPerInterval;
    const auto before =
        static_cast<std::uint32_t>(std::min(static_cast<std::size_t>(place), intervals - 1));
    result.weights.push_back({point, before, static_cast<float>(weight * (before + 1 - place))});
    result.weights.push_back({point, before + 1, static_cast<float>(weight * (place - before))});
    result.weights.push_back({point, Pulls::kNone, static_cast<float>(1 - weight)});
  }
}

}  // namespace

std::optional<Pulls> wire_pulls(Graph& graph, const DeformerSite& site) {
  const NodeId id = site.deformer.stage.node;
  const Node& wire = graph.document()[id];
  // Behind another deformer, the nearest place on the curve would change with the pose.
  if (!site.is_first || !site.deformer.is_unchanged() || !is_plain_wire(wire)) return std::nullopt;
  const int index = Plug{inputs_of(wire, kDeformedWire).front().plug}.first();
  const Inputs in = graph.watch(id);
  const auto base = bind_curve(in, kBaseWire);
  const auto deformed = bind_curve(in, kDeformedWire);
  const Number dropoff = in.number("dds", index);
  graph.settle();
  if (!base || !deformed) return std::nullopt;

  const Nurbs curve = base();
  const std::size_t intervals =
      std::min((curve.points.size() - curve.degree) * kIntervalsPerSpan, kMostIntervals);
  Pulls result;
  for (std::size_t i = 0; i <= intervals; ++i) {
    const double share = static_cast<double>(i) / static_cast<double>(intervals);
    result.pulls.push_back(
        {wire.name + '.' + std::to_string(i), [=, transform = site.transform](const Inputs& step) {
           return bind_wire_motion(step.of(id), transform, index, share);
         }});
  }
  weigh_points(site, curve, *dropoff, result);
  return result;
}

}  // namespace tendon::importers::ma
