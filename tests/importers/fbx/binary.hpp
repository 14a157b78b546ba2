#pragma once

#include <string>
#include <string_view>

namespace tendon::test::fbx {

/// Writes a well-formed ASCII FBX file again as a binary one, of the version that it states.
std::string to_binary(std::string_view ascii, bool compressed = false);

}  // namespace tendon::test::fbx
