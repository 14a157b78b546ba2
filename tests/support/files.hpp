#pragma once

#include <string>
#include <string_view>

namespace tendon::test {

/// A temporary folder, removed with everything in it.
class Folder {
 public:
  Folder();
  ~Folder();
  Folder(const Folder&) = delete;
  Folder& operator=(const Folder&) = delete;

  [[nodiscard]] std::string path(std::string_view name = {}) const;
  /// Creates the file, and the folders that lead to it. Returns its path.
  std::string write(std::string_view name, std::string_view bytes) const;
  /// Creates a symbolic link, except on Windows.
  void link(std::string_view name, const std::string& target) const;

 private:
  std::string path_;
};

/// The file's bytes; empty if it is missing.
std::string read_bytes(const std::string& path);

inline bool contains(std::string_view text, std::string_view part) {
  return text.find(part) != std::string_view::npos;
}

}  // namespace tendon::test
