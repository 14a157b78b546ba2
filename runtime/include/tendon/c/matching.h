/** @file
 * Motion matching: the game says where a character should go, and it plays what goes there. */

#ifndef TENDON_C_MATCHING_H
#define TENDON_C_MATCHING_H

#include "tendon/c/clip.h"

/** The most points that a database can have on its path. */
#define TENDON_MAX_PATH_POINTS 8

/** See tendon::MotionDatabase. */
typedef struct TendonDatabaseInfo {
  size_t frame_count;
  const float* path_seconds; /**< How far ahead each point of the path is. */
  size_t path_point_count;
  float forward[3]; /**< The way that the figure faces, in model space. */
  float top_speed;  /**< Ask for more, and the feet will slide. */
} TendonDatabaseInfo;

/** Facts about the asset's motion database, which it must have. */
TENDON_API TendonDatabaseInfo tendon_database_info(const TendonAsset* asset);
/** The bit of the tag of that name, or 0. Combine tags with `|`. */
TENDON_API uint32_t tendon_find_tag(const TendonAsset* asset, const char* name);

/** Which frames a search may choose. */
typedef struct TendonMatchFilter {
  uint32_t required; /**< A frame must have all of these tags, */
  uint32_t excluded; /**< and none of these. */
  float bias;        /**< It must cost this much less than the one that is playing. */
} TendonMatchFilter;

/** What to search for. */
typedef struct TendonMatchQuery {
  /** The moves from where the character is to where it should be, at each of `path_seconds`. */
  TendonRootMotion path[TENDON_MAX_PATH_POINTS];
  const TendonClip*
      clip; /**< With `seconds`, the pose to continue. If NULL, only the path counts. */
  float seconds;
  TendonMatchFilter filter;
} TendonMatchQuery;

/** A moment of one of the database's clips. */
typedef struct TendonMatch {
  const TendonClip* clip; /**< NULL if the filter leaves no frame. */
  float seconds;
  float cost;
  bool is_jump; /**< False if it is best to go on with what is playing. */
} TendonMatch;

/** The frame of least cost. Most games need only a TendonMatcher, which searches for them. */
TENDON_API TendonMatch tendon_search(const TendonAsset* asset, const TendonMatchQuery* query);

/** What the game wants of a character, in the world; see tendon::Steering. */
typedef struct TendonSteering {
  float velocity[3];
  float facing[3]; /**< For strafing. With all zeros, the character faces the way that it goes. */
  bool has_position;
  float position[3];      /**< Where the game has the character at the end of the coming step. */
  float most_distance;    /**< From `position`, in lengths of a leg. */
  float response_seconds; /**< To get half way to a new velocity or facing. */
  TendonMatchFilter filter;
} TendonSteering;

/** Standing still, with the default settings. */
TENDON_API TendonSteering tendon_steering(void);

/** What a matcher is doing. */
typedef struct TendonMatchStatus {
  TendonMatchQuery query; /**< The search that it would make now. */
  float velocity[3];      /**< The steering's after smoothing. Move the game's position by this. */
  uint32_t jump_count;
} TendonMatchStatus;

/** One character's motion matching. For layers and slots, use an animator with a matching state. */
typedef struct TendonMatcher TendonMatcher;

/** Starts at the frame that stands most still. The asset must have a motion database. */
TENDON_API TendonMatcher* tendon_matcher_create(const TendonAsset* asset,
                                                const TendonAllocator* allocator);
/** Frees it. Does nothing for NULL. */
TENDON_API void tendon_matcher_destroy(TendonMatcher* matcher);
/** Makes `to` the same as `from`, which is of the same blob, for a rollback. */
TENDON_API bool tendon_matcher_copy(const TendonMatcher* from, TendonMatcher* to);
/** Call it before each tendon_matcher_advance(). `placement` is where the character stands. */
TENDON_API bool tendon_matcher_steer(TendonMatcher* matcher, const TendonSteering* steering,
                                     const TendonTransform* placement);
/** Moves time on. Apply the result to the placement. `on_event` may be NULL. */
TENDON_API TendonRootMotion tendon_matcher_advance(TendonMatcher* matcher, float seconds,
                                                   TendonScratch* scratch,
                                                   TendonEventCallback on_event, void* context);
/** Writes the pose that the matcher shows. */
TENDON_API bool tendon_matcher_sample(const TendonMatcher* matcher, TendonPose* pose);
/** What it plays, and the path that it wants. */
TENDON_API TendonMatchStatus tendon_matcher_status(const TendonMatcher* matcher);

#endif
