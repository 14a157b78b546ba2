#pragma once

#include <cstring>

#include "fbx/tree/tree.hpp"

namespace tendon::importers::fbx {

inline constexpr std::string_view kBinarySignature = "Kaydara FBX Binary";

/// The little-endian number at `bytes`, which need not be aligned.
template <class Number>
Number load(const char* bytes) {
  Number number{};
  std::memcpy(&number, bytes, sizeof number);
  return number;
}

/// Checks the file's header, and returns the version that it states.
std::uint32_t binary_version(const Tree& tree, std::string_view bytes);

/// The root and its descendants. `tree` has the version, and words the errors.
std::vector<Record> parse_binary(const Tree& tree, std::string_view bytes);

}  // namespace tendon::importers::fbx
