#pragma once

#include <unordered_map>

#include "scene/polygons.hpp"

namespace tendon::importers::ma {

/// Makes polygons from points, then edges, then faces, each numbered in the order given.
class Sketch {
 public:
  struct Corner {
    int point = 0;
    glm::dvec2 uv{0};
  };

  int add_point(const glm::dvec3& position);
  void add_edge(int from, int to, bool smooth = false);
  /// Each two corners in a row must have an edge between them already.
  void add_face(const std::vector<Corner>& corners);

  Polygons take() && { return std::move(mesh_); }

 private:
  Polygons mesh_;
  std::unordered_map<std::uint64_t, std::uint32_t> edge_between_;
};

}  // namespace tendon::importers::ma
