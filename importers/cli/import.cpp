#include <fmt/format.h>

#include "cli/commands.hpp"
#include "cli/depfile.hpp"
#include "cli/size_summary.hpp"
#include "load/blob.hpp"
#include "load/build.hpp"
#include "load/description/description.hpp"
#include "load/formats.hpp"
#include "load/unity_metas.hpp"
#include "text/disk.hpp"
#include "text/paths.hpp"
#include "text/unicode.hpp"

namespace tendon::cli {
namespace {

using namespace importers;

// `-o *.md5*` makes a source the output, and then it is not among the inputs.
void refuse_source_name(const std::string& path) {
  if (is_description(path) || is_unity_meta(path) ||
      (find_format(path) != nullptr && !is_blob(path))) {
    throw ImportError{{path}, "this is the name of a source file; end the output's in .tendon"};
  }
}

void write_outputs(const ImportArguments& arguments, std::string_view blob,
                   const Session& session) {
  if (arguments.depfile.empty()) return session.write(arguments.output, OutputKind::kBlob, blob);
  if (real_path(to_path(arguments.depfile)) == real_path(to_path(arguments.output)))
    throw ImportError{{arguments.depfile}, "the depfile and the output need different names"};
  session.check_output(arguments.depfile, OutputKind::kDepfile);
  session.check_output(arguments.output, OutputKind::kBlob);
  write_with_depfile(arguments.output, blob, arguments.depfile, session.report.files_read);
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
  const auto on_read = [&] {
    session.check_output(arguments.output, OutputKind::kBlob);
    session.flush_messages();  // They may say why compiling will take long.
  };
  BuildOptions options{session.options, arguments.options, arguments.cache, on_read};
  options.import.jobs = options.compile.jobs = arguments.jobs;
  const std::vector<std::byte> blob = build_blob(arguments.files, options, session.report).blob;
  write_outputs(arguments, {reinterpret_cast<const char*>(blob.data()), blob.size()}, session);
  const BlobSizes sizes = measure_blob(*Asset::open(blob, {.verify_checksum = false}));
  if (!arguments.textures) suggest_smaller_textures(sizes, {arguments.output}, session.report);
  session.print(fmt::format("{}: {}\n", printable(arguments.output), size_summary(sizes)));
}

}  // namespace tendon::cli
