#pragma once

// How large a motion database may be. Descriptions are checked against these as they are read.

#include "tendon/motion_database.hpp"

namespace tendon {

inline constexpr std::size_t kMaxMatchedJoints = 8;
inline constexpr std::size_t kMaxLockedFeet = 4;
inline constexpr std::size_t kMaxMotionTags = 32;
inline constexpr double kMaxFeatureWeight = 100;
/// In seconds.
inline constexpr double kNearestPathPoint = 0.01;
inline constexpr double kFurthestPathPoint = 10;
/// 77 hours at 60 Hz. It keeps the tree to six levels.
inline constexpr std::size_t kMaxMotionFrames = std::size_t{1} << 24;

}  // namespace tendon
