/** @file
 * A clip, whether it is an asset's or was made at load: what it carries, and sampling it. */

#ifndef TENDON_C_CLIP_H
#define TENDON_C_CLIP_H

#include "tendon/c/base.h"

/** See tendon::Clip. */
typedef struct TendonClipInfo {
  const char* name;
  float duration;       /**< Seconds from the first frame to the last. */
  float frame_interval; /**< Seconds from one frame to the next, on average. */
  TendonWrap wrap;      /**< How it is meant to be played. */
  float max_error;
  size_t size_in_bytes;
  size_t event_count;
  size_t marker_count;
  bool is_additive;
  bool is_additive_in_model_space;
} TendonClipInfo;

/** Facts about a clip. */
TENDON_API TendonClipInfo tendon_clip_info(const TendonClip* clip);
/** Whether the clip plays on the asset's skeleton. */
TENDON_API bool tendon_clip_fits(const TendonClip* clip, const TendonAsset* asset);

/** What an event tells of; see tendon::EventKind. */
typedef enum TendonEventKind {
  kTendonInClip,
  kTendonSlotFinished,
  kTendonSlotInterrupted,
  kTendonStateLeft, /**< This and the next come only after tendon_animator_report_states. */
  kTendonStateEntered,
  kTendonLayerLost, /**< This and the rest come only from restoring a save. */
  kTendonStateLost,
  kTendonParameterLost,
  kTendonSlotLost
} TendonEventKind;

/** A named moment of a clip, such as a footstep, or a stretch of it; see tendon::Event. */
typedef struct TendonEvent {
  const char* name;
  float seconds;  /**< From the clip's start. */
  float duration; /**< How long it lasts. */
  float value;    /**< A number of the game's own. */
  float weight;   /**< How much of the pose comes from clips that have it. */
  const TendonClip* clip;
  size_t layer; /**< From an animator: the layer that plays the clip. */
  TendonEventKind kind;
} TendonEvent;

/** Is told of an event, which it must copy if it keeps it. */
typedef void (*TendonEventCallback)(void* context, const TendonEvent* event);

/** The clip's events, in time order. */
TENDON_API TendonEvent tendon_clip_event(const TendonClip* clip, size_t event);
/** The moments that blended clips reach together, in time order. */
TENDON_API TendonEvent tendon_clip_marker(const TendonClip* clip, size_t marker);
/** Writes the value of a channel's curve. `input` is the clip's time, unclamped, or for a driven
 * key the driver's value. False, and no error, if the clip does not animate that channel. */
TENDON_API bool tendon_clip_curve(const TendonClip* clip, size_t channel, float input,
                                  float* value);

/** Writes the clip's pose at `seconds`. `pose` must belong to the clip's skeleton. */
TENDON_API bool tendon_clip_sample(const TendonClip* clip, float seconds, TendonWrap wrap,
                                   TendonPose* pose);
/** Writes the clip's channels alone. Those without a curve are left as they are. */
TENDON_API bool tendon_sample_channels(const TendonClip* clip, float seconds, TendonWrap wrap,
                                       float* channels, size_t capacity);
/** One joint's transform relative to its parent. `asset` has the clip's skeleton. */
TENDON_API TendonTransform tendon_sample_joint(const TendonClip* clip, float seconds,
                                               TendonWrap wrap, const TendonAsset* asset,
                                               size_t joint);
/** One joint's matrix in model space, from only the chain between it and the root. */
TENDON_API TendonMatrix3x4 tendon_sample_chain(const TendonClip* clip, float seconds,
                                               TendonWrap wrap, const TendonAsset* asset,
                                               size_t joint);
/** The time within the clip that is shown after playing for `elapsed` seconds. */
TENDON_API float tendon_clip_time(const TendonClip* clip, double elapsed, TendonWrap wrap);

/** A clip that holds its own bytes, so the blob that it came from may be unloaded. */
typedef struct TendonOwnedClip TendonOwnedClip;

/** Unpacks every frame once, so that sampling need not. It takes 5 to 19 times the memory. */
TENDON_API TendonOwnedClip* tendon_decode(const TendonClip* clip, const TendonAllocator* allocator);
/** Goes wherever a clip does. */
TENDON_API const TendonClip* tendon_owned_clip(const TendonOwnedClip* owned);
/** Frees the clip. Does nothing for NULL. */
TENDON_API void tendon_owned_clip_destroy(TendonOwnedClip* owned);

#endif
