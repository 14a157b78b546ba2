/* Every function, struct and enum of tendon.h in release 1.1. It only has to compile and link.
 * Other languages copy these layouts, so a struct cannot even grow. The numbers are those of a
 * 64-bit CPU. */

#include <tendon/tendon.h>

#include "../surface.h"

HOLDS(TENDON_NONE == SIZE_MAX && TENDON_MAX_PATH_POINTS == 8);

/* base.h */
HOLDS(sizeof(TendonWrap) == 4);
HOLDS(kTendonClamp == 0);
HOLDS(kTendonLoop == 1);
HOLDS(kTendonLoopOpen == 2);
HOLDS(kTendonPingPong == 3);
HOLDS(sizeof(TendonUpAxis) == 4);
HOLDS(kTendonYUp == 0);
HOLDS(kTendonZUp == 1);
HOLDS(HAS_TYPE((TendonMisuseHandler*)0, void (*)(const char*)));
FUNCTION(TendonMatrix3x4, tendon_to_matrix, (const TendonTransform*));
FUNCTION(TendonTransform, tendon_to_transform, (const TendonMatrix3x4*));
FUNCTION(const char*, tendon_take_error, (void));
FUNCTION(TendonMisuseHandler, tendon_set_misuse_handler, (TendonMisuseHandler));
FUNCTION(const char*, tendon_simd_target, (void));
FUNCTION(bool, tendon_is_deterministic, (void));

/* asset.h */
FUNCTION(TendonAsset*, tendon_open, (const void*, size_t, const TendonAsset*, const char**));
FUNCTION(TendonAsset*, tendon_open_with,
         (const void*, size_t, const TendonOpenOptions*, const char**));
FUNCTION(void, tendon_close, (TendonAsset*));
FUNCTION(TendonAssetInfo, tendon_asset_info, (const TendonAsset*));
FUNCTION(size_t, tendon_joint_count, (const TendonAsset*));
FUNCTION(size_t, tendon_find_joint, (const TendonAsset*, const char*));
FUNCTION(const char*, tendon_joint_name, (const TendonAsset*, size_t));
FUNCTION(size_t, tendon_joint_parent, (const TendonAsset*, size_t));
FUNCTION(TendonTransform, tendon_joint_rest, (const TendonAsset*, size_t));
FUNCTION(size_t, tendon_find_channel, (const TendonAsset*, const char*));
FUNCTION(const char*, tendon_channel_name, (const TendonAsset*, size_t));
FUNCTION(TendonMask, tendon_mask, (const TendonAsset*, size_t));
FUNCTION(size_t, tendon_find_mask, (const TendonAsset*, const char*));
FUNCTION(size_t, tendon_clip_count, (const TendonAsset*));
FUNCTION(size_t, tendon_find_clip, (const TendonAsset*, const char*));
FUNCTION(const TendonClip*, tendon_clip, (const TendonAsset*, size_t));
FUNCTION(const char*, tendon_clip_name, (const TendonAsset*, size_t));
FUNCTION(float, tendon_clip_duration, (const TendonAsset*, size_t));
FUNCTION(TendonWrap, tendon_clip_wrap, (const TendonAsset*, size_t));

/* clip.h */
HOLDS(sizeof(TendonEventKind) == 4);
HOLDS(kTendonInClip == 0);
HOLDS(kTendonSlotFinished == 1);
HOLDS(kTendonSlotInterrupted == 2);
HOLDS(HAS_TYPE((TendonEventCallback*)0, void (*)(void*, const TendonEvent*)));
FUNCTION(TendonClipInfo, tendon_clip_info, (const TendonClip*));
FUNCTION(bool, tendon_clip_fits, (const TendonClip*, const TendonAsset*));
FUNCTION(TendonEvent, tendon_clip_event, (const TendonClip*, size_t));
FUNCTION(TendonEvent, tendon_clip_marker, (const TendonClip*, size_t));
FUNCTION(bool, tendon_clip_curve, (const TendonClip*, size_t, float, float*));
FUNCTION(bool, tendon_clip_sample, (const TendonClip*, float, TendonWrap, TendonPose*));
FUNCTION(bool, tendon_sample_channels, (const TendonClip*, float, TendonWrap, float*, size_t));
FUNCTION(TendonTransform, tendon_sample_joint,
         (const TendonClip*, float, TendonWrap, const TendonAsset*, size_t));
FUNCTION(TendonMatrix3x4, tendon_sample_chain,
         (const TendonClip*, float, TendonWrap, const TendonAsset*, size_t));
FUNCTION(float, tendon_clip_time, (const TendonClip*, double, TendonWrap));
FUNCTION(TendonOwnedClip*, tendon_decode, (const TendonClip*, const TendonAllocator*));
FUNCTION(const TendonClip*, tendon_owned_clip, (const TendonOwnedClip*));
FUNCTION(void, tendon_owned_clip_destroy, (TendonOwnedClip*));

/* pose.h */
FUNCTION(TendonPose*, tendon_pose_create, (const TendonAsset*));
FUNCTION(TendonPose*, tendon_pose_create_with, (const TendonAsset*, const TendonAllocator*));
FUNCTION(void, tendon_pose_destroy, (TendonPose*));
FUNCTION(bool, tendon_pose_copy, (const TendonPose*, TendonPose*));
FUNCTION(bool, tendon_pose_reset, (TendonPose*));
FUNCTION(TendonTransform, tendon_pose_local, (const TendonPose*, size_t));
FUNCTION(void, tendon_pose_set_local, (TendonPose*, size_t, const TendonTransform*));
FUNCTION(float, tendon_pose_channel, (const TendonPose*, size_t));
FUNCTION(float*, tendon_pose_channels, (TendonPose*, size_t*));
FUNCTION(void, tendon_pose_set_active_joints, (TendonPose*, size_t));
FUNCTION(size_t, tendon_pose_active_joints, (const TendonPose*));
FUNCTION(bool, tendon_to_model_space, (const TendonPose*, TendonMatrix3x4*, size_t));
FUNCTION(bool, tendon_set_model_from_joint, (TendonPose*, size_t, const TendonMatrix3x4*));
FUNCTION(TendonMatrix3x4, tendon_model_from_joint, (const TendonPose*, size_t));
FUNCTION(void, tendon_sample, (const TendonAsset*, size_t, float, TendonWrap, TendonPose*));
FUNCTION(void, tendon_blend, (const TendonPose*, const TendonPose*, float, TendonPose*));
FUNCTION(void, tendon_overlay,
         (const TendonPose*, const TendonPose*, float, const TendonAsset*, size_t, TendonPose*));
FUNCTION(void, tendon_add,
         (const TendonPose*, const TendonPose*, float, const TendonAsset*, size_t, TendonPose*));
FUNCTION(bool, tendon_overlay_with,
         (const TendonPose*, const TendonPose*, float, const TendonMask*, TendonPose*));
FUNCTION(bool, tendon_add_with,
         (const TendonPose*, const TendonPose*, float, const TendonMask*, TendonPose*));
FUNCTION(bool, tendon_fill_mask, (const TendonAsset*, size_t, float, float*, size_t));
FUNCTION(bool, tendon_align_to_model_space, (TendonPose*, const TendonPose*));
FUNCTION(bool, tendon_average, (const TendonWeightedPose*, size_t, TendonPose*));
FUNCTION(TendonInertializer*, tendon_inertializer_create,
         (const TendonAsset*, const TendonAllocator*));
FUNCTION(void, tendon_inertializer_destroy, (TendonInertializer*));
FUNCTION(bool, tendon_inertializer_copy, (const TendonInertializer*, TendonInertializer*));
FUNCTION(bool, tendon_inertializer_start,
         (TendonInertializer*, const TendonMovingPose*, const TendonMovingPose*, float, float));
FUNCTION(bool, tendon_inertializer_update, (TendonInertializer*, float, TendonPose*));

/* playback.h */
FUNCTION(TendonPlayback, tendon_playback, (const TendonClip*));
FUNCTION(TendonStep, tendon_playback_advance, (TendonPlayback*, float));
FUNCTION(bool, tendon_playback_is_finished, (const TendonPlayback*));
FUNCTION(bool, tendon_playback_sample, (const TendonPlayback*, TendonPose*));
FUNCTION(bool, tendon_for_each_event, (const TendonStep*, TendonEventCallback, void*));
FUNCTION(bool, tendon_for_each_ongoing_event,
         (const TendonClip*, float, TendonEventCallback, void*));
FUNCTION(TendonRootMotion, tendon_root_motion, (const TendonStep*));
FUNCTION(bool, tendon_apply_root_motion, (const TendonRootMotion*, TendonUpAxis, TendonTransform*));
FUNCTION(bool, tendon_warp,
         (const TendonWarp*, const TendonStep*, const TendonTransform*, TendonRootMotion*));
FUNCTION(bool, tendon_set_weights,
         (TendonWeightedClip*, size_t, const float*, const float*, size_t));
FUNCTION(float, tendon_set_weights_for_velocity,
         (TendonWeightedClip*, size_t, const float*, size_t));
FUNCTION(bool, tendon_advance_phase, (TendonWeightedClip*, size_t, float, double*));
FUNCTION(TendonStep, tendon_step_between,
         (const TendonWeightedClip*, size_t, size_t, double, double));
FUNCTION(TendonRootMotion, tendon_root_motion_between,
         (const TendonWeightedClip*, size_t, double, double));

/* animator.h */
HOLDS(HAS_TYPE((TendonEventHandler*)0, void (*)(void*, const char*, float)));
FUNCTION(TendonOverrides*, tendon_overrides_create,
         (const TendonAsset*, const TendonAsset*, const TendonAllocator*));
FUNCTION(void, tendon_overrides_destroy, (TendonOverrides*));
FUNCTION(bool, tendon_overrides_set, (TendonOverrides*, const char*, const TendonClip*));
FUNCTION(TendonAnimator*, tendon_animator_create, (const TendonAsset*));
FUNCTION(TendonAnimator*, tendon_animator_create_with,
         (const TendonAsset*, const TendonAnimatorOptions*));
FUNCTION(void, tendon_animator_destroy, (TendonAnimator*));
FUNCTION(bool, tendon_animator_copy, (const TendonAnimator*, TendonAnimator*));
FUNCTION(size_t, tendon_animator_parameter_count, (const TendonAnimator*));
FUNCTION(const char*, tendon_animator_parameter_name, (const TendonAnimator*, size_t));
FUNCTION(size_t, tendon_animator_find_parameter, (const TendonAnimator*, const char*));
FUNCTION(void, tendon_animator_set, (TendonAnimator*, size_t, float));
FUNCTION(float, tendon_animator_get, (const TendonAnimator*, size_t));
FUNCTION(size_t, tendon_animator_layer_count, (const TendonAnimator*));
FUNCTION(TendonLayer, tendon_animator_layer, (const TendonAnimator*, size_t));
FUNCTION(size_t, tendon_animator_find_state, (const TendonAnimator*, size_t, const char*));
FUNCTION(const char*, tendon_animator_state_name, (const TendonAnimator*, size_t, size_t));
FUNCTION(float, tendon_animator_state_weight, (const TendonAnimator*, size_t, size_t));
FUNCTION(bool, tendon_animator_play, (TendonAnimator*, size_t, size_t, float));
FUNCTION(const char*, tendon_animator_current_state, (const TendonAnimator*, size_t));
FUNCTION(TendonSlot, tendon_slot, (const TendonClip*));
FUNCTION(bool, tendon_animator_play_slot, (TendonAnimator*, size_t, const TendonSlot*));
FUNCTION(bool, tendon_animator_stop_slot, (TendonAnimator*, size_t, float));
FUNCTION(bool, tendon_animator_has_matching, (const TendonAnimator*));
FUNCTION(bool, tendon_animator_steer,
         (TendonAnimator*, const TendonSteering*, const TendonTransform*));
FUNCTION(TendonMatchStatus, tendon_animator_match_status, (const TendonAnimator*));
FUNCTION(TendonRootMotion, tendon_animator_advance,
         (TendonAnimator*, float, TendonEventHandler, void*));
FUNCTION(TendonRootMotion, tendon_animator_advance_with,
         (TendonAnimator*, float, TendonEventCallback, void*));
FUNCTION(bool, tendon_animator_for_each_ongoing_event,
         (const TendonAnimator*, TendonEventCallback, void*));
FUNCTION(void, tendon_animator_sample, (TendonAnimator*, TendonPose*));
FUNCTION(const void*, tendon_animator_bytes, (const TendonAnimator*, size_t*));
FUNCTION(bool, tendon_animator_restore, (TendonAnimator*, const void*, size_t));

/* matching.h */
FUNCTION(TendonDatabaseInfo, tendon_database_info, (const TendonAsset*));
FUNCTION(uint32_t, tendon_find_tag, (const TendonAsset*, const char*));
FUNCTION(TendonMatch, tendon_search, (const TendonAsset*, const TendonMatchQuery*));
FUNCTION(TendonSteering, tendon_steering, (void));
FUNCTION(TendonMatcher*, tendon_matcher_create, (const TendonAsset*, const TendonAllocator*));
FUNCTION(void, tendon_matcher_destroy, (TendonMatcher*));
FUNCTION(bool, tendon_matcher_copy, (const TendonMatcher*, TendonMatcher*));
FUNCTION(bool, tendon_matcher_steer,
         (TendonMatcher*, const TendonSteering*, const TendonTransform*));
FUNCTION(TendonRootMotion, tendon_matcher_advance,
         (TendonMatcher*, float, TendonScratch*, TendonEventCallback, void*));
FUNCTION(bool, tendon_matcher_sample, (const TendonMatcher*, TendonPose*));
FUNCTION(TendonMatchStatus, tendon_matcher_status, (const TendonMatcher*));

/* ik.h */
FUNCTION(bool, tendon_solve_two_bone, (const TendonTwoBoneIk*, float, TendonPose*));
FUNCTION(bool, tendon_solve_aim, (const TendonAimIk*, float, TendonPose*));
FUNCTION(bool, tendon_solve_chain, (const TendonChainIk*, float, TendonPose*));
FUNCTION(bool, tendon_solve_feet, (size_t, const TendonFoot*, size_t, float, TendonPose*));
FUNCTION(TendonFootLock, tendon_foot_lock, (const TendonLimb*, size_t, size_t));
FUNCTION(bool, tendon_solve_foot_lock,
         (TendonFootLock*, float, const TendonMatrix3x4*, TendonPose*));
FUNCTION(TendonSprings*, tendon_springs_create, (const TendonAsset*, const TendonAllocator*));
FUNCTION(void, tendon_springs_destroy, (TendonSprings*));
FUNCTION(bool, tendon_springs_copy, (const TendonSprings*, TendonSprings*));
FUNCTION(size_t, tendon_springs_size, (const TendonSprings*));
FUNCTION(bool, tendon_springs_reset, (TendonSprings*));
FUNCTION(bool, tendon_springs_update, (TendonSprings*, float, const TendonMatrix3x4*, TendonPose*));

/* retarget.h */
HOLDS(sizeof(TendonMismatchKind) == 4);
HOLDS(kTendonJointLeftOut == 0);
HOLDS(kTendonJointAtRest == 1);
HOLDS(kTendonOtherParent == 2);
HOLDS(kTendonChannelLeftOut == 3);
HOLDS(kTendonChannelAtRest == 4);
HOLDS(kTendonOtherUpAxis == 5);
FUNCTION(TendonRetargeter*, tendon_retargeter_create,
         (const TendonPose*, const TendonPose*, const TendonJointPair*, size_t,
          const TendonAllocator*));
FUNCTION(void, tendon_retargeter_destroy, (TendonRetargeter*));
FUNCTION(size_t, tendon_retargeter_source_of, (const TendonRetargeter*, size_t));
FUNCTION(bool, tendon_retarget, (const TendonRetargeter*, const TendonPose*, TendonPose*));
FUNCTION(bool, tendon_retarget_root_motion, (const TendonRetargeter*, TendonRootMotion*));
FUNCTION(TendonSkeletonMap*, tendon_skeleton_map_create,
         (const TendonAsset*, const TendonAsset*, const TendonAllocator*));
FUNCTION(void, tendon_skeleton_map_destroy, (TendonSkeletonMap*));
FUNCTION(size_t, tendon_mismatch_count, (const TendonSkeletonMap*));
FUNCTION(TendonMismatch, tendon_mismatch, (const TendonSkeletonMap*, size_t));
FUNCTION(size_t, tendon_skeleton_map_source_of, (const TendonSkeletonMap*, size_t));
FUNCTION(TendonOwnedClip*, tendon_bind,
         (const TendonSkeletonMap*, const TendonClip*, const TendonAllocator*));
FUNCTION(bool, tendon_map_pose, (const TendonSkeletonMap*, const TendonPose*, TendonPose*));

/* crowd.h */
FUNCTION(TendonScratch*, tendon_scratch_create, (const TendonAsset*, const TendonAllocator*));
FUNCTION(void, tendon_scratch_destroy, (TendonScratch*));
FUNCTION(bool, tendon_sample_clips,
         (const TendonWeightedClip*, size_t, TendonPose*, TendonScratch*));
FUNCTION(bool, tendon_animate_crowd,
         (const TendonCharacter*, size_t, const TendonAsset*, TendonMatrix3x4*, size_t,
          TendonScratch*));
FUNCTION(bool, tendon_build_palettes,
         (const TendonPosedCharacter*, size_t, const TendonAsset*, TendonMatrix3x4*, size_t,
          TendonScratch*));

/* mesh.h */
HOLDS(sizeof(TendonAlphaMode) == 4);
HOLDS(kTendonOpaque == 0);
HOLDS(kTendonMask == 1);
HOLDS(kTendonBlend == 2);
FUNCTION(size_t, tendon_mesh_count, (const TendonAsset*));
FUNCTION(TendonMesh, tendon_mesh, (const TendonAsset*, size_t));
FUNCTION(TendonMeshExtras, tendon_mesh_extras, (const TendonAsset*, size_t));
FUNCTION(size_t, tendon_texture_count, (const TendonAsset*));
FUNCTION(TendonTexture, tendon_texture, (const TendonAsset*, size_t));
FUNCTION(TendonEncodedTexture, tendon_encoded_texture, (const TendonAsset*, size_t));
FUNCTION(size_t, tendon_morph_count, (const TendonAsset*, size_t));
FUNCTION(TendonMorph, tendon_morph, (const TendonAsset*, size_t, size_t));
FUNCTION(float, tendon_morph_weight, (const TendonAsset*, size_t, size_t, const TendonPose*));
FUNCTION(bool, tendon_apply_morphs,
         (const TendonAsset*, size_t, const TendonPose*, float*, float*, size_t));

/* skinning.h */
FUNCTION(size_t, tendon_palette_size, (const TendonAsset*));
FUNCTION(void, tendon_build_palette,
         (const TendonPose*, const TendonAsset*, TendonMatrix3x4*, size_t, const TendonMatrix3x4*));
FUNCTION(TendonSkinEntry, tendon_skin_entry, (const TendonAsset*, size_t));
FUNCTION(TendonBounds, tendon_palette_bounds, (const TendonAsset*, const TendonMatrix3x4*, size_t));
FUNCTION(bool, tendon_to_dual_quaternions, (const TendonMatrix3x4*, size_t, TendonDualQuaternion*));
FUNCTION(void, tendon_skin_vertices,
         (const TendonAsset*, size_t, const TendonMatrix3x4*, size_t, const TendonSkinOutput*));
FUNCTION(bool, tendon_skin_vertices_with,
         (const TendonAsset*, size_t, const TendonSkinInput*, const TendonSkinOutput*));

int main(void) {
  {
    STRUCT(TendonTransform, 40);
    FIELD(float[3], translation, 0);
    FIELD(float[4], rotation, 12);
    FIELD(float[3], scale, 28);
  }
  {
    STRUCT(TendonMatrix3x4, 48);
    FIELD(float[3][4], rows, 0);
  }
  {
    STRUCT(TendonRootMotion, 16);
    FIELD(float[3], translation, 0);
    FIELD(float, yaw, 12);
  }
  {
    STRUCT(TendonAllocator, 24);
    FIELD(void* (*)(void*, size_t, size_t), allocate, 0);
    FIELD(void (*)(void*, void*, size_t, size_t), deallocate, 8);
    FIELD(void*, context, 16);
  }
  {
    STRUCT(TendonOpenOptions, 24);
    FIELD(const TendonAsset*, with_skeleton, 0);
    FIELD(bool, skip_checksum, 8);
    FIELD(const TendonAllocator*, allocator, 16);
  }
  {
    STRUCT(TendonAssetInfo, 40);
    FIELD(uint64_t, skeleton_hash, 0);
    FIELD(size_t, channel_count, 8);
    FIELD(size_t, mask_count, 16);
    FIELD(float, metres_per_unit, 24);
    FIELD(TendonUpAxis, up, 28);
    FIELD(bool, has_animator, 32);
    FIELD(bool, has_motion_database, 33);
  }
  {
    STRUCT(TendonMask, 24);
    FIELD(const char*, name, 0);
    FIELD(const float*, weights, 8);
    FIELD(size_t, weight_count, 16);
  }
  {
    STRUCT(TendonClipInfo, 56);
    FIELD(const char*, name, 0);
    FIELD(float, duration, 8);
    FIELD(float, frame_interval, 12);
    FIELD(TendonWrap, wrap, 16);
    FIELD(float, max_error, 20);
    FIELD(size_t, size_in_bytes, 24);
    FIELD(size_t, event_count, 32);
    FIELD(size_t, marker_count, 40);
    FIELD(bool, is_additive, 48);
    FIELD(bool, is_additive_in_model_space, 49);
  }
  {
    STRUCT(TendonEvent, 48);
    FIELD(const char*, name, 0);
    FIELD(float, seconds, 8);
    FIELD(float, duration, 12);
    FIELD(float, value, 16);
    FIELD(float, weight, 20);
    FIELD(const TendonClip*, clip, 24);
    FIELD(size_t, layer, 32);
    FIELD(TendonEventKind, kind, 40);
  }
  {
    STRUCT(TendonWeightedPose, 16);
    FIELD(const TendonPose*, pose, 0);
    FIELD(float, weight, 8);
  }
  {
    STRUCT(TendonMovingPose, 16);
    FIELD(const TendonPose*, now, 0);
    FIELD(const TendonPose*, earlier, 8);
  }
  {
    STRUCT(TendonStep, 32);
    FIELD(const TendonClip*, clip, 0);
    FIELD(double, from, 8);
    FIELD(double, to, 16);
    FIELD(TendonWrap, wrap, 24);
  }
  {
    STRUCT(TendonPlayback, 24);
    FIELD(const TendonClip*, clip, 0);
    FIELD(TendonWrap, wrap, 8);
    FIELD(float, speed, 12);
    FIELD(double, elapsed, 16);
  }
  {
    STRUCT(TendonWarp, 64);
    FIELD(double, from, 0);
    FIELD(double, to, 8);
    FIELD(TendonTransform, target, 16);
    FIELD(bool, turns, 56);
  }
  {
    STRUCT(TendonAnimatorOptions, 24);
    FIELD(const TendonOverrides*, overrides, 0);
    FIELD(TendonScratch*, scratch, 8);
    FIELD(const TendonAllocator*, allocator, 16);
  }
  {
    STRUCT(TendonLayer, 64);
    FIELD(const char*, name, 0);
    FIELD(size_t, state_count, 8);
    FIELD(size_t, state, 16);
    FIELD(double, phase, 24);
    FIELD(float, transition_progress, 32);
    FIELD(TendonPlayback, slot, 40);
  }
  {
    STRUCT(TendonSlot, 24);
    FIELD(const TendonClip*, clip, 0);
    FIELD(float, fade_in, 8);
    FIELD(float, fade_out, 12);
    FIELD(float, speed, 16);
    FIELD(TendonWrap, wrap, 20);
  }
  {
    STRUCT(TendonDatabaseInfo, 40);
    FIELD(size_t, frame_count, 0);
    FIELD(const float*, path_seconds, 8);
    FIELD(size_t, path_point_count, 16);
    FIELD(float[3], forward, 24);
    FIELD(float, top_speed, 36);
  }
  {
    STRUCT(TendonMatchFilter, 12);
    FIELD(uint32_t, required, 0);
    FIELD(uint32_t, excluded, 4);
    FIELD(float, bias, 8);
  }
  {
    STRUCT(TendonMatchQuery, 152);
    FIELD(TendonRootMotion[8], path, 0);
    FIELD(const TendonClip*, clip, 128);
    FIELD(float, seconds, 136);
    FIELD(TendonMatchFilter, filter, 140);
  }
  {
    STRUCT(TendonMatch, 24);
    FIELD(const TendonClip*, clip, 0);
    FIELD(float, seconds, 8);
    FIELD(float, cost, 12);
    FIELD(bool, is_jump, 16);
  }
  {
    STRUCT(TendonSteering, 60);
    FIELD(float[3], velocity, 0);
    FIELD(float[3], facing, 12);
    FIELD(bool, has_position, 24);
    FIELD(float[3], position, 28);
    FIELD(float, most_distance, 40);
    FIELD(float, response_seconds, 44);
    FIELD(TendonMatchFilter, filter, 48);
  }
  {
    STRUCT(TendonMatchStatus, 168);
    FIELD(TendonMatchQuery, query, 0);
    FIELD(float[3], velocity, 152);
    FIELD(uint32_t, jump_count, 164);
  }
  {
    STRUCT(TendonLimb, 24);
    FIELD(size_t, root, 0);
    FIELD(size_t, middle, 8);
    FIELD(size_t, end, 16);
  }
  {
    STRUCT(TendonTwoBoneIk, 72);
    FIELD(TendonLimb, limb, 0);
    FIELD(float[3], target, 24);
    FIELD(bool, has_pole, 36);
    FIELD(float[3], pole, 40);
    FIELD(float, softness, 52);
    FIELD(float[4], end_rotation, 56);
  }
  {
    STRUCT(TendonAimLink, 32);
    FIELD(size_t, joint, 0);
    FIELD(float, share, 8);
    FIELD(float, max_angle, 12);
    FIELD(float[3], hinge, 16);
  }
  {
    STRUCT(TendonAimIk, 64);
    FIELD(const TendonAimLink*, chain, 0);
    FIELD(size_t, link_count, 8);
    FIELD(float[3], target, 16);
    FIELD(float[3], forward, 28);
    FIELD(float[3], offset, 40);
    FIELD(float[3], up, 52);
  }
  {
    STRUCT(TendonChainLink, 32);
    FIELD(size_t, joint, 0);
    FIELD(float, max_angle, 8);
    FIELD(float[3], hinge, 12);
    FIELD(float, min_angle, 24);
  }
  {
    STRUCT(TendonChainIk, 40);
    FIELD(const TendonChainLink*, chain, 0);
    FIELD(size_t, link_count, 8);
    FIELD(size_t, end, 16);
    FIELD(float[3], target, 24);
    FIELD(int, most_passes, 36);
  }
  {
    STRUCT(TendonFoot, 56);
    FIELD(TendonLimb, leg, 0);
    FIELD(float, ground_height, 24);
    FIELD(float[3], ground_normal, 28);
    FIELD(bool, has_pole, 40);
    FIELD(float[3], pole, 44);
  }
  {
    STRUCT(TendonFootLock, 80);
    FIELD(TendonLimb, leg, 0);
    FIELD(size_t, sole, 24);
    FIELD(size_t, contact, 32);
    FIELD(float, most_distance, 40);
    FIELD(float, release_seconds, 44);
    FIELD(bool, is_planted, 48);
    FIELD(float[3], place, 52);
    FIELD(float[3], offset, 64);
  }
  {
    STRUCT(TendonJointPair, 16);
    FIELD(size_t, target, 0);
    FIELD(size_t, source, 8);
  }
  {
    STRUCT(TendonMismatch, 16);
    FIELD(TendonMismatchKind, kind, 0);
    FIELD(const char*, name, 8);
  }
  {
    STRUCT(TendonWeightedClip, 24);
    FIELD(const TendonClip*, clip, 0);
    FIELD(float, seconds, 8);
    FIELD(float, weight, 12);
    FIELD(TendonWrap, wrap, 16);
  }
  {
    STRUCT(TendonCharacter, 32);
    FIELD(const TendonWeightedClip*, clips, 0);
    FIELD(size_t, clip_count, 8);
    FIELD(size_t, active_joints, 16);
    FIELD(const TendonMatrix3x4*, world_from_model, 24);
  }
  {
    STRUCT(TendonPosedCharacter, 16);
    FIELD(const TendonPose*, pose, 0);
    FIELD(const TendonMatrix3x4*, world_from_model, 8);
  }
  {
    STRUCT(TendonMesh, 136);
    FIELD(const char*, name, 0);
    FIELD(size_t, vertex_count, 8);
    FIELD(size_t, index_count, 16);
    FIELD(const float*, positions, 24);
    FIELD(const float*, normals, 32);
    FIELD(const float*, tangents, 40);
    FIELD(const float*, uvs, 48);
    FIELD(const uint8_t*, colors, 56);
    FIELD(const uint16_t* [2], entries, 64);
    FIELD(const uint16_t* [2], weights, 80);
    FIELD(const uint32_t*, indices, 96);
    FIELD(const char*, material, 104);
    FIELD(float[4], base_color, 112);
    FIELD(size_t, texture, 128);
  }
  {
    STRUCT(TendonTexture, 24);
    FIELD(const char*, name, 0);
    FIELD(uint32_t, width, 8);
    FIELD(uint32_t, height, 12);
    FIELD(const uint8_t*, rgba, 16);
  }
  {
    STRUCT(TendonMeshExtras, 32);
    FIELD(TendonAlphaMode, alpha_mode, 0);
    FIELD(float, alpha_cutoff, 4);
    FIELD(bool, double_sided, 8);
    FIELD(const float*, second_uvs, 16);
    FIELD(const uint32_t*, source_vertices, 24);
  }
  {
    STRUCT(TendonEncodedTexture, 24);
    FIELD(const char*, media_type, 0);
    FIELD(const uint8_t*, bytes, 8);
    FIELD(size_t, size, 16);
  }
  {
    STRUCT(TendonMorph, 48);
    FIELD(size_t, channel, 0);
    FIELD(float, peak, 8);
    FIELD(size_t, count, 16);
    FIELD(const uint32_t*, vertices, 24);
    FIELD(const float*, position_offsets, 32);
    FIELD(const float*, normal_offsets, 40);
  }
  {
    STRUCT(TendonSkinEntry, 56);
    FIELD(size_t, joint, 0);
    FIELD(TendonMatrix3x4, joint_from_mesh, 8);
  }
  {
    STRUCT(TendonBounds, 24);
    FIELD(float[3], min, 0);
    FIELD(float[3], max, 12);
  }
  {
    STRUCT(TendonDualQuaternion, 48);
    FIELD(float[4], real, 0);
    FIELD(float[4], dual, 16);
    FIELD(float[4], scale, 32);
  }
  {
    STRUCT(TendonStrided, 16);
    FIELD(float*, first, 0);
    FIELD(size_t, stride, 8);
  }
  {
    STRUCT(TendonSkinOutput, 56);
    FIELD(size_t, capacity, 0);
    FIELD(TendonStrided, positions, 8);
    FIELD(TendonStrided, normals, 24);
    FIELD(TendonStrided, tangents, 40);
  }
  {
    STRUCT(TendonSkinInput, 48);
    FIELD(const TendonMatrix3x4*, palette, 0);
    FIELD(const TendonDualQuaternion*, dual_quaternions, 8);
    FIELD(size_t, palette_size, 16);
    FIELD(const float*, positions, 24);
    FIELD(const float*, normals, 32);
    FIELD(bool, fast_normals, 40);
  }
  return 0;
}
