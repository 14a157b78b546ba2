#include "cli/depfile.hpp"

#include "tendon/importers/report.hpp"
#include "text/disk.hpp"
#include "text/file.hpp"
#include "text/paths.hpp"
#include "text/staged_file.hpp"

namespace tendon::cli {
namespace {

using namespace importers;
namespace fs = std::filesystem;

std::string escape_for_make(const std::string& path) {
  std::string escaped;
  const std::size_t drive_size = to_text(to_path(path).root_name()).size();
  for (const char c : path) {
    if (c == '\n') throw ImportError{{path}, "a depfile cannot name a path with a line break"};
    if (c == ' ' || c == '#' || (c == ':' && escaped.size() >= drive_size)) escaped += '\\';
    if (c == '$') escaped += '$';
    escaped += c;
  }
  return escaped;
}

// Inputs are absolute, because build tools disagree on what they would be relative to. One that is
// missing, such as a texture, is left out: Make would stop at it, and Ninja would never be done.
std::string make_rule(const std::string& target, std::span<const std::string> inputs) {
  std::string rule = escape_for_make(target) + ":";
  for (const std::string& input : inputs) {
    if (std::error_code ignored; !fs::exists(to_path(input), ignored)) continue;
    rule += " \\\n  " + escape_for_make(to_text(fs::absolute(to_path(input))));
  }
  return rule + "\n";
}

}  // namespace

// All that needs room on the disk comes before the first rename. The output is renamed last: a
// build that finds it up to date after a kill must find its depfile too.
void write_with_depfile(const std::string& output, std::string_view bytes,
                        const std::string& depfile, std::span<const std::string> inputs) {
  const StagedFile staged_rule{depfile, make_rule(output, inputs)};
  const StagedFile staged_output{output, bytes};
  std::error_code had_none;
  const std::string earlier_rule = file_content(depfile, had_none);
  staged_rule.commit();
  try {
    staged_output.commit();
  } catch (const ImportError&) {  // On Windows, the game may have it open.
    if (std::error_code ignored; had_none) {
      fs::remove(to_path(depfile), ignored);
    } else {
      write_file(depfile, earlier_rule);
    }
    throw;
  }
}

}  // namespace tendon::cli
