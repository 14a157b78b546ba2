#pragma once

#include <cstdint>
#include <string>

namespace tendon::cli {

enum class OutputKind : std::uint8_t { kBlob, kDepfile, kGlb, kAnim, kPng, kSvg };

/// Throws if the path holds a file that is of another kind both by its name and by its first bytes.
/// A slip such as `-o hero.*` makes somebody's work the output, and it is then not even an input.
void refuse_other_kind(const std::string& path, OutputKind kind);

}  // namespace tendon::cli
