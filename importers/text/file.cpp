#include "text/file.hpp"

#include <algorithm>
#include <array>
#include <utility>

#include "base/lfs_pointer.hpp"
#include "text/disk.hpp"
#include "text/paths.hpp"
#include "text/staged_file.hpp"
#include "text/unicode.hpp"

namespace tendon::importers {
namespace {

namespace fs = std::filesystem;

/// One of the folders in which files are looked for. It is listed at most once.
class SearchedFolder {
 public:
  SearchedFolder(fs::path path, FolderListing::Reach reach)
      : path_{std::move(path)}, listing_{path_, reach} {}

  [[nodiscard]] std::optional<std::string> find_path(std::span<const std::string> parts) const {
    std::string relative;
    for (const std::string& part : parts) relative += (relative.empty() ? "" : "/") + part;
    const fs::path candidate = path_ / to_path(relative);
    return is_file_inside(candidate, path_) ? std::optional{to_text(candidate)} : std::nullopt;
  }

  std::optional<std::string> find_ignoring_case(const std::string& name) {
    for (const std::string& path : listing_.find(name)) {
      if (is_file_inside(to_path(path), path_)) return path;
    }
    return std::nullopt;
  }

 private:
  fs::path path_;
  FolderListing listing_;
};

std::optional<std::string> find_in(std::span<SearchedFolder> folders, std::string_view named) {
  constexpr std::size_t kLongestTail = 16;
  const std::vector<std::string> parts = path_parts(named);
  if (parts.empty()) return std::nullopt;
  for (std::size_t count = std::min(parts.size(), kLongestTail); count > 0; --count) {
    for (const SearchedFolder& folder : folders) {
      if (auto found = folder.find_path(std::span{parts}.last(count))) return found;
    }
  }
  for (SearchedFolder& folder : folders) {
    if (auto found = folder.find_ignoring_case(parts.back())) return found;
  }
  return std::nullopt;
}

}  // namespace

std::vector<std::string> path_parts(std::string_view path) {
  std::vector<std::string> parts;
  while (!path.empty()) {
    const std::string_view part = path.substr(0, path.find_first_of("/\\"));
    if (part == "..") parts.clear();
    if (!part.empty() && part != "." && part != "..") parts.emplace_back(part);
    path.remove_prefix(std::min(path.size(), part.size() + 1));
  }
  return parts;
}

// A link may point anywhere, so the test is on resolved paths.
bool is_file_inside(const fs::path& file, const fs::path& folder) {
  if (file_type_at(file) != fs::file_type::regular) return false;
  const fs::path relative = real_path(file).lexically_relative(real_path(folder));
  return !relative.empty() && *relative.begin() != "..";
}

std::string File::stem() const { return to_text(to_path(path).stem()); }

std::string File::extension() const { return lower_case(to_text(to_path(path).extension())); }

File read_file(const std::string& path, Report& report) {
  if (std::ranges::count(report.files_read, path) == 0) report.files_read.push_back(path);
  std::error_code error;
  File file{path, file_content(path, error)};
  if (error) throw ImportError{{path}, "cannot read the file: " + error.message()};
  if (file.bytes.starts_with(kLfsPointer)) {
    throw ImportError{{path}, "this is a Git LFS pointer; run \"git lfs pull\""};
  }
  return file;
}

void write_file(const std::string& path, std::string_view bytes) {
  StagedFile{path, bytes}.commit();
}

std::optional<std::string> find_named_file(std::string_view named, const std::string& referrer,
                                           const ImportOptions& options) {
  return find_named_file(std::array{std::string{named}}, referrer, options);
}

std::optional<std::string> find_named_file(std::span<const std::string> names,
                                           const std::string& referrer,
                                           const ImportOptions& options) {
  const fs::path parent = to_path(referrer).parent_path();
  std::vector<SearchedFolder> folders;
  folders.emplace_back(parent.empty() ? "." : parent, FolderListing::Reach::kOwnFiles);
  for (const std::string& folder : options.search_paths)
    folders.emplace_back(to_path(folder), FolderListing::Reach::kAllBelow);
  for (const std::string& named : names) {
    if (auto found = find_in(folders, named)) return found;
  }
  return std::nullopt;
}

}  // namespace tendon::importers
