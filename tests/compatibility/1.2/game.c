/* What release 1.2 added to tendon.h, from C99. usage: game_c FOLDER, as for game.cpp. */

#include "../suite.h"

/* In the order of guard.json. */
enum { kSpeed, kMoving, kAttack };
enum { kIdle, kMove, kBlow };

static TendonAsset *guard, *patched, *flag;
static TendonFrameScratch* scratch;
static TendonPose* pose;
static int events[kTendonSlotLost + 1];

static void count(void* context, const TendonEvent* event) { ++((int*)context)[event->kind]; }

static bool step_up(void* height, const float place[3], size_t character, TendonGround* ground) {
  *ground = (TendonGround){place[0] > 0 ? *(float*)height : 0, {0, 1, 0}};
  return character == 0;
}

static void run(TendonAnimatedCharacter* character, int frames, TendonFrame frame) {
  bool ok = true;
  frame.seconds = 1.0F / 64;
  while (frames-- > 0) {
    ok = tendon_animate_characters(&character, 0, 1, &frame, scratch) && ok;
    for (size_t i = 0; i < tendon_character_status(character).event_count; ++i)
      ++events[tendon_character_event(character, i).kind];
  }
  CHECK(ok && tendon_character_get_pose(character, pose));
}

static TendonTransform in_model(const char* joint) {
  const TendonMatrix3x4 matrix = tendon_model_from_joint(pose, tendon_find_joint(guard, joint));
  return tendon_to_transform(&matrix);
}
static bool lies(const char* joint, double x, double y, double z) {
  const TendonTransform found = in_model(joint);
  return at(found.translation, x, y, z);
}
static const TendonFrame kPlain = {0};

static void contents(void) {
  CHECK(tendon_version() >= 10200);
  const TendonTextureSampler sampler = tendon_mesh_sampler(flag, 0);
  CHECK(sampler.wrap_u == 33071 && sampler.wrap_v == 33648 && sampler.mag_filter == 9728 &&
        sampler.min_filter == 9985);
  TendonJointCapsule shape;
  CHECK(tendon_spring_shape(guard, 1, &shape) && at(shape.to, 0, 0, -0.2) &&
        !tendon_spring_shape(guard, 2, &shape));
  CHECK(tendon_collider_shape(guard, 0, &shape) &&
        shape.joint == tendon_find_joint(guard, "LeftUpLeg") && near(shape.radius, 0.05));
  uint32_t words[256];
  CHECK(tendon_write_gpu_mesh(guard, 0, words, 256) && words[0] == 4 && words[2] == 1 &&
        words[10] < tendon_gpu_mesh_size(guard, 0));
}

static void graph(const TendonAnimator* animator) {
  TendonParameterInfo parameter;
  CHECK(tendon_animator_parameter_info(animator, kAttack, &parameter) &&
        parameter.kind == kTendonTrigger && parameter.seconds == 0.375F);
  TendonLayerInfo layer;
  CHECK(tendon_animator_layer_info(animator, 0, &layer) && layer.transition_count == 6 &&
        layer.mask == TENDON_NONE);
  TendonStateInfo state;
  CHECK(tendon_animator_state_info(animator, 0, kMove, &state) && state.clip_count == 2 &&
        state.x == kSpeed && state.y == TENDON_NONE);
  TendonBlendPoint point;
  CHECK(tendon_animator_blend_point(animator, 0, kMove, 1, &point) && point.position[0] == 3 &&
        same(tendon_clip_info(point.clip).name, "run"));
  TendonTransitionInfo transition;
  CHECK(tendon_animator_transition_info(animator, 0, 1, &transition) && transition.from == kMove &&
        transition.to == kBlow && transition.offset == 0.25F && !transition.is_interruptible);
  TendonConditionInfo condition;
  CHECK(tendon_animator_condition_info(animator, 0, 2, 1, &condition) &&
        condition.parameter == kSpeed && condition.comparison == kTendonGreater &&
        condition.value == 0.5F);
  TendonTransitionCheck check;
  CHECK(tendon_animator_check_transition(animator, 0, 2, &check) &&
        check.obstacle == kTendonFailedCondition && check.condition == 0);
}

static void states_and_slots(void) {
  TendonAnimatedCharacter* hero = tendon_character_create(guard, NULL, NULL);
  TendonAnimator* animator = tendon_character_animator(hero);
  graph(animator);
  run(hero, 1, kPlain);
  CHECK(tendon_animator_report_states(animator, true));
  tendon_animator_set(animator, kAttack, 1);
  run(hero, 16, kPlain);
  TendonLayerStatus status;
  CHECK(tendon_animator_layer_status(animator, 0, &status) && near(status.cycles_played, 0.5) &&
        status.transition == 0);
  CHECK(events[kTendonStateLeft] == 1 && events[kTendonStateEntered] == 1);

  TendonSlot slot = tendon_slot(tendon_clip(guard, tendon_find_clip(guard, "wave")));
  CHECK(tendon_animator_play_slot_from(animator, 0, &slot, 0.125F, true) &&
        tendon_animator_loop_slot(animator, 0, "charge"));
  run(hero, 64, kPlain);
  TendonPlayingClip playing;
  CHECK(tendon_animator_playing_clips(animator, 0, &playing, 1) == 1 &&
        playing.state == TENDON_NONE && near(playing.seconds, 0.325));
  CHECK(tendon_animator_jump_slot(animator, 0, "strike", 0) &&
        tendon_animator_set_slot_speed(animator, 0, 0.5F));
  run(hero, 16, kPlain);
  CHECK(events[kTendonSlotFinished] == 0);
  run(hero, 64, kPlain);
  CHECK(events[kTendonSlotFinished] == 1 &&
        lies("RightHand", -0.5 - 0.3 * cos(1), 1.45 - 0.3 * sin(1), 0));

  size_t size = 0;
  const void* bytes = tendon_animator_bytes(animator, &size);
  TendonAnimator* later = tendon_animator_create(patched);
  CHECK(tendon_animator_restore_with(later, bytes, size, count, events) &&
        events[kTendonLayerLost] == 1 && events[kTendonParameterLost] == 1 &&
        same(tendon_animator_current_state(later, 0), "idle"));
  tendon_animator_destroy(later);
  tendon_character_destroy(hero);
}

static void limbs(void) {
  TendonAnimatedCharacter* hero =
      tendon_character_create(guard, &(TendonCharacterSetup){.is_moved_by_game = true}, NULL);
  const TendonCharacterStatus status = tendon_character_status(hero);
  CHECK(status.foot_count == 2 && status.gaze_count == 1 && status.hand_count == 2);
  CHECK(tendon_character_look_at(hero, 0, (float[]){2, 1.725F, 2}, 1));
  CHECK(
      tendon_character_reach_for(hero, 1, &(TendonHandTarget){.position = {-0.4F, 1.3F, 0.3F}}, 1));
  float height = 0.2F;
  run(hero, 64, (TendonFrame){.find_ground = step_up, .context = &height});
  const TendonTransform head = in_model("Head");
  CHECK(lies("LeftFoot", 0.1, 0.3, 0) && lies("RightHand", -0.4, 1.3, 0.3) &&
        near(fabs(head.rotation[1]), 0.3827));
  const TendonCharacterFoot foot = tendon_character_foot(hero, 1);
  CHECK(foot.is_planted && at(foot.position, -0.1, 0.1, 0));
  CHECK(tendon_character_set_ground(hero, 0, &(TendonGround){.height = 0.1F}));
  CHECK(tendon_character_set_detail(hero, &(TendonCharacterDetail){.skips_hands = true}));
  run(hero, 64, kPlain);
  CHECK(lies("LeftFoot", 0.1, 0.2, 0) && lies("RightHand", -0.8, 1.45, 0));

  /* The game's own pose, between two stages. */
  run(hero, 1, (TendonFrame){.stage_count = 2});
  tendon_sample(guard, tendon_find_clip(guard, "slide"), 1, kTendonClamp, pose);
  CHECK(tendon_character_set_pose(hero, pose));
  run(hero, 1, (TendonFrame){.first = kTendonStageLockFeet});
  CHECK(lies("Spine", 1, 1.2, 0));
  tendon_character_destroy(hero);
}

static void travel(void) {
  const TendonCharacterSetup setup = {.kept_poses = kTendonKeepLastTwo};
  TendonAnimatedCharacter *hero = tendon_character_create(guard, &setup, NULL),
                          *twin = tendon_character_create(guard, &setup, NULL);
  TendonTransform placement = {{5, 0, 0}, {0, 0, 0, 1}, {1, 1, 1}};
  CHECK(tendon_character_teleport(hero, &placement));
  placement.translation[0] = 6;
  CHECK(tendon_character_set_placement(hero, &placement) &&
        tendon_character_move(hero, &(TendonRootMotion){{0, 0, 1}, 0}));
  tendon_animator_set(tendon_character_animator(hero), kMoving, 1);
  run(hero, 64, kPlain);
  CHECK(tendon_character_interpolate(hero, 0.5F, pose, &placement) &&
        at(placement.translation, 6, 0, 2 - 0.5 / 64));

  static char saved[1 << 16];
  const size_t size = tendon_character_save(hero, NULL, 0);
  CHECK(tendon_character_save(hero, saved, sizeof saved) == size &&
        tendon_character_restore(twin, saved, size, NULL, NULL));
  TendonMatrix3x4 palette[64];
  run(twin, 64, (TendonFrame){.palettes = palette, .capacity = 64});
  CHECK(near(palette[0].rows[0][3], 6) && tendon_character_copy(twin, hero));
  placement = tendon_character_status(hero).placement;
  CHECK(at(placement.translation, 6, 0, 3));
  tendon_character_destroy(hero);
  tendon_character_destroy(twin);
}

int main(int argc, char** argv) {
  const char* folder = argc > 1 ? argv[1] : "stored";
  guard = open_blob(folder, "guard.tendon");
  patched = open_blob(folder, "patched.tendon");
  flag = open_blob(folder, "flag.tendon");
  CHECK(guard != NULL && patched != NULL && flag != NULL);
  if (failed == 0) {
    scratch = tendon_frame_scratch_create(guard, NULL);
    pose = tendon_pose_create(guard);
    contents();
    states_and_slots();
    limbs();
    travel();
    tendon_frame_scratch_destroy(scratch);
    CHECK(tendon_take_error() == NULL);
  }
  printf("%d passed, %d failed\n", passed, failed);
  return failed != 0;
}
