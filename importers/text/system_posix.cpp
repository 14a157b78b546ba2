#ifndef _WIN32

#include <iconv.h>
#include <unistd.h>

#include <cstdint>

#include "text/system.hpp"

namespace tendon::importers {

FileHandle open_file(const std::string& path, std::string_view mode) {
  return FileHandle{std::fopen(path.c_str(), std::string{mode}.c_str())};
}

bool flush_to_disk(std::FILE* file) { return std::fflush(file) == 0 && fsync(fileno(file)) == 0; }

int process_id() { return getpid(); }

std::optional<Converted> convert_code_page(std::string_view bytes, const std::string& encoding) {
  iconv_t converter = iconv_open("UTF-8", encoding.c_str());
  if (reinterpret_cast<std::intptr_t>(converter) == -1) return std::nullopt;
  std::string result(bytes.size() * 3, '\0');  // No code page needs more for a byte.
  char* in = const_cast<char*>(bytes.data());  // iconv only reads it.
  char* out = result.data();
  std::size_t in_left = bytes.size();
  std::size_t out_left = result.size();
  iconv(converter, &in, &in_left, &out, &out_left);
  iconv_close(converter);
  result.resize(result.size() - out_left);
  return Converted{std::move(result), in_left == 0};
}

}  // namespace tendon::importers

#endif
