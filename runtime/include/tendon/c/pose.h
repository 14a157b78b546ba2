/** @file
 * Poses, and mixing them. All poses of a call share a skeleton. */

#ifndef TENDON_C_POSE_H
#define TENDON_C_POSE_H

#include "tendon/c/asset.h"

/** A rest pose of the asset's skeleton, which it must have. The blob's bytes must outlive it. */
TENDON_API TendonPose* tendon_pose_create(const TendonAsset* asset);
/** The same in the caller's memory. */
TENDON_API TendonPose* tendon_pose_create_with(const TendonAsset* asset,
                                               const TendonAllocator* allocator);
/** Frees the pose. Does nothing for NULL. */
TENDON_API void tendon_pose_destroy(TendonPose* pose);
/** Makes `to` the same as `from`, which has the same skeleton. */
TENDON_API bool tendon_pose_copy(const TendonPose* from, TendonPose* to);
/** Back to the rest pose. */
TENDON_API bool tendon_pose_reset(TendonPose* pose);

/** The joint's transform relative to its parent. */
TENDON_API TendonTransform tendon_pose_local(const TendonPose* pose, size_t joint);
/** Replaces the joint's transform relative to its parent. */
TENDON_API void tendon_pose_set_local(TendonPose* pose, size_t joint,
                                      const TendonTransform* transform);
/** A channel's value; see tendon_find_channel(). */
TENDON_API float tendon_pose_channel(const TendonPose* pose, size_t channel);
/** All the channels' values, to read or to write. Sets `count` to their number. */
TENDON_API float* tendon_pose_channels(TendonPose* pose, size_t* count);
/** Level of detail: only the first, most important, `count` joints are animated, rounded up to a
 * multiple of 16. */
TENDON_API void tendon_pose_set_active_joints(TendonPose* pose, size_t count);
/** How many joints are worked on. */
TENDON_API size_t tendon_pose_active_joints(const TendonPose* pose);

/** Writes tendon_model_from_joint() for every joint. `capacity` counts matrices. */
TENDON_API bool tendon_to_model_space(const TendonPose* pose, TendonMatrix3x4* model_from_joints,
                                      size_t capacity);
/** Puts a joint at this place in model space, as a ragdoll's body says. Set parents first. */
TENDON_API bool tendon_set_model_from_joint(TendonPose* pose, size_t joint,
                                            const TendonMatrix3x4* model_from_joint);
/** The matrix from a joint's space to the model's. Its last column is the joint's position. */
TENDON_API TendonMatrix3x4 tendon_model_from_joint(const TendonPose* pose, size_t joint);

/** Writes the clip's pose at `seconds`. `pose` must belong to the clip's skeleton. */
TENDON_API void tendon_sample(const TendonAsset* asset, size_t clip, float seconds, TendonWrap wrap,
                              TendonPose* pose);
/** Mixes two poses: `from` at weight 0, `to` at weight 1. `result` may be one of them. */
TENDON_API void tendon_blend(const TendonPose* from, const TendonPose* to, float weight,
                             TendonPose* result);
/** Blends towards `layer` on part of the body. `mask` is one of the asset's, or TENDON_NONE for the
 * whole. */
TENDON_API void tendon_overlay(const TendonPose* base, const TendonPose* layer, float weight,
                               const TendonAsset* asset, size_t mask, TendonPose* result);
/** Applies `difference`, a sample of an additive clip, to `base`. It is masked as in
 * tendon_overlay(). */
TENDON_API void tendon_add(const TendonPose* base, const TendonPose* difference, float weight,
                           const TendonAsset* asset, size_t mask, TendonPose* result);
/** tendon_overlay() with a mask of the caller's own, whose name is not read, or NULL. */
TENDON_API bool tendon_overlay_with(const TendonPose* base, const TendonPose* layer, float weight,
                                    const TendonMask* mask, TendonPose* result);
/** tendon_add() likewise. */
TENDON_API bool tendon_add_with(const TendonPose* base, const TendonPose* difference, float weight,
                                const TendonMask* mask, TendonPose* result);
/** Sets a mask's weights for `root` and every joint below it. */
TENDON_API bool tendon_fill_mask(const TendonAsset* asset, size_t root, float weight,
                                 float* weights, size_t capacity);
/** Readies a sample of a clip that is additive in model space to be added to `base`. */
TENDON_API bool tendon_align_to_model_space(TendonPose* difference, const TendonPose* base);

/** One of several poses to be averaged. */
typedef struct TendonWeightedPose {
  const TendonPose* pose;
  float weight;
} TendonWeightedPose;

/** The weighted average. Weights need not add up to 1; if none is positive, the rest pose. */
TENDON_API bool tendon_average(const TendonWeightedPose* poses, size_t count, TendonPose* result);

/** Hides a cut between two animations while only the new one is sampled. */
typedef struct TendonInertializer TendonInertializer;

/** A pose and the same animation a moment earlier, which tells how it is moving. */
typedef struct TendonMovingPose {
  const TendonPose* now;
  const TendonPose* earlier;
} TendonMovingPose;

/** For poses of the asset's skeleton. */
TENDON_API TendonInertializer* tendon_inertializer_create(const TendonAsset* asset,
                                                          const TendonAllocator* allocator);
/** Frees it. Does nothing for NULL. */
TENDON_API void tendon_inertializer_destroy(TendonInertializer* inertializer);
/** Makes `to` the same as `from`, for a rollback. */
TENDON_API bool tendon_inertializer_copy(const TendonInertializer* from, TendonInertializer* to);
/** Begins a fade at the moment of the cut. Both `earlier` poses are from `interval` seconds ago. */
TENDON_API bool tendon_inertializer_start(TendonInertializer* inertializer,
                                          const TendonMovingPose* from, const TendonMovingPose* to,
                                          float interval, float duration);
/** Moves the fade on, and adds what is left of the gap to a sample of the new animation. Returns
 * whether any is left. */
TENDON_API bool tendon_inertializer_update(TendonInertializer* inertializer, float seconds,
                                           TendonPose* pose);

#endif
