#include "cli/session.hpp"

#include <fmt/format.h>

#include <cerrno>
#include <cstdio>
#include <cstring>

#include "cli/console.hpp"
#include "text/paths.hpp"
#include "text/unicode.hpp"

namespace tendon::cli {
namespace {

using importers::ImportError;
using Clock = std::chrono::steady_clock;

constexpr std::chrono::milliseconds kProgressInterval{200};
constexpr const char* kEraseLine = "\r\x1B[K";

void print_new(const std::vector<std::string>& messages, std::size_t& printed) {
  for (; printed < messages.size(); ++printed) {
    std::fprintf(stderr, "%s\n", messages[printed].c_str());
  }
}

}  // namespace

Session::Session() : next_progress_{Clock::now() + kProgressInterval} {
  if (!can_show_progress()) return;
  report.on_progress = [this](std::string_view task, double done) { show_progress(task, done); };
}

void Session::check_output(const std::string& path, OutputKind kind) const {
  check_strict();
  for (const std::string& input : report.files_read) {
    std::error_code missing;
    if (std::filesystem::equivalent(importers::to_path(path), importers::to_path(input), missing)) {
      throw ImportError{{path}, "this file is an input; choose another name for the output"};
    }
  }
  refuse_other_kind(path, kind);
}

void Session::write(const std::string& path, OutputKind kind, std::string_view bytes) const {
  check_output(path, kind);
  importers::write_file(path, bytes);
}

void Session::print(std::string_view text) {
  check_strict();
  flush_messages();
  if (std::fwrite(text.data(), 1, text.size(), stdout) != text.size() || std::fflush(stdout) != 0) {
    throw ImportError{{}, fmt::format("cannot write the result: {}", std::strerror(errno))};
  }
}

void Session::flush_messages() {
  flush_warnings();
  print_new(report.notes, notes_printed_);
}

void Session::flush_warnings() {
  if (progress_shown_) std::fputs(kEraseLine, stderr);
  progress_shown_ = false;
  print_new(report.warnings, warnings_printed_);
}

void Session::check_strict() const {
  if (!strict || report.warnings.empty()) return;
  throw ImportError{{}, "there were warnings and --strict was given; nothing was written"};
}

void Session::show_progress(std::string_view task, double done) {
  if (Clock::now() < next_progress_) return;
  next_progress_ = Clock::now() + kProgressInterval;
  // Notes wait, so that their place among the warnings does not depend on timing.
  flush_warnings();
  // A line that wraps cannot be erased, so the terminal is told not to wrap it.
  std::fprintf(stderr, "\x1B[?7l%3.0f%% %s\x1B[?7h", 100 * done,
               importers::printable(task).c_str());
  progress_shown_ = true;
}

}  // namespace tendon::cli
