#pragma once

#include <vector>

#include "support/files.hpp"

namespace tendon::test {

/// The JSON blocks of a page of the docs.
inline std::vector<std::string> json_examples(const std::string& page) {
  const std::string text = read_bytes(TENDON_DOCS "/" + page);
  std::vector<std::string> blocks;
  for (std::size_t at = 0; (at = text.find("```json\n", at)) != std::string::npos;) {
    at += 8;
    blocks.push_back(text.substr(at, text.find("```", at) - at));
  }
  return blocks;
}

}  // namespace tendon::test
