#pragma once

#include <string>
#include <vector>

#include "rig.hpp"

namespace character {

inline constexpr int kFramesPerSecond = 60;

/// One cycle. The last frame repeats the first, further ahead if the clip travels.
struct Clip {
  std::string name;
  std::vector<Pose> frames;
};

/// Walk, run, idle, wave, point and jump. Walk and run both begin as the left heel lands.
std::vector<Clip> make_clips();

}  // namespace character
