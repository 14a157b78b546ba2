#ifdef _WIN32

#include <io.h>
#include <process.h>
#include <windows.h>

#include <algorithm>
#include <array>
#include <charconv>

#include "text/paths.hpp"
#include "text/system.hpp"
#include "text/unicode.hpp"

namespace tendon::importers {
namespace {

// Windows knows code pages only by number. 0 if the name is not one of these, "CP932" or the like.
unsigned code_page_named(const std::string& encoding) {
  constexpr std::array<std::pair<std::string_view, unsigned>, 11> kNamed{{{"utf-8", CP_UTF8},
                                                                          {"utf8", CP_UTF8},
                                                                          {"latin1", 28591},
                                                                          {"gbk", 936},
                                                                          {"gb2312", 936},
                                                                          {"gb18030", 54936},
                                                                          {"big5", 950},
                                                                          {"euc-kr", 949},
                                                                          {"euc-jp", 20932},
                                                                          {"koi8-r", 20866},
                                                                          {"macintosh", 10000}}};
  constexpr std::array<std::pair<std::string_view, unsigned>, 3> kNumberedFrom{
      {{"cp", 0}, {"windows-", 0}, {"iso-8859-", 28590}}};
  const std::string name = lower_case(encoding);
  for (const auto& [known, page] : kNamed) {
    if (name == known) return page;
  }
  for (const auto& [prefix, first] : kNumberedFrom) {
    unsigned number = 0;
    const char* end = name.data() + name.size();
    if (name.starts_with(prefix) &&
        std::from_chars(name.data() + prefix.size(), end, number).ptr == end) {
      return first + number;
    }
  }
  return 0;
}

}  // namespace

FileHandle open_file(const std::string& path, std::string_view mode) {
  const std::wstring wide_mode{mode.begin(), mode.end()};
  return FileHandle{_wfopen(to_path(path).c_str(), wide_mode.c_str())};
}

bool flush_to_disk(std::FILE* file) {
  return std::fflush(file) == 0 && _commit(_fileno(file)) == 0;
}

int process_id() { return _getpid(); }

// Windows does not say where it failed, so this goes line by line, and an error can name its line.
std::optional<Converted> convert_code_page(std::string_view bytes, const std::string& encoding) {
  const unsigned page = code_page_named(encoding);
  if (page == 0 || IsValidCodePage(page) == 0) return std::nullopt;
  Converted converted;
  while (!bytes.empty()) {
    const std::size_t size = std::min(bytes.find_first_of("\r\n"), bytes.size() - 1) + 1;
    std::wstring wide(size, L'\0');
    wide.resize(MultiByteToWideChar(page, MB_ERR_INVALID_CHARS, bytes.data(),
                                    static_cast<int>(size), wide.data(), static_cast<int>(size)));
    if (wide.empty()) return Converted{std::move(converted.text), false};
    converted.text +=
        from_wide({reinterpret_cast<const char*>(wide.data()), 2 * wide.size()}, {}).text;
    bytes.remove_prefix(size);
  }
  return converted;
}

}  // namespace tendon::importers

#endif
