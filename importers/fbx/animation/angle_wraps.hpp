#pragma once

// An exporter that bakes a rotation finds each frame's Euler angles by itself. From one frame to
// the next, an angle may wrap from 179 to -179, or all three may change to the other triple that
// means the same. Interpolating such angles spins the joint between the frames.

#include "fbx/animation/drive.hpp"

namespace tendon::importers::fbx {

/// The intervals in which a rotation takes the short arc, and does not follow its angles.
class AngleWraps {
 public:
  AngleWraps() = default;
  /// `still` and `order` are those of the angles that `drive` sets.
  AngleWraps(const Drive& drive, const glm::dvec3& still, RotateOrder order);

  /// Nothing at a frame where the angles hold.
  [[nodiscard]] std::optional<glm::dquat> at(double frame) const;

 private:
  struct Arc {
    FrameRange frames{};
    glm::dquat from{1, 0, 0, 0};
    glm::dquat to{1, 0, 0, 0};
  };

  std::vector<Arc> arcs_;  // In order, and none overlaps another.
};

}  // namespace tendon::importers::fbx
