#include "maya/scene/history/modifiers.hpp"

#include <algorithm>

#include "maya/scene/history/merge.hpp"
#include "maya/scene/history/polygons.hpp"
#include "maya/scene/transform_stack.hpp"

namespace tendon::importers::ma {
namespace {

bool is_one_of(const Node& node, std::initializer_list<std::string_view> types) {
  return std::ranges::count(types, node.type) > 0;
}

// These store things that are not imported.
bool is_invisible(const Node& node) {
  return is_one_of(node, {"polyCrease", "polyCreaseEdge", "polyBlindData", "polyPinUV",
                          "createColorSet", "createUVSet", "componentTagBase"});
}

// These move points or redraw edges, but neither add nor reorder points.
bool moves_points(const Node& node) {
  return is_one_of(node, {"polyMoveVertex", "polyMoveEdge", "polyMoveFace", "polyAverageVertex"});
}

bool redraws_edges(const Node& node) {
  return is_one_of(node, {"polyQuad", "polyFlipEdge", "polySpinEdge"});
}

bool all_marked(const std::vector<bool>& marks) { return std::ranges::count(marks, false) == 0; }

std::vector<bool> chosen_components(const Node& node, std::string_view kind, std::size_t size) {
  return mark_ranges(read_components(node, kind, size), size);
}

Outcome add_offsets(const Inputs& in, Stage stage, Polygons& mesh) {
  const std::vector<glm::dvec3> offsets = read_offsets(in, stage, mesh.points.size());
  for (std::size_t i = 0; i < offsets.size(); ++i) mesh.points[i] += offsets[i];
  return Outcome::kApplied;
}

Outcome freeze_transform(const Node& node, Surface& surface) {
  glm::dmat4 matrix{1};
  for_each_setting(node, {"txf", "transform"},
                   [&](const Plug&, Values& values, const Setting&) { matrix = values.matrix(); });
  if (stored_number(node, {"itf", "invertTransform"}, 0) != 0) matrix = inverse_or_identity(matrix);
  surface.polygons.locked_normals.clear();
  surface.transform(matrix);
  return Outcome::kApplied;
}

Outcome soften(const Node& node, Surface& surface) {
  const std::size_t size = surface.polygons.edges.size();
  const std::vector<IndexRange> edges = read_components(node, "e", size);
  if (!surface.knows_edges && !all_marked(mark_ranges(edges, size))) return Outcome::kSkipped;
  const double unit = node.origin->radians;
  soften_edges(surface.polygons, edges,
               stored_number(node, {"a", "angle"}, std::numbers::pi / 6 / unit) * unit);
  return Outcome::kApplied;
}

// Maya may cut a face along another diagonal, so its new edges and faces are not quite these.
Outcome cut_into_triangles(const Node& node, Surface& surface) {
  const std::vector<bool> faces = chosen_components(node, "f", surface.polygons.faces.size());
  if (surface.knows_faces || all_marked(faces)) {
    surface.follow(triangulate_faces(surface.polygons, faces));
  }
  surface.knows_edges = surface.knows_faces = false;
  return Outcome::kApplied;
}

Outcome turn_faces_over(const Node& node, Surface& surface) {
  enum class NormalMode { kReverse, kPropagate, kConform, kReverseAndCut, kReverseAndPropagate };
  Polygons& mesh = surface.polygons;
  const NormalMode mode = stored_mode(node, {"nm", "normalMode"}, NormalMode::kReverse);
  if (mode == NormalMode::kConform || mode == NormalMode::kPropagate) {
    return is_consistently_wound(mesh) ? Outcome::kApplied : Outcome::kSkipped;
  }
  const std::vector<bool> faces = chosen_components(node, "f", mesh.faces.size());
  if (!all_marked(faces)) {
    if (mode == NormalMode::kReverseAndCut) return Outcome::kUnknown;
    if (mode != NormalMode::kReverse || !surface.knows_faces) return Outcome::kSkipped;
  }
  mesh.locked_normals.clear();
  reverse_faces(mesh, faces);
  return Outcome::kApplied;
}

Outcome delete_components(const Node& node, Surface& surface) {
  Polygons& mesh = surface.polygons;
  std::vector<bool> faces = chosen_components(node, "f", mesh.faces.size());
  const std::vector<bool> edges = chosen_components(node, "e", mesh.edges.size());
  const std::vector<bool> points = chosen_components(node, "vtx", mesh.points.size());
  const auto any = [](const std::vector<bool>& marks) {
    return std::ranges::count(marks, true) > 0;
  };
  if (std::ranges::count(std::array{any(faces), any(edges), any(points)}, true) != 1) {
    return Outcome::kUnknown;
  }
  std::optional<Renumbering> numbers;
  if (any(faces) && surface.knows_faces) {
    faces.flip();
    numbers = keep_faces(mesh, faces);
  }
  if (any(edges) && surface.knows_edges) numbers = delete_edges(mesh, edges);
  if (any(points)) numbers = delete_points(mesh, points);
  if (!numbers) return Outcome::kUnknown;
  surface.follow(*numbers);
  if (any(edges)) surface.knows_faces = false;
  if (any(points)) surface.knows_edges = false;
  return Outcome::kApplied;
}

}  // namespace

Outcome apply_modifier(const Inputs& in, Stage stage, Surface& surface) {
  const Node& node = in.node();
  if (node.type == "mesh") {
    // With a tweak node to hold them, the shape's own offsets are a stale copy.
    if (source_of(node, {"twl", "tweakLocation"}).node != kNoNode) return Outcome::kApplied;
    return add_offsets(in, stage, surface.polygons);
  }
  if (is_one_of(node, {"tweak", "polyTweak"})) return add_offsets(in, stage, surface.polygons);
  if (node.type == "transformGeometry") return freeze_transform(node, surface);
  if (node.type == "polySoftEdge") return soften(node, surface);
  if (node.type == "polyTriangulate") return cut_into_triangles(node, surface);
  if (node.type == "polyNormal") return turn_faces_over(node, surface);
  if (node.type == "polyMergeVert")
    return merge_vertices(node, surface) ? Outcome::kApplied : Outcome::kUnknown;
  if (node.type == "deleteComponent") return delete_components(node, surface);
  if (is_invisible(node)) return Outcome::kApplied;
  if (redraws_edges(node)) surface.knows_edges = surface.knows_faces = false;
  const bool keeps_points =
      edits_attributes(node) || moves_points(node) || redraws_edges(node) || is_deformer(node);
  return keeps_points ? Outcome::kSkipped : Outcome::kUnknown;
}

bool is_deformer(const Node& node) {
  return std::ranges::any_of(inputs_of(node, {"ig", "inputGeometry"}),
                             [](const Connection& input) { return Plug{input.plug}.depth > 0; });
}

bool has_no_envelope(const Node& node) {
  constexpr Name kEnvelope{"en", "envelope"};
  return is_deformer(node) && stored_number(node, kEnvelope, 1) == 0 &&
         source_of(node, kEnvelope).node == kNoNode;
}

bool edits_attributes(const Node& node) {
  const std::string_view type = node.type;
  return type.starts_with("polyMap") || type.starts_with("Unfold3D") || type.ends_with("Proj") ||
         type.ends_with("UV") || type.ends_with("Set") || type.starts_with("polyColor") ||
         is_one_of(node, {"polyNormalPerVertex", "polyUVRectangle", "polyOptUvs",
                          "polyStraightenUVBorder", "polyTransfer"});
}

bool only_refines(const Node& node) {
  return is_invisible(node) || edits_attributes(node) || redraws_edges(node) ||
         node.type.starts_with("polyBevel") || node.type.starts_with("polySplit") ||
         is_one_of(node, {"mesh", "groupParts", "polySoftEdge", "polyTriangulate", "polySmoothFace",
                          "polySmooth", "polySubdFace", "polySubdEdge", "polyMergeVert",
                          "polyReduce", "polyDelEdge", "polyClean", "polyConnectComponents"});
}

}  // namespace tendon::importers::ma
