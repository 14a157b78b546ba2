#pragma once

// Changes to how a mesh is joined up. As in Maya, whatever remains keeps its order.

#include "scene/polygons.hpp"

namespace tendon::importers::ma {

inline constexpr std::uint32_t kGone = ~0U;

/// What a change did to the numbers of points and faces.
struct Renumbering {
  std::vector<std::uint32_t>
      points{};  ///< The new number of each, or `kGone`. Empty for no change.
  /// For each old face and one past the last, how many new faces come before it. Empty for no
  /// change.
  std::vector<std::uint32_t> faces{};
};

/// Also deletes the edges and points that no face uses any more.
Renumbering keep_faces(Polygons& mesh, const std::vector<bool>& kept);

/// Joins the faces on the two sides of each edge. Gives nothing, and changes nothing, if that would
/// not leave plain faces.
std::optional<Renumbering> delete_edges(Polygons& mesh, std::vector<bool> deleted);

/// Makes one edge of the two that meet at each point. Gives nothing, and changes nothing, unless
/// all the points have just two.
std::optional<Renumbering> delete_points(Polygons& mesh, const std::vector<bool>& deleted);

/// Each chosen face is replaced, where it stands in the order, by its triangles.
Renumbering triangulate_faces(Polygons& mesh, const std::vector<bool>& chosen);

/// Takes from the faces each edge whose ends have one target. Returns false, and changes nothing,
/// if a face would then have fewer than three corners, or meet a target twice.
bool collapse_edges(Polygons& mesh, std::span<const std::uint32_t> targets);

/// Makes each point one with `targets[point]`, which is itself or a point that stays. Edges that
/// then have the same ends become one too.
Renumbering weld_points(Polygons& mesh, std::span<const std::uint32_t> targets);

void reverse_faces(Polygons& mesh, const std::vector<bool>& chosen);

/// Moves the points and the locked normals. The faces keep the order of their corners.
void transform_polygons(Polygons& mesh, const glm::dmat4& matrix);

void append_polygons(Polygons& mesh, Polygons other);

/// For each face, the number of its shell: of all the faces that shared points connect it to.
/// Shells are numbered in the order of their first faces.
std::vector<std::uint32_t> find_shells(const Polygons& mesh);

/// How many faces each edge has.
std::vector<std::uint32_t> count_edge_uses(const Polygons& mesh);

/// Whether all neighbouring faces face the same way.
bool is_consistently_wound(const Polygons& mesh);

}  // namespace tendon::importers::ma
