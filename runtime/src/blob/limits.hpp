#pragma once

// How large a state machine and a motion database may be. Descriptions are checked against these
// as they are read.

#include "tendon/limits.hpp"

namespace tendon {

/// In one state. A blend space keeps a weight for each on the stack.
inline constexpr std::size_t kMaxStateClips = 32;

/// In one state: its own blend, and those nested in it.
inline constexpr std::size_t kMaxStateBlends = 8;

/// Of parameters, of layers, and of states in a layer. They are numbered in 16 bits, with one
/// number kept to mean none.
inline constexpr std::size_t kMaxAnimatorParts = 65'534;

inline constexpr std::size_t kMaxMatchedJoints = 8;
inline constexpr std::size_t kMaxLockedFeet = 4;
inline constexpr std::size_t kMaxMotionTags = 32;
inline constexpr double kMaxFeatureWeight = 100;
/// In seconds.
inline constexpr double kNearestPathPoint = 0.01;
inline constexpr double kFurthestPathPoint = 10;
/// 77 hours at 60 Hz. It keeps the tree to six levels.
inline constexpr std::size_t kMaxMotionFrames = std::size_t{1} << 24;

/// Of a character: its feet, its gazes, its hands, and the joints of one gaze.
inline constexpr std::size_t kMaxIkParts = 16;

}  // namespace tendon
