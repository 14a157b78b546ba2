#include "cli/console.hpp"

#include <cstdio>

#ifdef _WIN32
#include <fcntl.h>
#include <io.h>
#include <windows.h>
// This one needs the one above.
#include <shellapi.h>

#include "text/unicode.hpp"
#else
#include <unistd.h>

#include <csignal>
#endif

namespace tendon::cli {

#ifdef _WIN32

// `argv` is in the system's code page, which has lost whatever it could not spell.
std::vector<std::string> set_up_console(int /*argc*/, char** /*argv*/) {
  SetConsoleOutputCP(CP_UTF8);
  _setmode(_fileno(stdout), _O_BINARY);
  int count = 0;
  wchar_t** wide = CommandLineToArgvW(GetCommandLineW(), &count);
  std::vector<std::string> arguments;
  for (int i = 1; i < count; ++i) {
    const std::string_view bytes{reinterpret_cast<const char*>(wide[i]), 2 * wcslen(wide[i])};
    arguments.push_back(importers::from_wide(bytes, {}).text);
  }
  LocalFree(wide);
  return arguments;
}

bool can_show_progress() {
  HANDLE console = GetStdHandle(STD_ERROR_HANDLE);
  DWORD mode = 0;
  return GetConsoleMode(console, &mode) != 0 &&
         SetConsoleMode(console, mode | ENABLE_VIRTUAL_TERMINAL_PROCESSING) != 0;
}

#else

std::vector<std::string> set_up_console(int argc, char** argv) {
  std::signal(SIGXFSZ, SIG_IGN);  // A quota then fails the write, which cleans up after itself.
  return {argv + (argc > 0 ? 1 : 0), argv + argc};
}

bool can_show_progress() { return isatty(fileno(stderr)) != 0; }

#endif

}  // namespace tendon::cli
