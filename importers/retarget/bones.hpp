#pragma once

#include "retarget/parts.hpp"

namespace tendon::importers::retargeting {

/// The paired body in one pose, as line segments, to tell which joint something lies at. Fingers
/// are left out: what lies in a hand must not curl with one of them.
class Bones {
 public:
  Bones(const ModelPose& pose, const Parts& parts);

  /// Of these joints, of which there must be one, that whose bone the points are nearest to on the
  /// whole.
  [[nodiscard]] JointId nearest(std::span<const JointId> joints,
                                std::span<const glm::dvec3> points) const;
  /// Whether a bone comes within `reach` of the box.
  [[nodiscard]] bool come_near(const glm::dvec3& low, const glm::dvec3& high, double reach) const;

 private:
  struct Segment {
    JointId joint;
    glm::dvec3 from;
    glm::dvec3 to;

    [[nodiscard]] glm::dvec3 nearest_to(const glm::dvec3& point) const;
  };

  std::vector<Segment> segments_;
};

}  // namespace tendon::importers::retargeting
