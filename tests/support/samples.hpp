#pragma once

// Small inputs whose poses can be worked out by hand.

#include <string_view>

namespace tendon::test {

/// The start of a KTX2 image of 8 by 4 pixels.
inline constexpr std::string_view kKtx2Header{
    "\xABKTX 20\xBB\r\n\x1A\n\0\0\0\0\1\0\0\0\x08\0\0\0\4\0\0\0", 28};

/// An arm along X: the shoulder at (0, 0, 1) and the elbow at (2, 0, 1). The triangle has a corner
/// on the shoulder, one on the forearm at (3, 0, 1) and one shared between them at (2, 1, 1).
inline constexpr const char* kArmMesh = R"(MD5Version 10
commandline ""
numJoints 2
numMeshes 1
joints {
  "shoulder" -1 ( 0 0 1 ) ( 0 0 0 )
  "elbow" 0 ( 2 0 1 ) ( 0 0 0 )
}
mesh {
  shader "skin"
  numverts 3
  vert 0 ( 0 0.25 ) 0 1
  vert 1 ( 1.5 0 ) 1 1
  vert 2 ( 0 1 ) 2 2
  numtris 1
  tri 0 0 2 1
  numweights 4
  weight 0 0 1 ( 0 0 0 )
  weight 1 1 1 ( 1 0 0 )
  weight 2 0 0.5 ( 2 1 0 )
  weight 3 1 0.5 ( 0 1 0 )
}
)";

/// In half a second the elbow bends a quarter turn about Z, taking the forearm to (2, 1, 1).
inline constexpr const char* kArmAnim = R"(MD5Version 10
commandline ""
numFrames 2
numJoints 2
frameRate 2
numAnimatedComponents 1
hierarchy {
  "shoulder" -1 0 0
  "elbow" 0 32 0
}
bounds {
  ( 0 0 0 ) ( 0 0 0 )
  ( 0 0 0 ) ( 0 0 0 )
}
baseframe {
  ( 0 0 1 ) ( 0 0 0 )
  ( 2 0 0 ) ( 0 0 0.3 )
}
frame 0 { 0 }
frame 1 { -0.70710678118654752 }
)";

/// The hips are at x = frame number, 10 high. In the last frame they turn a quarter about Z.
inline constexpr const char* kLegBvh = R"(HIERARCHY
ROOT hips
{
  OFFSET 0 9 0
  CHANNELS 6 Xposition Yposition Zposition Zrotation Xrotation Yrotation
  JOINT knee
  {
    OFFSET 0 -4.5 0
    CHANNELS 3 Zrotation Xrotation Yrotation
    End Site
    {
      OFFSET 0 -4 0
    }
  }
}
MOTION
Frames: 3
Frame Time: 0.25
0 10 0 0 0 0 0 0 0
1 10 0 0 0 0 0 0 0
2 10 0 90 0 0 0 0 0
)";

}  // namespace tendon::test
