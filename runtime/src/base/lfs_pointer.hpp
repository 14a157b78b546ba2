#pragma once

#include <string_view>

namespace tendon {

/// How the few lines start that Git LFS leaves in place of a file that it has not downloaded.
inline constexpr std::string_view kLfsPointer = "version https://git-lfs";

}  // namespace tendon
