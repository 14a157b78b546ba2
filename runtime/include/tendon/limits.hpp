#pragma once

/// @file
/// The largest asset that can exist. The compiler refuses more, and so does `Asset::open`.

#include <cstddef>

namespace tendon {

inline constexpr std::size_t kMaxJoints = 32'768;        ///< In one skeleton.
inline constexpr std::size_t kMaxChannels = 65'535;      ///< In one skeleton.
inline constexpr std::size_t kMaxFrames = 4'194'304;     ///< In one clip.
inline constexpr std::size_t kMaxVertices = 33'554'432;  ///< In one mesh.
inline constexpr std::size_t kMaxInfluences = 8;         ///< On one vertex; the lightest are cut.
inline constexpr std::size_t kMaxTextureSide = 16'384;   ///< In pixels.
inline constexpr std::size_t kMaxPathPoints = 8;         ///< In a `MotionDatabase`.

/// No stored number is larger, which keeps every product that the runtime forms finite.
inline constexpr float kMaxMagnitude = 1e9F;

}  // namespace tendon
