#pragma once

// A pose cannot shear, so a node whose matrix does is a short chain of joints. The helpers come
// just before the node's own joint, and have its name and one of these suffixes, in this order.

#include <array>
#include <string_view>

namespace tendon::importers {

inline constexpr std::string_view kOffsetShearSuffix = ".offset.shear";
inline constexpr std::string_view kOffsetSuffix = ".offset";
inline constexpr std::string_view kCompensateSuffix = ".compensate";
inline constexpr std::string_view kShearSuffix = ".shear";

inline constexpr std::array kShearHelperSuffixes{kOffsetShearSuffix, kOffsetSuffix,
                                                 kCompensateSuffix, kShearSuffix};

}  // namespace tendon::importers
