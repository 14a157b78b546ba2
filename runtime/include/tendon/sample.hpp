#pragma once

/// @file
/// Sampling: reading a clip at one time.

#include "tendon/clip.hpp"
#include "tendon/pose.hpp"

namespace tendon {

/// Writes the clip's local pose and channels at `seconds`. What the clip does not animate is set
/// to rest. `pose` must belong to the clip's skeleton. It keeps no state, so a jump in time costs
/// no more than a step. A clip whose frames are unevenly spaced adds a binary search among them.
/// Time is clamped, whatever the clip is marked as: pass `clip.wrap()` to play it as it is meant.
void sample(const Clip& clip, float seconds, Pose& pose, Wrap wrap = Wrap::kClamp) noexcept;

/// Writes the clip's channels alone, indexed by `ChannelId`; `channels` needs room for all of the
/// skeleton's. Those without a curve are left as they are.
void sample_channels(const Clip& clip, float seconds, std::span<float> channels,
                     Wrap wrap = Wrap::kClamp) noexcept;

/// One joint's transform relative to its parent, without the rest of the pose.
Transform sample_joint(const Clip& clip, float seconds, const Skeleton& skeleton, JointId joint,
                       Wrap wrap = Wrap::kClamp) noexcept;

/// One joint's `model_from_joint`, from only the chain between it and the root.
Matrix3x4 sample_chain(const Clip& clip, float seconds, const Skeleton& skeleton, JointId joint,
                       Wrap wrap = Wrap::kClamp) noexcept;

/// The time in [0, duration] that is shown after playing for `elapsed` seconds, which may be
/// negative. With `Wrap::kLoopOpen` it goes one frame interval further.
float clip_time(const Clip& clip, double elapsed, Wrap wrap) noexcept;

/// The instruction set that the kernels use on this CPU, such as "AVX2".
const char* simd_target() noexcept;

}  // namespace tendon
