#pragma once

// Maya's tiled image format.

#include <string_view>

#include "tendon/importers/report.hpp"
#include "tendon/importers/scene.hpp"

namespace tendon::importers {

struct IffImage {
  /// As stored, rounded to 8 bits. A matte is grey. No pixels if the file holds only depth.
  SceneTexture color{};
  std::vector<float> depth{};   ///< As stored, top row first. May be empty.
  std::size_t image_count = 1;  ///< In the file; only the first is decoded.
};

/// Whether the bytes start like an IFF file of any kind.
bool is_iff(std::string_view bytes);

/// Throws an `ImportError` at `place` if the image is damaged, incomplete or not Maya's.
IffImage decode_iff(std::string_view bytes, const Place& place);

/// The depth map in greys, from black where nothing was drawn to white for the nearest surface.
SceneTexture depth_as_grey(const IffImage& image);

}  // namespace tendon::importers
