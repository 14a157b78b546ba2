#include "images/iff/iff.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <bit>
#include <cmath>

#include "images/iff/chunks.hpp"
#include "tendon/limits.hpp"
#include "text/unicode.hpp"

namespace tendon::importers {
namespace {

using iff::big_endian;
using iff::Chunk;
using iff::Kind;

struct Header {
  std::size_t width = 0;
  std::size_t height = 0;
  std::size_t channels = 0;  // A matte, RGB or RGBA; 0 if there is only depth.
  std::size_t bytes_per_channel = 1;
  bool has_depth = false;
  bool compressed = false;
};

struct Picture {
  const Chunk* form;
  const Chunk* header;
};

const Chunk* header_in(const Chunk& group, const Chunk* inherited) {
  const auto found = std::ranges::find_if(group.children, [](const Chunk& chunk) {
    return chunk.kind == Kind::kData && (chunk.tag == "TBHD" || chunk.tag == "BMHD");
  });
  return found == group.children.end() ? inherited : &*found;
}

// The pictures of a list may share a header, which a property group before them holds.
void find_pictures(const Chunk& group, const Chunk* header, std::vector<Picture>& pictures) {
  if (group.kind == Kind::kForm && group.tag == "CIMG") {
    pictures.push_back({&group, header_in(group, header)});
    return;
  }
  for (const Chunk& child : group.children) {
    if (child.kind != Kind::kProp) {
      find_pictures(child, header, pictures);
    } else if (child.tag == "CIMG") {
      header = header_in(child, header);
    }
  }
}

Header read_header(const Chunk* chunk, std::size_t file_size, const Place& place) {
  if (chunk == nullptr || chunk->data.size() < 24) {
    throw ImportError{place, "the image lacks a whole TBHD header"};
  }
  const auto field = [&](std::size_t offset, std::size_t size) {
    return big_endian(chunk->data.substr(offset, size));
  };
  const std::uint64_t flags = field(12, 4);
  const Header header{.width = field(0, 4),
                      .height = field(4, 4),
                      .channels = (flags & 1) * 3 + (flags >> 1 & 1),
                      .bytes_per_channel = field(16, 2) + 1,
                      .has_depth = (flags & 4) != 0,
                      .compressed = field(20, 4) != 0};
  if (std::min(header.width, header.height) == 0 ||
      std::max(header.width, header.height) > kMaxTextureSide) {
    throw ImportError{place, fmt::format("the image is {} by {} pixels; a side must be 1 to {}",
                                         header.width, header.height, kMaxTextureSide)};
  }
  if (flags == 0 || flags > 7 || header.bytes_per_channel > 2 || field(20, 4) > 1) {
    throw ImportError{place, fmt::format("cannot read an image with flags {:#x}, channel type {} "
                                         "and compression {}; save it with 8 or 16 bits a channel",
                                         flags, field(16, 2), field(20, 4))};
  }
  constexpr std::size_t kMostPixelsPerByte = 64;  // A run of 128 takes two bytes.
  if (header.width * header.height > file_size * kMostPixelsPerByte) {
    throw ImportError{place, "the image is cut short"};
  }
  return header;
}

// Gives nothing unless the runs make exactly `size` bytes, with only padding left over.
std::optional<std::string> expand_runs(std::string_view runs, std::size_t size) {
  std::string bytes;
  while (bytes.size() < size && runs.size() >= 2) {
    const auto control = static_cast<unsigned char>(runs.front());
    const std::size_t count = (control & 127) + 1;
    const std::size_t stored = control >= 128 ? 1 : count;
    if (stored >= runs.size()) return std::nullopt;
    control >= 128 ? bytes.append(count, runs[1]) : bytes.append(runs.substr(1, count));
    runs.remove_prefix(stored + 1);
  }
  if (bytes.size() != size || runs.size() >= 8) return std::nullopt;
  return bytes;
}

// A rectangle of pixels. Raw, their bytes are interleaved. Compressed, each byte of a channel has
// a plane to itself, and all the high bytes come first.
class Tile {
 public:
  Tile(std::string_view data, const Header& header, std::size_t channels, std::size_t channel_size,
       const Place& place)
      : channels_{channels}, channel_size_{channel_size} {
    const auto corner = [&](std::size_t i) { return big_endian(data.substr(2 * i, 2)); };
    if (data.size() < 8 || corner(2) < corner(0) || corner(2) >= header.width ||
        corner(3) < corner(1) || corner(3) >= header.height) {
      throw ImportError{place, "a tile lies outside the image"};
    }
    columns_ = corner(2) - corner(0) + 1;
    size_ = columns_ * (corner(3) - corner(1) + 1);
    image_width_ = header.width;
    origin_ = (header.height - 1 - corner(1)) * header.width + corner(0);  // Row 0 is the bottom.

    // A tile that runs would not shrink is stored raw, whatever the header says.
    const std::string_view stored = data.substr(8);
    const std::size_t raw_size = size_ * channels * channel_size;
    std::optional<std::string> planes;
    if (header.compressed && stored.size() != raw_size) planes = expand_runs(stored, raw_size);
    planar_ = planes.has_value();
    if (!planar_ && (stored.size() < raw_size || stored.size() >= raw_size + 8)) {
      throw ImportError{place, fmt::format("the tile at {}, {} is damaged", corner(0), corner(1))};
    }
    bytes_ = planar_ ? *std::move(planes) : std::string{stored};
  }

  [[nodiscard]] std::size_t size() const { return size_; }

  [[nodiscard]] std::size_t index_in_image(std::size_t pixel) const {
    return origin_ - pixel / columns_ * image_width_ + pixel % columns_;
  }

  // Channels are stored last to first.
  [[nodiscard]] std::uint32_t value(std::size_t pixel, std::size_t channel) const {
    const std::size_t slot = channels_ - 1 - channel;
    std::uint32_t result = 0;
    for (std::size_t byte = 0; byte < channel_size_; ++byte) {
      const std::size_t at = planar_ ? (byte * channels_ + slot) * size_ + pixel
                                     : (pixel * channels_ + slot) * channel_size_ + byte;
      result = result << 8 | static_cast<unsigned char>(bytes_[at]);
    }
    return result;
  }

 private:
  std::size_t channels_;
  std::size_t channel_size_;
  std::size_t columns_ = 0;
  std::size_t size_ = 0;
  std::size_t image_width_ = 0;
  std::size_t origin_ = 0;
  bool planar_ = false;
  std::string bytes_;
};

// Calls `store(index, tile, pixel)` for every pixel of the tiles tagged so.
template <class Store>
void read_tiles(const Chunk& form, std::string_view tag, const Header& header, const Place& place,
                Store store) {
  const bool is_depth = tag == "ZBUF";
  std::vector<bool> covered(header.width * header.height);
  for (const Chunk& group : form.children) {
    if (group.tag != "TBMP") continue;
    for (const Chunk& chunk : group.children) {
      if (chunk.tag != tag) continue;
      const Tile tile{chunk.data, header, is_depth ? 1 : header.channels,
                      is_depth ? 4 : header.bytes_per_channel, place};
      for (std::size_t pixel = 0; pixel < tile.size(); ++pixel) {
        const std::size_t index = tile.index_in_image(pixel);
        covered[index] = true;
        store(index, tile, pixel);
      }
    }
  }
  if (const auto missing = std::count(covered.begin(), covered.end(), false); missing > 0) {
    throw ImportError{place, fmt::format("the image is incomplete: no {} tile covers {} of its "
                                         "pixels",
                                         tag, missing)};
  }
}

std::vector<std::uint8_t> read_color(const Chunk& form, const Header& header, const Place& place) {
  std::vector<std::uint8_t> rgba(header.width * header.height * 4, 255);
  const std::uint32_t divisor = header.bytes_per_channel == 2 ? 257 : 1;
  const std::size_t filled = std::max<std::size_t>(header.channels, 3);
  read_tiles(
      form, "RGBA", header, place, [&](std::size_t index, const Tile& tile, std::size_t pixel) {
        for (std::size_t channel = 0; channel < filled; ++channel) {
          const std::uint32_t value = tile.value(pixel, std::min(channel, header.channels - 1));
          rgba[index * 4 + channel] = static_cast<std::uint8_t>((value + divisor / 2) / divisor);
        }
      });
  return rgba;
}

std::vector<float> read_depth(const Chunk& form, const Header& header, const Place& place) {
  std::vector<float> depth(header.width * header.height);
  read_tiles(form, "ZBUF", header, place,
             [&](std::size_t index, const Tile& tile, std::size_t pixel) {
               depth[index] = std::bit_cast<float>(tile.value(pixel, 0));
             });
  return depth;
}

}  // namespace

bool is_iff(std::string_view bytes) { return iff::starts_with_group(bytes); }

IffImage decode_iff(std::string_view bytes, const Place& place) {
  const Chunk root = iff::read_chunks(bytes, place);
  std::vector<Picture> pictures;
  find_pictures(root, nullptr, pictures);
  if (pictures.empty()) {
    throw ImportError{place, fmt::format("this IFF file holds \"{}\", not a Maya image (\"CIMG\")",
                                         printable(root.tag))};
  }
  const Chunk& form = *pictures.front().form;
  const Header header = read_header(pictures.front().header, bytes.size(), place);
  IffImage image{
      .color = {.width = static_cast<int>(header.width), .height = static_cast<int>(header.height)},
      .image_count = pictures.size()};
  if (header.channels > 0) image.color.rgba = read_color(form, header, place);
  if (header.has_depth) image.depth = read_depth(form, header, place);
  return image;
}

SceneTexture depth_as_grey(const IffImage& image) {
  // Maya stores -1 / distance, and 0 for the background.
  const auto nearness = [](float depth) { return std::isfinite(depth) ? std::abs(depth) : 0.0F; };
  float nearest = 0;
  for (const float depth : image.depth) nearest = std::max(nearest, nearness(depth));
  SceneTexture grey{.width = image.color.width, .height = image.color.height};
  grey.rgba.reserve(image.depth.size() * 4);
  for (const float depth : image.depth) {
    const float share = nearest > 0 ? nearness(depth) / nearest : 0;
    const auto level = static_cast<std::uint8_t>(std::lround(share * 255));
    grey.rgba.insert(grey.rgba.end(), {level, level, level, 255});
  }
  return grey;
}

}  // namespace tendon::importers
