#include "compile/textures.hpp"

namespace tendon::importers {
namespace {

Section compile_pixels(const SceneTexture& source) {
  SectionWriter out;
  auto& texture = out.start<format::Texture>();
  texture.width = source.width;
  texture.height = source.height;
  out.write(texture.name, source.name);
  out.write(texture.rgba, source.rgba, 64);
  return out.finish();
}

Section compile_encoded(const SceneTexture& source, std::size_t owner) {
  SectionWriter out;
  auto& texture = out.start<format::EncodedTexture>();
  texture.owner = owner;
  texture.width = source.width;
  texture.height = source.height;
  out.write(texture.media_type, source.media_type);
  out.write(texture.bytes, source.encoded, 64);
  return out.finish();
}

}  // namespace

std::vector<Section> compile_textures(std::span<const SceneTexture> textures) {
  std::vector<Section> sections;
  for (std::size_t i = 0; i < textures.size(); ++i) {
    if (textures[i].encoded.empty()) {
      sections.push_back(compile_pixels(textures[i]));
    } else {
      sections.push_back(compile_pixels({textures[i].name, 1, 1, {255, 255, 255, 255}}));
      sections.push_back(compile_encoded(textures[i], i));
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
