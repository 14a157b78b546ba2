#pragma once

// What differs between the consoles of Windows and of other systems.

#include <string>
#include <vector>

namespace tendon::cli {

/// Makes the console take UTF-8 and pass on line ends as they are. Returns the arguments that
/// follow the program's name, in UTF-8.
std::vector<std::string> set_up_console(int argc, char** argv);

/// Whether standard error is a terminal that can erase a line.
bool can_show_progress();

}  // namespace tendon::cli
