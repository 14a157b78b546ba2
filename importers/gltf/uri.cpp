#include "gltf/uri.hpp"

#include <algorithm>
#include <charconv>
#include <filesystem>

#include "text/base64.hpp"
#include "text/disk.hpp"
#include "text/paths.hpp"

namespace tendon::importers::gltf {

std::string uri_as_path(std::string_view uri) {
  std::string result;
  for (std::size_t i = 0; i < uri.size(); ++i) {
    unsigned char code = 0;
    const char* digits = uri.data() + i + 1;
    const bool escape = uri[i] == '%' && i + 2 < uri.size() &&
                        std::from_chars(digits, digits + 2, code, 16).ptr == digits + 2;
    result += escape ? static_cast<char>(code) : uri[i];
    if (escape) i += 2;
  }
  std::ranges::replace(result, '\\', '/');
  return result;
}

bool is_data_uri(std::string_view uri) { return uri.starts_with("data:"); }

// The media type does not matter, since the bytes tell it anyway.
std::optional<std::string> decode_data_uri(std::string_view uri) {
  constexpr std::string_view kEncoding = ";base64,";
  const std::size_t start = uri.find(kEncoding);
  if (start == std::string_view::npos) return std::nullopt;
  return decode_base64(uri.substr(start + kEncoding.size()));
}

std::optional<std::string> resolve_uri(std::string_view uri, const std::string& model,
                                       const ImportOptions& options) {
  namespace fs = std::filesystem;
  const std::string name = uri_as_path(uri);
  const bool has_scheme = uri.find(':') < uri.find('/');
  if (has_scheme || name.starts_with('/') || name.find('\0') != std::string::npos) {
    return std::nullopt;
  }
  // A link may point anywhere, so the test is on resolved paths.
  std::vector<fs::path> folders{to_path(model).parent_path()};
  for (const std::string& folder : options.search_paths) folders.push_back(to_path(folder));
  const fs::path file =
      real_path((real_path(folders.front() / ".") / to_path(name)).lexically_normal());
  for (const fs::path& folder : folders) {
    const fs::path inside = file.lexically_relative(real_path(folder / "."));
    if (!inside.empty() && *inside.begin() != "..") return to_text(folder / inside);
  }
  return std::nullopt;
}

}  // namespace tendon::importers::gltf
