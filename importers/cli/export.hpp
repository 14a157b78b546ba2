#pragma once

#include "cli/commands.hpp"

namespace tendon::cli {

struct ExportArguments {
  BlobArguments blob{};
  std::string output{};
  std::optional<std::string> clip{};  ///< Unset: all of them.
};
void run(const ExportArguments& arguments, Session& session);

}  // namespace tendon::cli
