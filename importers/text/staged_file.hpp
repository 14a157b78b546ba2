#pragma once

#include <string>
#include <string_view>

namespace tendon::importers {

/// The next content of a file, written beside it under another name. Several files can be staged
/// before any is replaced, so that a full disk leaves all of them as they were.
class StagedFile {
 public:
  /// Throws `ImportError`.
  StagedFile(std::string path, std::string_view bytes);
  /// Removes what was staged, unless it was committed.
  ~StagedFile();
  StagedFile(const StagedFile&) = delete;
  StagedFile& operator=(const StagedFile&) = delete;

  /// Replaces the file in one step. Throws `ImportError`.
  void commit() const;

 private:
  void discard() const;

  std::string path_;
  std::string temporary_;
};

}  // namespace tendon::importers
