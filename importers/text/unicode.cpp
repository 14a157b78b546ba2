#include "text/unicode.hpp"

#include <fmt/format.h>
#include <utf8/checked.h>

#include <algorithm>
#include <bit>
#include <iterator>

#include "base/joint_names.hpp"

namespace tendon::importers {
namespace {

constexpr auto kIsAsciiByte = [](unsigned char byte) { return byte < 0x80; };

// Leaves out any bytes after the last whole unit.
template <class Unit>
std::basic_string<Unit> units_of(std::string_view bytes, bool big_endian) {
  const bool is_native = big_endian == (std::endian::native == std::endian::big);
  std::basic_string<Unit> units(bytes.size() / sizeof(Unit), 0);
  for (Unit& unit : units) {
    char* const stored = reinterpret_cast<char*>(&unit);
    bytes.remove_prefix(bytes.copy(stored, sizeof unit));
    if (!is_native) std::reverse(stored, stored + sizeof unit);
  }
  return units;
}

// The bytes of the first character, or nothing if they are not UTF-8 or a terminal would not show
// them.
std::string_view shown_character(std::string_view text) {
  constexpr std::size_t kLongestCharacter = 4;
  if (valid_utf8_length(text.substr(0, kLongestCharacter)) == 0) return {};
  std::string_view::iterator end = text.begin();
  const char32_t code = utf8::next(end, text.end());
  const bool is_control = code < 0x20 || (code >= 0x7F && code <= 0x9F);
  if (is_control || code == 0xFFFE || code == 0xFFFF) return {};
  return {text.begin(), end};
}

}  // namespace

Converted from_wide(std::string_view bytes, WideEncoding encoding) {
  Converted converted{.whole = bytes.size() % encoding.unit_size == 0};
  try {
    if (encoding.unit_size == 2) {
      const std::u16string units = units_of<char16_t>(bytes, encoding.big_endian);
      utf8::utf16to8(units.begin(), units.end(), std::back_inserter(converted.text));
    } else {
      const std::u32string units = units_of<char32_t>(bytes, encoding.big_endian);
      utf8::utf32to8(units.begin(), units.end(), std::back_inserter(converted.text));
    }
  } catch (const utf8::exception&) {
    converted.whole = false;
  }
  return converted;
}

bool is_ascii(std::string_view text) { return std::ranges::all_of(text, kIsAsciiByte); }

std::size_t valid_utf8_length(std::string_view text) {
  // Most files are all ASCII, which utfcpp takes several times as long to get through.
  const std::string_view::iterator rest = std::ranges::find_if_not(text, kIsAsciiByte);
  return static_cast<std::size_t>(utf8::find_invalid(rest, text.end()) - text.begin());
}

std::string printable(std::string_view text) {
  std::string result;
  while (!text.empty()) {
    const std::string_view shown = shown_character(text);
    result += shown.empty() ? fmt::format("\\x{:02X}", static_cast<unsigned char>(text.front()))
                            : std::string{shown};
    text.remove_prefix(std::max<std::size_t>(shown.size(), 1));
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
