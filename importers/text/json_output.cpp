#include "text/json_output.hpp"

#include <fmt/format.h>

#include <nlohmann/json.hpp>

namespace tendon::importers::json {

std::string string(std::string_view text) {
  return nlohmann::json(text).dump(-1, ' ', true, nlohmann::json::error_handler_t::replace);
}

std::string number(float value) { return fmt::format("{}", value); }
std::string number(double value) { return fmt::format("{}", value); }
std::string number(int value) { return std::to_string(value); }

std::string numbers(std::initializer_list<float> values) {
  std::string text;
  for (const float value : values) text.append(text.empty() ? "" : ", ").append(number(value));
  return "[" + text + "]";
}

std::string object(std::initializer_list<std::pair<std::string_view, std::string_view>> members) {
  std::string text = "{";
  for (const auto& [name, value] : members) {
    if (value.empty()) continue;
    text.append(text.size() == 1 ? "\"" : ", \"").append(name).append("\": ").append(value);
  }
  text += "}";
  return text;
}

}  // namespace tendon::importers::json
