#include "images/texture.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "text/unicode.hpp"

namespace tendon::importers {
namespace {

SceneTexture as_png(const SceneTexture& raw) {
  const std::string png = encode_png(raw);
  return {.width = raw.width,
          .height = raw.height,
          .encoded = {png.begin(), png.end()},
          .media_type = "image/png"};
}

}  // namespace

SceneTexture stored_as(SceneTexture texture, TextureStorage storage, const Place& place) {
  const bool is_raw = texture.encoded.empty();
  if (is_raw == (storage == TextureStorage::kRaw)) return texture;
  SceneTexture converted =
      is_raw ? as_png(texture) : decode_image(as_file_bytes(texture.encoded), place);
  converted.name = texture.name;
  return converted;
}

SceneTexture read_texture(std::string_view bytes, TextureStorage storage, const Place& place) {
  if (storage == TextureStorage::kRaw) return decode_image(bytes, place);
  std::optional<SceneTexture> wrapped = wrap_image(bytes, place);
  return wrapped ? *std::move(wrapped) : as_png(decode_image(bytes, place));
}

void store_textures_as_asked(Scene& scene, const Place& place, const Context& context) {
  std::vector<SceneTexture> textures = std::exchange(scene.textures, {});
  std::vector<int> new_index(textures.size(), -1);
  for (std::size_t i = 0; i < textures.size() && wants_textures(context.options); ++i) {
    const std::string name = textures[i].name;
    try {
      scene.textures.push_back(stored_as(std::move(textures[i]), context.options.textures, place));
      new_index[i] = static_cast<int>(scene.textures.size()) - 1;
    } catch (const ImportError& error) {
      context.report.warn(place,
                          fmt::format("left out the texture \"{}\": {}", name, error.cause()));
    }
  }
  for (SceneMesh& mesh : scene.meshes) {
    if (mesh.texture >= 0) mesh.texture = new_index[mesh.texture];
  }
}

int add_texture(Scene& scene, SceneTexture texture) {
  const auto same = std::ranges::find_if(scene.textures, [&](const SceneTexture& other) {
    return other.width == texture.width && other.rgba == texture.rgba &&
           other.encoded == texture.encoded;
  });
  const auto index = static_cast<int>(same - scene.textures.begin());
  if (same == scene.textures.end()) scene.textures.push_back(std::move(texture));
  return index;
}

void warn_of_texture(const Context& context, const Place& place, std::string_view cause) {
  context.report.warn(place, cause);
  if (context.facts != nullptr)
    context.facts->texture_warnings.push_back(context.report.warnings.back());
}

std::optional<SceneTexture> read_named_texture(std::string_view named, const std::string& referrer,
                                               TextureStorage storage, const Place& place,
                                               const Context& context) {
  const std::optional<FoundImage> found = find_texture(named, referrer, context.options);
  if (!found) {
    warn_of_texture(context, place,
                    fmt::format("cannot find the texture \"{}\"; {}", named,
                                explain_texture_outside(named, referrer)
                                    .value_or("put it beside the model or pass --search-path")));
    return std::nullopt;
  }
  if (!found->rival.empty()) warn_of_texture(context, place, explain_rival(*found));
  try {
    const File file = read_file(found->path, context.report);
    SceneTexture texture = read_texture(file.bytes, storage, {found->path});
    texture.name = printable(file.stem());
    return texture;
  } catch (const ImportError& error) {
    warn_of_texture(context, place,
                    fmt::format("left out the texture \"{}\": {}", found->path, error.cause()));
    return std::nullopt;
  }
}

int load_texture(Scene& scene, std::string_view named, const std::string& referrer,
                 const Place& place, const Context& context) {
  if (!wants_textures(context.options)) return -1;
  std::optional<SceneTexture> texture =
      read_named_texture(named, referrer, context.options.textures, place, context);
  return texture ? add_texture(scene, *std::move(texture)) : -1;
}

}  // namespace tendon::importers
