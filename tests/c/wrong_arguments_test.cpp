// No argument may abort the program, or make it touch memory that it should not. The sanitizers
// watch for the second.

#include "arguments.hpp"

namespace tendon::test {
namespace {

struct Caller : Quiet {
  /// Calls the function until it has both succeeded and failed often. `finish` gets each result.
  template <class Result, class... Parameters, class Finish>
  void call(const char* name, bool has_lists, Result (*function)(Parameters...),
            const Finish& finish) {
    constexpr int kLeastCalls = 200;
    constexpr int kMostCalls = 20'000;
    std::array<int, 2> outcomes{};
    for (int calls = 0;
         calls < kLeastCalls || (std::min(outcomes[0], outcomes[1]) < 10 && calls < kMostCalls);
         ++calls) {
      arguments.start_call(has_lists);
      const std::tuple<Parameters...> values{arguments.pick<Parameters>()...};
      tendon_take_error();
      if constexpr (std::is_void_v<Result>) {
        std::apply(function, values);
      } else {
        finish(std::apply(function, values));
      }
      ++outcomes[error().empty() ? 0 : 1];
    }
    INFO(std::string{name});
    CHECK(outcomes[0] >= 10);
    CHECK(outcomes[1] >= 10);
  }

  Arguments arguments;
};

#define TENDON_TRY(function) call(#function, false, function, [](const auto&) {})
// A function cannot tell that a list is shorter than its count says, so these are not told that.
#define TENDON_TRY_LISTS(function) call(#function, true, function, [](const auto&) {})
#define TENDON_TRY_MAKING(function, destroy) call(#function, true, function, destroy)

TEST_CASE_FIXTURE(Caller, "wrong arguments make no object") {
  TENDON_TRY_MAKING(tendon_overrides_create, tendon_overrides_destroy);
  TENDON_TRY_MAKING(tendon_animator_create, tendon_animator_destroy);
  TENDON_TRY_MAKING(tendon_animator_create_with, tendon_animator_destroy);
  TENDON_TRY_MAKING(tendon_decode, tendon_owned_clip_destroy);
  TENDON_TRY_MAKING(tendon_scratch_create, tendon_scratch_destroy);
  TENDON_TRY_MAKING(tendon_springs_create, tendon_springs_destroy);
  TENDON_TRY_MAKING(tendon_matcher_create, tendon_matcher_destroy);
  TENDON_TRY_MAKING(tendon_pose_create, tendon_pose_destroy);
  TENDON_TRY_MAKING(tendon_pose_create_with, tendon_pose_destroy);
  TENDON_TRY_MAKING(tendon_inertializer_create, tendon_inertializer_destroy);
  TENDON_TRY_MAKING(tendon_retargeter_create, tendon_retargeter_destroy);
  TENDON_TRY_MAKING(tendon_skeleton_map_create, tendon_skeleton_map_destroy);
  TENDON_TRY_MAKING(tendon_character_create, tendon_character_destroy);
  TENDON_TRY_MAKING(tendon_frame_scratch_create, tendon_frame_scratch_destroy);
  TENDON_TRY_MAKING(tendon_bind, tendon_owned_clip_destroy);
}

TEST_CASE_FIXTURE(Caller, "wrong arguments are errors") {
  TENDON_TRY_LISTS(tendon_animate_characters);
  TENDON_TRY(tendon_character_copy);
  TENDON_TRY(tendon_character_animator);
  TENDON_TRY(tendon_character_status);
  TENDON_TRY(tendon_character_set_placement);
  TENDON_TRY(tendon_character_move);
  TENDON_TRY(tendon_character_teleport);
  TENDON_TRY(tendon_character_foot);
  TENDON_TRY(tendon_character_set_ground);
  TENDON_TRY(tendon_character_look_at);
  TENDON_TRY(tendon_character_reach_for);
  TENDON_TRY(tendon_character_set_detail);
  TENDON_TRY(tendon_character_get_pose);
  TENDON_TRY(tendon_character_set_pose);
  TENDON_TRY(tendon_character_interpolate);
  TENDON_TRY(tendon_character_save);
  TENDON_TRY(tendon_overrides_set);
  TENDON_TRY(tendon_animator_copy);
  TENDON_TRY(tendon_animator_parameter_count);
  TENDON_TRY(tendon_animator_parameter_name);
  TENDON_TRY(tendon_animator_find_parameter);
  TENDON_TRY(tendon_animator_set);
  TENDON_TRY(tendon_animator_get);
  TENDON_TRY(tendon_animator_layer_count);
  TENDON_TRY(tendon_animator_layer);
  TENDON_TRY(tendon_animator_find_state);
  TENDON_TRY(tendon_animator_state_name);
  TENDON_TRY(tendon_animator_state_weight);
  TENDON_TRY(tendon_animator_play);
  TENDON_TRY(tendon_animator_current_state);
  TENDON_TRY(tendon_slot);
  TENDON_TRY(tendon_animator_play_slot);
  TENDON_TRY(tendon_animator_stop_slot);
  TENDON_TRY(tendon_animator_has_matching);
  TENDON_TRY(tendon_animator_steer);
  TENDON_TRY(tendon_animator_match_status);
  TENDON_TRY(tendon_animator_advance);
  TENDON_TRY(tendon_animator_advance_with);
  TENDON_TRY(tendon_animator_for_each_ongoing_event);
  TENDON_TRY(tendon_animator_sample);
  TENDON_TRY(tendon_animator_bytes);
  TENDON_TRY(tendon_asset_info);
  TENDON_TRY(tendon_joint_count);
  TENDON_TRY(tendon_find_joint);
  TENDON_TRY(tendon_joint_name);
  TENDON_TRY(tendon_joint_parent);
  TENDON_TRY(tendon_joint_rest);
  TENDON_TRY(tendon_find_channel);
  TENDON_TRY(tendon_channel_name);
  TENDON_TRY(tendon_mask);
  TENDON_TRY(tendon_find_mask);
  TENDON_TRY(tendon_clip_count);
  TENDON_TRY(tendon_find_clip);
  TENDON_TRY(tendon_clip);
  TENDON_TRY(tendon_clip_name);
  TENDON_TRY(tendon_clip_duration);
  TENDON_TRY(tendon_clip_wrap);
  TENDON_TRY(tendon_to_matrix);
  TENDON_TRY(tendon_to_transform);
  TENDON_TRY(tendon_clip_info);
  TENDON_TRY(tendon_clip_fits);
  TENDON_TRY(tendon_clip_event);
  TENDON_TRY(tendon_clip_marker);
  TENDON_TRY(tendon_clip_curve);
  TENDON_TRY(tendon_clip_sample);
  TENDON_TRY_LISTS(tendon_sample_channels);
  TENDON_TRY(tendon_sample_joint);
  TENDON_TRY(tendon_sample_chain);
  TENDON_TRY(tendon_clip_time);
  TENDON_TRY(tendon_owned_clip);
  TENDON_TRY_LISTS(tendon_sample_clips);
  TENDON_TRY_LISTS(tendon_animate_crowd);
  TENDON_TRY_LISTS(tendon_build_palettes);
  TENDON_TRY_LISTS(tendon_solve_two_bone);
  TENDON_TRY_LISTS(tendon_solve_aim);
  TENDON_TRY_LISTS(tendon_solve_chain);
  TENDON_TRY_LISTS(tendon_solve_feet);
  TENDON_TRY(tendon_foot_lock);
  TENDON_TRY(tendon_solve_foot_lock);
  TENDON_TRY(tendon_springs_copy);
  TENDON_TRY(tendon_springs_size);
  TENDON_TRY(tendon_springs_reset);
  TENDON_TRY(tendon_springs_update);
  TENDON_TRY(tendon_database_info);
  TENDON_TRY(tendon_find_tag);
  TENDON_TRY(tendon_search);
  TENDON_TRY(tendon_matcher_copy);
  TENDON_TRY(tendon_matcher_steer);
  TENDON_TRY(tendon_matcher_advance);
  TENDON_TRY(tendon_matcher_sample);
  TENDON_TRY(tendon_matcher_status);
  TENDON_TRY(tendon_mesh_count);
  TENDON_TRY(tendon_mesh);
  TENDON_TRY(tendon_mesh_extras);
  TENDON_TRY(tendon_mesh_sampler);
  TENDON_TRY(tendon_texture_count);
  TENDON_TRY(tendon_texture);
  TENDON_TRY(tendon_encoded_texture);
  TENDON_TRY(tendon_morph_count);
  TENDON_TRY(tendon_morph);
  TENDON_TRY(tendon_morph_weight);
  TENDON_TRY_LISTS(tendon_apply_morphs);
  TENDON_TRY(tendon_playback);
  TENDON_TRY(tendon_playback_advance);
  TENDON_TRY(tendon_playback_is_finished);
  TENDON_TRY(tendon_playback_sample);
  TENDON_TRY(tendon_for_each_event);
  TENDON_TRY(tendon_for_each_ongoing_event);
  TENDON_TRY(tendon_root_motion);
  TENDON_TRY(tendon_apply_root_motion);
  TENDON_TRY(tendon_warp);
  TENDON_TRY_LISTS(tendon_set_weights);
  TENDON_TRY_LISTS(tendon_set_weights_for_velocity);
  TENDON_TRY_LISTS(tendon_advance_phase);
  TENDON_TRY_LISTS(tendon_step_between);
  TENDON_TRY_LISTS(tendon_root_motion_between);
  TENDON_TRY(tendon_pose_copy);
  TENDON_TRY(tendon_pose_reset);
  TENDON_TRY(tendon_pose_local);
  TENDON_TRY(tendon_pose_set_local);
  TENDON_TRY(tendon_pose_channel);
  TENDON_TRY(tendon_pose_channels);
  TENDON_TRY(tendon_pose_set_active_joints);
  TENDON_TRY(tendon_pose_active_joints);
  TENDON_TRY_LISTS(tendon_to_model_space);
  TENDON_TRY(tendon_set_model_from_joint);
  TENDON_TRY(tendon_model_from_joint);
  TENDON_TRY(tendon_sample);
  TENDON_TRY(tendon_blend);
  TENDON_TRY(tendon_overlay);
  TENDON_TRY(tendon_add);
  TENDON_TRY_LISTS(tendon_overlay_with);
  TENDON_TRY_LISTS(tendon_add_with);
  TENDON_TRY_LISTS(tendon_fill_mask);
  TENDON_TRY(tendon_align_to_model_space);
  TENDON_TRY_LISTS(tendon_average);
  TENDON_TRY(tendon_inertializer_copy);
  TENDON_TRY(tendon_inertializer_start);
  TENDON_TRY(tendon_inertializer_update);
  TENDON_TRY(tendon_retargeter_source_of);
  TENDON_TRY(tendon_retarget);
  TENDON_TRY(tendon_retarget_root_motion);
  TENDON_TRY(tendon_mismatch_count);
  TENDON_TRY(tendon_skeleton_map_source_of);
  TENDON_TRY(tendon_map_pose);
  TENDON_TRY(tendon_palette_size);
  TENDON_TRY_LISTS(tendon_build_palette);
  TENDON_TRY(tendon_skin_entry);
  TENDON_TRY_LISTS(tendon_palette_bounds);
  TENDON_TRY_LISTS(tendon_to_dual_quaternions);
  TENDON_TRY_LISTS(tendon_skin_vertices);
  TENDON_TRY_LISTS(tendon_skin_vertices_with);
  TENDON_TRY(tendon_gpu_mesh_size);
}

}  // namespace
}  // namespace tendon::test
