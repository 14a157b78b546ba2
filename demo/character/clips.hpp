#pragma once

#include <string>
#include <vector>

#include "rig.hpp"

namespace character {

inline constexpr int kFramesPerSecond = 60;

struct Clip {
  std::string name;
  std::vector<Pose> frames;
  int frames_per_second = kFramesPerSecond;
};

/// Walk, run, idle, wave, point and jump. Walk and run both begin as the left heel lands. Each is
/// one cycle, whose last frame repeats the first, further ahead if the clip travels.
std::vector<Clip> make_clips();

}  // namespace character
