#pragma once

#include <utility>

#include "scene/polygons.hpp"

namespace tendon::importers {

using PointOffsets = std::vector<std::pair<std::uint32_t, glm::dvec3>>;

/// The corners around a point share a normal as far as smooth edges join them, or as far as the
/// mesh gives them the same one: a fan.
class Normals {
 public:
  struct Change {
    std::uint32_t fan = 0;
    glm::vec3 normal{0};
  };

  explicit Normals(const Polygons& mesh);

  [[nodiscard]] std::uint32_t fan_of(std::uint32_t corner) const { return fans_[corner]; }
  /// The mesh's own normal if it has one, and otherwise the fan's. Always of unit length.
  [[nodiscard]] glm::vec3 at(std::uint32_t corner) const;
  /// Whether the mesh's locked normals are ignored. They go stale when the vertices are turned
  /// without them, and would light the mesh from the wrong side.
  [[nodiscard]] bool ignores_locked() const { return ignores_locked_; }

  /// How the normals change when some points move. Fans that stay as they are may be left out.
  std::vector<Change> changes_by_fan(const PointOffsets& offsets);

 private:
  template <class Add>
  void weigh_face(const Polygons::Face& face, std::span<const glm::dvec3> points, Add add) const;

  void sum_fans();
  void prepare_for_morphs();
  [[nodiscard]] glm::vec3 locked(std::uint32_t corner) const;
  [[nodiscard]] bool locked_fit() const;

  const Polygons& mesh_;
  std::vector<std::uint32_t> fans_;
  std::vector<glm::dvec3> sums_;  // For each fan. Empty while the mesh's own normals are enough.
  bool ignores_locked_ = false;
  // Filled for the first morph target.
  std::vector<glm::dvec3> moved_;
  std::vector<glm::dvec3> gains_;    // For each fan; zero between calls.
  std::vector<glm::dvec3> unmoved_;  // What each corner adds to its fan's sum.
  std::vector<std::vector<std::uint32_t>> faces_by_point_;
};

double angle_between(const glm::dvec3& a, const glm::dvec3& b);

}  // namespace tendon::importers
