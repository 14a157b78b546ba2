#include "text/disk.hpp"

#include <algorithm>
#include <array>
#include <cerrno>
#include <utility>

#include "text/packing.hpp"
#include "text/paths.hpp"
#include "text/system.hpp"
#include "text/unicode.hpp"

namespace tendon::importers {
namespace {

namespace fs = std::filesystem;

// In the order of `FolderListing::Reach`.
constexpr std::array kListingKinds{Lookup::Kind::kListing, Lookup::Kind::kDeepListing,
                                   Lookup::Kind::kNearbyListing};

thread_local LookupLog* current_log = nullptr;

Digest answer_for(const std::string& content, const std::error_code& error) {
  return error ? Digest{} : digest_of(content);
}
Digest answer_for(fs::file_type type) { return digest_of(pack(type)); }
Digest answer_for(const fs::path& path) { return digest_of(to_text(path)); }
Digest answer_for(const std::vector<std::string>& paths) { return digest_of(pack(paths)); }

template <class... Answer>
void log_lookup(Lookup::Kind kind, const std::string& path, const std::string& name,
                const Answer&... answer) {
  if (current_log != nullptr) current_log->add({kind, path, name, answer_for(answer...)});
}

}  // namespace

std::string file_content(const std::string& path, std::error_code& error) {
  const auto size = fs::file_size(to_path(path), error);
  std::string bytes(error ? 0 : size, '\0');
  if (!error) {
    errno = EIO;  // For a file that has become shorter, which sets none.
    const FileHandle handle = open_file(path, "rb");
    if (!handle || std::fread(bytes.data(), 1, size, handle.get()) != size)
      error.assign(errno, std::generic_category());
  }
  log_lookup(Lookup::Kind::kContent, path, {}, bytes, error);
  return bytes;
}

fs::file_type file_type_at(const fs::path& path) {
  std::error_code error;
  const fs::file_status status = fs::status(path, error);
  const fs::file_type type = error ? fs::file_type::not_found : status.type();
  log_lookup(Lookup::Kind::kType, to_text(path), {}, type);
  return type;
}

fs::path real_path(const fs::path& path) {
  std::error_code ignored;
  fs::path real = fs::weakly_canonical(fs::absolute(path, ignored), ignored);
  log_lookup(Lookup::Kind::kRealPath, to_text(path), {}, real);
  return real;
}

template <class Iterator>
void FolderListing::list() {
  auto& paths_by_name = paths_by_name_.emplace();
  std::error_code error;
  for (Iterator entry{folder_, fs::directory_options::skip_permission_denied, error};
       !error && entry != Iterator{}; entry.increment(error)) {
    paths_by_name.emplace(lower_case(to_text(entry->path().filename())), to_text(entry->path()));
  }
}

// Whole folders, level by level and in the order of their names, so that where it stops does not
// depend on the file system. Hidden folders, such as Git's, and links to folders are passed over.
void FolderListing::list_nearby() {
  constexpr std::size_t kEnoughEntries = 20'000;  // More than a pack of assets has, and some 20 ms.
  auto& paths_by_name = paths_by_name_.emplace();
  std::vector<fs::path> folders{folder_};
  for (std::size_t next = 0; next < folders.size() && paths_by_name.size() < kEnoughEntries;
       ++next) {
    const auto known = std::ssize(folders);
    std::error_code error;
    for (fs::directory_iterator entry{folders[next], error};
         !error && entry != fs::directory_iterator{}; entry.increment(error)) {
      const std::string name = lower_case(to_text(entry->path().filename()));
      paths_by_name.emplace(name, to_text(entry->path()));
      std::error_code ignored;
      if (!name.starts_with('.') && !entry->is_symlink(ignored) && entry->is_directory(ignored))
        folders.push_back(entry->path());
    }
    std::sort(folders.begin() + known, folders.end());
  }
}

std::vector<std::string> FolderListing::find(const std::string& name) {
  if (!paths_by_name_ && reach_ == Reach::kNearby) list_nearby();
  if (!paths_by_name_ && reach_ == Reach::kAllBelow) list<fs::recursive_directory_iterator>();
  if (!paths_by_name_) list<fs::directory_iterator>();
  const auto [first, end] = name.empty() ? std::pair{paths_by_name_->begin(), paths_by_name_->end()}
                                         : paths_by_name_->equal_range(lower_case(name));
  std::vector<std::string> paths;
  for (auto entry = first; entry != end; ++entry) paths.push_back(entry->second);
  std::ranges::sort(paths);
  log_lookup(kListingKinds.at(static_cast<std::size_t>(reach_)), to_text(folder_), name, paths);
  return paths;
}

LookupLog::LookupLog() : replaced_{std::exchange(current_log, this)}, outer_{replaced_} {}

LookupLog::LookupLog(LookupLog* other)
    : replaced_{std::exchange(current_log, other)}, outer_{nullptr} {}

LookupLog::~LookupLog() { current_log = replaced_; }

LookupLog* LookupLog::current() { return current_log; }

void LookupLog::add(const Lookup& lookup) {
  for (LookupLog* log = this; log != nullptr; log = log->outer_) {
    const std::scoped_lock lock{log->mutex_};
    log->lookups_.insert(lookup);
  }
}

std::vector<Lookup> LookupLog::lookups() const {
  const std::scoped_lock lock{mutex_};
  return {lookups_.begin(), lookups_.end()};
}

bool have_same_answers(std::span<const Lookup> lookups) {
  using Kind = Lookup::Kind;
  std::optional<FolderListing> listing;
  const Lookup* listed = nullptr;
  const auto ask = [&](const Lookup& lookup) {
    const fs::path path = to_path(lookup.path);
    if (lookup.kind == Kind::kType) return answer_for(file_type_at(path));
    if (lookup.kind == Kind::kRealPath) return answer_for(real_path(path));
    if (lookup.kind == Kind::kContent) {
      std::error_code error;
      const std::string content = file_content(lookup.path, error);
      return answer_for(content, error);
    }
    if (listed == nullptr || listed->kind != lookup.kind || listed->path != lookup.path)
      listing.emplace(
          path, static_cast<FolderListing::Reach>(std::ranges::find(kListingKinds, lookup.kind) -
                                                  kListingKinds.begin()));
    listed = &lookup;
    return answer_for(listing->find(lookup.name));
  };
  return std::ranges::all_of(lookups,
                             [&](const Lookup& lookup) { return ask(lookup) == lookup.answer; });
}

}  // namespace tendon::importers
