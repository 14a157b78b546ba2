#pragma once

#include <glm/vec3.hpp>

#include "fbx/tree/tree.hpp"
#include "text/reader.hpp"

namespace tendon::importers::fbx {

/// A cursor over the values of a record, in either encoding. Any kind of number serves for any
/// other. Whatever it is asked for and does not find, it throws as an `ImportError`.
class Values {
 public:
  Values(const Tree& tree, const Record& record);

  [[nodiscard]] bool empty() const { return next_.kind == Kind::kEnd; }
  [[nodiscard]] bool at_string() const { return next_.kind == Kind::kString; }
  [[nodiscard]] bool at_letter() const;

  /// Finite, and small enough for an asset to hold.
  double real();
  /// Any number, a NaN or an infinity included.
  double any_real();
  glm::dvec3 triple();
  std::int64_t integer();
  /// The bits of a float that packs other things. ASCII files from 7200 on write those bits as an
  /// integer.
  std::uint32_t float_bits();
  char letter();
  /// As written: `Tree::decode` makes it fit to be shown.
  std::string_view string();
  void skip();

  /// Blames the value that was read last.
  [[noreturn]] void fail(std::string_view cause) const;

 private:
  enum class Kind : std::uint8_t { kEnd, kWord, kByte, kInteger, kReal, kString, kArray };
  struct Value {
    Kind kind = Kind::kEnd;
    std::string_view text{};  // The word, the string's content, or the number's bytes.
    std::int64_t integer = 0;
    double real = 0;
  };

  Value take(std::string_view what);
  Value scan_text();
  Value scan_bytes();
  std::string_view take_bytes(std::size_t size);
  [[noreturn]] void fail_expecting(std::string_view what) const;

  const Tree& tree_;
  const Record& record_;
  std::optional<Reader> words_;
  std::string_view bytes_;
  Value last_;
  Value next_;
};

/// The first value of the record if that is a string, and otherwise nothing.
std::string_view string_of(const Tree& tree, const Record& record);

/// The first value of the record, if it has one.
std::optional<std::int64_t> integer_of(const Tree& tree, const Record& record);

}  // namespace tendon::importers::fbx
