#include "images/codecs.hpp"

#include <fmt/format.h>
#include <stb_image.h>
#include <stb_image_write.h>
#ifdef TENDON_USES_WEBP
#include <webp/decode.h>
#endif

#include <algorithm>
#include <array>
#include <cstring>
#include <limits>
#include <new>

#include "images/iff/iff.hpp"
#include "images/tiff.hpp"
#include "tendon/limits.hpp"

namespace tendon::importers {
namespace {

constexpr std::string_view kCutShort = "the image is cut short";

struct ImageHeader {
  std::int64_t width = 0;
  std::int64_t height = 0;
  std::string_view media_type{};
};

void check_sides(const ImageHeader& header, const Place& place) {
  const auto [shorter, longer] = std::minmax(header.width, header.height);
  if (shorter > 0 && longer <= std::int64_t{kMaxTextureSide}) return;
  throw ImportError{place, fmt::format("the image is {} by {} pixels; a side must be 1 to {}",
                                       header.width, header.height, kMaxTextureSide)};
}

// Also refuses a file that is too short for so many pixels, before they are allocated.
void check_size(const ImageHeader& header, std::string_view bytes, const Place& place) {
  constexpr std::int64_t kMostPixelsPerByte = 16'384;  // Twice a blank one-bit PNG's.
  check_sides(header, place);
  if (header.width * header.height > std::ssize(bytes) * kMostPixelsPerByte) {
    throw ImportError{place, kCutShort};
  }
}

std::uint32_t header_word(std::string_view bytes, std::size_t offset, const Place& place) {
  std::uint32_t word = 0;
  if (bytes.size() < offset + sizeof word) throw ImportError{place, kCutShort};
  std::memcpy(&word, &bytes[offset], sizeof word);
  return word;
}

// --- The formats of stb ---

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

ImageHeader read_stb_header(std::string_view bytes, const Place& place) {
  int width = 0;
  int height = 0;
  Source source{bytes};
  if (stbi_info_from_callbacks(&kCallbacks, &source, &width, &height, nullptr) == 0) {
    throw ImportError{place, "the image is damaged or in an unknown format; save it as PNG"};
  }
  const ImageHeader header{width, std::abs(std::int64_t{height})};  // A top-down BMP's is negative.
  check_size(header, bytes, place);
  return header;
}

SceneTexture decode_with_stb(std::string_view bytes, const Place& place) {
  read_stb_header(bytes, place);
  SceneTexture texture;
  Source source{bytes};
  const std::unique_ptr<stbi_uc, void (*)(void*)> pixels{
      stbi_load_from_callbacks(&kCallbacks, &source, &texture.width, &texture.height, nullptr, 4),
      stbi_image_free};
  if (source.overrun) throw ImportError{place, kCutShort};
  if (!pixels) {
    const char* reason = stbi_failure_reason();
    throw ImportError{place,
                      fmt::format("cannot decode the image: {}", reason ? reason : "damaged")};
  }
  texture.rgba.assign(pixels.get(), pixels.get() + std::size_t{4} * texture.width * texture.height);
  return texture;
}

/// A format whose files end in a mark, which shows that one is whole without decoding it.
struct MarkedFormat {
  std::string_view signature;
  std::string_view end_mark;
  std::string_view media_type;
};

constexpr std::array kMarkedFormats{MarkedFormat{"\x89PNG", "IEND", "image/png"},
                                    MarkedFormat{"\xFF\xD8", "\xFF\xD9", "image/jpeg"}};

// --- WebP ---

bool is_webp(std::string_view bytes) {
  return bytes.starts_with("RIFF") && bytes.size() >= 12 && bytes.substr(8, 4) == "WEBP";
}

#ifdef TENDON_USES_WEBP
ImageHeader read_webp_header(std::string_view bytes, const Place& place) {
  constexpr std::size_t kUncounted = 8;  // "RIFF", and the length of the rest.
  if (header_word(bytes, 4, place) > bytes.size() - kUncounted) throw ImportError{place, kCutShort};
  int width = 0;
  int height = 0;
  if (WebPGetInfo(reinterpret_cast<const std::uint8_t*>(bytes.data()), bytes.size(), &width,
                  &height) == 0) {
    throw ImportError{place, "the WebP image is damaged"};
  }
  return {width, height, "image/webp"};
}

SceneTexture decode_webp(std::string_view bytes, const Place& place) {
  const ImageHeader header = read_webp_header(bytes, place);
  check_sides(header, place);
  SceneTexture texture{.width = static_cast<int>(header.width),
                       .height = static_cast<int>(header.height)};
  texture.rgba.resize(4 * header.width * header.height);
  if (WebPDecodeRGBAInto(reinterpret_cast<const std::uint8_t*>(bytes.data()), bytes.size(),
                         texture.rgba.data(), texture.rgba.size(), 4 * texture.width) == nullptr) {
    throw ImportError{place, "the WebP image is damaged or animated; save it as PNG"};
  }
  return texture;
}
#else
constexpr std::string_view kNoWebp =
    "this Tendon was built without WebP; install libwebp-dev and build it again, or save the image "
    "as PNG";

ImageHeader read_webp_header(std::string_view /*bytes*/, const Place& place) {
  throw ImportError{place, kNoWebp};
}

SceneTexture decode_webp(std::string_view /*bytes*/, const Place& place) {
  throw ImportError{place, kNoWebp};
}
#endif

// --- Formats for the GPU, which are kept for the engine but never decoded ---

struct GpuFormat {
  std::string_view name;
  std::string_view signature;
  std::size_t width_offset;
  std::size_t height_offset;
  std::string_view media_type;
};

constexpr std::array kGpuFormats{GpuFormat{"KTX2", "\xABKTX 20\xBB", 20, 24, "image/ktx2"},
                                 GpuFormat{"DDS", "DDS ", 16, 12, "image/vnd-ms.dds"}};

const GpuFormat* find_gpu_format(std::string_view bytes) {
  for (const GpuFormat& format : kGpuFormats) {
    if (bytes.starts_with(format.signature)) return &format;
  }
  return nullptr;
}

// Nothing for a format that engines do not read.
std::optional<ImageHeader> read_portable_header(std::string_view bytes, const Place& place) {
  if (is_webp(bytes)) return read_webp_header(bytes, place);
  if (const GpuFormat* format = find_gpu_format(bytes)) {
    return ImageHeader{header_word(bytes, format->width_offset, place),
                       header_word(bytes, format->height_offset, place), format->media_type};
  }
  for (const MarkedFormat& format : kMarkedFormats) {
    if (!bytes.starts_with(format.signature)) continue;
    if (bytes.rfind(format.end_mark) == std::string_view::npos) throw ImportError{place, kCutShort};
    const ImageHeader header = read_stb_header(bytes, place);
    return ImageHeader{header.width, header.height, format.media_type};
  }
  return std::nullopt;
}

}  // namespace

SceneTexture decode_image(std::string_view bytes, const Place& place) {
  if (const GpuFormat* format = find_gpu_format(bytes)) {
    throw ImportError{place, fmt::format("Tendon cannot decode {}; pass --textures encoded to keep "
                                         "the image for your engine, or save it as PNG",
                                         format->name)};
  }
  if (is_webp(bytes)) return decode_webp(bytes, place);
  if (is_tiff(bytes)) {
    return decode_tiff(bytes, place, [&](std::int64_t width, std::int64_t height) {
      check_size({width, height}, bytes, place);
    });
  }
  if (!is_iff(bytes)) return decode_with_stb(bytes, place);
  IffImage image = decode_iff(bytes, place);
  if (image.color.rgba.empty()) throw ImportError{place, "the image holds only a depth map"};
  return std::move(image.color);
}

std::optional<SceneTexture> wrap_image(std::string_view bytes, const Place& place) {
  const std::optional<ImageHeader> header = read_portable_header(bytes, place);
  if (!header) return std::nullopt;
  check_sides(*header, place);
  return SceneTexture{.width = static_cast<int>(header->width),
                      .height = static_cast<int>(header->height),
                      .encoded = {bytes.begin(), bytes.end()},
                      .media_type = std::string{header->media_type}};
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

}  // namespace tendon::importers
