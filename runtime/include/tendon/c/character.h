/** @file
 * A character's whole frame in one call: its animator, its place in the world, its feet, gazes and
 * hands, its springs and its palette; see tendon::AnimatedCharacter. Places and directions are in
 * the world. */

#ifndef TENDON_C_CHARACTER_H
#define TENDON_C_CHARACTER_H

#include "tendon/c/animator.h"

/** Everything that changes in one character. */
typedef struct TendonAnimatedCharacter TendonAnimatedCharacter;
/** Working memory for one thread's frames, and one skeleton. */
typedef struct TendonFrameScratch TendonFrameScratch;

/** How many of its poses a character keeps; see tendon::KeptPoses. */
typedef enum TendonKeptPoses {
  kTendonKeepLast,
  kTendonKeepNone,
  kTendonKeepLastTwo
} TendonKeptPoses;

/** All zeros are the defaults. */
typedef struct TendonCharacterSetup {
  /** For the asset's skeleton. They must outlive the character. */
  const TendonOverrides* overrides;
  TendonKeptPoses kept_poses;
  bool is_moved_by_game; /**< If not, it follows its root motion and its ground. */
  size_t most_events;    /**< In one frame. 0 is the default, 16. */
} TendonCharacterSetup;

/** It stands at the world's origin. `setup` may be NULL. */
TENDON_API TendonAnimatedCharacter* tendon_character_create(const TendonAsset* asset,
                                                            const TendonCharacterSetup* setup,
                                                            const TendonAllocator* allocator);
/** Frees it. Does nothing for NULL. */
TENDON_API void tendon_character_destroy(TendonAnimatedCharacter* character);
/** Makes `to` the same as `from`, which has the same blob and setup, for a rollback. */
TENDON_API bool tendon_character_copy(const TendonAnimatedCharacter* from,
                                      TendonAnimatedCharacter* to);

/** Its own animator, for parameters, slots and steering, or NULL if the asset has none. The frame
 * advances and samples it, and it is destroyed with the character. */
TENDON_API TendonAnimator* tendon_character_animator(TendonAnimatedCharacter* character);

/** What a ray found under a place. */
typedef struct TendonGround {
  float height;
  float normal[3]; /**< With it, a foot tilts to match the slope. */
} TendonGround;

/** Writes the ground under a place, for the character of that index. Returns false where there is
 * none, or while the character is in the air. */
typedef bool (*TendonGroundFinder)(void* context, const float place[3], size_t character,
                                   TendonGround* ground);

/** The parts of a frame, in the order in which they run; see tendon::FrameStage. */
typedef enum TendonFrameStage {
  kTendonStageMove,
  kTendonStageSample,
  kTendonStageLockFeet,
  kTendonStageLegs,
  kTendonStageGazes,
  kTendonStageHands,
  kTendonStageSprings,
  kTendonStagePalette
} TendonFrameStage;

/** What one call does. Zeros are the defaults. */
typedef struct TendonFrame {
  float seconds;
  TendonMatrix3x4* palettes; /**< Each character's in turn, or NULL for none. */
  size_t capacity;           /**< Of `palettes`, in matrices. */
  const TendonAsset* skin;   /**< The asset whose skin they are for, if not the scratch's. */
  TendonGroundFinder find_ground;
  void* context;
  TendonFrameStage first;
  size_t stage_count; /**< From `first` on. 0 is all of them. */
} TendonFrame;

/** Serves any number of characters that have the asset's skeleton. */
TENDON_API TendonFrameScratch* tendon_frame_scratch_create(const TendonAsset* asset,
                                                           const TendonAllocator* allocator);
/** Frees it. Does nothing for NULL. */
TENDON_API void tendon_frame_scratch_destroy(TendonFrameScratch* scratch);

/** Runs a frame for `characters[begin]` to `characters[end - 1]`, of which none is there twice.
 * Threads may run disjoint ranges at once, each with its own scratch. */
TENDON_API bool tendon_animate_characters(TendonAnimatedCharacter* const* characters, size_t begin,
                                          size_t end, const TendonFrame* frame,
                                          TendonFrameScratch* scratch);

/** What a character has, and what its last frame left. */
typedef struct TendonCharacterStatus {
  TendonTransform placement;
  TendonRootMotion root_motion; /**< How the clips carried it, or would have. */
  size_t event_count;
  size_t foot_count;
  size_t gaze_count;
  size_t hand_count;
} TendonCharacterStatus;

TENDON_API TendonCharacterStatus tendon_character_status(const TendonAnimatedCharacter* character);
/** One of the last frame's events, in order. */
TENDON_API TendonEvent tendon_character_event(const TendonAnimatedCharacter* character,
                                              size_t event);

/** It has gone there: planted feet stay behind, and springs swing. */
TENDON_API bool tendon_character_set_placement(TendonAnimatedCharacter* character,
                                               const TendonTransform* placement);
/** The same for a move in its own space, such as a turn. */
TENDON_API bool tendon_character_move(TendonAnimatedCharacter* character,
                                      const TendonRootMotion* motion);
/** It is there at once: feet and springs start again. */
TENDON_API bool tendon_character_teleport(TendonAnimatedCharacter* character,
                                          const TendonTransform* placement);

/** A foot, as of the last kTendonStageLockFeet. */
typedef struct TendonCharacterFoot {
  float position[3]; /**< Of the ankle, before it is put on its ground. */
  bool is_planted;
} TendonCharacterFoot;

TENDON_API TendonCharacterFoot tendon_character_foot(const TendonAnimatedCharacter* character,
                                                     size_t foot);
/** For a game that casts its own rays. NULL is no ground. It holds until it is set again. */
TENDON_API bool tendon_character_set_ground(TendonAnimatedCharacter* character, size_t foot,
                                            const TendonGround* ground);
/** It holds until it is set again. A weight of 0 lets go. */
TENDON_API bool tendon_character_look_at(TendonAnimatedCharacter* character, size_t gaze,
                                         const float target[3], float weight);

/** Where a hand should be. */
typedef struct TendonHandTarget {
  float position[3];
  float rotation[4]; /**< x, y, z, w. With zeros, the hand turns with the arm. */
  bool has_pole;
  float pole[3]; /**< A position that the elbow bends towards. */
} TendonHandTarget;

/** It holds until it is set again. A weight of 0 lets go. */
TENDON_API bool tendon_character_reach_for(TendonAnimatedCharacter* character, size_t hand,
                                           const TendonHandTarget* target, float weight);

/** A level of detail. All zeros are full detail. */
typedef struct TendonCharacterDetail {
  size_t active_joints;
  bool skips_feet;
  bool skips_gazes;
  bool skips_hands;
  bool skips_springs;
  bool is_hidden; /**< It only moves and has events. */
} TendonCharacterDetail;

TENDON_API bool tendon_character_set_detail(TendonAnimatedCharacter* character,
                                            const TendonCharacterDetail* detail);

/** Copies out its pose, as far as the frame has got. It must keep one. */
TENDON_API bool tendon_character_get_pose(const TendonAnimatedCharacter* character,
                                          TendonPose* pose);
/** Replaces that pose, between two stages. */
TENDON_API bool tendon_character_set_pose(TendonAnimatedCharacter* character,
                                          const TendonPose* pose);
/** Writes the pose and the placement that are `amount` of the way from the frame before last to the
 * last. It must keep two poses. */
TENDON_API bool tendon_character_interpolate(const TendonAnimatedCharacter* character, float amount,
                                             TendonPose* pose, TendonTransform* placement);

/** Returns how many bytes a save takes, and writes them if `bytes` is not NULL. */
TENDON_API size_t tendon_character_save(const TendonAnimatedCharacter* character, void* bytes,
                                        size_t capacity);
/** Fails, with nothing changed, if the bytes are not of such a character. `on_loss` may be NULL,
 * and is as in tendon_animator_restore_with. */
TENDON_API bool tendon_character_restore(TendonAnimatedCharacter* character, const void* bytes,
                                         size_t size, TendonEventCallback on_loss, void* context);

#endif
