#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <string_view>

#include "gltf/model.hpp"

namespace tendon::importers::gltf {

/// A glTF model under construction, with one buffer. Each `add_` function returns an index.
class Writer {
 public:
  Writer(Place source, Report& report);

  Model& model() { return model_; }

  int add_view(std::string_view bytes, ViewTarget target = ViewTarget::kNone);
  /// An accessor whose elements are `width` numbers. Scalars and three-vectors get their bounds.
  int add_floats(std::span<const float> numbers, std::size_t width,
                 ViewTarget target = ViewTarget::kNone);
  /// The same for whole numbers, in 16 bits if they fit.
  int add_integers(std::span<const std::uint32_t> numbers, std::size_t width, ViewTarget target);
  /// An accessor of `count` three-vectors that are zero but for `elements`, which must rise.
  int add_sparse(std::size_t count, std::span<const std::uint32_t> elements,
                 std::span<const float> numbers);
  /// A node under `parent`, or under none if that is -1.
  int add_node(std::string_view name, int parent);

  [[nodiscard]] std::string finish();

  void warn(std::string_view cause) const { report_.warn(source_, cause); }
  [[noreturn]] void fail(std::string_view cause) const { throw ImportError{source_, cause}; }

 private:
  Place source_;
  Report& report_;
  Model model_;
  std::string buffer_;
};

/// Appends the item and returns its index.
template <class Item>
int add(std::vector<Item>& list, Item item) {
  list.push_back(std::move(item));
  return static_cast<int>(list.size()) - 1;
}

/// Appends the components of a glm vector.
template <class Number, class Vector>
void append(std::vector<Number>& numbers, const Vector& vector) {
  for (int i = 0; i < Vector::length(); ++i) numbers.push_back(static_cast<Number>(vector[i]));
}

}  // namespace tendon::importers::gltf
