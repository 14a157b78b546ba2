#pragma once

#include <cstddef>
#include <filesystem>
#include <fstream>
#include <stdexcept>
#include <vector>

/// A vector's memory is aligned well enough for `tendon::Asset::open`.
inline std::vector<std::byte> read_file(const char* path) {
  std::error_code error;
  const auto size = std::filesystem::file_size(path, error);
  std::vector<std::byte> bytes(error ? 0 : size);
  std::ifstream file{path, std::ios::binary};
  file.read(reinterpret_cast<char*>(bytes.data()), static_cast<std::streamsize>(bytes.size()));
  if (error || !file) throw std::runtime_error{"the file cannot be read"};
  return bytes;
}
