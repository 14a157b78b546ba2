#include "fbx/mesh/images.hpp"

#include <fmt/format.h>

#include "images/opacity.hpp"
#include "images/texture.hpp"
#include "text/base64.hpp"

namespace tendon::importers::fbx {
namespace {

// An ASCII file has the bytes in base64, in pieces. Those of a binary file are not copied.
std::string_view bytes_of(const Tree& tree, const Record& content, std::string& joined) {
  for (Values values{tree, content}; !values.empty();) {
    const std::string_view piece = values.string();
    if (tree.text() == nullptr && joined.empty() && values.empty()) return piece;
    const auto decoded = tree.text() != nullptr ? decode_base64(piece) : std::string{piece};
    if (!decoded) throw ImportError{{}, "it is not base64"};
    joined += *decoded;
  }
  return joined;
}

}  // namespace

Images::Images(const Source& source, Scene& scene)
    : document_{source.document}, tree_{source.tree()}, context_{source.context}, scene_{scene} {
  // Of several videos that name one file, only one has its bytes.
  for (ObjectId id = 0; id < document_.size(); ++id) {
    const Record& video = *document_[id].record;
    if (!document_[id].is("Video") || string_of(tree_, video["Content"]).empty()) continue;
    for (const std::string_view record : kPathRecords) {
      const std::string_view path = string_of(tree_, video[record]);
      if (!path.empty()) contents_.try_emplace(path, &video["Content"]);
    }
  }
}

std::vector<std::string> Images::paths_of(ObjectId texture) const {
  std::vector<std::string> paths;
  for (const std::string_view name : kPathRecords) {
    const std::string_view path = string_of(tree_, (*document_[texture].record)[name]);
    if (!path.empty()) paths.push_back(tree_.decode(path));
  }
  return paths;
}

const Record* Images::find_content(ObjectId texture) const {
  std::vector<ObjectId> holders = document_.sources(texture, "Video");
  holders.push_back(texture);
  for (const ObjectId holder : holders) {
    const Record& record = *document_[holder].record;
    if (!string_of(tree_, record["Content"]).empty()) return &record["Content"];
    for (const std::string_view name : kPathRecords) {
      const auto found = contents_.find(string_of(tree_, record[name]));
      if (found != contents_.end()) return found->second;
    }
  }
  return nullptr;
}

Images::Key Images::key_of(ObjectId texture) const {
  if (texture == kNoObject) return {};
  if (const Record* content = find_content(texture)) return {content, {}};
  const std::vector<std::string> paths = paths_of(texture);
  return {nullptr, paths.empty() ? "" : paths.front()};
}

int Images::load(ObjectId texture) {
  const auto [entry, fresh] = loaded_.try_emplace({key_of(texture), {}}, -1);
  if (!fresh) return entry->second;
  std::optional<SceneTexture> image = read(texture, context_.options.textures);
  return entry->second = image ? add_texture(scene_, *std::move(image)) : -1;
}

int Images::load_with_opacity(ObjectId color, ObjectId opacity) {
  if (!has_source(opacity)) return -1;
  const auto [entry, fresh] = loaded_.try_emplace({key_of(color), key_of(opacity)}, -1);
  if (!fresh) return entry->second;
  const std::optional<SceneTexture> mask = read(opacity, TextureStorage::kRaw);
  if (!mask) return -1;
  const std::optional<SceneTexture> colors =
      color == kNoObject ? SceneTexture{mask->name, 1, 1, {255, 255, 255, 255}}
                         : read(color, TextureStorage::kRaw);
  std::optional<SceneTexture> joined = colors ? with_opacity(*colors, *mask) : std::nullopt;
  if (!joined) return -1;
  return entry->second = add_texture(
             scene_, stored_as(*std::move(joined), context_.options.textures, {tree_.path()}));
}

// An image that cannot be used gets one warning, however many materials have it.
std::optional<SceneTexture> Images::read(ObjectId texture, TextureStorage storage) {
  const Key key = key_of(texture);
  if (key == Key{} || unusable_.contains({key, storage})) return std::nullopt;
  std::optional<SceneTexture> image = key.first != nullptr
                                          ? read_embedded(texture, *key.first, storage)
                                          : read_linked(texture, storage);
  if (!image) unusable_.emplace(key, storage);
  return image;
}

// The paths are one relative and one absolute, which may have more folders or another name.
std::optional<SceneTexture> Images::read_linked(ObjectId texture, TextureStorage storage) const {
  const std::vector<std::string> paths = paths_of(texture);
  const auto exists = [&](const std::string& path) {
    return find_named_file(path, tree_.path(), context_.options).has_value();
  };
  const std::string& named =
      exists(paths.back()) && !exists(paths.front()) ? paths.back() : paths.front();
  return read_named_texture(named, tree_.path(), storage, tree_.place(document_[texture].where()),
                            context_);
}

std::optional<SceneTexture> Images::read_embedded(ObjectId texture, const Record& content,
                                                  TextureStorage storage) const {
  const std::vector<std::string> paths = paths_of(texture);
  const std::string path = paths.empty() ? document_.name(texture) : paths.front();
  try {
    std::string joined;
    SceneTexture image = read_texture(bytes_of(tree_, content, joined), storage, {tree_.path()});
    image.name = File{path.substr(path.find_last_of("/\\") + 1)}.stem();
    return image;
  } catch (const ImportError& error) {
    tree_.warn(content.name,
               fmt::format("left out the embedded texture \"{}\": {}", path, error.cause()));
    return std::nullopt;
  }
}

}  // namespace tendon::importers::fbx
