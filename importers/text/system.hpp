#pragma once

// All that the importers ask of the operating system beyond standard C++.

#include <cstdio>
#include <memory>
#include <optional>
#include <string>
#include <string_view>

#include "text/unicode.hpp"

namespace tendon::importers {

struct CloseFile {
  void operator()(std::FILE* file) const { std::fclose(file); }
};
using FileHandle = std::unique_ptr<std::FILE, CloseFile>;

/// `std::fopen` for a UTF-8 path.
FileHandle open_file(const std::string& path, std::string_view mode);

/// Waits until what was written is on the disk. Sets `errno` if it fails.
bool flush_to_disk(std::FILE* file);

int process_id();

/// Decodes text in a code page such as "CP932". Gives nothing if the system does not know it.
std::optional<Converted> convert_code_page(std::string_view bytes, const std::string& encoding);

}  // namespace tendon::importers
