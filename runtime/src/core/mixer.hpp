#pragma once

// Sampling several clips into one pose, for crowds and animators alike.

#include "core/access.hpp"
#include "kernels/mix.hpp"

namespace tendon {

/// What each of a `Scratch`'s poses is for.
enum ScratchPose : std::size_t {
  kSparePose,
  kLayerPose,
  kBatchPoses,  // One for each character of a crowd's batch.
  // An animator has no batch, and so uses those.
  kGapPoses = kBatchPoses,       // Four of them.
  kFadePoses = kGapPoses + 4,    // Two.
  kMatchPoses = kFadePoses + 2,  // Four.
  kScratchPoses = kBatchPoses + format::kLanes,
};

inline Pose& borrow(Scratch& scratch, std::size_t index, std::size_t active_joints) {
  Pose& pose = detail::Access::poses(scratch)[index];
  if (format::blocks_for(pose.active_joints()) != format::blocks_for(active_joints))
    pose.set_active_joints(active_joints);
  return pose;
}

inline kernels::Operands operands(const Pose& a, const Pose& b, Pose& out) {
  const format::SkeletonKey& key = key_of(out);
  require_skeleton(a, key);
  require_skeleton(b, key);
  return {floats_of(a), floats_of(b), floats_of(out), out.active_joints(), key};
}

inline bool is_averaged(const WeightedClip& input) {
  return input.weight > 0 && data_of(input.clip).additive == 0;
}

/// The sum of the weights that `sample_average` uses.
double averaged_weight(std::span<const WeightedClip> clips);

/// Leaves out additive clips. If no other has weight, the rest pose.
void sample_average(std::span<const WeightedClip> clips, Pose& pose, Pose& spare);

/// Adds the additive clips, each with its own weight times `weight`.
void add_differences(std::span<const WeightedClip> clips, float weight, std::span<const float> mask,
                     Pose& pose, Pose& spare);

}  // namespace tendon
