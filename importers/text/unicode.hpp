#pragma once

#include <string>
#include <string_view>

namespace tendon::importers {

struct Converted {
  std::string text{};  ///< UTF-8, up to the first bytes that are not in the encoding.
  bool whole = true;   ///< There were no such bytes.
};

/// UTF-16 or UTF-32.
struct WideEncoding {
  std::size_t unit_size = 2;
  bool big_endian = false;
};

Converted from_wide(std::string_view bytes, WideEncoding encoding);

bool is_ascii(std::string_view text);

/// The length of the longest prefix that is well-formed UTF-8.
std::size_t valid_utf8_length(std::string_view text);

/// The text with control characters and stray bytes spelled `\xNN`, safe for a terminal or a table.
std::string printable(std::string_view text);

/// The text as it is if it is UTF-8, and otherwise `printable`.
std::string as_utf8(std::string_view text);

/// `printable`, also spelling out a first character that a spreadsheet takes for a formula or
/// quote.
std::string table_cell(std::string_view text);

/// Lowers A to Z only, whatever the locale.
std::string lower_case(std::string_view text);

}  // namespace tendon::importers
