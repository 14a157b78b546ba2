#pragma once

/// @file
/// The errors, warnings, notes and progress of an import.

#include <functional>
#include <stdexcept>
#include <string>
#include <string_view>
#include <vector>

namespace tendon::importers {

/// A place in an input. Lines and columns count from 1; 0 means that there is none.
struct Place {
  std::string file{};
  int line = 0;
  int column = 0;
};

/// Thrown for bad input. `what()` reads `file:line:column: error: cause`.
class ImportError : public std::runtime_error {
 public:
  ImportError(const Place& place, std::string_view cause);

  /// The part of `what()` that follows `error: `.
  [[nodiscard]] std::string_view cause() const { return what() + cause_offset_; }

 private:
  std::size_t cause_offset_;
};

/// What an import has to say besides its result. It stays valid when the import throws.
struct Report {
  std::vector<std::string> warnings{};    ///< Each reads `file:line:column: warning: cause`.
  std::vector<std::string> files_read{};  ///< References and textures included.
  /// If set, called now and then with the current task and how much of it is done, from 0 to 1.
  std::function<void(std::string_view task, double done)> on_progress{};
  /// Where a warning says that the result may be wrong, a note is advice about one that is right.
  /// Each reads `file:line:column: note: remark`.
  std::vector<std::string> notes{};

  void warn(const Place& place, std::string_view cause);
  void note(const Place& place, std::string_view remark);
  void progress(std::string_view task, double done) const;
};

}  // namespace tendon::importers
