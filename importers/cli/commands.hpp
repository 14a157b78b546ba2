#pragma once

// Each command is a struct of arguments and a `run` for it, in a file named after the command.
// It throws `ImportError` for bad input, and gives its results to the session.

#include <optional>
#include <string>
#include <vector>

#include "cli/session.hpp"

namespace tendon::cli {}  // namespace tendon::cli
