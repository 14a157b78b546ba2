#pragma once

// Each command is a struct of arguments and a `run` for it, in a file named after the command.
// It throws `ImportError` for bad input, and gives its results to the session.

#include <optional>
#include <string>
#include <vector>

#include "cli/flags.hpp"
#include "cli/session.hpp"
#include "tendon/importers/compile.hpp"

namespace tendon::cli {

struct ImportArguments {
  std::vector<std::string> files{};
  std::string output{};
  std::string depfile{};
  std::string cache{};
  importers::CompileOptions options{};
  bool clips_only = false;
  std::optional<importers::TextureStorage> textures{};  ///< Unset if the flag was not given.
  unsigned jobs = 0;                                    ///< 0 for all cores.
};
void run(const ImportArguments& arguments, Session& session);

/// What `info`, `pose` and `export` have in common.
struct BlobArguments {
  std::string path{};
  std::string skeleton_path{};
  bool json = false;
};

struct InfoArguments {
  BlobArguments blob{};
  bool graphviz = false;
};
void run(const InfoArguments& arguments, Session& session);

struct PoseArguments {
  BlobArguments blob{};
  std::optional<std::string> clip{};
  float seconds = 0;
  bool vertices = false;
};
void run(const PoseArguments& arguments, Session& session);

struct ExportArguments {
  BlobArguments blob{};
  std::string output{};
  std::optional<std::string> clip{};  ///< Unset: all of them.
};
void run(const ExportArguments& arguments, Session& session);

struct CurvesArguments {
  std::string file{};
  std::vector<Frame> frames{};  ///< Empty: each curve's own keys.
  std::string match{};
  std::string plot{};
};
void run(const CurvesArguments& arguments, Session& session);

struct ImageArguments {
  std::string file{};
  std::string output{};
  bool depth = false;
};
void run(const ImageArguments& arguments, Session& session);

}  // namespace tendon::cli
