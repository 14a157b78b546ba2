#pragma once

// Writes JSON. It is text from the start, since a pose may have millions of vertices.

#include <initializer_list>
#include <string>
#include <string_view>
#include <utility>

namespace tendon::importers::json {

/// Quoted, with everything but printable ASCII escaped.
std::string string(std::string_view text);

/// The shortest text that reads back as the same number.
std::string number(float value);
std::string number(double value);
std::string number(int value);
std::string numbers(std::initializer_list<float> values);

/// Members and items are JSON already. A member with no text is left out.
std::string object(std::initializer_list<std::pair<std::string_view, std::string_view>> members);

/// `item(0)` to `item(count - 1)`, each on a line.
template <class Item>
std::string array(std::size_t count, const Item& item) {
  std::string text = "[";
  for (std::size_t i = 0; i < count; ++i) text.append(i == 0 ? "\n  " : ",\n  ").append(item(i));
  text += count == 0 ? "]" : "\n]";
  return text;
}

}  // namespace tendon::importers::json
