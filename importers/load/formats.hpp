#pragma once

#include <string_view>

#include "text/file.hpp"

namespace tendon::importers {

/// The most that a format's files can hold. Files are read in this order.
enum class Holds : std::uint8_t { kMeshes, kSkeleton, kClipsOnly };

/// What honours `ImportOptions::frames`.
enum class Frames : std::uint8_t {
  kCutAfterwards,
  kCutByParser,
  kSetByParser,  ///< The files have curves without an end, so the range needs both of its own.
};

struct Format {
  std::string_view extension{};
  Scene (*read)(File file, const Context& context) = nullptr;
  Holds holds = Holds::kMeshes;
  Frames frames = Frames::kCutAfterwards;
  bool keeps_joint_order = true;  ///< Two exports of one skeleton list its joints alike.
};

/// Goes by the extension, ignoring case. Null if no format has it.
const Format* find_format(const std::string& path);

/// The same, or an `ImportError` that says what to export instead.
const Format& format_of(const std::string& path);

/// Refuses a file whose first bytes show a format that is not read, or not by that extension.
void check_signature(const File& file);

}  // namespace tendon::importers
