#include <fmt/format.h>

#include "cli/commands.hpp"
#include "cli/size_summary.hpp"
#include "load/blob.hpp"
#include "load/description/description.hpp"
#include "load/formats.hpp"
#include "text/paths.hpp"
#include "text/unicode.hpp"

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

void suggest_smaller_textures(const BlobSizes& sizes, const Place& place, Report& report) {
  constexpr std::size_t kBytesWorthSaving = 1'000'000;
  if (sizes.textures < kBytesWorthSaving || sizes.textures < sizes.total / 2) return;
  report.note(place,
              fmt::format("raw textures are {}% of this blob; --textures encoded keeps them as "
                          "image files, and --textures none leaves them out",
                          sizes.textures / (sizes.total / 100)));
}

}  // namespace

void run(const ImportArguments& arguments, Session& session) {
  refuse_source_name(arguments.output);
  refuse_source_name(arguments.depfile);
  session.options.new_clips_only = arguments.clips_only;
  session.options.textures = arguments.clips_only
                                 ? TextureStorage::kNone
                                 : arguments.textures.value_or(TextureStorage::kRaw);
  const Scene scene = import_files(arguments.files, session.options, session.report);
  session.check_output(arguments.output, OutputKind::kBlob);
  session.flush_messages();  // They may say why compiling will take long.
  const std::vector<std::byte> blob = compile_as_asked(scene, arguments, session.report);
  // The blob goes last: a build that finds it up to date must find its depfile too.
  if (!arguments.depfile.empty()) {
    std::error_code ignored;
    if (fs::weakly_canonical(fs::absolute(to_path(arguments.depfile)), ignored) ==
        fs::weakly_canonical(fs::absolute(to_path(arguments.output)), ignored)) {
      throw ImportError{{arguments.depfile}, "the depfile and the output need different names"};
    }
    session.write(arguments.depfile, OutputKind::kDepfile,
                  make_rule(arguments.output, session.report.files_read));
  }
  session.write(arguments.output, OutputKind::kBlob,
                {reinterpret_cast<const char*>(blob.data()), blob.size()});
  const BlobSizes sizes = measure_blob(*Asset::open(blob, {.verify_checksum = false}));
  if (!arguments.textures) suggest_smaller_textures(sizes, {arguments.output}, session.report);
  session.print(fmt::format("{}: {}\n", printable(arguments.output), size_summary(sizes)));
}

}  // namespace tendon::cli
