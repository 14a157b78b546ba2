#pragma once

// Every question that an import asks of the file system. A cached result holds only while all of
// them have the same answers, those about files that were not found included. So readers ask
// here, where the questions are logged, and never `std::filesystem`; tests/layers checks that.

#include <filesystem>
#include <map>
#include <mutex>
#include <optional>
#include <set>
#include <span>
#include <string>
#include <vector>

#include "text/digest.hpp"

namespace tendon::importers {

/// The whole of a regular file. Sets `error` if it cannot be read.
std::string file_content(const std::string& path, std::error_code& error);

/// What is at the path, after any links. `not_found` if that cannot be told.
std::filesystem::file_type file_type_at(const std::filesystem::path& path);

/// The absolute path, with links followed as far as it exists. Empty if that cannot be told.
std::filesystem::path real_path(const std::filesystem::path& path);

/// What a folder holds. It is listed once, when it is first asked.
class FolderListing {
 public:
  enum class Reach : std::uint8_t {
    kOwnFiles,
    kAllBelow,
    /// The nearest folders below too, up to a limit, for a folder that may be someone's whole home.
    kNearby,
  };

  FolderListing(std::filesystem::path folder, Reach reach)
      : folder_{std::move(folder)}, reach_{reach} {}

  /// The paths that end in this name, ignoring case, or all of them if it is empty. They are
  /// sorted, so that nothing depends on the file system's order.
  std::vector<std::string> find(const std::string& name);

 private:
  template <class Iterator>
  void list();
  void list_nearby();

  std::filesystem::path folder_;
  Reach reach_;
  std::optional<std::multimap<std::string, std::string>> paths_by_name_;
};

/// One call of the above, and what it gave.
struct Lookup {
  enum class Kind : std::uint8_t {
    kContent,
    kType,
    kRealPath,
    kListing,
    kDeepListing,
    kNearbyListing
  };

  Kind kind = Kind::kContent;
  std::string path{};
  std::string name{};  ///< That was looked for in a listing.
  Digest answer{};

  static auto members(auto& self) {
    auto& [a, b, c, d] = self;
    return std::tie(a, b, c, d);
  }
  bool operator<(const Lookup& other) const { return members(*this) < members(other); }
};

/// While it lives, it gathers the lookups of the thread that made it, and of the jobs that this
/// starts. It passes them on to any log that was there before it.
class LookupLog {
 public:
  LookupLog();
  /// Makes this thread's lookups go to another thread's log, which may be null.
  explicit LookupLog(LookupLog* other);
  ~LookupLog();
  LookupLog(const LookupLog&) = delete;
  LookupLog& operator=(const LookupLog&) = delete;

  /// Null if this thread's lookups are not logged.
  static LookupLog* current();

  void add(const Lookup& lookup);
  /// Each once, sorted.
  [[nodiscard]] std::vector<Lookup> lookups() const;

 private:
  LookupLog* replaced_;
  LookupLog* outer_;
  mutable std::mutex mutex_;
  std::set<Lookup> lookups_;
};

/// Asks each question again. Those about one folder must be together, as a log has them.
bool have_same_answers(std::span<const Lookup> lookups);

}  // namespace tendon::importers
