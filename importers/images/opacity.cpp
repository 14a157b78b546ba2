#include "images/opacity.hpp"

#include <algorithm>
#include <cmath>
#include <glm/common.hpp>

namespace tendon::importers {
namespace {

constexpr std::uint8_t kSolid = 255;

bool has_alpha(const SceneTexture& image) {
  for (std::size_t i = 3; i < image.rgba.size(); i += 4) {
    if (image.rgba[i] != kSolid) return true;
  }
  return false;
}

glm::vec4 pixel_at(const SceneTexture& image, const glm::ivec2& at) {
  const glm::ivec2 inside = glm::clamp(at, {0, 0}, {image.width - 1, image.height - 1});
  const std::uint8_t* pixel =
      &image.rgba[4 * (static_cast<std::size_t>(inside.y) * image.width + inside.x)];
  return {pixel[0], pixel[1], pixel[2], pixel[3]};
}

// A pixel of the image when it is stretched to `size`, with linear filtering.
glm::vec4 stretched_pixel(const SceneTexture& image, const glm::ivec2& size, const glm::ivec2& at) {
  const glm::ivec2 own_size{image.width, image.height};
  if (own_size == size) return pixel_at(image, at);
  const glm::vec2 place = (glm::vec2{at} + 0.5F) * glm::vec2{own_size} / glm::vec2{size} - 0.5F;
  const glm::ivec2 corner{glm::floor(place)};
  const glm::vec2 share = place - glm::vec2{corner};
  const auto along_row = [&](int y) {
    return glm::mix(pixel_at(image, {corner.x, y}), pixel_at(image, {corner.x + 1, y}), share.x);
  };
  return glm::mix(along_row(corner.y), along_row(corner.y + 1), share.y);
}

}  // namespace

std::optional<SceneTexture> with_opacity(const SceneTexture& color, const SceneTexture& opacity) {
  const bool is_in_alpha = has_alpha(opacity);
  const glm::ivec2 size{std::max(color.width, opacity.width),
                        std::max(color.height, opacity.height)};
  SceneTexture result{color.name, size.x, size.y};
  result.rgba.reserve(std::size_t{4} * size.x * size.y);
  for (int y = 0; y < size.y; ++y) {
    for (int x = 0; x < size.x; ++x) {
      glm::vec4 pixel = stretched_pixel(color, size, {x, y});
      const glm::vec4 mask = stretched_pixel(opacity, size, {x, y});
      pixel.a = is_in_alpha ? mask.a : (mask.r + mask.g + mask.b) / 3;
      for (int i = 0; i < 4; ++i)
        result.rgba.push_back(static_cast<std::uint8_t>(std::lrint(pixel[i])));
    }
  }
  if (!has_alpha(result)) return std::nullopt;
  return result;
}

}  // namespace tendon::importers
