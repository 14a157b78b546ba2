#pragma once

#include "body/rig.hpp"

namespace tendon::importers::retargeting {

/// The figure at one moment of a clip.
struct SampledPose {
  const SceneClip* clip;
  double seconds;
  Pose pose;
  ModelPose model;
};

/// The value that this share of them lie below. There must be at least one.
double quantile(std::vector<double> values, double share);

/// Up to `most` times, spread evenly over the clip, its ends included.
std::vector<double> spread_times(const SceneClip& clip, std::size_t most);

/// Up to some hundreds of moments, spread over the clips that are not additive.
std::vector<SampledPose> sample_clips(const Rig& rig, std::span<const SceneClip> clips);

/// The average of rotations that lie within a half turn of each other.
class RotationAverage {
 public:
  void add(const glm::dquat& rotation) {
    sum_ += glm::dot(sum_, rotation) < 0 ? -rotation : rotation;
  }
  [[nodiscard]] glm::dquat get() const { return glm::normalize(sum_); }

 private:
  glm::dquat sum_{0, 0, 0, 0};
};

/// The rest pose with each joint's average rotation. The joints above `hips` only carry the figure
/// about, and stay at rest. There must be at least one sample.
Pose average_pose(std::span<const SampledPose> samples, JointId hips);

}  // namespace tendon::importers::retargeting
