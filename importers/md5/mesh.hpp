#pragma once

#include "md5/grammar.hpp"

namespace tendon::importers::md5 {

struct Vertex {
  std::string_view token{};  ///< For messages.
  std::size_t first_weight = 0;
  std::size_t weight_count = 0;
};

struct Weight {
  int joint = 0;  ///< By number in the file.
  double bias = 0;
  glm::dvec3 offset{0};  ///< Where the vertex is in the joint's space.
};

/// A `mesh { ... }` block as written.
struct MeshBlock {
  /// Lacks positions, bindings and influences. Normals and tangents, if there are any, are in the
  /// space of each vertex's heaviest joint.
  SceneMesh mesh{};
  std::string_view shader{};
  std::vector<Vertex> vertices{};
  std::vector<Weight> weights{};

  [[nodiscard]] std::span<const Weight> weights_of(const Vertex& vertex) const {
    return std::span{weights}.subspan(vertex.first_weight, vertex.weight_count);
  }
};

MeshBlock read_mesh_block(Reader& in, std::int64_t version, std::size_t joint_count,
                          Report& report);

/// Gives each of the scene's meshes the image that its shader, a piece of `text`, stands for.
void load_shader_textures(Scene& scene, std::span<const std::string_view> shaders, const Text& text,
                          const Context& context);

}  // namespace tendon::importers::md5
