#pragma once

#include <span>
#include <string>
#include <utility>
#include <vector>

#include "text/json.hpp"

namespace tendon::importers::gltf {

/// A property of a glTF file, which may be absent. It owns the errors, and names itself in them by
/// its path, such as `nodes[3].mesh`, since the JSON is often one long line.
///
/// An absent property gives the fallback, or an empty list. Some exporters write null for what they
/// mean to leave out, so that counts as absent too.
class Property {
 public:
  explicit Property(const Json& root) : root_{&root}, json_{&root} {}

  explicit operator bool() const { return json_ != nullptr; }
  /// Null if it is absent.
  [[nodiscard]] const Json* json() const { return json_; }

  Property operator[](std::string_view key) const;
  /// The same for a member that this object must have.
  [[nodiscard]] Property required(std::string_view key) const;
  [[nodiscard]] std::vector<Property> items() const;
  /// An object's keys, each with its value.
  [[nodiscard]] std::vector<std::pair<std::string, Property>> entries() const;

  [[nodiscard]] bool boolean() const;
  [[nodiscard]] std::string string(std::string_view fallback = {}) const;
  [[nodiscard]] double number(double fallback = 0) const;
  /// An array of exactly so many numbers.
  [[nodiscard]] std::vector<double> numbers(std::size_t count) const;
  /// A whole number that is not negative.
  [[nodiscard]] int whole(int fallback = 0) const;
  [[nodiscard]] std::size_t size() const { return static_cast<std::size_t>(whole()); }
  /// An index into one of the file's top-level lists; -1 if it is absent.
  [[nodiscard]] int index_in(std::string_view list) const;
  /// The same for one that may be left out, which the exporters of older avatars write as -1.
  [[nodiscard]] int optional_index_in(std::string_view list) const;

  [[noreturn]] void fail(std::string_view cause) const;

 private:
  Property(const Json* root, const Json* json, std::string path)
      : root_{root}, json_{json}, path_{std::move(path)} {}

  [[nodiscard]] std::span<const Json> members() const;
  [[nodiscard]] Property member(std::string_view key, const Json* value) const;

  const Json* root_;
  const Json* json_;
  std::string path_;
};

}  // namespace tendon::importers::gltf
