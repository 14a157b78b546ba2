#pragma once

#include <chrono>
#include <string>
#include <string_view>

#include "cli/output_kind.hpp"
#include "text/file.hpp"

namespace tendon::cli {

/// What the commands share: the input flags, the report, and the rules for writing results.
class Session {
 public:
  importers::ImportOptions options;
  importers::Report report;
  bool strict = false;  ///< Warnings are errors.

  Session();
  Session(const Session&) = delete;
  Session& operator=(const Session&) = delete;

  [[nodiscard]] importers::Context context() { return {options, report}; }

  /// Throws if `write` would refuse: the path is one of the files read or holds another kind of
  /// file, or `strict` was broken.
  void check_output(const std::string& path, OutputKind kind) const;
  /// Replaces the file in one step.
  void write(const std::string& path, OutputKind kind, std::string_view bytes) const;
  /// Writes a result to standard output.
  void print(std::string_view text);

  /// Takes the progress line away and prints the warnings and notes that have not been printed yet.
  void flush_messages();

 private:
  void flush_warnings();
  void check_strict() const;
  void show_progress(std::string_view task, double done);

  std::chrono::steady_clock::time_point next_progress_;
  bool progress_shown_ = false;
  std::size_t warnings_printed_ = 0;
  std::size_t notes_printed_ = 0;
};

}  // namespace tendon::cli
