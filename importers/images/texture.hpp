#pragma once

#include <string>
#include <string_view>

#include "images/codecs.hpp"
#include "images/search.hpp"

namespace tendon::importers {

/// If not, a reader should not even look for the images.
inline bool wants_textures(const ImportOptions& options) {
  return options.textures != TextureStorage::kNone;
}

/// An image file as a raw or an encoded texture, without a name. A format that engines do not read
/// is encoded as PNG. Throws an `ImportError` at `place` if the image cannot be used.
SceneTexture read_texture(std::string_view bytes, TextureStorage storage, const Place& place);

/// Decodes or encodes a texture, if need be.
SceneTexture stored_as(SceneTexture texture, TextureStorage storage, const Place& place);

/// Decodes, encodes or drops the textures that a scene has already, as the options say.
void store_textures_as_asked(Scene& scene, const Place& place, const Context& context);

/// Adds a texture unless the scene has the same image already. Returns its index.
int add_texture(Scene& scene, SceneTexture texture);

/// Warns, and lists the warning among the `texture_warnings` of the facts.
void warn_of_texture(const Context& context, const Place& place, std::string_view cause);

/// Finds and reads the image that the file `referrer` names at `place`, or gives a warning.
std::optional<SceneTexture> read_named_texture(std::string_view named, const std::string& referrer,
                                               TextureStorage storage, const Place& place,
                                               const Context& context);

/// The same, and adds it to the scene.
/// Returns its index or -1, with a warning unless the options ask for no textures.
int load_texture(Scene& scene, std::string_view named, const std::string& referrer,
                 const Place& place, const Context& context);

}  // namespace tendon::importers
