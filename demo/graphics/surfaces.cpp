#include "graphics/surfaces.hpp"

#include <glm/gtc/color_space.hpp>
#include <limits>
#include <vector>

namespace demo {
namespace {

using tendon::AlphaMode;

// A pixel that cannot be seen is usually black, and filtering would mix it into the edge beside it.
// Multiplied by its alpha, it counts for nothing. The shader divides the alpha out again.
std::vector<std::uint8_t> premultiplied(std::span<const std::uint8_t> rgba) {
  std::vector<std::uint8_t> result(rgba.size());
  for (std::size_t i = 0; i < rgba.size(); i += 4) {
    const std::uint8_t alpha = result[i + 3] = rgba[i + 3];
    if (alpha == 0) continue;
    glm::vec3 color{rgba[i], rgba[i + 1], rgba[i + 2]};
    if (alpha < 255) {
      const glm::vec3 linear = glm::convertSRGBToLinear(color / 255.0F);
      color = glm::round(255.0F * glm::convertLinearToSRGB(linear * (alpha / 255.0F)));
    }
    for (int channel = 0; channel < 3; ++channel) {
      result[i + channel] = static_cast<std::uint8_t>(color[channel]);
    }
  }
  return result;
}

// A fragment is drawn if its alpha is at least x, and less than y.
glm::vec2 alphas_drawn(const tendon::Material& material, Coverage coverage) {
  constexpr float kAny = std::numeric_limits<float>::max();
  constexpr float kSolid = 0.98F;  // Filtering and compression leave solid parts a little below 1.
  constexpr float kInvisible = 0.5F / 255;
  if (material.alpha_mode == AlphaMode::kOpaque) return {-kAny, kAny};
  if (material.alpha_mode == AlphaMode::kMask) return {material.alpha_cutoff, kAny};
  return coverage == Coverage::kSolid ? glm::vec2{kSolid, kAny} : glm::vec2{kInvisible, kSolid};
}

// For the texture that is bound. Materials may share an image and read it differently.
void set_sampler(const tendon::TextureSampler& sampler) {
  glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_WRAP_S, static_cast<GLint>(sampler.wrap_u));
  glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_WRAP_T, static_cast<GLint>(sampler.wrap_v));
  glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MAG_FILTER, static_cast<GLint>(sampler.mag_filter));
  glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, static_cast<GLint>(sampler.min_filter));
}

}  // namespace

Surfaces::Key Surfaces::key_of(const tendon::Material& material) {
  return {material.texture.value_or(std::numeric_limits<std::size_t>::max()),
          material.alpha_mode != AlphaMode::kOpaque};
}

gl::Texture Surfaces::upload(std::uint32_t width, std::uint32_t height,
                             std::span<const std::uint8_t> rgba) {
  gl::Texture texture;
  gl::bind(gl::kAlbedo, GL_TEXTURE_2D, texture);
  glTexImage2D(GL_TEXTURE_2D, 0, GL_SRGB8_ALPHA8, static_cast<GLsizei>(width),
               static_cast<GLsizei>(height), 0, GL_RGBA, GL_UNSIGNED_BYTE, rgba.data());
  glGenerateMipmap(GL_TEXTURE_2D);
  return texture;
}

void Surfaces::add(const tendon::Material& material, std::span<const tendon::Texture> textures) {
  const Key key = key_of(material);
  const auto [index, uses_alpha] = key;
  if (index >= textures.size() || textures[index].rgba.empty() || textures_.contains(key)) return;
  const tendon::Texture& image = textures[index];
  textures_.emplace(key, uses_alpha ? upload(image.width, image.height, premultiplied(image.rgba))
                                    : upload(image.width, image.height, image.rgba));
}

void Surfaces::bind(const tendon::Material& material, Coverage coverage,
                    const gl::Program& program) const {
  const auto texture = textures_.find(key_of(material));
  const bool is_textured = texture != textures_.end();
  gl::bind(gl::kAlbedo, GL_TEXTURE_2D, is_textured ? texture->second : white_);
  set_sampler(material.sampler);
  // Pure white would hide the shading of a mesh that has no colours of its own.
  const glm::vec4 color = material.base_color * glm::vec4{glm::vec3{is_textured ? 1 : 0.75F}, 1};
  const glm::vec2 alphas = alphas_drawn(material, coverage);
  glUniform4fv(glGetUniformLocation(program, "base_color"), 1, &color.x);
  glUniform2fv(glGetUniformLocation(program, "alphas_drawn"), 1, &alphas.x);
}

}  // namespace demo
