#pragma once

#include <map>
#include <string>
#include <string_view>
#include <vector>

#include "gltf/model.hpp"

namespace tendon::importers::gltf {

/// A glTF file with its buffers. Every buffer view lies inside its buffer.
class Document {
 public:
  Document(File file, const Context& context);
  Document(const Document&) = delete;
  Document& operator=(const Document&) = delete;

  [[nodiscard]] const Model& model() const { return model_; }
  [[nodiscard]] std::string_view buffer_view(int index) const;
  /// Nothing, with a warning, if the image is missing or cannot be decoded.
  std::optional<SceneTexture> read_image(int index);

  /// Call before making so many numbers. Data can be referred to any number of times, so a small
  /// file could otherwise ask for any amount of memory.
  void spend(std::size_t numbers);

  void warn(std::string_view cause) const;
  [[noreturn]] void fail(std::string_view cause) const;

 private:
  void load_buffers(std::string_view binary_chunk);
  [[nodiscard]] std::string resolve(const std::string& uri) const;
  std::string_view fetch(const std::string& uri);

  File file_;
  Report& report_;
  Model model_;
  std::vector<std::string_view> buffers_;
  std::map<std::string, std::string> fetched_;
  std::size_t bytes_read_ = 0;
  std::size_t numbers_made_ = 0;
};

}  // namespace tendon::importers::gltf
