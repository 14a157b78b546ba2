#pragma once

// A mesh as modelling tools store it: faces with any number of corners, which share their points
// but have their own normals, UVs and colours.

#include "tendon/importers/scene.hpp"

namespace tendon::importers {

struct Polygons {
  struct Edge {
    std::array<std::uint32_t, 2> points{};
    bool smooth = false;
  };
  struct Corner {
    std::uint32_t point = 0;
    std::uint32_t edge = 0;  ///< The one that leads on to `next`.
    std::uint32_t next = 0;  ///< Around the outline, or around the same hole.
    int uv = -1;
    int color = -1;
    int second_uv = -1;
  };
  /// Its corners: those of the outline, then those of each hole.
  struct Face {
    std::uint32_t begin = 0;
    std::uint32_t end = 0;
  };

  std::vector<glm::dvec3> points{};
  std::vector<Edge> edges{};  ///< May be empty if there are `corner_normals`.
  std::vector<Corner> corners{};
  std::vector<Face> faces{};
  std::vector<glm::vec2> uvs{};  ///< The origin is the bottom left.
  std::vector<glm::vec4> colors{};
  // A mesh has at most one of these two. A normal is a unit vector, or zero to have it computed.
  std::vector<glm::vec3> corner_normals{};  ///< One for each corner. They stand in for the edges.
  std::vector<glm::vec3> locked_normals{};  ///< Maya's, which count only if they fit the surface.
  std::vector<glm::vec2> second_uvs{};

  /// Twice the face's area, along its normal.
  [[nodiscard]] glm::dvec3 area(const Face& face, std::span<const glm::dvec3> positions) const;
};

/// Appends three corners for each triangle of the face, which may be concave and have holes.
/// Returns false if it is too intricate, and was cut into a plain fan.
bool triangulate(const Polygons& mesh, const Polygons::Face& face,
                 std::vector<std::uint32_t>& corners);

}  // namespace tendon::importers
