#include "images/texture.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <filesystem>
#include <utility>

#include "text/paths.hpp"
#include "text/unicode.hpp"

namespace tendon::importers {
namespace {

namespace fs = std::filesystem;

// In order of preference.
constexpr std::array<std::string_view, 9> kExtensions{".png", ".tga", ".jpg", ".jpeg", ".bmp",
                                                      ".psd", ".gif", ".iff", ".webp"};

SceneTexture as_png(const SceneTexture& raw) {
  const std::string png = encode_png(raw);
  return {.width = raw.width,
          .height = raw.height,
          .encoded = {png.begin(), png.end()},
          .media_type = "image/png"};
}

SceneTexture stored_as(SceneTexture texture, TextureStorage storage, const Place& place) {
  const bool is_raw = texture.encoded.empty();
  if (is_raw == (storage == TextureStorage::kRaw)) return texture;
  SceneTexture converted =
      is_raw ? as_png(texture) : decode_image(as_file_bytes(texture.encoded), place);
  converted.name = texture.name;
  return converted;
}

}  // namespace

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

bool is_image_name(const std::string& name) {
  return std::ranges::count(kExtensions, File{name}.extension()) > 0;
}

std::optional<std::string> find_texture(std::string_view named, const std::string& referrer,
                                        const ImportOptions& options) {
  const fs::path path = to_path(named);
  std::vector<std::string> names;
  const auto add = [&](const std::string& name) {
    if (std::ranges::count(names, name) == 0) names.push_back(name);
  };
  if (is_image_name(to_text(path))) add(std::string{named});
  // The dot in "skin.001" starts no extension; that in "skin.tga" does, if "skin.png" replaced it.
  for (const fs::path& stem : {path, fs::path{path}.replace_extension()}) {
    for (const std::string_view extension : kExtensions) add(to_text(stem).append(extension));
  }
  if (path.has_extension()) add(std::string{named});
  return find_named_file(names, referrer, options);
}

int load_texture(Scene& scene, std::string_view named, const std::string& referrer,
                 const Place& place, const Context& context) {
  if (!wants_textures(context.options)) return -1;
  const auto path = find_texture(named, referrer, context.options);
  if (!path) {
    context.report.warn(place, fmt::format("cannot find the texture \"{}\"; put it beside the "
                                           "model or pass --search-path",
                                           named));
    return -1;
  }
  try {
    const File file = read_file(*path, context.report);
    SceneTexture texture = read_texture(file.bytes, context.options.textures, {*path});
    texture.name = printable(file.stem());
    return add_texture(scene, std::move(texture));
  } catch (const ImportError& error) {
    context.report.warn(place,
                        fmt::format("left out the texture \"{}\": {}", *path, error.cause()));
    return -1;
  }
}

}  // namespace tendon::importers
