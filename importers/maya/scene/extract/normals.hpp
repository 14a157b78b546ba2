#pragma once

#include "maya/scene/extract/polygons.hpp"

namespace tendon::importers::ma {

using PointOffsets = std::vector<std::pair<std::uint32_t, glm::dvec3>>;

/// The corners around a point share a normal as far as smooth edges join them: a fan.
class Normals {
 public:
  explicit Normals(const Polygons& mesh);

  [[nodiscard]] std::uint32_t fan_of(std::uint32_t corner) const { return fans_[corner]; }
  /// The locked normal if there is one, and otherwise the fan's. Always of unit length.
  [[nodiscard]] glm::vec3 at(std::uint32_t corner) const;
  /// Whether the mesh's locked normals are ignored. They go stale when the vertices are turned
  /// without them, and would light the mesh from the wrong side.
  [[nodiscard]] bool ignores_locked() const { return ignores_locked_; }

  /// How the normals change when some points move.
  std::unordered_map<std::uint32_t, glm::vec3> changes_by_fan(const PointOffsets& offsets);

 private:
  template <class Add>
  void weigh_face(const Polygons::Face& face, std::span<const glm::dvec3> points, Add add) const;

  [[nodiscard]] glm::vec3 locked(std::uint32_t corner) const;
  [[nodiscard]] bool locked_fit() const;

  const Polygons& mesh_;
  std::vector<std::uint32_t> fans_;
  std::vector<glm::dvec3> sums_;
  bool ignores_locked_ = false;
  // Filled for the first morph target.
  std::vector<glm::dvec3> moved_;
  std::vector<std::vector<std::uint32_t>> faces_by_point_;
};

/// Makes the edges smooth whose faces meet at no more than `angle`, and the others hard.
void soften_edges(Polygons& mesh, std::span<const IndexRange> edges, double angle);

}  // namespace tendon::importers::ma
