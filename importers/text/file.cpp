#include "text/file.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cerrno>
#include <cstdio>
#include <cstring>

#include "lfs_pointer.hpp"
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

// The first in path order, so that the result does not depend on the file system's.
template <class Listing>
std::optional<std::string> find_ignoring_case(const fs::path& folder, const std::string& name) {
  std::optional<std::string> found;
  std::error_code error;
  for (Listing entry{folder, fs::directory_options::skip_permission_denied, error};
       !error && entry != Listing{}; entry.increment(error)) {
    const fs::path& path = entry->path();
    if (lower_case(to_text(path.filename())) == name && is_file_inside(path, folder)) {
      found = std::min(to_text(path), found.value_or(to_text(path)));
    }
  }
  return found;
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
  const std::vector<std::string> parts = path_parts(named);
  if (parts.empty()) return std::nullopt;
  const fs::path parent = to_path(referrer).parent_path();
  std::vector<fs::path> folders{parent.empty() ? "." : parent};
  for (const std::string& folder : options.search_paths) folders.push_back(to_path(folder));

  constexpr std::size_t kLongestTail = 16;
  for (std::size_t count = std::min(parts.size(), kLongestTail); count > 0; --count) {
    for (const fs::path& folder : folders) {
      fs::path candidate = folder;
      for (const std::string& part : std::span{parts}.last(count)) candidate /= to_path(part);
      if (is_file_inside(candidate, folder)) return to_text(candidate);
    }
  }
  const std::string name = lower_case(parts.back());
  auto found = find_ignoring_case<fs::directory_iterator>(folders.front(), name);
  for (const std::string& folder : options.search_paths) {
    if (!found) found = find_ignoring_case<fs::recursive_directory_iterator>(to_path(folder), name);
  }
  return found;
}

}  // namespace tendon::importers
