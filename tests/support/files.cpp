#include "support/files.hpp"

#include <doctest/doctest.h>

#include <filesystem>
#include <fstream>
#include <random>

#include "support/seeds.hpp"

namespace tendon::test {

namespace fs = std::filesystem;

namespace {

// Paths are UTF-8, which Windows does not assume. These tests do not borrow the importers' own way.
fs::path from_utf8(const std::string& path) { return std::u8string{path.begin(), path.end()}; }

}  // namespace

Folder::Folder() {
  do {
    const std::string name = "tendon-test-" + std::to_string(std::random_device{}());
    path_ = (fs::temp_directory_path() / name).generic_string();
  } while (!fs::create_directory(path_));
}

Folder::~Folder() {
  std::error_code ignored;
  fs::remove_all(path_, ignored);
}

std::string Folder::path(std::string_view name) const { return path_ + "/" + std::string{name}; }

std::string Folder::write(std::string_view name, std::string_view bytes) const {
  std::string file = path(name);
  fs::create_directories(from_utf8(file).parent_path());
  std::ofstream{from_utf8(file), std::ios::binary} << bytes;
  keep_as_seed(file, bytes);
  return file;
}

void Folder::link(std::string_view name, const std::string& target) const {
#ifdef _WIN32
  MESSAGE("skipped: making ", path(name), " a link to ", target, " needs an administrator");
#else
  fs::create_symlink(target, path(name));
#endif
}

std::string read_bytes(const std::string& path) {
  std::ifstream file{from_utf8(path), std::ios::binary};
  return {std::istreambuf_iterator<char>{file}, {}};
}

}  // namespace tendon::test
