/** @file
 * What an Animator is made of and what it is doing, for an editor's panel. animator_graph.hpp says
 * what each field means. An index that is not there is TENDON_NONE. */

#ifndef TENDON_C_ANIMATOR_GRAPH_H
#define TENDON_C_ANIMATOR_GRAPH_H

#include "tendon/c/animator.h"

/** Which control suits a parameter. */
typedef enum TendonParameterKind {
  kTendonNumber,
  kTendonSwitch,
  kTendonTrigger
} TendonParameterKind;

/** See tendon::ParameterInfo. */
typedef struct TendonParameterInfo {
  TendonParameterKind kind;
  float initial;
  float low;
  float high;
  float seconds;
} TendonParameterInfo;

/** See tendon::LayerInfo. */
typedef struct TendonLayerInfo {
  size_t transition_count;
  size_t mask;
} TendonLayerInfo;

/** See tendon::StateInfo. */
typedef struct TendonStateInfo {
  size_t clip_count;
  size_t x;
  size_t y;
  bool is_matching;
} TendonStateInfo;

/** See tendon::BlendPoint. */
typedef struct TendonBlendPoint {
  const TendonClip* clip;
  float position[2];
} TendonBlendPoint;

/** See tendon::TransitionInfo. */
typedef struct TendonTransitionInfo {
  size_t from;
  size_t to;
  size_t condition_count;
  float after;
  float duration;
  float offset;
  bool is_inertial;
  bool is_interruptible;
} TendonTransitionInfo;

/** How a parameter must stand to a condition's value. */
typedef enum TendonComparison {
  kTendonLess,
  kTendonLessOrEqual,
  kTendonEqual,
  kTendonNotEqual,
  kTendonGreaterOrEqual,
  kTendonGreater
} TendonComparison;

/** See tendon::ConditionInfo. */
typedef struct TendonConditionInfo {
  size_t parameter;
  TendonComparison comparison;
  float value;
} TendonConditionInfo;

/** See tendon::LayerStatus. */
typedef struct TendonLayerStatus {
  float weight;
  float shown;
  double cycles_played;
  size_t transition;
} TendonLayerStatus;

/** Why a transition is not taken; see tendon::Obstacle. */
typedef enum TendonObstacle {
  kTendonNoObstacle,
  kTendonOtherState,
  kTendonFailedCondition,
  kTendonTooEarly,
  kTendonUninterruptible,
  kTendonEarlierTransition
} TendonObstacle;

/** See tendon::TransitionCheck. */
typedef struct TendonTransitionCheck {
  TendonObstacle obstacle;
  size_t condition;
} TendonTransitionCheck;

/** See tendon::PlayingClip. */
typedef struct TendonPlayingClip {
  const TendonClip* clip;
  float seconds;
  float weight;
  size_t state;
} TendonPlayingClip;

/** Describes a parameter. */
TENDON_API bool tendon_animator_parameter_info(const TendonAnimator* animator, size_t parameter,
                                               TendonParameterInfo* info);
/** Describes a layer. */
TENDON_API bool tendon_animator_layer_info(const TendonAnimator* animator, size_t layer,
                                           TendonLayerInfo* info);
/** Describes a state. */
TENDON_API bool tendon_animator_state_info(const TendonAnimator* animator, size_t layer,
                                           size_t state, TendonStateInfo* info);
/** Describes one of a state's clips. */
TENDON_API bool tendon_animator_blend_point(const TendonAnimator* animator, size_t layer,
                                            size_t state, size_t clip, TendonBlendPoint* point);
/** Describes a transition. */
TENDON_API bool tendon_animator_transition_info(const TendonAnimator* animator, size_t layer,
                                                size_t transition, TendonTransitionInfo* info);
/** Describes one of a transition's conditions. */
TENDON_API bool tendon_animator_condition_info(const TendonAnimator* animator, size_t layer,
                                               size_t transition, size_t condition,
                                               TendonConditionInfo* info);

/** Tells what a layer is doing. */
TENDON_API bool tendon_animator_layer_status(const TendonAnimator* animator, size_t layer,
                                             TendonLayerStatus* status);
/** Tells why a transition is not taken. */
TENDON_API bool tendon_animator_check_transition(const TendonAnimator* animator, size_t layer,
                                                 size_t transition, TendonTransitionCheck* check);
/** Lists the layer's clips that have weight, as far as there is room. Returns how many there are.
 */
TENDON_API size_t tendon_animator_playing_clips(const TendonAnimator* animator, size_t layer,
                                                TendonPlayingClip* clips, size_t capacity);

#endif
