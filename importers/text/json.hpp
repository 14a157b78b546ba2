#pragma once

#include <initializer_list>
#include <span>

#include "tendon/limits.hpp"
#include "text/names.hpp"
#include "text/text.hpp"

namespace tendon::importers {

/// What one format's JSON may have.
struct JsonDialect {
  std::size_t deepest = 0;  ///< Of arrays and objects within each other.
  bool comments = false;
  bool repeated_keys = false;  ///< The last of them counts.
};

/// A JSON value that knows where it was written. It owns the errors: asked for what it is not, it
/// throws an `ImportError` at that place.
class Json {
 public:
  enum class Kind : std::uint8_t { kNull, kBoolean, kNumber, kString, kArray, kObject };

  /// The text must outlive the result.
  static Json parse(const Text& text, const JsonDialect& dialect);

  [[nodiscard]] bool is(Kind kind) const { return kind_ == kind; }
  [[nodiscard]] bool boolean() const;
  [[nodiscard]] double number(double least = -kMaxMagnitude, double most = kMaxMagnitude) const;
  /// Whether `number` would return and not throw.
  [[nodiscard]] bool is_number(double least = -kMaxMagnitude, double most = kMaxMagnitude) const;
  /// A string that can serve as a name: it is not empty, and has no zero character.
  [[nodiscard]] const std::string& string() const;
  /// A string with anything in it. Empty if this is not a string.
  [[nodiscard]] const std::string& any_string() const { return string_; }
  /// The index of what this string names.
  [[nodiscard]] std::size_t index_in(const Names& names) const;
  /// This string, which must be among the names.
  [[nodiscard]] const std::string& name_in(const Names& names) const;

  /// An array's elements. Any other value stands for an array of itself alone.
  [[nodiscard]] std::span<const Json> items() const;
  /// The same, when there must be `count`; `what` describes them.
  [[nodiscard]] std::span<const Json> items(std::size_t count, std::string_view what) const;

  /// An object's values, in the order written.
  [[nodiscard]] std::span<const Json> members() const;
  /// The key of one of `members()`, as a string with a place of its own.
  [[nodiscard]] Json key() const;
  /// Requires an object with no keys but these.
  void allow_keys(std::initializer_list<std::string_view> keys) const;
  /// Null if this is not an object, or lacks the key.
  [[nodiscard]] const Json* find(std::string_view key) const;
  [[nodiscard]] const Json& at(std::string_view key) const;
  [[nodiscard]] bool boolean_or(std::string_view key, bool fallback) const;

  /// The piece of the text that this starts with.
  [[nodiscard]] std::string_view token() const { return token_; }
  [[nodiscard]] Place place() const { return text_->place(token_); }
  [[noreturn]] void fail(std::string_view cause) const;
  [[noreturn]] void fail_expecting(std::string_view what) const;

 private:
  class Builder;

  const Text* text_ = nullptr;
  Kind kind_ = Kind::kNull;
  std::string_view token_;  // The first, for an array or an object.
  std::string_view key_token_;
  std::string key_;
  double number_ = 0;
  std::string string_;
  std::vector<Json> children_;
};

}  // namespace tendon::importers
