// The only file that knows how arguments are spelled, and the only one that includes CLI11.

#include <CLI/App.hpp>
#include <CLI/Config.hpp>
#include <CLI/Formatter.hpp>
#include <algorithm>
#include <cmath>
#include <cstdio>
#include <limits>
#include <new>

#include "cli/commands.hpp"
#include "cli/console.hpp"
#include "cli/flags.hpp"
#include "text/paths.hpp"
#include "text/reader.hpp"
#include "text/unicode.hpp"

namespace tendon::cli {
namespace {

constexpr int kBadInput = 1;
constexpr int kBadUsage = 2;

// Adds an option whose text `store` takes, or refuses by returning false.
CLI::Option* add_parsed(CLI::App& command, const std::string& name, const std::string& expected,
                        const std::string& help,
                        const std::function<bool(const std::string&)>& store) {
  const auto parse = [=](const std::string& text) {
    if (store(text)) return;
    throw CLI::ValidationError{name, "expected " + expected + ", found \"" + text + "\""};
  };
  return command.add_option_function<std::string>(name, parse, help);
}

template <class Number>
void add_positive(CLI::App& command, const std::string& name, Number& value,
                  const std::string& help) {
  add_parsed(command, name, "a number above 0", help, [&value](const std::string& text) {
    const double number = importers::parse_real(text).value_or(0);
    value = number;
    return number > 0;
  })->type_name("NUMBER");
}

// For every command that reads text.
void add_text_flags(CLI::App& command, Session& session) {
  command.add_option("--encoding", session.options.encoding,
                     "The code page of text that is not Unicode, such as CP932");
  command.add_flag("--strict", session.strict, "Fail, and write nothing, if there is a warning");
}

void add_mov_flags(CLI::App& command, Session& session) {
  importers::ImportOptions& options = session.options;
  add_parsed(command, "--mov-channels", "names or a file of names",
             "The node.attribute of each .mov column: a list with commas, or a file",
             [&](const std::string& text) {
               if (!text.empty()) options.mov_channels = read_name_list(text, session.context());
               return !options.mov_channels.empty();
             });
  add_positive(command, "--mov-rate", options.mov_frames_per_second,
               "Frames per second of .mov files");
}

// For every command that calls `import_files`.
void add_input_flags(CLI::App& command, Session& session) {
  importers::ImportOptions& options = session.options;
  add_text_flags(command, session);
  add_parsed(command, "--frames", "FIRST:LAST or FIRST:", "Keep only these frames of each clip",
             [&](const std::string& text) {
               options.frames = parse_frames(text);
               return options.frames.has_value();
             })
      ->type_name("A:B");
  add_parsed(command, "--up", "y or z", "Turn the asset so that this axis is up",
             [&](const std::string& text) {
               const std::string axis = importers::lower_case(text);
               options.up = axis == "y" ? UpAxis::kY : UpAxis::kZ;
               return axis == "y" || axis == "z";
             })
      ->type_name("y|z");
  add_positive(command, "--scale", options.scale, "Multiply every length");
  command
      .add_option("--search-path", options.search_paths,
                  "Look here too for references and textures; may be repeated")
      ->allow_extra_args(false)
      ->check([](const std::string& folder) {
        std::error_code ignored;
        const bool exists = std::filesystem::is_directory(importers::to_path(folder), ignored);
        return exists ? "" : "there is no folder " + folder;
      });
  command.add_flag("--strip-joints", options.strip_joints, "Drop the joints that deform nothing");
  command.add_flag("--retarget", options.retarget, "Retarget the clips of other skeletons");
  command.add_flag("--motion-matching", options.motion_matching,
                   "Make the clips a motion database");
  command.add_flag("--show-pairs", options.show_pairs, "List the joints that retargeting pairs");
  command.add_flag("--trim", options.trim, "Start each clip at its first key");
  command.add_flag("--keep-layers", options.keep_layers, "Make each .atom layer a clip");
  add_mov_flags(command, session);
}

// Adds a command that calls `run(arguments, session)`. The arguments live as long as the app.
template <class Arguments>
std::pair<CLI::App&, Arguments&> add_command(CLI::App& app, Session& session,
                                             const std::string& name, const std::string& help) {
  const auto arguments = std::make_shared<Arguments>();
  CLI::App& command = *app.add_subcommand(name, help);
  command.callback([arguments, &session] { run(*arguments, session); });
  return {command, *arguments};
}

void add_import(CLI::App& app, Session& session) {
  auto [command, arguments] =
      add_command<ImportArguments>(app, session, "import", "Compile files into one asset");
  command.add_option("files", arguments.files, "Models and clips, in any order")->required();
  command.add_option("-o,--output", arguments.output, "The .tendon file to write")->required();
  add_positive(command, "--tolerance", arguments.options.tolerance,
               "The largest error allowed; the figure's size / 18000 by default");
  add_positive(command, "--shell", arguments.options.shell,
               "How far from each joint the error is measured; by default, out to its skin");
  command.add_flag("--clips-only", arguments.clips_only,
                   "Leave out the skeleton, meshes and textures");
  add_parsed(command, "--textures", "raw, encoded or none",
             "Store textures as pixels (the default), as their image files, or not at all",
             [&storage = arguments.textures](const std::string& text) {
               storage = parse_texture_storage(text);
               return storage.has_value();
             })
      ->type_name("raw|encoded|none");
  command.add_flag("--vertex-map", arguments.options.vertex_map,
                   "Store which of the source's vertices each compiled one is");
  command.add_option("--depfile", arguments.depfile, "List the files read, as a Make rule");
  command
      .add_option("--cache", arguments.cache,
                  "Keep results in this folder, so that the next import does only what has changed")
      ->type_name("FOLDER");
  add_parsed(command, "--jobs", "a whole number above 0",
             "How many cores to use; all of them by default",
             [&jobs = arguments.jobs](const std::string& text) {
               constexpr double kMostJobs = 1 << 20;
               const double count = importers::parse_real(text).value_or(0);
               jobs = static_cast<unsigned>(std::clamp(count, 0.0, kMostJobs));
               return count >= 1 && count == std::floor(count);
             })
      ->type_name("N");
  add_input_flags(command, session);
}

void add_blob_flags(CLI::App& command, BlobArguments& arguments) {
  command.add_option("blob", arguments.path, "A .tendon file")->required();
  command.add_option("--skeleton", arguments.skeleton_path,
                     "For a blob of clips alone: the blob that has their skeleton");
}

void add_json_flag(CLI::App& command, BlobArguments& arguments) {
  command.add_flag("--json", arguments.json, "Print JSON");
}

void add_info(CLI::App& app, Session& session) {
  auto [command, arguments] =
      add_command<InfoArguments>(app, session, "info", "List what an asset holds");
  add_blob_flags(command, arguments.blob);
  add_json_flag(command, arguments.blob);
  command.add_flag("--graphviz", arguments.graphviz, "Print the animator's graph, for dot")
      ->excludes("--json");
}

void add_pose(CLI::App& app, Session& session) {
  auto [command, arguments] =
      add_command<PoseArguments>(app, session, "pose", "Print a pose in model space");
  add_blob_flags(command, arguments.blob);
  add_json_flag(command, arguments.blob);
  command.add_option("--clip", arguments.clip, "The clip to sample; the rest pose by default");
  add_parsed(command, "--time", "seconds", "Seconds from the clip's first frame; clamped",
             [&seconds = arguments.seconds](const std::string& text) {
               constexpr double kLimit = std::numeric_limits<float>::max();
               const std::optional<double> time = importers::parse_real(text);
               seconds = static_cast<float>(std::clamp(time.value_or(0), -kLimit, kLimit));
               return time.has_value();
             })
      ->type_name("NUMBER")
      ->needs("--clip");
  command.add_flag("--vertices", arguments.vertices, "Print the morphed and skinned vertices too");
}

void add_export(CLI::App& app, Session& session) {
  auto [command, arguments] =
      add_command<ExportArguments>(app, session, "export", "Write an asset as glTF or Maya curves");
  add_blob_flags(command, arguments.blob);
  command.add_option("-o,--output", arguments.output, "The .glb or .anim file")->required();
  command.add_option("--clip", arguments.clip, "Write only this clip");
  command.add_flag("--strict", session.strict, "Fail, and write nothing, if there is a warning");
}

void add_curves(CLI::App& app, Session& session) {
  auto [command, arguments] = add_command<CurvesArguments>(
      app, session, "curves", "Evaluate or plot the curves of a Maya file");
  command.add_option("file", arguments.file, "A .anim, .atom, .mov, .ma or .mb file")->required();
  add_parsed(command, "--at", "numbers between commas", "The frames; by default, those of the keys",
             [&frames = arguments.frames](const std::string& text) {
               frames = parse_frame_list(text);
               return !frames.empty();
             })
      ->type_name("F1,F2,...");
  command.add_option("--match", arguments.match, "Only curves whose node.attribute contains this");
  command.add_option("--plot", arguments.plot, "Draw the curves into this SVG file");
  add_text_flags(command, session);
  add_mov_flags(command, session);
}

void add_image(CLI::App& app, Session& session) {
  auto [command, arguments] =
      add_command<ImageArguments>(app, session, "image", "Convert a Maya IFF image to PNG");
  command.add_option("file", arguments.file, "The image")->required();
  command.add_option("-o,--output", arguments.output, "The PNG file to write")->required();
  command.add_flag("--depth", arguments.depth, "Write the depth map, in greys");
}

int parse_and_run(std::vector<std::string> arguments, Session& session) {
  CLI::App app{"Compiles and inspects skeletal animation.", "tendon"};
  app.set_version_flag("--version", "tendon " TENDON_VERSION);
  app.require_subcommand(0, 1);
  add_import(app, session);
  add_info(app, session);
  add_pose(app, session);
  add_export(app, session);
  add_curves(app, session);
  add_image(app, session);
  try {
    std::ranges::reverse(arguments);  // CLI11 takes them from the back.
    app.parse(arguments);
  } catch (const CLI::Success& request) {
    return app.exit(request);
  } catch (const CLI::ParseError& error) {
    std::fprintf(stderr, "tendon: error: %s\nRun with --help for the usage.\n",
                 importers::printable(error.what()).c_str());
    return kBadUsage;
  }
  if (!app.get_subcommands().empty()) return 0;
  std::fputs(app.help().c_str(), stderr);
  return kBadUsage;
}

int fail(Session& session, const char* prefix, const char* message) {
  session.flush_messages();
  std::fprintf(stderr, "%s%s\n", prefix, message);
  return kBadInput;
}

}  // namespace
}  // namespace tendon::cli

int main(int argc, char** argv) {
  using namespace tendon::cli;
  std::vector<std::string> arguments = set_up_console(argc, argv);
  Session session;
  try {
    const int status = parse_and_run(std::move(arguments), session);
    session.flush_messages();
    return status;
  } catch (const tendon::importers::ImportError& error) {
    return fail(session, "", error.what());
  } catch (const std::bad_alloc&) {
    return fail(session, "tendon: error: ", "out of memory; import fewer files or frames at once");
  } catch (const std::exception& error) {
    return fail(session, "tendon: error: ", tendon::importers::printable(error.what()).c_str());
  }
}
