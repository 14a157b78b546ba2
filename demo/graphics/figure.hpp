#pragma once

#include <array>
#include <map>
#include <optional>
#include <tendon/asset.hpp>
#include <vector>

#include "graphics/compute_skinning.hpp"
#include "graphics/stage.hpp"
#include "graphics/surfaces.hpp"

namespace demo {

/// What the vertex shader does with the palette. With `kComputed`, it ignores it, and instance `i`
/// reads the vertices of the `i`th character that `Figure::compute` took.
enum class GpuSkinning : std::uint8_t { kNone, kLinear, kDualQuaternion, kComputed };

/// The outputs of figure.glsl's vertex stage can be `captured`, as in `gl::link`.
gl::Program figure_program(Pass pass, GpuSkinning skinning, const tendon::Mesh& mesh,
                           std::span<const char* const> captured = {}, bool uses_alpha = false);

/// An asset's meshes on the GPU, drawn for one character or for many.
class Figure {
 public:
  static constexpr std::size_t kDetailLevels = 3;

  /// One instanced draw call for each mesh.
  struct Batch {
    GpuSkinning skinning = GpuSkinning::kLinear;
    glm::mat4 world_from_model{1};  ///< Applied after the palette.
    std::size_t detail = 0;         ///< 0 is the finest.
    std::size_t first = 0;          ///< These two are a range of the draw list.
    std::size_t count = 1;
  };

  /// `textures` are the asset's, as pixels. A mesh whose texture has none is drawn without it.
  explicit Figure(const tendon::Asset& asset, std::span<const tendon::Texture> textures = {});

  /// Until this is called, every level of detail is the full mesh.
  void simplify();
  [[nodiscard]] std::size_t triangle_count(std::size_t detail) const;
  /// The most characters whose palettes this GPU can read from one buffer.
  [[nodiscard]] std::size_t capacity() const;

  /// Each character's palette in turn, of `Matrix3x4` or of `DualQuaternion`.
  void set_palettes(std::span<const std::byte> palettes);
  /// The characters to draw. At first it holds character 0 alone.
  void set_draw_list(std::span<const std::uint32_t> characters);
  /// Morphs and skins the first of these characters in a compute shader, as many as there is room
  /// for, and returns how many. That is 0 if the context has no compute shaders. Call it after
  /// `set_palettes`. With no `channels`, nothing is morphed.
  std::size_t compute(GpuSkinning method, std::span<const std::uint32_t> characters,
                      std::span<const float> channels = {});
  void set_vertices(std::size_t mesh, std::span<const glm::vec3> positions,
                    std::span<const glm::vec3> normals);
  /// Shows these colours in place of the material; none bring it back.
  void paint(std::size_t mesh, std::span<const glm::u8vec4> colors);
  void hide(std::size_t mesh, bool hidden) { parts_[mesh].hidden = hidden; }

  /// Call it after drawing whatever should show through a blended material.
  void draw(Pass pass, const Batch& batch);
  /// Readies everything that `program`'s vertex stage reads to draw one mesh.
  void bind(std::size_t mesh, const gl::Program& program, const Batch& batch) const;

 private:
  struct Level {
    std::size_t first_index = 0;
    std::size_t index_count = 0;
  };
  struct Part {
    tendon::Mesh mesh;
    gl::VertexArray layout{};
    gl::Buffer positions{}, normals{}, uvs{}, colors{}, indices{};
    std::array<gl::Buffer, 4> influences{};
    std::array<Level, kDetailLevels> levels{};
    bool painted = false;
    bool hidden = false;
  };

  void add_part(const tendon::Mesh& mesh);
  void draw_part(std::size_t index, Pass pass, Coverage coverage, const Batch& batch);

  std::size_t palette_size_;
  std::vector<Part> parts_;
  Surfaces surfaces_;
  gl::Buffer palettes_, draw_list_;
  gl::Texture palette_view_;
  std::optional<ComputeSkinning> compute_;
  std::map<std::tuple<Pass, GpuSkinning, bool, bool>, gl::Program> programs_;
};

}  // namespace demo
