/** @file
 * The Animator chooses and mixes clips from parameters that the game sets, such as speed. */

#ifndef TENDON_C_ANIMATOR_H
#define TENDON_C_ANIMATOR_H

#include "tendon/c/matching.h"
#include "tendon/c/playback.h"

/** One character's place in the asset's state machine, and its working memory. */
typedef struct TendonAnimator TendonAnimator;
/** Which clips an animator plays for one kind of character; see tendon::ClipOverrides. */
typedef struct TendonOverrides TendonOverrides;

/** For the asset's animator. If `with_skeleton` is not NULL, its masks and clips are bound by name
 * to that asset's skeleton. */
TENDON_API TendonOverrides* tendon_overrides_create(const TendonAsset* asset,
                                                    const TendonAsset* with_skeleton,
                                                    const TendonAllocator* allocator);
/** Frees them. Does nothing for NULL. */
TENDON_API void tendon_overrides_destroy(TendonOverrides* overrides);
/** Plays `clip` wherever the animator has the clip of this name. NULL brings its own back. */
TENDON_API bool tendon_overrides_set(TendonOverrides* overrides, const char* name,
                                     const TendonClip* clip);

/** Is told of an event, such as a footstep, and of its time within its clip. */
typedef void (*TendonEventHandler)(void* context, const char* name, float seconds);

/** A state for one character, with each layer in its first state. NULL if the asset has no
 * animator. */
TENDON_API TendonAnimator* tendon_animator_create(const TendonAsset* asset);

/** All zeros are the defaults. What they point at, the allocator apart, must outlive the state. */
typedef struct TendonAnimatorOptions {
  const TendonOverrides* overrides; /**< Made from the same blob. */
  /** To share among the states of one thread. Without it, each has its own, which is most of its
   * memory. */
  TendonScratch* scratch;
  const TendonAllocator* allocator;
} TendonAnimatorOptions;

/** The same with options, which may be NULL. An asset without an animator is an error. */
TENDON_API TendonAnimator* tendon_animator_create_with(const TendonAsset* asset,
                                                       const TendonAnimatorOptions* options);
/** Frees the state. Does nothing for NULL. */
TENDON_API void tendon_animator_destroy(TendonAnimator* animator);
/** Makes `to` the same as `from`, which has the same blob and overrides, for a rollback. */
TENDON_API bool tendon_animator_copy(const TendonAnimator* from, TendonAnimator* to);

/** How many parameters there are. A parameter is a named number that the game sets. */
TENDON_API size_t tendon_animator_parameter_count(const TendonAnimator* animator);
/** The parameter's name. */
TENDON_API const char* tendon_animator_parameter_name(const TendonAnimator* animator,
                                                      size_t parameter);
/** The parameter of that name, or TENDON_NONE. A search: keep the index. */
TENDON_API size_t tendon_animator_find_parameter(const TendonAnimator* animator, const char* name);
/** Sets a parameter. A switch is 0 or 1. A trigger is set to 1, and goes back to 0 in the next
 * tendon_animator_advance(). A NaN is ignored. */
TENDON_API void tendon_animator_set(TendonAnimator* animator, size_t parameter, float value);
/** The parameter's value. */
TENDON_API float tendon_animator_get(const TendonAnimator* animator, size_t parameter);

/** One layer, and where it is. */
typedef struct TendonLayer {
  const char* name;
  size_t state_count;
  size_t state;              /**< The one that it is in, or is fading to. */
  double phase;              /**< How many cycles that has played. */
  float transition_progress; /**< From 0 to 1. It is 1 when none is under way. */
  TendonPlayback slot;       /**< Its clip is NULL once it has finished or been interrupted. */
} TendonLayer;

/** How many layers there are. Each plays over those before it. */
TENDON_API size_t tendon_animator_layer_count(const TendonAnimator* animator);
/** The layer as it is now. */
TENDON_API TendonLayer tendon_animator_layer(const TendonAnimator* animator, size_t layer);
/** The layer's state of that name, or TENDON_NONE. */
TENDON_API size_t tendon_animator_find_state(const TendonAnimator* animator, size_t layer,
                                             const char* name);
/** The state's name. */
TENDON_API const char* tendon_animator_state_name(const TendonAnimator* animator, size_t layer,
                                                  size_t state);
/** Whether advancing also gives an event for each state that is left and entered. */
TENDON_API bool tendon_animator_report_states(TendonAnimator* animator, bool reports);
/** The state's share of its layer, from 0 to 1, not counting a slot. */
TENDON_API float tendon_animator_state_weight(const TendonAnimator* animator, size_t layer,
                                              size_t state);
/** Cross-fades to the start of a state, whatever the transitions say. */
TENDON_API bool tendon_animator_play(TendonAnimator* animator, size_t layer, size_t state,
                                     float fade_seconds);
/** The name of the state that the layer is in, or is fading to. Layer 0 is at the bottom. */
TENDON_API const char* tendon_animator_current_state(const TendonAnimator* animator, size_t layer);

/** A clip to play over one layer, outside its state machine; see tendon::Slot. */
typedef struct TendonSlot {
  const TendonClip* clip;
  float fade_in;  /**< Seconds. */
  float fade_out; /**< Seconds before its end. A looping clip plays until it is stopped. */
  float speed;
  TendonWrap wrap;
} TendonSlot;

/** A slot with the default settings. */
TENDON_API TendonSlot tendon_slot(const TendonClip* clip);
/** Interrupts the slot that is there. An event tells of how each ends. */
TENDON_API bool tendon_animator_play_slot(TendonAnimator* animator, size_t layer,
                                          const TendonSlot* slot);
/** The same, skipping `start` seconds of the clip. One that `holds` keeps its last frame until it
 * is stopped or replaced. */
TENDON_API bool tendon_animator_play_slot_from(TendonAnimator* animator, size_t layer,
                                               const TendonSlot* slot, float start, bool holds);
/** Changes the speed of the slot's clip, if one is playing. */
TENDON_API bool tendon_animator_set_slot_speed(TendonAnimator* animator, size_t layer, float speed);
/** Goes to the first event of this name in the slot's clip. False if there is none. */
TENDON_API bool tendon_animator_jump_slot(TendonAnimator* animator, size_t layer,
                                          const char* section, float fade_seconds);
/** Repeats the stretch of that event until this is called with NULL. False also if the event has no
 * duration, or the clip is past it. */
TENDON_API bool tendon_animator_loop_slot(TendonAnimator* animator, size_t layer,
                                          const char* section);
/** Interrupts the layer's slot, if it has one. */
TENDON_API bool tendon_animator_stop_slot(TendonAnimator* animator, size_t layer,
                                          float fade_seconds);

/** Whether one of its states is driven by motion matching. The next two need that. */
TENDON_API bool tendon_animator_has_matching(const TendonAnimator* animator);
/** As tendon_matcher_steer(). Steer in every frame, whichever state is playing. */
TENDON_API bool tendon_animator_steer(TendonAnimator* animator, const TendonSteering* steering,
                                      const TendonTransform* placement);
/** As tendon_matcher_status(). */
TENDON_API TendonMatchStatus tendon_animator_match_status(const TendonAnimator* animator);

/** Takes the transitions that are due, and moves time on by `seconds`, which must not be
 * negative. `on_event` may be NULL; it is passed `context`. */
TENDON_API TendonRootMotion tendon_animator_advance(TendonAnimator* animator, float seconds,
                                                    TendonEventHandler on_event, void* context);
/** The same, with all that is known of each event. */
TENDON_API TendonRootMotion tendon_animator_advance_with(TendonAnimator* animator, float seconds,
                                                         TendonEventCallback on_event,
                                                         void* context);
/** Reports the events of the clips that are playing whose duration is not over. */
TENDON_API bool tendon_animator_for_each_ongoing_event(const TendonAnimator* animator,
                                                       TendonEventCallback callback, void* context);
/** Writes the pose that the state shows. */
TENDON_API void tendon_animator_sample(TendonAnimator* animator, TendonPose* pose);

/** The state's own bytes, to be copied for a save or a rollback. Sets `size` to their number. */
TENDON_API const void* tendon_animator_bytes(const TendonAnimator* animator, size_t* size);
/** Goes back to a copy of those bytes. False, with nothing changed, if they are damaged or are
 * of an unrelated animator. */
TENDON_API bool tendon_animator_restore(TendonAnimator* animator, const void* bytes, size_t size);
/** The same, with an event for each thing that a changed description no longer has. */
TENDON_API bool tendon_animator_restore_with(TendonAnimator* animator, const void* bytes,
                                             size_t size, TendonEventCallback on_loss,
                                             void* context);

#endif
