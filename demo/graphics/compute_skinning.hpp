#pragma once

#include <tendon/asset.hpp>
#include <vector>

#include "graphics/gl.hpp"

namespace demo {

/// Morphs and skins an asset's meshes with tendon_skin.glsl, so that each pass only reads the
/// result. It needs `gl::has_compute()`. The demo draws no motion vectors, so it does not keep a
/// character at one place in the result, and does not use `previous`.
class ComputeSkinning {
 public:
  explicit ComputeSkinning(const tendon::Asset& asset);

  /// The most characters that it takes at once. It is 0 for a mesh too large for this GPU.
  [[nodiscard]] std::size_t capacity() const { return capacity_; }

  /// Skins those characters of `palettes`, and leaves their vertices in the order of the list. All
  /// are morphed by `channels`, or not at all if that is empty.
  void skin(const gl::Buffer& palettes, bool dual_quaternions,
            std::span<const std::uint32_t> characters, std::span<const float> channels);
  /// Binds the mesh's result to `gl::kSkinned`.
  void bind(std::size_t mesh) const;

 private:
  struct Part {
    tendon::Mesh mesh;
    gl::Buffer words{}, vertices{};
    gl::Texture vertex_view{};
  };

  void reserve(std::size_t characters);
  void set_morph_weights(const tendon::Mesh& mesh, std::size_t characters,
                         std::span<const float> channels) const;

  std::size_t palette_size_;
  std::size_t capacity_ = 0;
  std::size_t reserved_ = 0;
  std::vector<Part> parts_;
  gl::Buffer morph_weights_, dispatch_;
  gl::Program program_ = gl::link_compute("skin.glsl");
};

}  // namespace demo
