#pragma once

#include "fbx/tree/values.hpp"

namespace tendon::importers::fbx {

/// The named values of an object. One that the object lacks comes from the file's template for its
/// type, and only failing that from the `fallback` that the caller gives.
class Properties {
 public:
  /// `owner` is the record that has the list as a child.
  Properties(const Tree& tree, const Record& owner, const Properties* defaults = nullptr);

  /// Nothing if there is no such property, or it has no value.
  [[nodiscard]] std::optional<Values> values(std::string_view name) const;

  [[nodiscard]] double real(std::string_view name, double fallback) const;
  [[nodiscard]] std::int64_t integer(std::string_view name, std::int64_t fallback) const;
  /// An enumeration's value, in [0, count).
  [[nodiscard]] int choice(std::string_view name, int count, int fallback) const;
  [[nodiscard]] bool flag(std::string_view name, bool fallback) const;
  [[nodiscard]] glm::dvec3 triple(std::string_view name, const glm::dvec3& fallback) const;
  [[nodiscard]] std::string_view string(std::string_view name) const;

  /// Whether an artist added the property to the object.
  [[nodiscard]] bool is_custom(std::string_view name) const;

 private:
  struct Entry {
    std::string_view name{};
    const Record* record = nullptr;
  };

  [[nodiscard]] const Record* find(std::string_view name) const;
  [[nodiscard]] Values at_flags(const Record& record) const;

  const Tree* tree_;
  const Properties* defaults_;
  std::vector<Entry> entries_;  // By name.
};

}  // namespace tendon::importers::fbx
