#include "body/samples.hpp"

#include <algorithm>

#include "body/posing.hpp"

namespace tendon::importers::retargeting {

double quantile(std::vector<double> values, double share) {
  const auto count = static_cast<double>(values.size());
  const auto place =
      values.begin() + static_cast<std::ptrdiff_t>(std::min(share * count, count - 1));
  std::ranges::nth_element(values, place);
  return *place;
}

std::vector<double> spread_times(const SceneClip& clip, std::size_t most) {
  const double duration = clip.motion.frames.back();
  std::vector<double> times{0};
  for (std::size_t i = 1; i < most && duration > 0; ++i) {
    times.push_back(duration * (static_cast<double>(i) / static_cast<double>(most - 1)));
  }
  return times;
}

std::vector<SampledPose> sample_clips(const Rig& rig, std::span<const SceneClip> clips) {
  // A foot is flat in about a sixth of them, which leaves 40 to average a capture's noise over.
  constexpr std::size_t kInAll = 240;
  constexpr std::size_t kFewestOfAClip = 4;  // Both ends, and two moments between them.
  std::vector<SampledPose> samples;
  for (const SceneClip& clip : clips) {
    if (clip.additive || !clip.motion.pose_at || samples.size() >= kInAll) continue;
    for (const double seconds :
         spread_times(clip, std::max(kInAll / clips.size(), kFewestOfAClip))) {
      const Pose pose = rig.pose_of(clip, seconds);
      samples.push_back({&clip, seconds, pose, in_model_space(pose)});
    }
  }
  return samples;
}

Pose average_pose(std::span<const SampledPose> samples, JointId hips) {
  Pose pose{samples[0].pose.skeleton()};
  for (JointId joint = 0; joint < pose.skeleton().joint_count(); ++joint) {
    if (joint != hips && is_at_or_below(pose.skeleton(), hips, joint)) continue;
    RotationAverage average;
    for (const SampledPose& sample : samples)
      average.add(glm::dquat{sample.pose.local(joint).rotation});
    set_local_rotation(pose, joint, average.get());
  }
  return pose;
}

}  // namespace tendon::importers::retargeting
