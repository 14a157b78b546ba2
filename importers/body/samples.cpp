#include "body/samples.hpp"

#include <algorithm>

namespace tendon::importers::retargeting {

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
