/* Every function, struct and enum that release 1.2 added to tendon.h. It only has to compile and
 * link. The numbers are those of a 64-bit CPU. */

#include <tendon/tendon.h>

#include "../surface.h"

/* animator.h */
FUNCTION(bool, tendon_animator_report_states, (TendonAnimator*, bool));
FUNCTION(bool, tendon_animator_play_slot_from,
         (TendonAnimator*, size_t, const TendonSlot*, float, bool));
FUNCTION(bool, tendon_animator_set_slot_speed, (TendonAnimator*, size_t, float));
FUNCTION(bool, tendon_animator_jump_slot, (TendonAnimator*, size_t, const char*, float));
FUNCTION(bool, tendon_animator_loop_slot, (TendonAnimator*, size_t, const char*));
FUNCTION(bool, tendon_animator_restore_with,
         (TendonAnimator*, const void*, size_t, TendonEventCallback, void*));

/* animator_graph.h */
HOLDS(sizeof(TendonParameterKind) == 4);
HOLDS(kTendonNumber == 0);
HOLDS(kTendonSwitch == 1);
HOLDS(kTendonTrigger == 2);
HOLDS(sizeof(TendonComparison) == 4);
HOLDS(kTendonLess == 0);
HOLDS(kTendonLessOrEqual == 1);
HOLDS(kTendonEqual == 2);
HOLDS(kTendonNotEqual == 3);
HOLDS(kTendonGreaterOrEqual == 4);
HOLDS(kTendonGreater == 5);
HOLDS(sizeof(TendonObstacle) == 4);
HOLDS(kTendonNoObstacle == 0);
HOLDS(kTendonOtherState == 1);
HOLDS(kTendonFailedCondition == 2);
HOLDS(kTendonTooEarly == 3);
HOLDS(kTendonUninterruptible == 4);
HOLDS(kTendonEarlierTransition == 5);
FUNCTION(bool, tendon_animator_parameter_info,
         (const TendonAnimator*, size_t, TendonParameterInfo*));
FUNCTION(bool, tendon_animator_layer_info, (const TendonAnimator*, size_t, TendonLayerInfo*));
FUNCTION(bool, tendon_animator_state_info,
         (const TendonAnimator*, size_t, size_t, TendonStateInfo*));
FUNCTION(bool, tendon_animator_blend_point,
         (const TendonAnimator*, size_t, size_t, size_t, TendonBlendPoint*));
FUNCTION(bool, tendon_animator_transition_info,
         (const TendonAnimator*, size_t, size_t, TendonTransitionInfo*));
FUNCTION(bool, tendon_animator_condition_info,
         (const TendonAnimator*, size_t, size_t, size_t, TendonConditionInfo*));
FUNCTION(bool, tendon_animator_layer_status, (const TendonAnimator*, size_t, TendonLayerStatus*));
FUNCTION(bool, tendon_animator_check_transition,
         (const TendonAnimator*, size_t, size_t, TendonTransitionCheck*));
FUNCTION(size_t, tendon_animator_playing_clips,
         (const TendonAnimator*, size_t, TendonPlayingClip*, size_t));

/* base.h */
FUNCTION(uint32_t, tendon_version, (void));

/* character.h */
HOLDS(sizeof(TendonKeptPoses) == 4);
HOLDS(kTendonKeepLast == 0);
HOLDS(kTendonKeepNone == 1);
HOLDS(kTendonKeepLastTwo == 2);
HOLDS(sizeof(TendonFrameStage) == 4);
HOLDS(kTendonStageMove == 0);
HOLDS(kTendonStageSample == 1);
HOLDS(kTendonStageLockFeet == 2);
HOLDS(kTendonStageLegs == 3);
HOLDS(kTendonStageGazes == 4);
HOLDS(kTendonStageHands == 5);
HOLDS(kTendonStageSprings == 6);
HOLDS(kTendonStagePalette == 7);
HOLDS(HAS_TYPE((TendonGroundFinder*)0, bool (*)(void*, const float*, size_t, TendonGround*)));
FUNCTION(TendonAnimatedCharacter*, tendon_character_create,
         (const TendonAsset*, const TendonCharacterSetup*, const TendonAllocator*));
FUNCTION(void, tendon_character_destroy, (TendonAnimatedCharacter*));
FUNCTION(bool, tendon_character_copy, (const TendonAnimatedCharacter*, TendonAnimatedCharacter*));
FUNCTION(TendonAnimator*, tendon_character_animator, (TendonAnimatedCharacter*));
FUNCTION(TendonFrameScratch*, tendon_frame_scratch_create,
         (const TendonAsset*, const TendonAllocator*));
FUNCTION(void, tendon_frame_scratch_destroy, (TendonFrameScratch*));
FUNCTION(bool, tendon_animate_characters,
         (TendonAnimatedCharacter* const*, size_t, size_t, const TendonFrame*,
          TendonFrameScratch*));
FUNCTION(TendonCharacterStatus, tendon_character_status, (const TendonAnimatedCharacter*));
FUNCTION(TendonEvent, tendon_character_event, (const TendonAnimatedCharacter*, size_t));
FUNCTION(bool, tendon_character_set_placement, (TendonAnimatedCharacter*, const TendonTransform*));
FUNCTION(bool, tendon_character_move, (TendonAnimatedCharacter*, const TendonRootMotion*));
FUNCTION(bool, tendon_character_teleport, (TendonAnimatedCharacter*, const TendonTransform*));
FUNCTION(TendonCharacterFoot, tendon_character_foot, (const TendonAnimatedCharacter*, size_t));
FUNCTION(bool, tendon_character_set_ground,
         (TendonAnimatedCharacter*, size_t, const TendonGround*));
FUNCTION(bool, tendon_character_look_at, (TendonAnimatedCharacter*, size_t, const float*, float));
FUNCTION(bool, tendon_character_reach_for,
         (TendonAnimatedCharacter*, size_t, const TendonHandTarget*, float));
FUNCTION(bool, tendon_character_set_detail,
         (TendonAnimatedCharacter*, const TendonCharacterDetail*));
FUNCTION(bool, tendon_character_get_pose, (const TendonAnimatedCharacter*, TendonPose*));
FUNCTION(bool, tendon_character_set_pose, (TendonAnimatedCharacter*, const TendonPose*));
FUNCTION(bool, tendon_character_interpolate,
         (const TendonAnimatedCharacter*, float, TendonPose*, TendonTransform*));
FUNCTION(size_t, tendon_character_save, (const TendonAnimatedCharacter*, void*, size_t));
FUNCTION(bool, tendon_character_restore,
         (TendonAnimatedCharacter*, const void*, size_t, TendonEventCallback, void*));

/* clip.h */
HOLDS(kTendonStateLeft == 3);
HOLDS(kTendonStateEntered == 4);
HOLDS(kTendonLayerLost == 5);
HOLDS(kTendonStateLost == 6);
HOLDS(kTendonParameterLost == 7);
HOLDS(kTendonSlotLost == 8);

/* gpu.h */
FUNCTION(size_t, tendon_gpu_mesh_size, (const TendonAsset*, size_t));
FUNCTION(bool, tendon_write_gpu_mesh, (const TendonAsset*, size_t, uint32_t*, size_t));

/* ik.h */
FUNCTION(bool, tendon_spring_shape, (const TendonAsset*, size_t, TendonJointCapsule*));
FUNCTION(bool, tendon_collider_shape, (const TendonAsset*, size_t, TendonJointCapsule*));

/* mesh.h */
FUNCTION(TendonTextureSampler, tendon_mesh_sampler, (const TendonAsset*, size_t));

int main(void) {
  {
    STRUCT(TendonParameterInfo, 20);
    FIELD(TendonParameterKind, kind, 0);
    FIELD(float, initial, 4);
    FIELD(float, low, 8);
    FIELD(float, high, 12);
    FIELD(float, seconds, 16);
  }
  {
    STRUCT(TendonLayerInfo, 16);
    FIELD(size_t, transition_count, 0);
    FIELD(size_t, mask, 8);
  }
  {
    STRUCT(TendonStateInfo, 32);
    FIELD(size_t, clip_count, 0);
    FIELD(size_t, x, 8);
    FIELD(size_t, y, 16);
    FIELD(bool, is_matching, 24);
  }
  {
    STRUCT(TendonBlendPoint, 16);
    FIELD(const TendonClip*, clip, 0);
    FIELD(float[2], position, 8);
  }
  {
    STRUCT(TendonTransitionInfo, 40);
    FIELD(size_t, from, 0);
    FIELD(size_t, to, 8);
    FIELD(size_t, condition_count, 16);
    FIELD(float, after, 24);
    FIELD(float, duration, 28);
    FIELD(float, offset, 32);
    FIELD(bool, is_inertial, 36);
    FIELD(bool, is_interruptible, 37);
  }
  {
    STRUCT(TendonConditionInfo, 16);
    FIELD(size_t, parameter, 0);
    FIELD(TendonComparison, comparison, 8);
    FIELD(float, value, 12);
  }
  {
    STRUCT(TendonLayerStatus, 24);
    FIELD(float, weight, 0);
    FIELD(float, shown, 4);
    FIELD(double, cycles_played, 8);
    FIELD(size_t, transition, 16);
  }
  {
    STRUCT(TendonTransitionCheck, 16);
    FIELD(TendonObstacle, obstacle, 0);
    FIELD(size_t, condition, 8);
  }
  {
    STRUCT(TendonPlayingClip, 24);
    FIELD(const TendonClip*, clip, 0);
    FIELD(float, seconds, 8);
    FIELD(float, weight, 12);
    FIELD(size_t, state, 16);
  }
  {
    STRUCT(TendonCharacterSetup, 24);
    FIELD(const TendonOverrides*, overrides, 0);
    FIELD(TendonKeptPoses, kept_poses, 8);
    FIELD(bool, is_moved_by_game, 12);
    FIELD(size_t, most_events, 16);
  }
  {
    STRUCT(TendonGround, 16);
    FIELD(float, height, 0);
    FIELD(float[3], normal, 4);
  }
  {
    STRUCT(TendonFrame, 64);
    FIELD(float, seconds, 0);
    FIELD(TendonMatrix3x4*, palettes, 8);
    FIELD(size_t, capacity, 16);
    FIELD(const TendonAsset*, skin, 24);
    FIELD(TendonGroundFinder, find_ground, 32);
    FIELD(void*, context, 40);
    FIELD(TendonFrameStage, first, 48);
    FIELD(size_t, stage_count, 56);
  }
  {
    STRUCT(TendonCharacterStatus, 88);
    FIELD(TendonTransform, placement, 0);
    FIELD(TendonRootMotion, root_motion, 40);
    FIELD(size_t, event_count, 56);
    FIELD(size_t, foot_count, 64);
    FIELD(size_t, gaze_count, 72);
    FIELD(size_t, hand_count, 80);
  }
  {
    STRUCT(TendonCharacterFoot, 16);
    FIELD(float[3], position, 0);
    FIELD(bool, is_planted, 12);
  }
  {
    STRUCT(TendonHandTarget, 44);
    FIELD(float[3], position, 0);
    FIELD(float[4], rotation, 12);
    FIELD(bool, has_pole, 28);
    FIELD(float[3], pole, 32);
  }
  {
    STRUCT(TendonCharacterDetail, 16);
    FIELD(size_t, active_joints, 0);
    FIELD(bool, skips_feet, 8);
    FIELD(bool, skips_gazes, 9);
    FIELD(bool, skips_hands, 10);
    FIELD(bool, skips_springs, 11);
    FIELD(bool, is_hidden, 12);
  }
  {
    STRUCT(TendonJointCapsule, 40);
    FIELD(size_t, joint, 0);
    FIELD(float[3], from, 8);
    FIELD(float[3], to, 20);
    FIELD(float, radius, 32);
  }
  {
    STRUCT(TendonTextureSampler, 16);
    FIELD(uint32_t, wrap_u, 0);
    FIELD(uint32_t, wrap_v, 4);
    FIELD(uint32_t, mag_filter, 8);
    FIELD(uint32_t, min_filter, 12);
  }
  return 0;
}
