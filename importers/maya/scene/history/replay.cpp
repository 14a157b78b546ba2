#include "maya/scene/history/replay.hpp"

#include <algorithm>
#include <numeric>
#include <utility>

#include "maya/scene/history/mirror.hpp"
#include "maya/scene/history/polygons.hpp"
#include "maya/scene/history/primitives.hpp"
#include "maya/scene/history/separate.hpp"

namespace tendon::importers::ma {
namespace {

// A few statements can ask for any number of faces, or double them at each node. So a scene's
// history may add only so many corners: enough for a plane of 700 by 700, and more in a file whose
// stored meshes are large.
constexpr double kCornersInAnyScene = 1 << 21;
// With its share of points, edges and UVs, a corner comes to about this many elements.
constexpr double kBulkOfCorner = 3;
// How often, on average, the nodes of a scene may pass over that many corners.
constexpr double kMostPasses = 64;
// What a node costs even on an empty mesh, in corners.
constexpr double kLeastWork = 1024;
// How deeply polyUnite and polySeparate nodes may feed each other. This also ends a cycle of them.
constexpr int kDeepestCombining = 100;

// Each kind of nonLinear has some of these attributes, and does nothing at these values.
constexpr std::array<std::pair<std::string_view, double>, 10> kNonLinearAmounts{{{"curvature", 0},
                                                                                 {"factor", 0},
                                                                                 {"amplitude", 0},
                                                                                 {"startAngle", 0},
                                                                                 {"endAngle", 0},
                                                                                 {"curve", 0},
                                                                                 {"startFlareX", 1},
                                                                                 {"startFlareZ", 1},
                                                                                 {"endFlareX", 1},
                                                                                 {"endFlareZ", 1}}};

Surface refused_as_too_large(NodeId node) { return {.obstacle = node, .too_large = true}; }

bool has_members(const Node& node) {
  return node.type == "cluster" || node.type == "jointCluster" || node.type == "wire" ||
         node.type == "ffd";
}

AppliedDeformer deformer_on(const Polygons& mesh, Stage stage) {
  AppliedDeformer deformer{stage, std::vector<std::uint32_t>(mesh.points.size())};
  std::iota(deformer.destinations.begin(), deformer.destinations.end(), 0U);
  return deformer;
}

// A skin's weights cannot overshoot. Returns whether that changes any by more than rounding.
bool clamp_weights(std::vector<ClusterWeight>& members) {
  bool changed = false;
  for (ClusterWeight& member : members) {
    changed = changed || member.weight < -1e-3 || member.weight > 1 + 1e-3;
    member.weight = std::clamp(member.weight, 0.0, 1.0);
  }
  return changed;
}

// All that a pass over the surface, or a copy of it, has to touch.
double bulk_of(const Surface& surface) {
  const Polygons& mesh = surface.polygons;
  std::size_t bulk = mesh.points.size() + mesh.edges.size() + mesh.corners.size() +
                     mesh.uvs.size() + mesh.colors.size() + surface.skipped.size() +
                     surface.animated.size();
  for (const FaceGroup& group : surface.face_groups) bulk += 1 + group.faces.size();
  for (const auto* list : {&surface.deformers, &surface.blend_shapes}) {
    for (const AppliedDeformer& deformer : *list) bulk += 1 + deformer.destinations.size();
  }
  return static_cast<double>(bulk);
}

}  // namespace

History::History(Graph& graph)
    : graph_{graph}, document_{graph.document()}, corners_left_{kCornersInAnyScene} {
  for (NodeId id = 0; id < document_.size(); ++id) {
    if (document_[id].type != "mesh") continue;
    corners_left_ += static_cast<double>(element_limit(document_[id]));
  }
  work_left_ = kMostPasses * corners_left_;
  most_bulk_ = kBulkOfCorner * corners_left_;
}

Surface History::build(Endpoint output) {
  const std::vector<Stage> stages = trace_history(document_, output);
  work_left_ -= kLeastWork * static_cast<double>(stages.size());
  if (work_left_ < 0 || depth_ == kDeepestCombining) return refused_as_too_large(output.node);
  // The furthest shape that holds points is the source. Without one, it is the furthest node.
  std::size_t first = stages.size() - 1;
  for (std::size_t i = 0; i < stages.size(); ++i) {
    if (holds_points(document_[stages[i].node])) first = i;
  }
  ++depth_;
  Surface surface = start(stages[first]);
  --depth_;
  if (surface.obstacle == kNoNode) replay(stages, first, surface);
  return surface;
}

Surface History::start(Stage stage) {
  const Node& node = document_[stage.node];
  if (holds_points(node)) {
    Surface surface{.polygons = read_polygons(node)};
    modify(stage, surface);
    return may_work_on(surface) ? std::move(surface) : refused_as_too_large(stage.node);
  }
  if (is_primitive(node)) return make_primitive(stage.node);
  if (node.type == "polyUnite") return unite(stage.node);
  if (node.type == "polySeparate") return separate(stage);
  return {.obstacle = stage.node};
}

Surface History::make_primitive(NodeId node) {
  const Inputs in = graph_.watch(node);
  const auto read = bind_primitive(in);
  Surface surface;
  settle(in, surface);
  const std::optional<Primitive> primitive = read();
  if (!primitive) return {.obstacle = node};
  if (!may_add(primitive->corners)) return refused_as_too_large(node);
  surface.polygons = primitive->make();
  return surface;
}

Surface History::unite(NodeId node) {
  std::map<int, Endpoint> sources;
  for (const Connection& input : inputs_of(document_[node], {"ip", "inputPoly"})) {
    sources[Plug{input.plug}.first()] = input.from;
  }
  Surface united;
  double bulk = 0;
  for (const auto& [index, source] : sources) {
    Surface part = build(source);
    if (part.obstacle != kNoNode) return part;
    if (!may_work_on(part)) return refused_as_too_large(node);
    const Inputs in = graph_.watch(node);
    const Matrix to_world = in.matrix("im", index);
    settle(in, part);
    part.transform(*to_world);
    if (glm::determinant(*to_world) < 0) {
      reverse_faces(part.polygons, std::vector<bool>(part.polygons.faces.size(), true));
    }
    // One mesh can be fed in many times, so the whole must fit in what the scene may add.
    bulk += bulk_of(part);
    if (bulk > most_bulk_) return refused_as_too_large(node);
    united.append(std::move(part));
  }
  if (depth_ == 1 && !may_add(bulk / kBulkOfCorner)) return refused_as_too_large(node);
  return sources.empty() ? Surface{.obstacle = node} : std::move(united);
}

Surface History::separate(Stage stage) {
  const Node& node = document_[stage.node];
  if (!separated_.contains(stage.node)) {
    const Endpoint source = source_of(node, {"ip", "inputPoly"});
    Surface whole = source.node == kNoNode ? Surface{.obstacle = stage.node} : build(source);
    std::vector<std::uint32_t> of_face = find_pieces(document_, node, whole);
    separated_[stage.node] = {std::move(whole), std::move(of_face)};
  }
  const auto& [whole, of_face] = separated_[stage.node];
  if (whole.obstacle != kNoNode) return {.obstacle = whole.obstacle, .too_large = whole.too_large};
  if (whole.stopped_at != kNoNode) return {.obstacle = whole.stopped_at};
  if (std::ranges::count(of_face, static_cast<std::uint32_t>(stage.index)) == 0) {
    return {.obstacle = stage.node};
  }
  if (!may_work_on(whole)) return refused_as_too_large(stage.node);
  Surface shell = whole;
  std::vector<bool> kept(of_face.size());
  for (std::size_t face = 0; face < kept.size(); ++face) {
    kept[face] = static_cast<int>(of_face[face]) == stage.index;
  }
  shell.follow(keep_faces(shell.polygons, kept));
  if (!may_add(static_cast<double>(shell.polygons.corners.size()))) {
    return refused_as_too_large(stage.node);
  }
  return shell;
}

// `stages` run from the shape upstream, and `surface` is what the one at `first` made.
void History::replay(Stages stages, std::size_t first, Surface& surface) {
  const bool blends = std::ranges::any_of(
      stages, [&](const Stage& stage) { return document_[stage.node].type == "blendShape"; });
  // A blendShape compares its targets with the mesh as it was before any deformer or tweak node.
  std::vector<glm::dvec3> original_points;
  bool deforming = false;
  for (std::size_t left = first; left > 0; --left) {
    const NodeId id = stages[left - 1].node;
    const Node& node = document_[id];
    if (surface.stopped_at == kNoNode) {
      if (blends && (!deforming || original_points.size() != surface.polygons.points.size())) {
        original_points = surface.polygons.points;
      }
      deforming = deforming || is_deformer(node);
      const Outcome outcome = may_work_on(surface)
                                  ? apply(stages.subspan(left - 1), original_points, surface)
                                  : Outcome::kTooLarge;
      if (outcome == Outcome::kApplied) continue;
      if (outcome == Outcome::kTooLarge) {
        surface = refused_as_too_large(id);
        return;
      }
      surface.skipped.push_back(id);
      if (outcome == Outcome::kSkipped) continue;
      surface.stopped_at = id;
    }
    if (!can_leave_out(stages.first(left), surface)) surface = {.obstacle = surface.stopped_at};
    return;
  }
}

// `stages` start at the one to apply.
Outcome History::apply(Stages stages, std::span<const glm::dvec3> original_points,
                       Surface& surface) {
  const Stage stage = stages.front();
  const Node& node = document_[stage.node];
  const Polygons& mesh = surface.polygons;
  if (node.type != "mesh" && is_switched_off(stage.node, surface)) return Outcome::kApplied;
  if (node.type == "groupParts") {
    surface.face_groups.push_back(
        {source_of(node, {"gi", "groupId"}).node, read_components(node, "f", mesh.faces.size())});
  } else if (node.type == "skinCluster") {
    if (std::exchange(surface.has_skin, true)) return Outcome::kSkipped;
    surface.deformers.push_back(deformer_on(mesh, stage));
  } else if (node.type == "blendShape") {
    surface.blend_shapes.push_back(deformer_on(mesh, stage));
    surface.blend_shapes.back().original_points.assign(original_points.begin(),
                                                       original_points.end());
    surface.blends_after_deformer = !surface.deformers.empty();
  } else if (has_no_envelope(node) || is_idle_non_linear(stage.node)) {
    return Outcome::kApplied;
  } else if (has_members(node)) {
    auto members = read_cluster_weights(document_, stages, "vtx", mesh.points.size());
    if (!members) return Outcome::kSkipped;
    if (clamp_weights(*members)) surface.clamped.push_back(stage.node);
    surface.deformers.push_back(deformer_on(mesh, stage));
    surface.deformers.back().members = *std::move(members);
  } else if (node.type == "polySmoothFace") {
    return apply_smoothing(stage.node, surface);
  } else if (node.type == "polyMirror") {
    return apply_mirror(stage.node, surface);
  } else {
    return modify(stage, surface);
  }
  return Outcome::kApplied;
}

Outcome History::modify(Stage stage, Surface& surface) {
  const Inputs in = graph_.watch(stage.node);
  const Outcome outcome = apply_modifier(in, stage, surface);
  settle(in, surface);
  return outcome;
}

// By its state, so that the mesh passes through it as it is.
bool History::is_switched_off(NodeId node, Surface& surface) {
  const Inputs in = graph_.watch(node);
  const Number state = in.number("nds");
  settle(in, surface);
  return evaluation_numbered(*state) != Evaluation::kNormal;
}

// Rigs have a bend, a squash or a twist at hand, which many clips leave at zero.
bool History::is_idle_non_linear(NodeId node) {
  if (document_[node].type != "nonLinear") return false;
  const Inputs in = graph_.watch(node);
  std::vector<std::pair<Number, double>> amounts;
  for (const auto& [name, neutral] : kNonLinearAmounts) {
    if (graph_.state(node).locate(name, 0).attribute == nullptr) continue;
    amounts.emplace_back(in.number(name), neutral);
  }
  graph_.settle();
  return !amounts.empty() && !graph_.varies(in.step()) &&
         std::ranges::all_of(amounts,
                             [](const auto& amount) { return *amount.first == amount.second; });
}

// Rigs keep smoothing at no divisions while they are animated, and turn it up to render.
Outcome History::apply_smoothing(NodeId node, Surface& surface) {
  const Inputs in = graph_.watch(node);
  const Number is_linear = in.number("mth");
  const Number divisions = in.number("dv");
  const Number levels = in.number("sl");
  settle(in, surface);
  return *(*is_linear != 0 ? levels : divisions) < 1 ? Outcome::kApplied : Outcome::kUnknown;
}

Outcome History::apply_mirror(NodeId node, Surface& surface) {
  const std::size_t faces = surface.polygons.faces.size();
  const std::vector<bool> chosen = mark_ranges(read_components(document_[node], "f", faces), faces);
  // The image of a deformed mesh would have to move as the mirror image of each joint does.
  const bool deformed = !surface.deformers.empty() || !surface.blend_shapes.empty();
  if (deformed || std::ranges::count(chosen, false) > 0) return Outcome::kUnknown;
  if (!may_add(bulk_of(surface) / kBulkOfCorner)) return Outcome::kTooLarge;
  const Inputs in = graph_.watch(node);
  const auto mirror = bind_mirror(in);
  settle(in, surface);
  return mirror(surface) ? Outcome::kApplied : Outcome::kUnknown;
}

// What is done to a finished character, such as smoothing it, can be left out. Weights that are
// meant for points which were never made cannot.
bool History::can_leave_out(Stages rest, const Surface& surface) const {
  const auto is_skin = [&](const Stage& stage) {
    return document_[stage.node].type == "skinCluster";
  };
  const auto refines = [&](const Stage& stage) { return only_refines(document_[stage.node]); };
  const bool finished = surface.has_skin || !surface.blend_shapes.empty();
  return finished ? std::ranges::none_of(rest, is_skin) : std::ranges::all_of(rest, refines);
}

void History::settle(const Inputs& in, Surface& surface) {
  graph_.settle();
  if (graph_.varies(in.step())) surface.animated.push_back(in.id());
}

bool History::may_add(double corners) {
  if (corners > corners_left_) return false;
  corners_left_ -= corners;
  return true;
}

bool History::may_work_on(const Surface& surface) {
  const Polygons& mesh = surface.polygons;
  work_left_ -= static_cast<double>(mesh.points.size() + mesh.corners.size());
  return work_left_ >= 0;
}

}  // namespace tendon::importers::ma
