#pragma once

#include <glm/ext/vector_uint4_sized.hpp>
#include <glm/vec2.hpp>
#include <span>

#include "tendon/skeleton.hpp"

namespace tendon {

/// What turns a pose into a palette. An asset has one skin, so one palette serves all its meshes.
/// Without meshes, the skin has an entry for each joint, bound in the rest pose.
class Skin : public detail::View<format::Skin> {
 public:
  [[nodiscard]] std::size_t palette_size() const noexcept;
  [[nodiscard]] JointId joint(std::size_t entry) const noexcept;
  /// The inverse bind matrix.
  [[nodiscard]] const Matrix3x4& joint_from_mesh(std::size_t entry) const noexcept;
};

/// Offsets for some of a mesh's vertices, applied before skinning.
struct MorphTarget {
  ChannelId channel = 0;
  float peak = 1;  ///< The channel's value at which the target is fully on.
  std::span<const std::uint32_t> vertices{};
  std::span<const glm::vec3> position_offsets{};
  std::span<const glm::vec3> normal_offsets{};
};

/// Up to four of each vertex's influences, heaviest first.
struct Influences {
  std::span<const glm::u16vec4> entries{};  ///< Indices into the palette.
  std::span<const glm::u16vec4> weights{};  ///< A vertex's weights add up to 65535.
};

struct Texture {
  std::string_view name{};
  std::uint32_t width = 0;
  std::uint32_t height = 0;
  std::span<const std::uint8_t> rgba{};  ///< sRGB, top row first.
};

struct Material {
  std::string_view name{};
  glm::vec4 base_color{1};               ///< Linear RGBA; multiplies the texture.
  std::optional<std::size_t> texture{};  ///< For `Asset::texture`.
};

/// Each span is ready to be a vertex or index buffer. The compiler reorders the vertices.
class Mesh : public detail::View<format::Mesh> {
 public:
  [[nodiscard]] std::string_view name() const noexcept;
  [[nodiscard]] Material material() const noexcept;

  [[nodiscard]] std::size_t vertex_count() const noexcept;
  [[nodiscard]] std::span<const glm::vec3> positions() const noexcept;
  [[nodiscard]] std::span<const glm::vec3> normals() const noexcept;
  /// w is the sign of the bitangent.
  [[nodiscard]] std::span<const glm::vec4> tangents() const noexcept;
  /// May be empty. The origin is the top left.
  [[nodiscard]] std::span<const glm::vec2> uvs() const noexcept;
  /// May be empty. Linear RGBA.
  [[nodiscard]] std::span<const glm::u8vec4> colors() const noexcept;
  [[nodiscard]] Influences influences() const noexcept;
  /// The fifth to the eighth. Empty if no vertex has more than four.
  [[nodiscard]] Influences extra_influences() const noexcept;
  /// Counter-clockwise triangles.
  [[nodiscard]] std::span<const std::uint32_t> indices() const noexcept;

  [[nodiscard]] std::size_t morph_count() const noexcept;
  [[nodiscard]] MorphTarget morph(std::size_t index) const noexcept;
};

}  // namespace tendon
