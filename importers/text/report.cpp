#include "tendon/importers/report.hpp"

#include <fmt/format.h>

#include "text/unicode.hpp"

namespace tendon::importers {
namespace {

std::string message(const Place& place, std::string_view severity, std::string_view cause) {
  std::string where = place.file.empty() ? "tendon" : place.file;
  if (place.line > 0) where += fmt::format(":{}", place.line);
  if (place.line > 0 && place.column > 0) where += fmt::format(":{}", place.column);
  return printable(fmt::format("{}: {}: {}", where, severity, cause));
}

}  // namespace

ImportError::ImportError(const Place& place, std::string_view cause)
    : std::runtime_error{message(place, "error", cause)},
      cause_offset_{message(place, "error", {}).size()} {}

void Report::warn(const Place& place, std::string_view cause) {
  warnings.push_back(message(place, "warning", cause));
}

void Report::note(const Place& place, std::string_view remark) {
  notes.push_back(message(place, "note", remark));
}

void Report::progress(std::string_view task, double done) const {
  if (on_progress) on_progress(task, done);
}

}  // namespace tendon::importers
