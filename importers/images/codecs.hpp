#pragma once

// Between pixels and the bytes of image files. Formats are told by their bytes, never by name.

#include <optional>
#include <string>
#include <string_view>

#include "tendon/importers/report.hpp"
#include "tendon/importers/scene.hpp"

namespace tendon::importers {

/// Decodes PNG, JPEG, WebP, TGA, BMP, PSD, GIF, TIFF or Maya IFF. The result has no name.
/// Throws an `ImportError` at `place` if the bytes are none of these, damaged or too large.
SceneTexture decode_image(std::string_view bytes, const Place& place);

/// A texture that holds the file as it is, if that is in a format which engines read: PNG, JPEG,
/// WebP, KTX2 or DDS. No pixel is decoded. Throws if its header is damaged or its end is missing.
std::optional<SceneTexture> wrap_image(std::string_view bytes, const Place& place);

/// RGB if every pixel is opaque, otherwise RGBA.
std::string encode_png(const SceneTexture& texture);

/// `SceneTexture::encoded` or `Texture::encoded`, as the functions above take it.
inline std::string_view as_file_bytes(std::span<const std::uint8_t> encoded) {
  return {reinterpret_cast<const char*>(encoded.data()), encoded.size()};
}

}  // namespace tendon::importers
