#pragma once

#include "fbx/tree/tree.hpp"
#include "text/reader.hpp"

namespace tendon::importers::fbx {

inline constexpr Syntax kAscii{.punctuation = ":,{}*", .strings = true, .semicolon_comments = true};

/// The root and its descendants.
std::vector<Record> parse_ascii(const Tree& tree);

}  // namespace tendon::importers::fbx
