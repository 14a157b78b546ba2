#pragma once

#include <deque>
#include <map>
#include <string>
#include <string_view>
#include <vector>

#include "gltf/draco.hpp"
#include "gltf/model.hpp"

namespace tendon::importers::gltf {

/// A glTF file with its buffers. Whatever was compressed reads as if it never had been.
class Document {
 public:
  Document(File file, const Context& context);
  Document(const Document&) = delete;
  Document& operator=(const Document&) = delete;

  [[nodiscard]] const Model& model() const { return model_; }
  [[nodiscard]] const ImportOptions& options() const { return context_.options; }
  /// For spelling out what an extension abbreviates.
  std::vector<Node>& nodes() { return model_.nodes; }

  [[nodiscard]] std::string_view buffer_view(int index) const { return views_[index]; }
  /// Throws if the image's file is missing, or is somewhere that may not be read.
  std::string_view image_bytes(int index);

  /// Call before making so many numbers. Data can be referred to any number of times, so a small
  /// file could otherwise ask for any amount of memory.
  void spend(std::size_t numbers);

  void note(std::string_view remark) const;
  void warn(std::string_view cause) const;
  void warn_of_image(std::string_view cause) const;
  [[noreturn]] void fail(std::string_view cause) const;

 private:
  [[nodiscard]] bool has_data(int buffer) const;
  std::string_view load_buffer(int index);
  std::string_view load_view(std::size_t index);
  void expand_draco(Primitive& primitive, const std::string& label);
  int add_accessor(PackedElements elements, bool normalized);

  // A location is a file's path, or a data URI as it is.
  [[nodiscard]] std::string locate(const std::string& uri) const;
  [[nodiscard]] std::string locate_image(const std::string& uri) const;
  std::string_view fetch(const std::string& uri, const std::string& location);

  File file_;
  Context context_;
  Model model_;
  std::string_view binary_chunk_;
  std::vector<std::optional<std::string_view>> buffers_;  // Each is loaded when first needed.
  std::vector<std::string_view> views_;
  std::map<std::string, std::string> fetched_;  // By location.
  std::deque<std::string> decoded_;
  std::size_t bytes_read_ = 0;
  std::size_t numbers_made_ = 0;
};

}  // namespace tendon::importers::gltf
