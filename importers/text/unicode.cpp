#include "text/unicode.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <bit>
#include <cstdint>
#include <cstring>

namespace tendon::importers {
namespace {

struct Character {
  char32_t code = 0;
  std::size_t length = 0;  // 0 if the bytes are not UTF-8.
};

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
  const bool surrogate = code >= 0xD800 && code <= 0xDFFF;
  if (code < kSmallest[length] || code > 0x10FFFF || surrogate) return {};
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
  std::string result{text};
  for (char& c : result) {
    if (c >= 'A' && c <= 'Z') c += 'a' - 'A';
  }
  return result;
}

}  // namespace tendon::importers
