#include "fbx/tree/values.hpp"

#include <fmt/format.h>

#include <bit>
#include <cmath>
#include <limits>

#include "fbx/tree/arrays.hpp"
#include "fbx/tree/ascii.hpp"
#include "fbx/tree/binary.hpp"
#include "tendon/limits.hpp"

namespace tendon::importers::fbx {
namespace {

constexpr int kFirstVersionWithBitsAsIntegers = 7200;

bool is_ascii_letter(std::int64_t c) { return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z'); }

}  // namespace

Values::Values(const Tree& tree, const Record& record)
    : tree_{tree}, record_{record}, last_{.text = record.name} {
  if (tree.text() != nullptr && !record.values.empty()) {
    words_.emplace(*tree.text(), kAscii, record.values);
    next_ = scan_text();
  } else {
    bytes_ = record.values;
    next_ = scan_bytes();
  }
}

Values::Value Values::scan_text() {
  while (words_->peek() == ",") words_->next();
  if (words_->at_end()) return {};
  const std::string_view token = words_->next();
  if (token.front() == '"') return {Kind::kString, token.substr(1, token.size() - 2)};
  return {Kind::kWord, token};
}

std::string_view Values::take_bytes(std::size_t size) {
  if (size > bytes_.size()) {
    tree_.fail(bytes_, fmt::format("a value runs past the end of {}; the file is damaged",
                                   describe(record_.name)));
  }
  const std::string_view taken = bytes_.substr(0, size);
  bytes_.remove_prefix(size);
  return taken;
}

Values::Value Values::scan_bytes() {
  if (bytes_.empty()) return {};
  const std::string_view tag = take_bytes(1);
  const auto whole = [&](Kind kind, std::int64_t number) {
    return Value{kind, tag, number, static_cast<double>(number)};
  };
  switch (tag.front()) {
    case 'B':
    case 'C':
      return whole(Kind::kByte, load<std::uint8_t>(take_bytes(1).data()));
    case 'Y':
      return whole(Kind::kInteger, load<std::int16_t>(take_bytes(2).data()));
    case 'I':
      return whole(Kind::kInteger, load<std::int32_t>(take_bytes(4).data()));
    case 'L':
      return whole(Kind::kInteger, load<std::int64_t>(take_bytes(8).data()));
    case 'F':
      return {Kind::kReal, tag, 0, load<float>(take_bytes(4).data())};
    case 'D':
      return {Kind::kReal, tag, 0, load<double>(take_bytes(8).data())};
    case 'R':
    case 'S':
      return {Kind::kString, take_bytes(load<std::uint32_t>(take_bytes(4).data()))};
    default:
      break;
  }
  if (element_size(tag.front()) == 0) {
    tree_.fail(tag, fmt::format("{} has a value of the unknown type 0x{:02X}; the file is damaged",
                                describe(record_.name), load<std::uint8_t>(tag.data())));
  }
  take_bytes(2 * sizeof(std::uint32_t));  // The count and the encoding.
  take_bytes(load<std::uint32_t>(take_bytes(4).data()));
  return {Kind::kArray, tag};
}

Values::Value Values::take(std::string_view what) {
  if (empty()) fail(fmt::format("expected {}, but there are no more values", what));
  last_ = next_;
  next_ = words_ ? scan_text() : scan_bytes();
  return last_;
}

void Values::fail(std::string_view cause) const {
  tree_.fail(last_.text, fmt::format("in {}: {}", describe(record_.name), cause));
}

void Values::fail_expecting(std::string_view what) const {
  std::string found = last_.kind == Kind::kArray ? "an array" : fmt::format("{}", last_.real);
  if (last_.kind == Kind::kWord || last_.kind == Kind::kString) {
    found = last_.text.empty() ? "an empty string" : describe(last_.text);
  }
  fail(fmt::format("expected {}, found {}", what, found));
}

double Values::any_real() {
  const Value value = take("a number");
  if (value.kind == Kind::kString || value.kind == Kind::kArray) fail_expecting("a number");
  if (value.kind != Kind::kWord) return value.real;
  if (const std::optional<double> number = parse_real(value.text)) return *number;
  if (!is_not_finite(value.text)) fail(explain_bad_real(value.text));
  return std::numeric_limits<double>::quiet_NaN();
}

double Values::real() {
  const double number = any_real();
  if (std::abs(number) <= kMaxMagnitude) return number;
  tree_.fail_unsound(last_.text,
                     fmt::format("in {}: {}", describe(record_.name), explain_unsound(number)));
}

glm::dvec3 Values::triple() { return {real(), real(), real()}; }

std::int64_t Values::integer() {
  if (next_.kind == Kind::kByte || next_.kind == Kind::kInteger) return take("").integer;
  if (next_.kind == Kind::kWord) {
    if (const std::optional<std::int64_t> number = parse_integer(next_.text)) {
      skip();
      return *number;
    }
  }
  const double number = any_real();
  if (!is_whole(number)) fail_expecting("a whole number");
  return static_cast<std::int64_t>(number);
}

std::uint32_t Values::float_bits() {
  if (next_.kind == Kind::kWord && tree_.version() >= kFirstVersionWithBitsAsIntegers) {
    if (const std::optional<std::int64_t> bits = parse_integer(next_.text)) {
      skip();
      return static_cast<std::uint32_t>(*bits);
    }
  }
  return std::bit_cast<std::uint32_t>(static_cast<float>(any_real()));
}

bool Values::at_letter() const {
  if (next_.kind == Kind::kByte) return is_ascii_letter(next_.integer);
  const bool is_text = next_.kind == Kind::kWord || next_.kind == Kind::kString;
  return is_text && next_.text.size() == 1 && is_ascii_letter(next_.text.front());
}

char Values::letter() {
  const bool found = at_letter();
  const Value value = take("a letter");
  if (!found) fail_expecting("a letter");
  return value.kind == Kind::kByte ? static_cast<char>(value.integer) : value.text.front();
}

std::string_view Values::string() {
  if (take("a string").kind != Kind::kString) fail_expecting("a string");
  return last_.text;
}

void Values::skip() { take("another value"); }

std::string_view string_of(const Tree& tree, const Record& record) {
  Values values{tree, record};
  return values.at_string() ? values.string() : std::string_view{};
}

std::optional<std::int64_t> integer_of(const Tree& tree, const Record& record) {
  Values values{tree, record};
  return values.empty() ? std::nullopt : std::optional{values.integer()};
}

}  // namespace tendon::importers::fbx
