#pragma once

#include <array>
#include <set>

#include "fbx/source.hpp"

namespace tendon::importers::fbx {

/// The records in which a texture or a video may name its file.
inline constexpr std::array<std::string_view, 3> kPathRecords{"RelativeFilename", "FileName",
                                                              "Filename"};

/// The images of a file's textures, which are embedded or looked for. These add them to the scene,
/// each once, and return the index there; or -1, after a warning.
class Images {
 public:
  Images(const Source& source, Scene& scene);

  int load(ObjectId texture);
  /// One image with the colours of the first, which is white if it is `kNoObject`, and the opacity
  /// that the second holds. Also -1 if that is solid throughout.
  int load_with_opacity(ObjectId color, ObjectId opacity);

  /// Whether the texture, which may be `kNoObject`, holds an image or names a file.
  [[nodiscard]] bool has_source(ObjectId texture) const { return key_of(texture) != Key{}; }

  [[nodiscard]] bool are_same(ObjectId texture, ObjectId other) const {
    return key_of(texture) == key_of(other);
  }

 private:
  using Key = std::pair<const Record*, std::string>;  // Embedded bytes, or else a path.

  [[nodiscard]] std::vector<std::string> paths_of(ObjectId texture) const;
  [[nodiscard]] const Record* find_content(ObjectId texture) const;
  [[nodiscard]] Key key_of(ObjectId texture) const;
  std::optional<SceneTexture> read(ObjectId texture, TextureStorage storage);
  [[nodiscard]] std::optional<SceneTexture> read_linked(ObjectId texture,
                                                        TextureStorage storage) const;
  [[nodiscard]] std::optional<SceneTexture> read_embedded(ObjectId texture, const Record& content,
                                                          TextureStorage storage) const;

  const Document& document_;
  const Tree& tree_;
  const Context& context_;
  Scene& scene_;
  std::map<std::string_view, const Record*> contents_;  // Embedded images, by file name.
  std::map<std::pair<Key, Key>, int> loaded_;           // By colour and opacity.
  std::set<std::pair<Key, TextureStorage>> unusable_;
};

}  // namespace tendon::importers::fbx
