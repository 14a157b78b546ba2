/** @file
 * Opening a blob, and finding its joints, channels, masks and clips. */

#ifndef TENDON_C_ASSET_H
#define TENDON_C_ASSET_H

#include "tendon/c/base.h"

/** Validates a blob, and uses it where it lies. The bytes must be aligned to 8 and outlive the
 * asset. For a blob of clips alone, `with_skeleton` is the asset that has their skeleton; otherwise
 * NULL. On failure, returns NULL and, if `error` is not NULL, points it at a static message. */
TENDON_API TendonAsset* tendon_open(const void* bytes, size_t size,
                                    const TendonAsset* with_skeleton, const char** error);

/** All zeros are the defaults. */
typedef struct TendonOpenOptions {
  const TendonAsset* with_skeleton; /**< As in tendon_open(). */
  bool skip_checksum; /**< Opening is then faster and just as safe, but damage may go unnoticed. */
  const TendonAllocator* allocator;
} TendonOpenOptions;

/** The same with options, which may be NULL. */
TENDON_API TendonAsset* tendon_open_with(const void* bytes, size_t size,
                                         const TendonOpenOptions* options, const char** error);
/** Frees the asset, but not its bytes. Does nothing for NULL. */
TENDON_API void tendon_close(TendonAsset* asset);

/** What an asset has, beside what other functions count. */
typedef struct TendonAssetInfo {
  uint64_t skeleton_hash; /**< Skeletons with equal hashes share clips and poses. 0 for none. */
  size_t channel_count;
  size_t mask_count;
  float metres_per_unit; /**< 0 if the source did not say. */
  TendonUpAxis up;
  bool has_animator;
  bool has_motion_database;
} TendonAssetInfo;

/** Facts about the whole asset. */
TENDON_API TendonAssetInfo tendon_asset_info(const TendonAsset* asset);

/** How many joints there are: 0 for a blob of clips alone that was opened without a skeleton. */
TENDON_API size_t tendon_joint_count(const TendonAsset* asset);
/** The joint of that name, or TENDON_NONE. A search: keep the index. */
TENDON_API size_t tendon_find_joint(const TendonAsset* asset, const char* name);
/** The joint's name. */
TENDON_API const char* tendon_joint_name(const TendonAsset* asset, size_t joint);
/** The joint's parent, or TENDON_NONE for a root. Parents come before their children. */
TENDON_API size_t tendon_joint_parent(const TendonAsset* asset, size_t joint);
/** The joint's transform, relative to its parent, when no clip moves it. */
TENDON_API TendonTransform tendon_joint_rest(const TendonAsset* asset, size_t joint);

/** The channel of that name, or TENDON_NONE. A channel is a number that is animated beside the
 * joints, such as a morph weight. */
TENDON_API size_t tendon_find_channel(const TendonAsset* asset, const char* name);
/** The channel's name. */
TENDON_API const char* tendon_channel_name(const TendonAsset* asset, size_t channel);

/** How much of a layer each joint takes. */
typedef struct TendonMask {
  const char* name;
  const float* weights; /**< One for each joint. One for each channel may follow. */
  size_t weight_count;
} TendonMask;

/** One of the asset's masks. Nothing is copied. */
TENDON_API TendonMask tendon_mask(const TendonAsset* asset, size_t mask);
/** The mask of that name, or TENDON_NONE. A mask limits a layer to part of the body. */
TENDON_API size_t tendon_find_mask(const TendonAsset* asset, const char* name);

/** How many animations the asset holds. */
TENDON_API size_t tendon_clip_count(const TendonAsset* asset);
/** The clip of that name or alias, or TENDON_NONE. A search: keep the index. */
TENDON_API size_t tendon_find_clip(const TendonAsset* asset, const char* name);
/** The clip itself, for functions that take clips from anywhere. */
TENDON_API const TendonClip* tendon_clip(const TendonAsset* asset, size_t clip);
/** The clip's name. */
TENDON_API const char* tendon_clip_name(const TendonAsset* asset, size_t clip);
/** Seconds from the first frame to the last. */
TENDON_API float tendon_clip_duration(const TendonAsset* asset, size_t clip);
/** How the clip is meant to be played, for tendon_sample(). */
TENDON_API TendonWrap tendon_clip_wrap(const TendonAsset* asset, size_t clip);

#endif
