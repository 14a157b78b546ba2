#pragma once

#include <string>
#include <string_view>

namespace tendon::importers {

/// The length of the longest prefix that is well-formed UTF-8.
std::size_t valid_utf8_length(std::string_view text);

/// The text with control characters and stray bytes spelled `\xNN`, safe for a terminal or a table.
std::string printable(std::string_view text);

/// Lowers A to Z only, whatever the locale.
std::string lower_case(std::string_view text);

}  // namespace tendon::importers
