// An entry is a file that is named after the digest of its key. It holds the value, and then a
// checksum of its own name and that value. It is written under another name and renamed, with no
// wait for the disk: the checksum tells if a crash has left only a part.

#include "text/cache.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cerrno>
#include <random>
#include <vector>

#include "text/disk.hpp"
#include "text/paths.hpp"
#include "text/system.hpp"

namespace tendon::importers {
namespace {

namespace fs = std::filesystem;

/// Entries end in this, and so do the temporary files that a kill leaves behind.
constexpr std::string_view kEntryExtension = ".tendon-cache";

std::string checksum_of(const std::string& name, std::string_view value) {
  return pack(digest_of(pack(name, digest_of(value))));
}

std::error_code write_entry(const fs::path& path, std::string_view value,
                            std::string_view checksum) {
  const FileHandle file = open_file(to_text(path), "wb");
  const auto write = [&](std::string_view bytes) {
    return std::fwrite(bytes.data(), 1, bytes.size(), file.get()) == bytes.size();
  };
  if (file && write(value) && write(checksum) && std::fflush(file.get()) == 0) return {};
  return {errno, std::generic_category()};
}

}  // namespace

Cache::Cache(const std::string& folder, std::uintmax_t most_bytes, std::string_view stamp)
    : folder_{to_path(folder)}, most_bytes_{most_bytes}, stamp_{stamp} {
  std::error_code ignored;  // Storing will tell.
  fs::create_directories(folder_, ignored);
}

Cache::~Cache() {
  if (has_stored_) trim();
}

std::error_code Cache::fault() const {
  const std::scoped_lock lock{fault_mutex_};
  return has_stored_ ? std::error_code{} : fault_;
}

std::string Cache::name_for(std::string_view key) const {
  const Digest digest = digest_of(pack(stamp_, key));
  return fmt::format("{:016x}{:016x}{}", digest.high, digest.low, kEntryExtension);
}

std::optional<std::string> Cache::find_bytes(std::string_view key) const {
  const LookupLog unlogged{nullptr};
  const std::string name = name_for(key);
  const fs::path path = folder_ / name;
  std::error_code error;
  if (fs::file_size(path, error) > most_bytes_) return std::nullopt;
  std::string bytes = file_content(to_text(path), error);
  if (error || bytes.size() < sizeof(Digest)) return std::nullopt;
  const std::string checksum = bytes.substr(bytes.size() - sizeof(Digest));
  bytes.resize(bytes.size() - sizeof(Digest));
  if (checksum != checksum_of(name, bytes)) return std::nullopt;
  fs::last_write_time(path, fs::file_time_type::clock::now(), error);
  return bytes;
}

void Cache::store_bytes(std::string_view key, std::string_view bytes) {
  if (bytes.size() > most_bytes_ / 2) return;  // It would drive out most of the others.
  const std::string name = name_for(key);
  // Processes on two machines may have the same id.
  const fs::path temporary = folder_ / fmt::format("{:x}-{}", std::random_device{}(), name);
  std::error_code error = write_entry(temporary, bytes, checksum_of(name, bytes));
  if (!error) fs::rename(temporary, folder_ / name, error);
  if (!error) {
    has_stored_ = true;
    return;
  }
  const std::scoped_lock lock{fault_mutex_};
  fault_ = error;
  fs::remove(temporary, error);
}

void Cache::trim() const {
  constexpr std::uintmax_t kBlockBytes = 4096;  // The least that a file takes on most disks.
  struct Entry {
    fs::file_time_type used;
    std::uintmax_t bytes;
    fs::path path;
  };
  std::vector<Entry> entries;
  std::error_code error;
  for (fs::directory_iterator file{folder_, error}; !error && file != fs::directory_iterator{};
       file.increment(error)) {
    if (file->path().extension() != kEntryExtension) continue;
    std::error_code gone;
    const fs::file_time_type used = file->last_write_time(gone);
    const std::uintmax_t bytes = file->file_size(gone);
    if (!gone) entries.push_back({used, std::max(bytes, kBlockBytes), file->path()});
  }
  std::ranges::sort(entries, std::greater{}, &Entry::used);
  std::uintmax_t kept = 0;
  for (const Entry& entry : entries) {
    if (entry.bytes <= most_bytes_ - kept) {
      kept += entry.bytes;
    } else {
      fs::remove(entry.path, error);
    }
  }
}

}  // namespace tendon::importers
