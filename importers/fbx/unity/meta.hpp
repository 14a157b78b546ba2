#pragma once

// Unity keeps its settings for `walk.fbx` in `walk.fbx.meta`, which is YAML. They include a list of
// clips, each of which is a range of one of the file's takes.

#include "text/file.hpp"

namespace tendon::importers::fbx {

struct UnityClip {
  Place place{};
  std::string name{};
  std::string take{};  ///< Empty for the file's first.
  FrameRange frames{};
  Wrap wrap = Wrap::kClamp;
  std::vector<SceneEvent> events{};  ///< Their `seconds` are frames, like those of the range.
};

/// Empty if the file lists none, and so Unity takes the takes as they are.
std::vector<UnityClip> read_unity_clips(File meta, const Context& context);

}  // namespace tendon::importers::fbx
