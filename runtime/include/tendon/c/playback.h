/** @file
 * Playing clips through time: events, root motion, and blend spaces. */

#ifndef TENDON_C_PLAYBACK_H
#define TENDON_C_PLAYBACK_H

#include "tendon/c/clip.h"
#include "tendon/c/crowd.h"

/** A stretch of playing, in elapsed seconds that go on past the clip's ends. It may run backward.
 */
typedef struct TendonStep {
  const TendonClip* clip;
  double from;
  double to;
  TendonWrap wrap;
} TendonStep;

/** A clip being played. A plain value: copy it, save it, or set `elapsed` to seek. */
typedef struct TendonPlayback {
  const TendonClip* clip;
  TendonWrap wrap;
  float speed; /**< Negative plays backward. */
  double elapsed;
} TendonPlayback;

/** At the clip's start, to be played as it is meant. */
TENDON_API TendonPlayback tendon_playback(const TendonClip* clip);
/** Moves on, and returns the stretch covered. A NaN is ignored. */
TENDON_API TendonStep tendon_playback_advance(TendonPlayback* playback, float seconds);
/** Whether a clamped clip has gone past the end that it is moving towards. */
TENDON_API bool tendon_playback_is_finished(const TendonPlayback* playback);
/** Writes the pose that the playback has reached. */
TENDON_API bool tendon_playback_sample(const TendonPlayback* playback, TendonPose* pose);

/** Reports the step's events in the order played. However time is cut up, each is reported once. */
TENDON_API bool tendon_for_each_event(const TendonStep* step, TendonEventCallback callback,
                                      void* context);
/** Reports the events that have begun at this time of the clip, and whose duration is not over. */
TENDON_API bool tendon_for_each_ongoing_event(const TendonClip* clip, float seconds,
                                              TendonEventCallback callback, void* context);

/** How far the step carries the character. None unless root motion was extracted at import. */
TENDON_API TendonRootMotion tendon_root_motion(const TendonStep* step);
/** Moves a character's placement by its root motion. */
TENDON_API bool tendon_apply_root_motion(const TendonRootMotion* motion, TendonUpAxis up,
                                         TendonTransform* placement);

/** Bends a clip's root motion so that it arrives at a target; see tendon::Warp. */
typedef struct TendonWarp {
  double from; /**< The stretch of the clip over which the difference is made up. */
  double to;
  TendonTransform target; /**< Where the character should be at `to`. */
  bool turns;             /**< Whether it should also face as the target does. */
} TendonWarp;

/** Changes the step's root motion by its share of how far the character would miss the target.
 * `placement` is where it stood before the step. */
TENDON_API bool tendon_warp(const TendonWarp* warp, const TendonStep* step,
                            const TendonTransform* placement, TendonRootMotion* motion);

/** @name Blend spaces
 * Weights come from a parameter, and one phase, which counts cycles, keeps the clips in step.
 * `dimensions` is 1 or 2.
 * @{ */

/** Sets each clip's weight from how near `at` is to its position. Each has `dimensions` floats. */
TENDON_API bool tendon_set_weights(TendonWeightedClip* clips, size_t count, const float* positions,
                                   const float* at, size_t dimensions);
/** Sets the weights that carry the character at this speed, or this velocity along the ground.
 * Returns the rate to play at. At most 32 clips. */
TENDON_API float tendon_set_weights_for_velocity(TendonWeightedClip* clips, size_t count,
                                                 const float* velocity, size_t dimensions);
/** Moves the phase on at the weighted average of the clips' paces, and sets each clip's `seconds`
 * for it, ready for tendon_sample_clips(). */
TENDON_API bool tendon_advance_phase(TendonWeightedClip* clips, size_t count, float seconds,
                                     double* phase);
/** What one of the clips plays between two phases, for its events. */
TENDON_API TendonStep tendon_step_between(const TendonWeightedClip* clips, size_t count,
                                          size_t index, double from_phase, double to_phase);
/** The clips' root motion between two phases, blended by weight. */
TENDON_API TendonRootMotion tendon_root_motion_between(const TendonWeightedClip* clips,
                                                       size_t count, double from_phase,
                                                       double to_phase);

/** @} */

#endif
