#include "text/unicode.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <bit>
#include <cstdint>
#include <cstring>

#include "joint_names.hpp"

namespace tendon::importers {
namespace {

struct Character {
  char32_t code = 0;
  std::size_t length = 0;  // 0 if the bytes are not UTF-8.
};

constexpr char32_t kFirstSurrogate = 0xD800;
constexpr char32_t kFirstLowSurrogate = 0xDC00;
constexpr char32_t kLastSurrogate = 0xDFFF;

bool is_character(char32_t code) {
  return code <= 0x10FFFF && (code < kFirstSurrogate || code > kLastSurrogate);
}

void append_utf8(std::string& text, char32_t code) {
  constexpr std::array<char32_t, 4> kLeadBits{0, 0xC0, 0xE0, 0xF0};
  const unsigned more = code < 0x80 ? 0 : code < 0x800 ? 1 : code < 0x10000 ? 2 : 3;
  text += static_cast<char>(kLeadBits[more] | code >> 6 * more);
  for (unsigned left = more; left-- > 0;)
    text += static_cast<char>(0x80 | (code >> 6 * left & 0x3F));
}

// The end of the bytes gives a value that is no character.
char32_t take_unit(std::string_view& bytes, WideEncoding encoding) {
  if (bytes.size() < encoding.unit_size) return ~char32_t{0};
  char32_t unit = 0;
  for (std::size_t i = 0; i < encoding.unit_size; ++i) {
    const std::size_t at = encoding.big_endian ? i : encoding.unit_size - 1 - i;
    unit = unit << 8U | static_cast<unsigned char>(bytes[at]);
  }
  bytes.remove_prefix(encoding.unit_size);
  return unit;
}

Character first_character(std::string_view text) {
  const auto lead = static_cast<unsigned char>(text.front());
  if (lead < 0x80) return {lead, 1};
  const auto length = static_cast<std::size_t>(std::countl_one(lead));
  if (length < 2 || length > 4 || length > text.size()) return {};
  char32_t code = lead & (0x7FU >> length);
  for (const char byte : text.substr(1, length - 1)) {
    if ((byte & 0xC0) != 0x80) return {};
    code = code << 6U | (byte & 0x3F);
  }
  constexpr std::array<char32_t, 5> kSmallest{0, 0, 0x80, 0x800, 0x10000};
  if (code < kSmallest[length] || !is_character(code)) return {};
  return {code, length};
}

// Nearly all text is ASCII, which can be told eight bytes at a time.
std::size_t ascii_words_length(std::string_view text) {
  std::size_t end = 0;
  for (std::uint64_t word = 0; end + sizeof word <= text.size(); end += sizeof word) {
    std::memcpy(&word, &text[end], sizeof word);
    if ((word & 0x8080'8080'8080'8080U) != 0) break;
  }
  return end;
}

}  // namespace

Converted from_wide(std::string_view bytes, WideEncoding encoding) {
  std::string text;
  while (!bytes.empty()) {
    char32_t code = take_unit(bytes, encoding);
    if (encoding.unit_size == 2 && code >= kFirstSurrogate && code < kFirstLowSurrogate) {
      const char32_t low = take_unit(bytes, encoding);
      if (low < kFirstLowSurrogate || low > kLastSurrogate) return {std::move(text), false};
      code = 0x10000 + ((code - kFirstSurrogate) << 10U) + (low - kFirstLowSurrogate);
    }
    if (!is_character(code)) return {std::move(text), false};
    append_utf8(text, code);
  }
  return {std::move(text)};
}

bool is_ascii(std::string_view text) {
  return std::ranges::all_of(text.substr(ascii_words_length(text)),
                             [](unsigned char c) { return c < 0x80; });
}

std::size_t valid_utf8_length(std::string_view text) {
  std::size_t end = 0;
  while (end < text.size()) {
    end += ascii_words_length(text.substr(end));
    if (end == text.size()) break;
    const bool ascii = static_cast<unsigned char>(text[end]) < 0x80;
    const std::size_t length = ascii ? 1 : first_character(text.substr(end)).length;
    if (length == 0) break;
    end += length;
  }
  return end;
}

std::string printable(std::string_view text) {
  std::string result;
  while (!text.empty()) {
    const auto [code, length] = first_character(text);
    const bool shown = length > 0 && code >= 0x20 && (code < 0x7F || code > 0x9F) &&
                       code != 0xFFFE && code != 0xFFFF;
    result += shown ? std::string{text.substr(0, length)}
                    : fmt::format("\\x{:02X}", static_cast<unsigned char>(text.front()));
    text.remove_prefix(shown ? length : 1);
  }
  return result;
}

std::string as_utf8(std::string_view text) {
  return valid_utf8_length(text) == text.size() ? std::string{text} : printable(text);
}

std::string table_cell(std::string_view text) {
  if (text.find_first_of("=+-@\"") != 0) return printable(text);
  return fmt::format("\\x{:02X}{}", static_cast<int>(text.front()), printable(text.substr(1)));
}

std::string lower_case(std::string_view text) {
  return std::string{lowered(text, std::pmr::get_default_resource())};
}

}  // namespace tendon::importers
