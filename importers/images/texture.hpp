#pragma once

#include <string>
#include <string_view>

#include "text/file.hpp"

namespace tendon::importers {

/// Decodes PNG, JPEG, TGA, BMP, PSD, GIF or Maya IFF, going by the bytes. The result has no name.
/// Throws an `ImportError` at `place` if they are none of these, damaged or too large.
SceneTexture decode_image(std::string_view bytes, const Place& place);

/// RGB if every pixel is opaque, otherwise RGBA.
std::string encode_png(const SceneTexture& texture);

/// Adds a texture unless the scene has the same pixels already. Returns its index.
int add_texture(Scene& scene, SceneTexture texture);

/// Whether the name ends like an image that `decode_image` reads.
bool is_image_name(const std::string& name);

/// `find_named_file` for an image. If there is none of that very name, tries the usual extensions.
std::optional<std::string> find_texture(std::string_view named, const std::string& referrer,
                                        const ImportOptions& options);

/// Finds the image that the file `referrer` names at `place` and adds it to the scene.
/// Returns its index or, with a warning, -1 if it is missing or cannot be decoded.
int load_texture(Scene& scene, std::string_view named, const std::string& referrer,
                 const Place& place, const Context& context);

}  // namespace tendon::importers
