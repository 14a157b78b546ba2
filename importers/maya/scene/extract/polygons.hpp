#pragma once

// A mesh as Maya stores it.

#include "maya/scene/reader/values.hpp"

namespace tendon::importers::ma {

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
  };
  /// Its corners: those of the outline, then those of each hole.
  struct Face {
    std::uint32_t begin = 0;
    std::uint32_t end = 0;
  };

  std::vector<glm::dvec3> points{};  ///< In centimetres.
  std::vector<Edge> edges{};
  std::vector<Corner> corners{};
  std::vector<Face> faces{};
  std::vector<glm::vec2> uvs{};
  std::vector<glm::vec4> colors{};
  std::vector<glm::vec3> locked_normals{};  ///< Zero where a normal is left to be computed.

  /// Twice the face's area, along its normal.
  [[nodiscard]] glm::dvec3 area(const Face& face, std::span<const glm::dvec3> positions) const;
};

bool holds_points(const Node& mesh);

/// Every index in the result is in range.
Polygons read_polygons(const Node& mesh);

/// Appends three corners for each triangle of the face, which may be concave and have holes.
/// Returns false if it is too intricate, and was cut into a plain fan.
bool triangulate(const Polygons& mesh, const Polygons::Face& face,
                 std::vector<std::uint32_t>& corners);

}  // namespace tendon::importers::ma
