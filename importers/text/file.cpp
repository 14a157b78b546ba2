#include "text/file.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <cstdio>
#include <cstring>
#include <map>
#include <utility>

#include "base/lfs_pointer.hpp"
#include "text/paths.hpp"
#include "text/system.hpp"
#include "text/unicode.hpp"

namespace tendon::importers {
namespace {

namespace fs = std::filesystem;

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
  std::error_code error;
  if (!fs::is_regular_file(file, error)) return false;
  const fs::path relative = fs::relative(file, folder, error);
  return !relative.empty() && *relative.begin() != "..";
}

/// One of the folders in which files are looked for. It is listed at most once.
class SearchedFolder {
 public:
  SearchedFolder(fs::path path, bool with_subfolders)
      : path_{std::move(path)}, with_subfolders_{with_subfolders} {}

  [[nodiscard]] std::optional<std::string> find_path(std::span<const std::string> parts) const {
    std::string relative;
    for (const std::string& part : parts) relative += (relative.empty() ? "" : "/") + part;
    const fs::path candidate = path_ / to_path(relative);
    return is_file_inside(candidate, path_) ? std::optional{to_text(candidate)} : std::nullopt;
  }

  // The first in path order, so that the result does not depend on the file system's.
  std::optional<std::string> find_ignoring_case(const std::string& name) {
    if (!std::exchange(is_listed_, true)) {
      with_subfolders_ ? list<fs::recursive_directory_iterator>() : list<fs::directory_iterator>();
    }
    std::optional<std::string> found;
    for (const std::string& path : paths_by_name_[lower_case(name)]) {
      if (is_file_inside(to_path(path), path_)) found = std::min(path, found.value_or(path));
    }
    return found;
  }

 private:
  template <class Listing>
  void list() {
    std::error_code error;
    for (Listing entry{path_, fs::directory_options::skip_permission_denied, error};
         !error && entry != Listing{}; entry.increment(error)) {
      paths_by_name_[lower_case(to_text(entry->path().filename()))].push_back(
          to_text(entry->path()));
    }
  }

  fs::path path_;
  bool with_subfolders_;
  bool is_listed_ = false;
  std::map<std::string, std::vector<std::string>> paths_by_name_;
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

std::string File::stem() const { return to_text(to_path(path).stem()); }

std::string File::extension() const { return lower_case(to_text(to_path(path).extension())); }

File read_file(const std::string& path, Report& report) {
  if (std::ranges::count(report.files_read, path) == 0) report.files_read.push_back(path);
  std::error_code error;
  const auto size = fs::file_size(to_path(path), error);
  if (error) throw ImportError{{path}, "cannot read the file: " + error.message()};
  File file{path, std::string(size, '\0')};
  const FileHandle handle = open_file(path, "rb");
  if (!handle || std::fread(file.bytes.data(), 1, size, handle.get()) != size) {
    throw ImportError{{path}, fmt::format("cannot read the file: {}", std::strerror(errno))};
  }
  if (file.bytes.starts_with(kLfsPointer)) {
    throw ImportError{{path}, "this is a Git LFS pointer; run \"git lfs pull\""};
  }
  return file;
}

void write_file(const std::string& path, std::string_view bytes) {
  std::error_code error;
  if (fs::exists(to_path(path), error) && !fs::is_regular_file(to_path(path), error)) {
    throw ImportError{{path}, "cannot write the file: the path is not a regular file"};
  }
  const std::string temporary = fmt::format("{}.{}.tmp", path, process_id());
  FileHandle handle = open_file(temporary, "wb");
  const bool written = handle &&
                       std::fwrite(bytes.data(), 1, bytes.size(), handle.get()) == bytes.size() &&
                       flush_to_disk(handle.get());
  error.assign(errno, std::generic_category());
  handle.reset();  // Windows renames no file that is open.
  if (written) fs::rename(to_path(temporary), to_path(path), error);
  if (written && !error) return;
  const std::string cause = error.message();
  fs::remove(to_path(temporary), error);
  throw ImportError{{path}, "cannot write the file: " + cause};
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
  folders.emplace_back(parent.empty() ? "." : parent, false);
  for (const std::string& folder : options.search_paths)
    folders.emplace_back(to_path(folder), true);
  for (const std::string& named : names) {
    if (auto found = find_in(folders, named)) return found;
  }
  return std::nullopt;
}

}  // namespace tendon::importers
