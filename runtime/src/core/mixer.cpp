#include "core/mixer.hpp"

#include "base/weights.hpp"
#include "blob/clip_extras.hpp"
#include "core/channels.hpp"
#include "core/fetch_ahead.hpp"
#include "core/frames_at.hpp"
#include "core/timeline.hpp"
#include "kernels/crowd.hpp"
#include "tendon/blend.hpp"
#include "tendon/sample.hpp"

namespace tendon {
namespace {

std::size_t registers_used(const format::Skeleton& skeleton) {
  std::size_t last = 0;
  for (const format::Joint& joint : skeleton.joints)
    last = std::max<std::size_t>(last, joint.own_register);
  return last + 1;
}

void add_channels(std::span<const float> channels, float weight, bool is_first,
                  std::span<float> sum) {
  for (std::size_t id = 0; id < sum.size(); ++id)
    sum[id] = channels[id] * weight + (is_first ? 0 : sum[id]);
}

// For clips that are offsets from different rest poses. The last clip must be an averaged one.
void average_whole_poses(std::span<const WeightedClip> clips, double total, Pose& pose,
                         Pose& spare) {
  bool started = false;
  float sum_weight = 0;
  for (const WeightedClip& input : clips) {
    if (!is_averaged(input)) continue;
    const auto weight = static_cast<float>(positive_part(input.weight) / total);
    sample(input.clip, input.seconds, started ? spare : pose, input.wrap);
    if (started)
      kernels::sum(operands(pose, spare, pose), sum_weight, weight, &input == &clips.back());
    sum_weight = started ? 1 : weight;
    started = true;
  }
}

}  // namespace

Scratch::Scratch(const Skeleton& skeleton, std::pmr::memory_resource* memory)
    : poses_{memory},
      registers_(registers_used(data_of(skeleton)) * kernels::kBatchRegisterFloats / format::kLanes,
                 memory),
      weights_(skeleton.joint_count() + skeleton.channel_count(), memory) {
  poses_.reserve(kScratchPoses);
  while (poses_.size() < kScratchPoses) poses_.emplace_back(skeleton, memory);
}

void sample(std::span<const WeightedClip> clips, Pose& pose, Scratch& scratch) noexcept {
  Pose& spare = borrow(scratch, kSparePose, pose.active_joints());
  sample_average(clips, pose, spare);
  add_differences(clips, 1, {}, pose, spare);
}

void sample_each(std::span<const WeightedClip> clips, std::span<Pose> poses) noexcept {
  require(clips.size() == poses.size(), "there must be a pose for each clip");
  with_clips_fetched(
      clips.size(), [&](std::size_t at) { return clips.subspan(at, 1); },
      [&](std::size_t at) {
        sample(clips[at].clip, clips[at].seconds, poses[at], clips[at].wrap);
      });
}

double averaged_weight(std::span<const WeightedClip> clips) {
  double total = 0;
  for (const WeightedClip& input : clips)
    total += is_averaged(input) ? positive_part(input.weight) : 0;
  return total;
}

void sample_average(std::span<const WeightedClip> clips, Pose& pose, Pose& spare) {
  const format::Skeleton& skeleton = data_of(pose.skeleton());
  const float* rest = skeleton.rest.begin();
  double total = 0;
  const WeightedClip* last = nullptr;
  bool shares_rest = true;
  for (const WeightedClip& input : clips) {
    if (!is_averaged(input)) continue;
    require_skeleton(pose, data_of(input.clip).key);
    total += positive_part(input.weight);
    shares_rest &= base_of(data_of(input.clip), rest) == rest;
    last = &input;
  }
  if (last == nullptr) return pose.reset();
  if (!shares_rest) return average_whole_poses({clips.data(), last + 1}, total, pose, spare);

  const double per_total = 1 / total;
  bool is_first = true;
  for (const WeightedClip& input : std::span{clips.data(), last + 1}) {
    if (!is_averaged(input)) continue;
    const format::Clip& clip = data_of(input.clip);
    const auto weight = static_cast<float>(positive_part(input.weight) * per_total);
    const double time = find_lap(clip, input.seconds, input.wrap).seconds;
    kernels::decode(clip, frames_at(clip, time), {rest, 0, pose.active_joints(), floats_of(pose)},
                    {weight, is_first, &input == last});
    if (skeleton.key.channel_count != 0) {
      require_skeleton(spare, skeleton.key);
      write_channels(clip, time, rest, spare.channels());
      add_channels(spare.channels(), weight, is_first, pose.channels());
    }
    is_first = false;
  }
}

void add_differences(std::span<const WeightedClip> clips, float weight, std::span<const float> mask,
                     Pose& pose, Pose& spare) {
  for (const WeightedClip& input : clips) {
    if (input.weight == 0 || data_of(input.clip).additive == 0) continue;
    sample(input.clip, input.seconds, spare, input.wrap);
    if (input.clip.is_additive_in_model_space()) align_to_model_space(spare, pose);
    add(pose, spare, input.weight * weight, mask, pose);
  }
}

}  // namespace tendon
