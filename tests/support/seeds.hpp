#pragma once

#include <cstdlib>
#include <filesystem>
#include <fstream>

namespace tendon::test {

/// What the tests read makes the best seeds for fuzzing. This copies it to $TENDON_SEEDS, if set.
inline void keep_as_seed(const std::filesystem::path& name, std::string_view bytes) {
  const char* folder = std::getenv("TENDON_SEEDS");
  if (folder == nullptr) return;
  const std::string stem = std::to_string(std::hash<std::string_view>{}(bytes));
  std::ofstream{std::filesystem::path{folder} / stem += name.extension(), std::ios::binary}
      << bytes;
}

}  // namespace tendon::test
