#pragma once

#include <atomic>
#include <filesystem>
#include <mutex>

#include "text/packing.hpp"

namespace tendon::importers {

/// A digest of the sources, the compiler and the settings that this build was made from.
extern const char* const kBuildStamp;

/// A folder of results, each found by the bytes of all that it was made from, and only by the build
/// that made it. Any number of threads and processes may share it. Nothing here throws for the
/// folder's sake: an entry that is damaged, or cannot be written, is just not found.
class Cache {
 public:
  /// Room for the clips of a large game, and for dozens of whole blobs with raw textures.
  static constexpr std::uintmax_t kMostBytes = std::uintmax_t{1} << 30;

  /// Makes the folder if need be.
  explicit Cache(const std::string& folder, std::uintmax_t most_bytes = kMostBytes,
                 std::string_view stamp = kBuildStamp);
  /// If it has stored anything, removes the entries that were used longest ago until the rest fit.
  /// Other files in the folder are left alone.
  ~Cache();
  Cache(const Cache&) = delete;
  Cache& operator=(const Cache&) = delete;

  template <class Value>
  [[nodiscard]] std::optional<Value> find(std::string_view key) const {
    const std::optional<std::string> bytes = find_bytes(key);
    return bytes ? unpack<Value>(*bytes) : std::nullopt;
  }

  template <class Value>
  void store(std::string_view key, const Value& value) {
    store_bytes(key, pack(value));
  }

  /// Why nothing could be stored, if something was to be.
  [[nodiscard]] std::error_code fault() const;

 private:
  [[nodiscard]] std::string name_for(std::string_view key) const;
  [[nodiscard]] std::optional<std::string> find_bytes(std::string_view key) const;
  void store_bytes(std::string_view key, std::string_view bytes);
  void trim() const;

  std::filesystem::path folder_;
  std::uintmax_t most_bytes_;
  std::string stamp_;
  std::atomic<bool> has_stored_ = false;
  mutable std::mutex fault_mutex_;
  std::error_code fault_;
};

}  // namespace tendon::importers
