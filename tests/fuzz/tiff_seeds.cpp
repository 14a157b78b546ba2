#include "fuzz/tiff_seeds.hpp"

#ifdef TENDON_USES_TIFF
#include <fmt/format.h>
#include <tiffio.h>

#include <cstdint>
#include <numeric>
#include <string>
#include <vector>

namespace tendon::test {
namespace {

struct TiffLayout {
  const char* mode;  // "b" is big-endian, and "8" is BigTIFF.
  int compression;
  int photometric;
  int samples;
  int bits = 8;
  int alpha = EXTRASAMPLE_UNASSALPHA;
  bool is_tiled = false;
  int planes = PLANARCONFIG_CONTIG;
};

void write_tiff(const std::string& path, const TiffLayout& layout) {
  constexpr int kSide = 16;  // The least that a tile may have.
  TIFF* file = TIFFOpen(path.c_str(), layout.mode);
  for (const auto& [tag, value] : {std::pair{TIFFTAG_IMAGEWIDTH, kSide},
                                   {TIFFTAG_IMAGELENGTH, kSide},
                                   {TIFFTAG_BITSPERSAMPLE, layout.bits},
                                   {TIFFTAG_SAMPLESPERPIXEL, layout.samples},
                                   {TIFFTAG_PLANARCONFIG, layout.planes},
                                   {TIFFTAG_COMPRESSION, layout.compression},
                                   {TIFFTAG_PHOTOMETRIC, layout.photometric},
                                   {TIFFTAG_ORIENTATION, ORIENTATION_BOTLEFT}}) {
    TIFFSetField(file, tag, value);
  }
  const auto alpha = static_cast<std::uint16_t>(layout.alpha);
  if (layout.samples % 2 == 0) TIFFSetField(file, TIFFTAG_EXTRASAMPLES, 1, &alpha);
  const std::vector<std::uint16_t> palette(std::size_t{1} << layout.bits, 0x8000);
  if (layout.photometric == PHOTOMETRIC_PALETTE)
    TIFFSetField(file, TIFFTAG_COLORMAP, palette.data(), palette.data(), palette.data());
  if (layout.is_tiled) {
    TIFFSetField(file, TIFFTAG_TILEWIDTH, kSide);
    TIFFSetField(file, TIFFTAG_TILELENGTH, kSide);
  } else {
    TIFFSetField(file, TIFFTAG_ROWSPERSTRIP, kSide / 2);
  }

  std::vector<std::uint8_t> piece(layout.is_tiled ? TIFFTileSize(file) : TIFFStripSize(file));
  const auto write = layout.is_tiled ? TIFFWriteEncodedTile : TIFFWriteEncodedStrip;
  const std::uint32_t pieces = layout.is_tiled ? TIFFNumberOfTiles(file) : TIFFNumberOfStrips(file);
  for (std::uint32_t index = 0; index < pieces; ++index) {
    std::iota(piece.begin(), piece.end(), std::uint8_t{0});
    write(file, index, piece.data(), std::ssize(piece));
  }
  TIFFClose(file);
}

}  // namespace

void write_tiff_seeds() {
  const std::vector<TiffLayout> layouts{
      {"w", COMPRESSION_NONE, PHOTOMETRIC_RGB, 4},
      {"wb", COMPRESSION_LZW, PHOTOMETRIC_RGB, 4, 16, EXTRASAMPLE_ASSOCALPHA},
      {"w8", COMPRESSION_ADOBE_DEFLATE, PHOTOMETRIC_RGB, 3},
      {"w", COMPRESSION_LZW, PHOTOMETRIC_RGB, 4, 8, EXTRASAMPLE_UNSPECIFIED, true},
      {"w", COMPRESSION_NONE, PHOTOMETRIC_RGB, 4, 8, EXTRASAMPLE_UNASSALPHA, false,
       PLANARCONFIG_SEPARATE},
      {"w", COMPRESSION_PACKBITS, PHOTOMETRIC_PALETTE, 1, 4},
      {"w", COMPRESSION_PACKBITS, PHOTOMETRIC_MINISBLACK, 2},
      {"w", COMPRESSION_CCITTFAX4, PHOTOMETRIC_MINISWHITE, 1, 1},
      {"w", COMPRESSION_JPEG, PHOTOMETRIC_RGB, 3}};
  for (std::size_t index = 0; index < layouts.size(); ++index)
    write_tiff(fmt::format("layout{}.tiff", index), layouts[index]);
}

}  // namespace tendon::test
#else
void tendon::test::write_tiff_seeds() {}
#endif
