#include "animator/starter.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>

namespace demo {

std::string starter_description(const tendon::Asset& asset) {
  std::array<std::string, 2> states{"null", "null"};
  std::string loops;
  for (std::size_t i = 0; i < std::min(states.size(), asset.clip_count()); ++i) {
    states[i] = fmt::format("{:?}", asset.clip(i).name());
    loops += fmt::format(R"({}{}: {{"wrap": "loop"}})", i == 0 ? "" : ", ", states[i]);
  }
  return fmt::format(R"({{
  "clips": {{{}}},
  "animator": {{
    "parameters": {{"go": false}},
    "layers": {{"body": {{
      "states": {{"first": {}, "second": {}}},
      "transitions": [{{"to": "second", "when": "go"}}, {{"to": "first", "when": "!go"}}]
    }}}}
  }}
}}
)",
                     loops, states[0], states[1]);
}

}  // namespace demo
