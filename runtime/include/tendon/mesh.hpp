#pragma once

/// @file
/// What is drawn: meshes, their materials and textures, and the skin that ties them to joints.

#include <glm/ext/vector_uint4_sized.hpp>
#include <glm/vec2.hpp>
#include <span>

#include "tendon/modes.hpp"
#include "tendon/skeleton.hpp"

namespace tendon {

/// What turns a pose into a palette, the list of matrices that move the vertices. An asset has one
/// skin, so one palette serves all its meshes. Without meshes, the skin has an entry for each
/// joint, bound in the rest pose. This is a view, from `Asset::skin`.
class Skin : public detail::View<format::Skin> {
 public:
  /// How many matrices `build_palette` writes. It need not be the number of joints.
  [[nodiscard]] std::size_t palette_size() const noexcept;
  /// The joint that this entry of the palette follows.
  [[nodiscard]] JointId joint(std::size_t entry) const noexcept;
  /// The inverse bind matrix, which takes a vertex as it was modelled into the joint's space.
  [[nodiscard]] const Matrix3x4& joint_from_mesh(std::size_t entry) const noexcept;
};

/// A change of shape, such as a smile: offsets for some of a mesh's vertices, applied before
/// skinning. The three spans have the same order.
struct MorphTarget {
  ChannelId channel = 0;  ///< Says how far on the target is; see `morph_weight`.
  float peak = 1;         ///< The channel's value at which the target is fully on.
  std::span<const std::uint32_t> vertices{};  ///< Indices of the mesh's vertices.
  std::span<const glm::vec3> position_offsets{};
  std::span<const glm::vec3> normal_offsets{};
};

/// Which matrices move each vertex, and how much: up to four, heaviest first. Both spans have an
/// element for each vertex.
struct Influences {
  std::span<const glm::u16vec4> entries{};  ///< Indices into the palette.
  std::span<const glm::u16vec4> weights{};  ///< A vertex's weights add up to 65535.
};

/// An image. It has `rgba`, unless it was imported with `--textures encoded`; then it has
/// `encoded`.
struct Texture {
  std::string_view name{};
  std::uint32_t width = 0;
  std::uint32_t height = 0;
  /// Four bytes for each pixel: sRGB, top row first, with no padding between rows.
  std::span<const std::uint8_t> rgba{};
  /// The bytes of an image file, for the engine to decode. `Asset::open` does not look inside them.
  std::span<const std::uint8_t> encoded{};
  std::string_view media_type{};  ///< Of `encoded`, such as "image/png".
};

/// The colour of a mesh's surface.
struct Material {
  std::string_view name{};
  glm::vec4 base_color{1};               ///< Linear RGBA; multiplies the texture.
  std::optional<std::size_t> texture{};  ///< For `Asset::texture`.
  AlphaMode alpha_mode = AlphaMode::kOpaque;
  float alpha_cutoff = 0.5F;  ///< For `AlphaMode::kMask`.
  bool double_sided = false;  ///< Draw back faces too, with their normals reversed.
  TextureSampler sampler{};
};

/// Triangles with one material, as they were modelled. This is a view, from `Asset::mesh`. Each
/// span is ready to be a vertex or index buffer. The compiler reorders the vertices.
class Mesh : public detail::View<format::Mesh> {
 public:
  [[nodiscard]] std::string_view name() const noexcept;
  [[nodiscard]] Material material() const noexcept;

  [[nodiscard]] std::size_t vertex_count() const noexcept;
  /// Before morphing and skinning. Like the other attributes, one for each vertex.
  [[nodiscard]] std::span<const glm::vec3> positions() const noexcept;
  [[nodiscard]] std::span<const glm::vec3> normals() const noexcept;
  /// w is the sign of the bitangent.
  [[nodiscard]] std::span<const glm::vec4> tangents() const noexcept;
  /// Texture coordinates. May be empty. The origin is the top left.
  [[nodiscard]] std::span<const glm::vec2> uvs() const noexcept;
  /// Another set of them, such as a light map's. May be empty.
  [[nodiscard]] std::span<const glm::vec2> second_uvs() const noexcept;
  /// Vertex colours. May be empty. Linear RGBA.
  [[nodiscard]] std::span<const glm::u8vec4> colors() const noexcept;
  /// Each vertex's four heaviest influences.
  [[nodiscard]] Influences influences() const noexcept;
  /// The fifth to the eighth influences. Empty if no vertex has more than four.
  [[nodiscard]] Influences extra_influences() const noexcept;
  /// Three vertices for each triangle, counter-clockwise.
  [[nodiscard]] std::span<const std::uint32_t> indices() const noexcept;
  /// For each vertex, its index among those of the source file's mesh. Several may have the same.
  /// Empty unless the asset was compiled with `--vertex-map`.
  [[nodiscard]] std::span<const std::uint32_t> source_vertices() const noexcept;

  [[nodiscard]] std::size_t morph_count() const noexcept;
  [[nodiscard]] MorphTarget morph(std::size_t index) const noexcept;

 private:
  friend class Asset;
  const format::MeshExtras* extras_ = nullptr;
  const format::MeshSampler* sampler_ = nullptr;
};

}  // namespace tendon
