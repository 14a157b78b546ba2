#pragma once

// Paths are UTF-8 text everywhere in Tendon. On Windows, `std::filesystem` would take plain strings
// to be in the system's code page, so every path goes through these two.

#include <filesystem>
#include <string>
#include <string_view>

namespace tendon::importers {

std::filesystem::path to_path(std::string_view text);

/// With forward slashes.
std::string to_text(const std::filesystem::path& path);

}  // namespace tendon::importers
