#include "maya/scene/extract/surface.hpp"

#include <algorithm>

#include "maya/scene/transform_stack.hpp"

namespace tendon::importers::ma {
namespace {

// Skin weights and blend shapes survive these, because they neither add nor reorder vertices.
bool keeps_vertices(const Node& node) {
  constexpr std::array<std::string_view, 12> kTypes{
      "polyTriangulate", "polyQuad",     "polyNormal",        "polyNormalPerVertex",
      "polyFlipEdge",    "polySpinEdge", "polyCreaseEdge",    "polyBlindData",
      "polyTweak",       "polySoftEdge", "transformGeometry", "polyColorPerVertex"};
  const std::string_view type = node.type;
  const bool edits_sets = type.starts_with("polyMap") || type.starts_with("Unfold3D") ||
                          type.ends_with("Proj") || type.ends_with("UV") || type.ends_with("Set");
  const bool deformer =
      std::ranges::any_of(inputs_of(node, {"ig", "inputGeometry"}),
                          [](const Connection& input) { return Plug{input.plug}.depth > 0; });
  return edits_sets || deformer || std::ranges::count(kTypes, type) > 0;
}

void add_offsets(const Document& document, Stage stage, Polygons& mesh) {
  const std::vector<glm::dvec3> offsets = read_offsets(document, stage, mesh.points.size());
  for (std::size_t i = 0; i < offsets.size(); ++i) mesh.points[i] += offsets[i];
}

void transform(const Node& node, Polygons& mesh) {
  glm::dmat4 matrix{1};
  for_each_setting(node, {"txf", "transform"},
                   [&](const Plug&, Values& values, const Setting&) { matrix = values.matrix(); });
  if (stored_number(node, {"itf", "invertTransform"}, 0) != 0) matrix = inverse_or_identity(matrix);
  for (glm::dvec3& point : mesh.points) point = transform_point(matrix, point);
  mesh.locked_normals.clear();
}

// Returns false if the stage's effect is left out.
bool replay(const Document& document, Stage stage, Surface& surface) {
  const Node& node = document[stage.node];
  Polygons& mesh = surface.polygons;
  const bool deformed = surface.skin || !surface.blend_shapes.empty();
  if (node.type == "mesh") {
    // With a tweak node to hold them, the shape's own offsets are a stale copy.
    if (source_of(node, {"twl", "tweakLocation"}).node == kNoNode) {
      add_offsets(document, stage, mesh);
    }
  } else if (node.type == "tweak" || node.type == "polyTweak") {
    add_offsets(document, stage, mesh);
  } else if (node.type == "groupParts") {
    surface.face_groups.push_back(stage.node);
  } else if (node.type == "skinCluster" && !surface.skin) {
    surface.skin = stage;
  } else if (node.type == "blendShape") {
    surface.blend_shapes.push_back(stage);
    surface.blends_after_skin = surface.skin.has_value();
  } else if (node.type == "polySoftEdge") {
    const double unit = node.origin->radians;
    soften_edges(mesh, read_components(node, "e", mesh.edges.size()),
                 stored_number(node, {"a", "angle"}, std::numbers::pi / 6 / unit) * unit);
  } else if (node.type == "transformGeometry" && !deformed) {
    transform(node, mesh);
  } else {
    return false;
  }
  return true;
}

}  // namespace

Surface build_surface(const Document& document, Endpoint output) {
  std::vector<Stage> stages = trace_history(document, output);
  const NodeId maker = stages.back().node;
  while (!stages.empty() && !holds_points(document[stages.back().node])) stages.pop_back();
  if (stages.empty()) return {.obstacle = maker};
  std::ranges::reverse(stages);

  const auto of_type = [&](std::string_view type) {
    return [&document, type](const Stage& stage) { return document[stage.node].type == type; };
  };
  Surface surface{.polygons = read_polygons(document[stages.front().node])};
  for (auto stage = stages.begin(); stage != stages.end(); ++stage) {
    const bool replayed = replay(document, *stage, surface);
    if (stage == stages.begin() && std::ranges::any_of(stages, of_type("blendShape"))) {
      surface.original_points = surface.polygons.points;
    }
    if (replayed) continue;
    surface.skipped.push_back(stage->node);
    if (keeps_vertices(document[stage->node])) continue;
    // What is done to a finished character, such as smoothing it, can be left out.
    const bool finished = (surface.skin || !surface.blend_shapes.empty()) &&
                          std::none_of(stage, stages.end(), of_type("skinCluster"));
    if (!finished) return {.obstacle = stage->node};
    surface.face_groups.clear();
    break;
  }
  return surface;
}

}  // namespace tendon::importers::ma
