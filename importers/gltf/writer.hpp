#pragma once

#include <tiny_gltf.h>

#include <cstdint>
#include <span>
#include <string>
#include <string_view>

#include "tendon/importers/report.hpp"

namespace tendon::importers::gltf {

/// A glTF model under construction, with one buffer. Each `add_` function returns an index.
class Writer {
 public:
  Writer(Place source, Report& report);

  tinygltf::Model& model() { return model_; }

  int add_view(std::string_view bytes, int target = 0);
  /// An accessor of the given `TINYGLTF_TYPE_`. Scalars and three-vectors get their bounds.
  int add_floats(std::span<const float> numbers, int type, int target = 0);
  /// The same for whole numbers, in 16 bits if they fit.
  int add_integers(std::span<const std::uint32_t> numbers, int type, int target);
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
  tinygltf::Model model_;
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
