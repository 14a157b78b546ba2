#pragma once

#include <string>
#include <string_view>

namespace tendon::importers::maya {

/// The code page that the header of a .ma or .editMA file names, if it is not UTF-8. The header is
/// ASCII in every code page, so it can be read before decoding.
inline std::string declared_encoding(std::string_view bytes) {
  constexpr std::string_view kLabel = "//Codeset: ";
  const std::string_view header = bytes.substr(0, 1024);
  const std::size_t label = header.find(kLabel);
  if (label == std::string_view::npos) return {};
  std::string_view name = header.substr(label + kLabel.size());
  name = name.substr(0, name.find_first_of(" \r\n"));
  if (name.empty() || name == "UTF-8" || name == "65001") return {};
  const bool numbered = name.find_first_not_of("0123456789") == std::string_view::npos;
  return (numbered ? "CP" : "") + std::string{name};
}

}  // namespace tendon::importers::maya
