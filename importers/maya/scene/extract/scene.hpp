#pragma once

#include "maya/scene/reader/document.hpp"
#include "scene/curve.hpp"

namespace tendon::importers::ma {

class Graph;

/// Animation from outside a scene, which takes the place of its own.
struct Performance {
  double frames_per_second = 24;
  std::vector<Knot> frames{};            ///< At least one.
  std::function<void(Graph&)> attach{};  ///< Called before anything is bound.
};

/// The playback range, or else that of the keys.
FrameRange scene_range(const Document& document, Report& report);

/// The scene's joints, meshes and channels, and a clip called `clip_name` if any of them moves or
/// there is a performance.
Scene extract_scene(Document& document, const std::string& clip_name, const Context& context,
                    const Performance* performance = nullptr);

}  // namespace tendon::importers::ma
