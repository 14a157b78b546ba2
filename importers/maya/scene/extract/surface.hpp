#pragma once

// A mesh shape with its history replayed, as far as a file holds enough for that.

#include "maya/scene/extract/polygons.hpp"
#include "maya/scene/graph/history.hpp"
#include "scene/normals.hpp"

namespace tendon::importers::ma {

struct Surface {
  Polygons polygons{};
  std::vector<glm::dvec3>
      original_points{};  ///< Before the tweaks; only if there are blend shapes.
  std::optional<Stage> skin{};
  std::vector<Stage> blend_shapes{};
  bool blends_after_skin = false;
  std::vector<NodeId> face_groups{};  ///< The groupParts on the way.
  std::vector<NodeId> skipped{};      ///< Nodes whose effect is left out.
  /// If set, there is no surface: this node makes or rebuilds the mesh, and only Maya knows how.
  NodeId obstacle = kNoNode;
};

Surface build_surface(const Document& document, Endpoint output);

struct MorphTarget {
  NodeId blend_shape = kNoNode;
  int weight = 0;  ///< Its index in the blendShape's weights.
  double peak = 1;
  PointOffsets offsets{};
};

std::vector<MorphTarget> read_morph_targets(const Document& document, const Surface& surface,
                                            Report& report);

/// The shapes that serve as targets of a blendShape.
std::vector<bool> find_target_shapes(const Document& document);

}  // namespace tendon::importers::ma
