#pragma once

// What the parts of `info` share.

#include <fmt/format.h>

#include <string>
#include <vector>

#include "text/json_output.hpp"
#include "text/unicode.hpp"

namespace tendon::cli {

namespace json = importers::json;

inline std::string_view json_flag(bool flag) { return flag ? "true" : "false"; }

/// A blob holds floats. As a double, 0.2 would show as 0.20000000298023224.
inline std::string stored_number(double value) { return json::number(static_cast<float>(value)); }

inline std::string name_or_null(const std::string& name) {
  return name.empty() ? "null" : json::string(name);
}

/// `write(item)` for each of the items.
template <class Items, class Write>
std::string json_list(const Items& items, const Write& write) {
  return json::array(items.size(), [&](std::size_t i) { return write(items[i]); });
}

/// A title with a count, and indented lines. Nothing if there are no lines.
template <class Line>
std::string section(std::string_view title, std::size_t count, const Line& line,
                    std::string_view indent = "") {
  std::string text = count == 0 ? "" : fmt::format("{}{} ({})\n", indent, title, count);
  for (std::size_t i = 0; i < count; ++i)
    text += fmt::format("{}  {}\n", indent, importers::printable(line(i)));
  return text;
}

}  // namespace tendon::cli
