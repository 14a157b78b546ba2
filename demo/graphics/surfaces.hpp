#pragma once

#include <array>
#include <map>
#include <span>
#include <tendon/mesh.hpp>

#include "graphics/gl.hpp"

namespace demo {

/// What of a material is drawn. A blended one is drawn twice. Its solid part goes with the opaque
/// meshes and hides what is behind it, so that a head of hair needs no sorting.
enum class Coverage : std::uint8_t { kSolid, kTranslucent };

/// An asset's materials on the GPU.
class Surfaces {
 public:
  /// Uploads the material's texture, if it is one of these and has pixels.
  void add(const tendon::Material& material, std::span<const tendon::Texture> textures);

  /// Binds the texture of a material, and sets the uniforms of figure.glsl, which must be in use.
  void bind(const tendon::Material& material, Coverage coverage, const gl::Program& program) const;

 private:
  /// A texture's index, and whether its colours are multiplied by its alpha.
  using Key = std::pair<std::size_t, bool>;

  static Key key_of(const tendon::Material& material);
  static gl::Texture upload(std::uint32_t width, std::uint32_t height,
                            std::span<const std::uint8_t> rgba);

  std::map<Key, gl::Texture> textures_;
  gl::Texture white_ = upload(1, 1, std::array<std::uint8_t, 4>{255, 255, 255, 255});
};

}  // namespace demo
