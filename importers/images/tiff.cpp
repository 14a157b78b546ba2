#include "images/tiff.hpp"

#ifdef TENDON_USES_TIFF
#include <tiffio.h>
#endif

#include <algorithm>
#include <array>
#include <cstdarg>
#include <cstdio>
#include <memory>

#include "text/unicode.hpp"

namespace tendon::importers {

bool is_tiff(std::string_view bytes) {
  using namespace std::string_view_literals;
  constexpr std::array kSignatures{"II*\0"sv, "MM\0*"sv, "II+\0"sv, "MM\0+"sv};
  return std::ranges::count(kSignatures, bytes.substr(0, 4)) > 0;
}

#ifdef TENDON_USES_TIFF
namespace {

// What libtiff reads from and reports to. Its handlers are set for each file, and so for no other
// thread.
struct TiffStream {
  std::string_view bytes;
  toff_t offset = 0;
  std::string first_error{};

  static TiffStream& of(void* handle) { return *static_cast<TiffStream*>(handle); }

  static tmsize_t read(thandle_t handle, void* out, tmsize_t size) {
    TiffStream& self = of(handle);
    if (self.offset > self.bytes.size()) return 0;
    const std::size_t count = self.bytes.copy(static_cast<char*>(out), size, self.offset);
    self.offset += count;
    return static_cast<tmsize_t>(count);
  }
  static tmsize_t write(thandle_t /*handle*/, void* /*bytes*/, tmsize_t /*size*/) { return 0; }
  static toff_t seek(thandle_t handle, toff_t offset, int origin) {
    TiffStream& self = of(handle);
    if (origin == SEEK_CUR) offset += self.offset;
    if (origin == SEEK_END) offset += self.bytes.size();
    return self.offset = offset;
  }
  static int close(thandle_t /*handle*/) { return 0; }
  static toff_t size(thandle_t handle) { return of(handle).bytes.size(); }

  static int keep_error(TIFF* /*file*/, void* handle, const char* /*module*/, const char* format,
                        std::va_list arguments) {
    std::array<char, 256> text{};
    std::vsnprintf(text.data(), text.size(), format, arguments);
    if (of(handle).first_error.empty()) of(handle).first_error = printable(text.data());
    return 1;
  }
  // Warnings are about tags that libtiff does not know, such as Photoshop's layers.
  static int ignore(TIFF* /*file*/, void* /*handle*/, const char* /*module*/,
                    const char* /*format*/, std::va_list /*arguments*/) {
    return 1;
  }
};

using TiffFile = std::unique_ptr<TIFF, void (*)(TIFF*)>;

TiffFile open_tiff(TiffStream& stream) {
  constexpr tmsize_t kLargestAllocation = tmsize_t{1} << 30U;  // The largest texture's pixels.
  const std::unique_ptr<TIFFOpenOptions, void (*)(TIFFOpenOptions*)> options{TIFFOpenOptionsAlloc(),
                                                                             TIFFOpenOptionsFree};
  if (!options) throw std::bad_alloc{};
  TIFFOpenOptionsSetMaxSingleMemAlloc(options.get(), kLargestAllocation);
  TIFFOpenOptionsSetErrorHandlerExtR(options.get(), TiffStream::keep_error, &stream);
  TIFFOpenOptionsSetWarningHandlerExtR(options.get(), TiffStream::ignore, nullptr);
  return {
      TIFFClientOpenExt("TIFF", "r", &stream, TiffStream::read, TiffStream::write, TiffStream::seek,
                        TiffStream::close, TiffStream::size, nullptr, nullptr, options.get()),
      TIFFClose};
}

// libtiff multiplies colours by their alpha unless the file says that they are already, so it is
// told that they are. Returns whether that is true.
bool keep_colors_as_stored(TIFF* file) {
  std::uint16_t count = 0;
  const std::uint16_t* stored = nullptr;
  if (TIFFGetField(file, TIFFTAG_EXTRASAMPLES, &count, &stored) == 0 || count == 0) return false;
  if (stored[0] != EXTRASAMPLE_UNASSALPHA) return stored[0] == EXTRASAMPLE_ASSOCALPHA;
  std::vector<std::uint16_t> kinds(stored, stored + count);
  kinds[0] = EXTRASAMPLE_ASSOCALPHA;
  TIFFSetField(file, TIFFTAG_EXTRASAMPLES, count, kinds.data());
  return false;
}

void divide_by_alpha(std::span<std::uint8_t> rgba) {
  for (std::size_t pixel = 0; pixel < rgba.size(); pixel += 4) {
    const int alpha = rgba[pixel + 3];
    if (alpha == 0) continue;
    for (std::uint8_t& color : rgba.subspan(pixel, 3)) {
      color = static_cast<std::uint8_t>(std::min((255 * color + alpha / 2) / alpha, 255));
    }
  }
}

}  // namespace

SceneTexture decode_tiff(std::string_view bytes, const Place& place,
                         const std::function<void(std::int64_t, std::int64_t)>& check_size) {
  TiffStream stream{bytes};
  const auto error = [&] {
    return ImportError{place,
                       "cannot decode the TIFF image: " + stream.first_error + "; save it as PNG"};
  };
  const TiffFile file = open_tiff(stream);
  if (!file) throw error();
  std::uint32_t width = 0;
  std::uint32_t height = 0;
  TIFFGetField(file.get(), TIFFTAG_IMAGEWIDTH, &width);
  TIFFGetField(file.get(), TIFFTAG_IMAGELENGTH, &height);
  check_size(width, height);
  const bool is_multiplied = keep_colors_as_stored(file.get());
  SceneTexture texture{.width = static_cast<int>(width), .height = static_cast<int>(height)};
  texture.rgba.resize(std::size_t{4} * width * height);
  // Each pixel is a word with red in its lowest byte.
  auto* pixels = reinterpret_cast<std::uint32_t*>(texture.rgba.data());
  constexpr int kStopOnError = 1;
  if (TIFFReadRGBAImageOriented(file.get(), width, height, pixels, ORIENTATION_TOPLEFT,
                                kStopOnError) == 0)
    throw error();
  if (is_multiplied) divide_by_alpha(texture.rgba);
  return texture;
}
#else
SceneTexture decode_tiff(std::string_view /*bytes*/, const Place& place,
                         const std::function<void(std::int64_t, std::int64_t)>& /*check_size*/) {
  throw ImportError{place,
                    "this Tendon was built without TIFF; install libtiff-dev and build it again, "
                    "or save the image as PNG"};
}
#endif

}  // namespace tendon::importers
