#pragma once

#include <glm/mat3x2.hpp>

#include "scene/normals.hpp"

namespace tendon::importers {

struct PartMaterial {
  std::string name{};
  glm::vec4 color{1};
  int texture = -1;
  glm::mat3x2 uv_transform{1};       ///< Places the texture. Its last column is the offset.
  bool texture_has_opacity = false;  ///< The source takes its opacity from the same image.
};

/// Cuts polygons into triangle meshes, one for each material, and splits their points into vertices
/// wherever the normal, a UV or the colour changes.
class MeshParts {
 public:
  MeshParts(const Polygons& polygons, bool with_colors);

  /// `materials` has a key for each face, and `material_of` is asked once for each key that is
  /// used. `mirrored` turns the triangles over. Returns false if a face was too intricate to
  /// triangulate.
  bool add_faces(std::span<const int> materials,
                 const std::function<PartMaterial(int)>& material_of, bool mirrored);

  /// A weight's `vertex` is a point, and its `binding` indexes `bindings`, of which there is at
  /// least one. Each part takes the bindings that it uses.
  void bind(std::span<const Binding> bindings, std::span<const Influence> weights);

  void add_morph(const std::string& channel, double peak, const PointOffsets& offsets);

  [[nodiscard]] const Normals& normals() const { return normals_; }

  /// One part is called `name`. Several are called `name/material`.
  std::vector<SceneMesh> take(const std::string& name) &&;

 private:
  // The vertices of one point are a linked list.
  struct Vertex {
    std::uint32_t part = 0;
    std::uint32_t index = 0;
    std::uint32_t corner = 0;
    std::uint32_t next_of_point = 0;
  };

  std::uint32_t vertex_for(std::uint32_t part, std::uint32_t corner);
  [[nodiscard]] glm::vec2 uv_at(std::uint32_t corner) const;
  [[nodiscard]] glm::vec2 second_uv_at(std::uint32_t corner) const;
  template <class Visit>
  void for_each_vertex(std::uint32_t point, Visit visit) const;

  const Polygons& polygons_;
  bool with_colors_;
  Normals normals_;
  std::vector<SceneMesh> parts_;
  std::vector<glm::mat3x2> uv_transforms_;  // For each part.
  std::vector<Vertex> vertices_;
  std::vector<std::uint32_t> last_of_point_;
  std::vector<std::uint32_t> point_of_fan_;
};

}  // namespace tendon::importers
