#pragma once

#include <string_view>

#include "text/file.hpp"

namespace tendon::importers {

/// The most that a format's files can hold. Files are read in this order.
enum class Holds : std::uint8_t { kMeshes, kSkeleton, kClipsOnly };

struct Format {
  std::string_view extension{};
  Scene (*read)(File file, const Context& context) = nullptr;
  Holds holds = Holds::kMeshes;
  bool applies_frames = false;  ///< The parser honours `ImportOptions::frames` by itself.
};

/// Goes by the extension, ignoring case. Null if no format has it.
const Format* find_format(const std::string& path);

/// The same, or an `ImportError` that says what to export instead.
const Format& format_of(const std::string& path);

/// Refuses a file whose first bytes show an unsupported format, whatever its extension says.
void check_signature(const File& file);

}  // namespace tendon::importers
