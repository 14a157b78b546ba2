#include "support/files.hpp"

#include <filesystem>
#include <fstream>
#include <random>

#include "support/seeds.hpp"

namespace tendon::test {

namespace fs = std::filesystem;

Folder::Folder() {
  do {
    const std::string name = "tendon-test-" + std::to_string(std::random_device{}());
    path_ = (fs::temp_directory_path() / name).string();
  } while (!fs::create_directory(path_));
}

Folder::~Folder() {
  std::error_code ignored;
  fs::remove_all(path_, ignored);
}

std::string Folder::path(std::string_view name) const { return (fs::path{path_} / name).string(); }

std::string Folder::write(std::string_view name, std::string_view bytes) const {
  std::string file = path(name);
  fs::create_directories(fs::path{file}.parent_path());
  std::ofstream{file, std::ios::binary} << bytes;
  keep_as_seed(file, bytes);
  return file;
}

std::string read_bytes(const std::string& path) {
  std::ifstream file{path, std::ios::binary};
  return {std::istreambuf_iterator<char>{file}, {}};
}

}  // namespace tendon::test
