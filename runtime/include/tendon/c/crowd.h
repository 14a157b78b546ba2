/** @file
 * From a list of clips to a pose, and from many such lists to their palettes. */

#ifndef TENDON_C_CROWD_H
#define TENDON_C_CROWD_H

#include "tendon/c/base.h"

/** Serves any number of characters that have the asset's skeleton, one at a time. */
TENDON_API TendonScratch* tendon_scratch_create(const TendonAsset* asset,
                                                const TendonAllocator* allocator);
/** Frees it. Does nothing for NULL. */
TENDON_API void tendon_scratch_destroy(TendonScratch* scratch);

/** A clip, the time to sample it at, and its share of the mix. */
typedef struct TendonWeightedClip {
  const TendonClip* clip;
  float seconds;
  float weight;
  TendonWrap wrap;
} TendonWeightedClip;

/** Samples the clips and averages them by weight. Additive ones are then added on top, in order. */
TENDON_API bool tendon_sample_clips(const TendonWeightedClip* clips, size_t count, TendonPose* pose,
                                    TendonScratch* scratch);

/** What one member of a crowd shows in this frame. */
typedef struct TendonCharacter {
  const TendonWeightedClip* clips;
  size_t clip_count;
  size_t active_joints; /**< As in tendon_pose_set_active_joints(), but 0 is all of them. */
  const TendonMatrix3x4* world_from_model; /**< Is multiplied into its palette. May be NULL. */
} TendonCharacter;

/** Writes each character's palette, one after another. `capacity` counts matrices. Threads may take
 * parts of a crowd at once, each with its own scratch; how it is split never changes the result. */
TENDON_API bool tendon_animate_crowd(const TendonCharacter* characters, size_t count,
                                     const TendonAsset* asset, TendonMatrix3x4* palettes,
                                     size_t capacity, TendonScratch* scratch);

/** A member of a crowd whose pose is finished, by an animator and IK for example. */
typedef struct TendonPosedCharacter {
  const TendonPose* pose;
  const TendonMatrix3x4* world_from_model; /**< May be NULL. */
} TendonPosedCharacter;

/** Writes what tendon_build_palette() would for each, one after another, and up to 16 at once. */
TENDON_API bool tendon_build_palettes(const TendonPosedCharacter* characters, size_t count,
                                      const TendonAsset* asset, TendonMatrix3x4* palettes,
                                      size_t capacity, TendonScratch* scratch);

#endif
