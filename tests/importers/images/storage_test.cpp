#include <map>

#include "images/texture.hpp"
#include "support/importing.hpp"
#include "support/samples.hpp"
#include "tendon/importers/compile.hpp"

namespace tendon::test {
namespace {

using namespace importers;

const std::vector<std::uint8_t> kTwoPixels{10, 20, 30, 255, 40, 50, 60, 128};

// Those pixels, as ImageMagick writes them without loss.
constexpr std::string_view kTwoPixelsWebp{
    "RIFF\x22\0\0\0WEBPVP8L\x15\0\0\0\x2F\1\0\0\x10\x0F\x70\x0A\x8F\x2B\x78\xD4\xE3\x81\xFF\xC1"
    "\xA1\2\x11\xFD\x0F\0",
    42};

std::string texture_error(std::string_view bytes, TextureStorage storage) {
  return error_of([&] { read_texture(bytes, storage, {"image"}); });
}

#ifdef TENDON_USES_WEBP
TEST_CASE("WebP is decoded, or kept as it is") {
  CHECK(read_texture(kTwoPixelsWebp, TextureStorage::kRaw, {}).rgba == kTwoPixels);
  const SceneTexture kept = read_texture(kTwoPixelsWebp, TextureStorage::kEncoded, {});
  CHECK((kept.width == 2 && kept.height == 1 && kept.media_type == "image/webp"));
  for (const TextureStorage storage : {TextureStorage::kRaw, TextureStorage::kEncoded}) {
    check_contains(texture_error(kTwoPixelsWebp.substr(0, 38), storage), "cut short");
  }
}
#else
TEST_CASE("without WebP, the message says what to install") {
  check_contains(texture_error(kTwoPixelsWebp, TextureStorage::kRaw), "install libwebp-dev");
}
#endif

TEST_CASE("an encoded texture is its file, unless engines cannot read that") {
  const std::string png = encode_png({"", 2, 1, kTwoPixels});
  const SceneTexture kept = read_texture(png, TextureStorage::kEncoded, {});
  CHECK(as_file_bytes(kept.encoded) == png);
  CHECK((kept.width == 2 && kept.height == 1 && kept.rgba.empty()));

  const SceneTexture gpu = read_texture(kKtx2Header, TextureStorage::kEncoded, {});
  CHECK((gpu.width == 8 && gpu.height == 4 && gpu.media_type == "image/ktx2"));

  const SceneTexture converted = read_texture("P6 1 1 255\n\1\2\3", TextureStorage::kEncoded, {});
  CHECK(converted.media_type == "image/png");
  CHECK(decode_image(as_file_bytes(converted.encoded), {}).rgba ==
        std::vector<std::uint8_t>{1, 2, 3, 255});
}

TEST_CASE("a file that is cut short is not kept encoded") {
  const std::string png = encode_png({"", 2, 1, kTwoPixels});
  check_contains(texture_error(png.substr(0, png.size() - 12), TextureStorage::kEncoded),
                 "cut short");
  check_contains(texture_error(kKtx2Header.substr(0, 26), TextureStorage::kEncoded), "cut short");
}

TEST_CASE("the textures of a blob are converted to the storage that is asked for") {
  Scene scene{.joints = {{"root"}}};
  scene.textures = {read_texture(kKtx2Header, TextureStorage::kEncoded, {}),
                    {"skin", 2, 1, kTwoPixels}};
  scene.meshes = {{.positions = {{0, 0, 0}}, .bindings = {{0}}, .texture = 1}};
  const auto reimport = [](const Scene& source, TextureStorage storage,
                           const std::vector<std::string_view>& warnings = {}) {
    Importer importer{.options = {.textures = storage}};
    const std::vector<std::byte> blob = compile(source, {}, importer.report);
    Scene result =
        importer.read({{"a.tendon", {reinterpret_cast<const char*>(blob.data()), blob.size()}}});
    check_warnings(importer.report, warnings);
    return result;
  };
  const Scene encoded = reimport(scene, TextureStorage::kEncoded);
  CHECK(encoded.textures.at(1).media_type == "image/png");
  const Scene raw = reimport(encoded, TextureStorage::kRaw, {"cannot decode KTX2"});
  CHECK(raw.textures.at(raw.meshes.at(0).texture).rgba == kTwoPixels);
  CHECK(raw.textures[0].name == "skin");
  const Scene bare = reimport(scene, TextureStorage::kNone);
  CHECK((bare.textures.empty() && bare.meshes.at(0).texture == -1));
}

// `kTwoPixels`, one above the other and not compressed. `alpha` is 1 if colours are multiplied by
// it.
std::string two_pixels_tiff(std::uint16_t alpha) {
  std::string bytes{"II*\0\x10\0\0\0", 8};
  bytes.append(kTwoPixels.begin(), kTwoPixels.end());
  const auto put = [&](std::initializer_list<int> halves) {
    for (const int half : halves) bytes += {static_cast<char>(half), static_cast<char>(half >> 8)};
  };
  const std::map<int, int> tags{{256, 1}, {257, 2}, {258, 8}, {262, 2},
                                {273, 8}, {277, 4}, {279, 8}, {338, alpha}};
  put({static_cast<int>(tags.size())});
  for (const auto& [tag, value] : tags) put({tag, 3, 1, 0, value, 0});
  put({0, 0});
  return bytes;
}

#ifdef TENDON_USES_TIFF
TEST_CASE("TIFF is read from the top, with colours that are not multiplied by their alpha") {
  CHECK(read_texture(two_pixels_tiff(2), TextureStorage::kRaw, {}).rgba == kTwoPixels);
  CHECK(read_texture(two_pixels_tiff(1), TextureStorage::kRaw, {}).rgba ==
        std::vector<std::uint8_t>{10, 20, 30, 255, 80, 100, 120, 128});
  CHECK(read_texture(two_pixels_tiff(2), TextureStorage::kEncoded, {}).media_type == "image/png");
  check_contains(texture_error(two_pixels_tiff(2).substr(0, 40), TextureStorage::kRaw),
                 "cannot decode the TIFF image");
}
#else
TEST_CASE("without TIFF, the message says what to install") {
  check_contains(texture_error(two_pixels_tiff(2), TextureStorage::kRaw), "install libtiff-dev");
}
#endif

}  // namespace
}  // namespace tendon::test
