#pragma once

// From files to a blob, as the command and the demo do it.

#include "tendon/importers/compile.hpp"
#include "tendon/importers/import.hpp"

namespace tendon::importers {

struct BuildOptions {
  /// With `new_clips_only`, the blob holds clips alone.
  ImportOptions import{};
  CompileOptions compile{};
  /// A folder in which results are kept for later builds, or empty.
  std::string cache{};
  /// If set, called between reading and compiling, even if the cache saves both.
  std::function<void()> on_read{};
};

struct Built {
  std::vector<std::byte> blob{};
  std::string source{};  ///< The file that gave the skeleton.
};

/// The blob and the report are the same with any cache or none, but for a note if the cache cannot
/// be written. Throws `ImportError`.
Built build_blob(std::span<const std::string> paths, const BuildOptions& options, Report& report);

}  // namespace tendon::importers
