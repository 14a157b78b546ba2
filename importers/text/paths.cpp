#include "text/paths.hpp"

#include "text/unicode.hpp"

namespace tendon::importers {

std::filesystem::path to_path(std::string_view text) {
#ifdef _WIN32
  const std::string valid = as_utf8(text);
  return std::u8string{valid.begin(), valid.end()};
#else
  return text;  // Any bytes make a name here, UTF-8 or not.
#endif
}

std::string to_text(const std::filesystem::path& path) {
#ifdef _WIN32
  const std::u8string text = path.generic_u8string();
  return {text.begin(), text.end()};
#else
  return path.string();
#endif
}

}  // namespace tendon::importers
