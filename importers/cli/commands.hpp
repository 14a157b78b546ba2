#pragma once

// Each command is a struct of arguments and a `run` for it, in a file named after the command.
// It throws `ImportError` for bad input, and gives its results to the session.

#include <optional>
#include <string>
#include <vector>

#include "cli/flags.hpp"
#include "cli/session.hpp"

namespace tendon::cli {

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
