#pragma once

// A mesh part-way through its history, with all that has to follow its points and faces when later
// nodes renumber them.

#include "maya/scene/graph/history.hpp"
#include "maya/scene/history/topology.hpp"

namespace tendon::importers::ma {

/// A deformer that is turned into joints or morph targets. Its numbers are for the points that it
/// was given.
struct AppliedDeformer {
  Stage stage{};
  /// For each point that it was given, that point's number now, or `kGone`.
  std::vector<std::uint32_t> destinations{};
  glm::dmat4 placement{1};                    ///< What later nodes did to all the points.
  std::vector<ClusterWeight> members{};       ///< Of a cluster, a wire or a lattice.
  std::vector<glm::dvec3> original_points{};  ///< Of a blendShape: its points before the tweaks.

  /// Whether later nodes have neither renumbered nor transformed its points.
  [[nodiscard]] bool is_unchanged() const;
};

/// What a groupParts lists.
struct FaceGroup {
  NodeId group_id = kNoNode;
  std::vector<IndexRange> faces{};
};

struct Surface {
  Polygons polygons{};
  std::vector<AppliedDeformer> deformers{};  ///< All but the blend shapes, in order.
  std::vector<AppliedDeformer> blend_shapes{};
  bool has_skin = false;
  bool blends_after_deformer = false;
  std::vector<FaceGroup> face_groups{};
  /// Whether the edges and the faces have Maya's numbers. The points always do.
  bool knows_edges = true;
  bool knows_faces = true;

  std::vector<NodeId> skipped{};   ///< Nodes whose effect is left out.
  std::vector<NodeId> clamped{};   ///< Deformers with weights outside 0 to 1.
  std::vector<NodeId> animated{};  ///< Nodes whose settings change, but are read only once.
  /// If set, the surface is as it was before this node, which would have renumbered its points.
  NodeId stopped_at = kNoNode;
  /// If set, there is no surface: this node makes or rebuilds the mesh, and only Maya knows how.
  NodeId obstacle = kNoNode;
  bool too_large = false;  ///< The obstacle is only that the node would pass a limit.

  /// To be called after each change to `polygons` that renumbers them.
  void follow(const Renumbering& numbers);
  void transform(const glm::dmat4& matrix);
  void append(Surface other);
};

/// True for each index that the ranges cover.
std::vector<bool> mark_ranges(std::span<const IndexRange> ranges, std::size_t size);

}  // namespace tendon::importers::ma
