#include "images/texture.hpp"

#include <fmt/format.h>
#include <stb_image.h>
#include <stb_image_write.h>

#include <algorithm>
#include <array>
#include <filesystem>
#include <limits>
#include <new>

#include "images/iff/iff.hpp"
#include "tendon/limits.hpp"
#include "text/paths.hpp"
#include "text/unicode.hpp"

namespace tendon::importers {
namespace {

namespace fs = std::filesystem;

// In order of preference.
constexpr std::array<std::string_view, 8> kExtensions{".png", ".tga", ".jpg", ".jpeg",
                                                      ".bmp", ".psd", ".gif", ".iff"};

// stb takes a cut TGA or BMP for a whole one, so it reads through this.
struct Source {
  std::string_view rest;
  bool overrun = false;
  const char* read_ahead = nullptr;  // stb's own buffer, which need not be filled.

  static int read(void* user, char* out, int size) {
    auto& self = *static_cast<Source*>(user);
    if (self.read_ahead == nullptr) self.read_ahead = out;
    const std::size_t needed = out == self.read_ahead ? 1 : static_cast<std::size_t>(size);
    const std::size_t count = self.rest.copy(out, static_cast<std::size_t>(size));
    self.overrun = self.overrun || count < needed;
    self.rest.remove_prefix(count);
    return static_cast<int>(count);
  }
  static void skip(void* user, int size) {
    std::string_view& rest = static_cast<Source*>(user)->rest;
    rest.remove_prefix(std::min(rest.size(), static_cast<std::size_t>(size)));
  }
  static int at_end(void* user) { return static_cast<Source*>(user)->rest.empty() ? 1 : 0; }
};

constexpr stbi_io_callbacks kCallbacks{Source::read, Source::skip, Source::at_end};

void check_size(std::string_view bytes, const Place& place) {
  int width = 0;
  int height = 0;
  Source source{bytes};
  if (stbi_info_from_callbacks(&kCallbacks, &source, &width, &height, nullptr) == 0) {
    throw ImportError{place, "the image is damaged or in an unknown format; save it as PNG"};
  }
  const auto columns = static_cast<std::size_t>(width);
  const auto rows = static_cast<std::size_t>(std::abs(std::int64_t{height}));  // Top-down BMP.
  if (std::min(columns, rows) == 0 || std::max(columns, rows) > kMaxTextureSide) {
    throw ImportError{place, fmt::format("the image is {} by {} pixels; a side must be 1 to {}",
                                         width, rows, kMaxTextureSide)};
  }
  constexpr std::size_t kMostPixelsPerByte = 16'384;  // Twice a blank one-bit PNG's.
  if (columns * rows > bytes.size() * kMostPixelsPerByte) {
    throw ImportError{place, "the image is cut short"};
  }
}

SceneTexture decode_with_stb(std::string_view bytes, const Place& place) {
  check_size(bytes, place);
  SceneTexture texture;
  Source source{bytes};
  const std::unique_ptr<stbi_uc, void (*)(void*)> pixels{
      stbi_load_from_callbacks(&kCallbacks, &source, &texture.width, &texture.height, nullptr, 4),
      stbi_image_free};
  if (source.overrun) throw ImportError{place, "the image is cut short"};
  if (!pixels) {
    const char* reason = stbi_failure_reason();
    throw ImportError{place,
                      fmt::format("cannot decode the image: {}", reason ? reason : "damaged")};
  }
  texture.rgba.assign(pixels.get(), pixels.get() + std::size_t{4} * texture.width * texture.height);
  return texture;
}

}  // namespace

SceneTexture decode_image(std::string_view bytes, const Place& place) {
  if (!is_iff(bytes)) return decode_with_stb(bytes, place);
  IffImage image = decode_iff(bytes, place);
  if (image.color.rgba.empty()) throw ImportError{place, "the image holds only a depth map"};
  return std::move(image.color);
}

std::string encode_png(const SceneTexture& texture) {
  std::vector<std::uint8_t> rgb;
  bool opaque = true;
  for (std::size_t i = 0; opaque && i < texture.rgba.size(); i += 4) {
    rgb.insert(rgb.end(), &texture.rgba[i], &texture.rgba[i + 3]);
    opaque = texture.rgba[i + 3] == std::numeric_limits<std::uint8_t>::max();
  }
  std::string png;
  const auto append = [](void* out, void* bytes, int size) {
    static_cast<std::string*>(out)->append(static_cast<const char*>(bytes), size);
  };
  if (stbi_write_png_to_func(append, &png, texture.width, texture.height, opaque ? 3 : 4,
                             opaque ? rgb.data() : texture.rgba.data(), 0) == 0) {
    throw std::bad_alloc{};
  }
  return png;
}

int add_texture(Scene& scene, SceneTexture texture) {
  const auto same = std::ranges::find_if(scene.textures, [&](const SceneTexture& other) {
    return other.width == texture.width && other.rgba == texture.rgba;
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
  const auto path = find_texture(named, referrer, context.options);
  if (!path) {
    context.report.warn(place, fmt::format("cannot find the texture \"{}\"; put it beside the "
                                           "model or pass --search-path",
                                           named));
    return -1;
  }
  try {
    const File file = read_file(*path, context.report);
    SceneTexture texture = decode_image(file.bytes, {*path});
    texture.name = printable(file.stem());
    return add_texture(scene, std::move(texture));
  } catch (const ImportError& error) {
    context.report.warn(place,
                        fmt::format("left out the texture \"{}\": {}", *path, error.cause()));
    return -1;
  }
}

}  // namespace tendon::importers
