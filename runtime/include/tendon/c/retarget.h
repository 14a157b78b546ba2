/** @file
 * Playing the motion of one skeleton on another. */

#ifndef TENDON_C_RETARGET_H
#define TENDON_C_RETARGET_H

#include "tendon/c/clip.h"

/** Plays poses on a skeleton of other names and proportions; see tendon::Retargeter. */
typedef struct TendonRetargeter TendonRetargeter;

/** Makes a joint of the target follow one of the source or, with TENDON_NONE, keep its rest pose.
 */
typedef struct TendonJointPair {
  size_t target;
  size_t source;
} TendonJointPair;

/** Each reference pose shows its figure standing upright, as a new pose of most skeletons does.
 * They are copied. Without a target, it swaps left and right within the source's skeleton.
 * `overrides` take precedence over the pairs that it finds. */
TENDON_API TendonRetargeter* tendon_retargeter_create(const TendonPose* source_reference,
                                                      const TendonPose* target_reference,
                                                      const TendonJointPair* overrides,
                                                      size_t override_count,
                                                      const TendonAllocator* allocator);
/** Frees it. Does nothing for NULL. */
TENDON_API void tendon_retargeter_destroy(TendonRetargeter* retargeter);
/** The joint that this one of the target follows, or TENDON_NONE. */
TENDON_API size_t tendon_retargeter_source_of(const TendonRetargeter* retargeter,
                                              size_t target_joint);
/** Writes the target skeleton's pose that matches `source`. The two must be different poses. */
TENDON_API bool tendon_retarget(const TendonRetargeter* retargeter, const TendonPose* source,
                                TendonPose* target);
/** Changes a stride of the source into the same stride at the target's size. */
TENDON_API bool tendon_retarget_root_motion(const TendonRetargeter* retargeter,
                                            TendonRootMotion* motion);

/** Pairs by name two skeletons that have the same joints, more or less; see tendon::SkeletonMap. */
typedef struct TendonSkeletonMap TendonSkeletonMap;

/** See tendon::Mismatch::Kind. */
typedef enum TendonMismatchKind {
  kTendonJointLeftOut,
  kTendonJointAtRest,
  kTendonOtherParent,
  kTendonChannelLeftOut,
  kTendonChannelAtRest,
  kTendonOtherUpAxis
} TendonMismatchKind;

/** A way in which two skeletons differ. */
typedef struct TendonMismatch {
  TendonMismatchKind kind;
  const char* name;
} TendonMismatch;

/** From the skeleton that the clips of `source` were compiled for. It may be a blob of clips alone.
 */
TENDON_API TendonSkeletonMap* tendon_skeleton_map_create(const TendonAsset* source,
                                                         const TendonAsset* target,
                                                         const TendonAllocator* allocator);
/** Frees it. Does nothing for NULL. */
TENDON_API void tendon_skeleton_map_destroy(TendonSkeletonMap* map);
/** How many things did not match. 0 if clips play just as they did. */
TENDON_API size_t tendon_mismatch_count(const TendonSkeletonMap* map);
/** One of them. */
TENDON_API TendonMismatch tendon_mismatch(const TendonSkeletonMap* map, size_t index);
/** The joint of the source that this joint of the target follows, or TENDON_NONE. */
TENDON_API size_t tendon_skeleton_map_source_of(const TendonSkeletonMap* map, size_t target_joint);
/** A clip of the source, laid out again for the target. */
TENDON_API TendonOwnedClip* tendon_bind(const TendonSkeletonMap* map, const TendonClip* clip,
                                        const TendonAllocator* allocator);
/** Gives the target's paired joints and channels their values in `source`. */
TENDON_API bool tendon_map_pose(const TendonSkeletonMap* map, const TendonPose* source,
                                TendonPose* target);

#endif
