#pragma once

/// @file
/// Mixing poses. All poses of a call must share a skeleton, and `result` may be one of the inputs.
/// Rotations take the short arc. Channels blend along with the joints.

#include "tendon/pose.hpp"

namespace tendon {

/// Mixes two poses: `from` at weight 0, `to` at weight 1. The weight is clamped to that range.
void blend(const Pose& from, const Pose& to, float weight, Pose& result) noexcept;

/// One of several poses to be averaged. `pose` must not be null.
struct WeightedPose {
  const Pose* pose = nullptr;
  float weight = 1;
};

/// The weighted average. Weights need not add up to 1; if none is positive, the rest pose.
void blend(std::span<const WeightedPose> poses, Pose& result) noexcept;

/// Plays `layer` on part of the body, such as a wave over a walk. Like `blend`, with each joint's
/// weight multiplied by its entry in `mask`. The mask is indexed by `JointId`; an entry for each
/// channel may follow, or else channels keep the base's values. An empty mask is 1 throughout.
void overlay(const Pose& base, const Pose& layer, float weight, std::span<const float> mask,
             Pose& result) noexcept;

/// Applies a sample of an additive clip, masked as in `overlay`: translations add, scales multiply,
/// and rotations act in the joint's own space. A weight above 1 exaggerates it, and -1 undoes 1.
/// `difference` must have at least as many active joints as `result`.
void add(const Pose& base, const Pose& difference, float weight, std::span<const float> mask,
         Pose& result) noexcept;

/// For a sample of a clip that `is_additive_in_model_space`: changes it so that `add` turns the
/// joints of `base` about the model's axes, however they lie. An aim to the left is then level even
/// while the hips lean. `Animator` and `animate_crowd` do this themselves.
void align_to_model_space(Pose& difference, const Pose& base) noexcept;

/// Sets the mask's entries for `root` and everything below it.
void fill_mask(const Skeleton& skeleton, JointId root, float weight,
               std::span<float> mask) noexcept;

}  // namespace tendon
