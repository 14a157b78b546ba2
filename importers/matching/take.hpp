#pragma once

// What a capture needs before it can be matched: a smooth path, and its calibration left out.

#include "matching/body.hpp"

namespace tendon::importers::matching {

/// In seconds. Both ends are included.
struct Period {
  double from = 0;
  double to = 0;
};

/// A clip, as it was before its root motion was taken out.
class Take {
 public:
  Take(const Scene& scene, const SceneClip& clip, const Body& body, const glm::dvec3& forward);

  /// The parts between which the figure leaps, as it does from a T-pose in frame 0.
  [[nodiscard]] std::vector<Period> continuous_parts() const;
  /// The same without any T-pose, or the raising and lowering of the arms around it.
  [[nodiscard]] std::vector<Period> performed_parts() const;

  /// Placements on the ground under the root, without the sway of its steps.
  [[nodiscard]] std::vector<SceneRootKey> smooth_path() const;
  /// Where the root is in the first frame and in the last, without smoothing.
  [[nodiscard]] std::array<SceneRootKey, 2> ends() const {
    return {frames_.front().root, frames_.back().root};
  }

 private:
  struct Frame {
    SceneRootKey root;
    bool follows_leap = false;
    bool has_arms_raised = false;
    bool is_t_pose = false;
  };

  [[nodiscard]] std::vector<Period> parts_without(const std::vector<bool>& left_out) const;

  std::vector<Frame> frames_;
};

}  // namespace tendon::importers::matching
