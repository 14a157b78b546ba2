#include "images/iff/iff.hpp"

#include <doctest/doctest.h>

#include "images/texture.hpp"
#include "support/files.hpp"
#include "support/seeds.hpp"

namespace tendon::test {
namespace {

using namespace importers;
using namespace std::string_literals;
using Pixels = std::vector<std::uint8_t>;

constexpr int kRgb = 1;
constexpr int kAlpha = 2;
constexpr int kDepth = 4;

std::string number(std::uint64_t value, int size) {
  std::string bytes;
  while (size-- > 0) bytes += static_cast<char>(value >> (8 * size));
  return bytes;
}

std::string bytes_of(const Pixels& values) { return {values.begin(), values.end()}; }

struct Layout {
  std::string form = "FOR4";
  std::size_t alignment = 4;
  bool wide = false;

  [[nodiscard]] std::string chunk(const std::string& tag, const std::string& data) const {
    const std::string size = wide ? number(0, 4) + number(data.size(), 8) : number(data.size(), 4);
    return tag + size + data + std::string((alignment - data.size() % alignment) % alignment, '\0');
  }
  [[nodiscard]] std::string picture(const std::string& header, const std::string& tiles) const {
    return chunk(form, "CIMG" + chunk("AUTH", "odd") + header + chunk(form, "TBMP" + tiles));
  }
};

std::string header(int width, int height, int flags, int wide_channels = 0,
                   const Layout& layout = {}) {
  return layout.chunk("TBHD", number(width, 4) + number(height, 4) + number(0, 4) +
                                  number(flags, 4) + number(wide_channels, 2) + number(1, 2) +
                                  number(1, 4) + number(0, 8));
}

std::string tile(const std::array<int, 4>& corners, const Pixels& data,
                 const std::string& tag = "RGBA", const Layout& layout = {}) {
  std::string box;
  for (const int corner : corners) box += number(corner, 2);
  return layout.chunk(tag, box + bytes_of(data));
}

IffImage decode(const std::string& bytes) {
  keep_as_seed("a.iff", bytes);
  return decode_iff(bytes, {"a.iff"});
}

Pixels pixels(const std::string& header, const std::string& tiles) {
  return decode(Layout{}.picture(header, tiles)).color.rgba;
}

std::string error(const std::string& bytes) {
  try {
    decode(bytes);
  } catch (const ImportError& refusal) {
    return refusal.what();
  }
  return "no error";
}

const std::string kOneTile = tile({0, 0, 0, 0}, {3, 2, 1});
const Pixels kOnePixel{1, 2, 3, 255};

TEST_CASE("raw tiles hold their channels reversed and their bottom row first") {
  CHECK(pixels(header(1, 2, kRgb | kAlpha), tile({0, 0, 0, 1}, {4, 3, 2, 1, 8, 7, 6, 5})) ==
        Pixels{5, 6, 7, 8, 1, 2, 3, 4});
}

TEST_CASE("compressed tiles hold planes of runs, and may stand beside raw ones") {
  const std::string runs = tile({1, 0, 3, 0}, {130, 9, 2, 4, 5, 6, 129, 7, 0, 8});
  CHECK(pixels(header(4, 1, kRgb), runs + kOneTile) ==
        Pixels{1, 2, 3, 255, 7, 4, 9, 255, 7, 5, 9, 255, 8, 6, 9, 255});
}

TEST_CASE("16-bit channels are rounded, whether raw or in planes of high and then low bytes") {
  CHECK(pixels(header(1, 1, kRgb, 1), tile({0, 0, 0, 0}, {255, 255, 128, 128, 0, 200})) ==
        Pixels{1, 128, 255, 255});
  CHECK(pixels(header(1, 1, kRgb, 1), tile({0, 0, 0, 0}, {0, 255, 0, 128, 0, 0, 0, 255, 0, 128, 0,
                                                          200})) == Pixels{1, 128, 255, 255});
}

TEST_CASE("a matte is grey") {
  CHECK(pixels(header(1, 1, kAlpha), tile({0, 0, 0, 0}, {9})) == Pixels{9, 9, 9, 255});
}

TEST_CASE("depth is read beside colour or alone, raw or compressed") {
  const std::string raw = tile({0, 0, 0, 0}, {0xBF, 0, 0, 0}, "ZBUF");
  const IffImage both = decode(Layout{}.picture(header(1, 1, kRgb | kDepth), kOneTile + raw));
  CHECK(both.color.rgba == kOnePixel);
  CHECK(both.depth == std::vector{-0.5F});

  const std::string runs = tile({0, 0, 2, 0}, {2, 0xBF, 0xBE, 0, 130, 0, 130, 0, 130, 0}, "ZBUF");
  const std::string shadow_map = Layout{}.picture(header(3, 1, kDepth), runs);
  CHECK(decode(shadow_map).depth == std::vector{-0.5F, -0.125F, 0.0F});
  CHECK(depth_as_grey(decode(shadow_map)).rgba ==
        Pixels{255, 255, 255, 255, 64, 64, 64, 255, 0, 0, 0, 255});
  CHECK_THROWS_AS(decode_image(shadow_map, {}), ImportError);
}

TEST_CASE("groups may align to 2, 4 or 8 bytes, with sizes of 32 or 64 bits") {
  for (const Layout& layout :
       {Layout{"FORM", 2}, Layout{}, Layout{"FOR8", 8}, Layout{"FOR8", 8, true}}) {
    const std::string tiles = tile({0, 0, 0, 0}, {3, 2, 1}, "RGBA", layout);
    CHECK(decode_image(layout.picture(header(1, 1, kRgb, 0, layout), tiles), {}).rgba == kOnePixel);
  }
}

TEST_CASE("a list's pictures share its header, and a catalogue gives its first picture") {
  const Layout layout;
  const std::string shared = layout.chunk("PRO4", "CIMG" + header(1, 1, kRgb));
  const std::string picture = layout.picture("", kOneTile);
  const std::string list = layout.chunk("LIS4", "ANIM" + shared + picture + picture);
  const IffImage image = decode(layout.chunk("CAT4", "CLIP" + layout.chunk("FOR4", "TEXT") + list));
  CHECK(image.color.rgba == kOnePixel);
  CHECK(image.image_count == 2);
}

TEST_CASE("blocks of unknown size run to their end markers") {
  const std::string unknown = number(0x80000002, 4);
  const std::string end = "GEND" + number(0, 4);
  const std::string note = "AUTH" + unknown + "someone!" + "EOVC" + number(0x80000000, 4);
  CHECK(decode("FOR4" + unknown + "CIMG" + note + "FOR4" + unknown + "TBMP" + kOneTile + end +
               header(1, 1, kRgb) + end)
            .color.rgba == kOnePixel);
}

TEST_CASE("a damaged image is refused with its cause") {
  const auto refusal = [](const std::string& head, const std::string& tiles) {
    return error(Layout{}.picture(head, tiles));
  };
  CHECK(contains(refusal(header(2, 1, kRgb), kOneTile + kOneTile), "incomplete"));
  CHECK(contains(refusal(header(1, 1, kRgb), tile({0, 0, 1, 0}, {})), "outside"));
  CHECK(contains(refusal(header(9, 1, kRgb), tile({0, 0, 8, 0}, {255, 1})), "damaged"));
  CHECK(contains(refusal(header(16'000, 16'000, kRgb), kOneTile), "cut short"));
  CHECK(contains(refusal(header(1, 1, kRgb, 3), kOneTile), "8 or 16 bits"));
  CHECK(contains(refusal("", kOneTile), "TBHD"));
  CHECK(contains(error(Layout{}.chunk("FORM", "ILBM")), "\"ILBM\""));

  std::string nest;
  for (int i = 0; i < 1000; ++i) nest += "FOR4\x80\0\0\1NEST"s;
  CHECK(contains(error(nest), "nested"));
  const std::string whole = Layout{}.picture(header(1, 1, kRgb), kOneTile);
  for (std::size_t length = 0; length < whole.size(); ++length) {
    CHECK(error(whole.substr(0, length)).starts_with("a.iff: error"));
  }
}

}  // namespace
}  // namespace tendon::test
