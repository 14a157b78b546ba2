#include "compile/textures.hpp"

namespace tendon::importers {
namespace {

Section compile_pixels(std::string_view name, int width, int height,
                       std::span<const std::uint8_t> rgba) {
  SectionWriter out;
  auto& texture = out.start<format::Texture>();
  texture.width = width;
  texture.height = height;
  out.write(texture.name, name);
  return out.finish_with(texture.rgba, rgba, 64);
}

Section compile_encoded(const SceneTexture& source, std::size_t owner) {
  SectionWriter out;
  auto& texture = out.start<format::EncodedTexture>();
  texture.owner = owner;
  texture.width = source.width;
  texture.height = source.height;
  out.write(texture.media_type, source.media_type);
  return out.finish_with(texture.bytes, source.encoded, 64);
}

}  // namespace

std::vector<Section> compile_textures(std::span<const SceneTexture> textures) {
  static constexpr std::array<std::uint8_t, 4> kWhite{255, 255, 255, 255};
  std::vector<Section> sections;
  for (std::size_t i = 0; i < textures.size(); ++i) {
    const SceneTexture& texture = textures[i];
    if (texture.encoded.empty()) {
      sections.push_back(compile_pixels(texture.name, texture.width, texture.height, texture.rgba));
    } else {
      sections.push_back(compile_pixels(texture.name, 1, 1, kWhite));
      sections.push_back(compile_encoded(texture, i));
    }
  }
  return sections;
}

std::vector<SceneTexture> read_textures(const Asset& asset) {
  std::vector<SceneTexture> textures;
  for (std::size_t i = 0; i < asset.texture_count(); ++i) {
    const Texture stored = asset.texture(i);
    textures.push_back({.name = std::string{stored.name},
                        .width = static_cast<int>(stored.width),
                        .height = static_cast<int>(stored.height),
                        .rgba = {stored.rgba.begin(), stored.rgba.end()},
                        .encoded = {stored.encoded.begin(), stored.encoded.end()},
                        .media_type = std::string{stored.media_type}});
  }
  return textures;
}

}  // namespace tendon::importers
