#include <filesystem>

#include "cli/commands.hpp"
#include "description/description.hpp"
#include "load/blob.hpp"
#include "load/formats.hpp"

namespace tendon::cli {
namespace {

using namespace importers;
namespace fs = std::filesystem;

std::string escape_for_make(const std::string& path) {
  std::string escaped;
  for (const char c : path) {
    if (c == '\n') throw ImportError{{path}, "a depfile cannot name a path with a line break"};
    if (c == ' ' || c == '#' || c == ':') escaped += '\\';
    if (c == '$') escaped += '$';
    escaped += c;
  }
  return escaped;
}

// Inputs are absolute, because build tools disagree on what they would be relative to.
std::string make_rule(const std::string& target, std::span<const std::string> inputs) {
  std::string rule = escape_for_make(target) + ":";
  for (const std::string& input : inputs) {
    rule += " \\\n  " + escape_for_make(fs::absolute(input).string());
  }
  return rule + "\n";
}

// `-o *.md5*` makes a source the output, and then it is not among the inputs.
void refuse_source_name(const std::string& path) {
  if (is_description(path) || (find_format(path) != nullptr && !is_blob(path))) {
    throw ImportError{{path}, "this is the name of a source file; end the output's in .tendon"};
  }
}

// Clips for a blob that is already out must keep to its skeleton.
std::vector<std::byte> compile_as_asked(const Scene& scene, const ImportArguments& arguments,
                                        Report& report) {
  if (!arguments.clips_only) return compile(scene, arguments.options, report);
  if (!is_blob(scene.source)) return compile_clips(scene, arguments.options, report);
  const File model = read_file(scene.source, report);
  return compile_clips(scene, arguments.options, report, open_blob(model).skeleton());
}

}  // namespace

void run(const ImportArguments& arguments, Session& session) {
  refuse_source_name(arguments.output);
  refuse_source_name(arguments.depfile);
  session.options.new_clips_only = arguments.clips_only;
  const Scene scene = import_files(arguments.files, session.options, session.report);
  session.check_output(arguments.output);
  const std::vector<std::byte> blob = compile_as_asked(scene, arguments, session.report);
  // The blob goes last: a build that finds it up to date must find its depfile too.
  if (!arguments.depfile.empty()) {
    std::error_code ignored;
    if (fs::weakly_canonical(fs::absolute(arguments.depfile), ignored) ==
        fs::weakly_canonical(fs::absolute(arguments.output), ignored)) {
      throw ImportError{{arguments.depfile}, "the depfile and the output need different names"};
    }
    session.write(arguments.depfile, make_rule(arguments.output, session.report.files_read));
  }
  session.write(arguments.output, {reinterpret_cast<const char*>(blob.data()), blob.size()});
}

}  // namespace tendon::cli
