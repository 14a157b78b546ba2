/* What release 1.1 added to tendon.h, from C99. usage: game_c FOLDER, as for game.cpp. */

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <tendon/tendon.h>

#include "../suite.h"

static int misuses;
static long held;
static TendonAsset *figure, *avatar, *runner;
static TendonPose *pose, *other;
static TendonScratch* scratch;

static size_t id(const char* name) { return tendon_find_joint(figure, name); }
static const TendonClip* clip(const char* name) {
  return tendon_clip(figure, tendon_find_clip(figure, name));
}
static bool lies(const TendonPose* in, size_t joint, double x, double y, double z) {
  const TendonMatrix3x4 m = tendon_model_from_joint(in, joint);
  return near(m.rows[0][3], x) && near(m.rows[1][3], y) && near(m.rows[2][3], z);
}
static const TendonTransform kOrigin = {{0, 0, 0}, {0, 0, 0, 1}, {1, 1, 1}};

static void contents(void) {
  const TendonAssetInfo info = tendon_asset_info(figure);
  CHECK(info.channel_count == 3 && info.mask_count == 2 && info.up == kTendonYUp &&
        info.has_animator && !info.has_motion_database);
  const TendonMeshExtras extras = tendon_mesh_extras(figure, 0);
  CHECK(extras.alpha_mode == kTendonMask && extras.alpha_cutoff == 0.25F && extras.double_sided);
  CHECK(near(extras.second_uvs[2], extras.source_vertices[1] / 4.0));
  const TendonEncodedTexture image = tendon_encoded_texture(figure, 0);
  CHECK(same(image.media_type, "image/png") && image.size == 78 &&
        tendon_texture(figure, 0).rgba == NULL);
  const TendonEvent swing = tendon_clip_event(clip("wave"), 0);
  CHECK(same(swing.name, "swing") && near(swing.seconds, 0.2) && near(swing.duration, 0.4) &&
        swing.value == 25);
  CHECK(tendon_clip_info(clip("aim")).is_additive_in_model_space &&
        tendon_clip_info(clip("walk")).marker_count == 2);
}

static void clips(void) {
  TendonSkeletonMap* map = tendon_skeleton_map_create(figure, avatar, NULL);
  TendonOwnedClip *bound = tendon_bind(map, clip("wave"), NULL),
                  *decoded = tendon_decode(clip("slide"), NULL);
  CHECK(tendon_mismatch_count(map) > 0 &&
        tendon_skeleton_map_source_of(map, tendon_find_joint(avatar, "rig:Hat")) == TENDON_NONE);
  CHECK(tendon_clip_fits(tendon_owned_clip(bound), avatar) &&
        tendon_clip_sample(tendon_owned_clip(bound), 1, kTendonClamp, other));
  CHECK(lies(other, tendon_find_joint(avatar, "rig:RightHand"), -0.5 - 0.4 * cos(1),
             1.45 - 0.4 * sin(1), 0));

  const TendonWeightedClip mix[] = {{tendon_owned_clip(decoded), 1, 1, kTendonClamp},
                                    {clip("idle"), 0, 3, kTendonLoop}};
  CHECK(tendon_sample_clips(mix, 2, pose, scratch) && lies(pose, id("Head"), 0.5, 1.6, 0));
  CHECK(tendon_map_pose(map, pose, other) &&
        lies(other, tendon_find_joint(avatar, "rig:Hat"), 0.5, 1.8, 0));

  /* At rest, every matrix of a palette is the placement. */
  const TendonMatrix3x4 away = {{{1, 0, 0, 7}, {0, 1, 0, 0}, {0, 0, 1, 0}}};
  const size_t size = tendon_palette_size(figure);
  TendonMatrix3x4 palettes[64];
  CHECK(tendon_pose_reset(pose) &&
        tendon_build_palettes((TendonPosedCharacter[]){{pose, NULL}, {pose, &away}}, 2, figure,
                              palettes, 64, scratch));
  CHECK(near(palettes[size - 1].rows[0][3], 0) && near(palettes[size].rows[0][3], 7));
  tendon_owned_clip_destroy(bound);
  tendon_owned_clip_destroy(decoded);
  tendon_skeleton_map_destroy(map);
}

static void travel(void) {
  TendonWeightedClip gaits[] = {{clip("walk"), 0, 1, kTendonLoop},
                                {clip("run"), 0, 1, kTendonLoop}};
  double phase = 0;
  CHECK(tendon_advance_phase(gaits, 2, tendon_set_weights_for_velocity(gaits, 2, (float[]){2}, 1),
                             &phase));
  CHECK(fabs(tendon_root_motion_between(gaits, 2, 0, phase).translation[2] - 2) < 0.02);

  TendonPlayback playback = tendon_playback(clip("walk"));
  const TendonStep step = tendon_playback_advance(&playback, 0.75F);
  TendonRootMotion motion = tendon_root_motion(&step);
  TendonTransform placement = kOrigin;
  CHECK(playback.wrap == kTendonLoop && playback.speed == 1 && at(motion.translation, 0, 0, 0.75));
  CHECK(tendon_warp(&(TendonWarp){0.25, 0.75, {{2, 1, 3}, {0, 0, 0, 1}, {1, 1, 1}}, true}, &step,
                    &placement, &motion));
  CHECK(tendon_apply_root_motion(&motion, kTendonYUp, &placement) &&
        at(placement.translation, 2, 1, 3));
}

static void count_kind(void* context, const TendonEvent* event) { ++((int*)context)[event->kind]; }

static void animator(void) {
  TendonOverrides* overrides = tendon_overrides_create(figure, NULL, NULL);
  TendonAnimator* state = tendon_animator_create_with(
      figure, &(TendonAnimatorOptions){.overrides = overrides, .scratch = scratch});
  const TendonSlot slot = tendon_slot(clip("wave"));
  int kinds[3] = {0};
  CHECK(slot.fade_in == 0.2F && slot.fade_out == 0.2F && slot.speed == 1 &&
        slot.wrap == kTendonClamp);
  CHECK(tendon_overrides_set(overrides, "idle", clip("slide")) &&
        tendon_animator_play_slot(state, 1, &slot));
  tendon_animator_advance_with(state, 0.5F, count_kind, kinds);
  tendon_animator_sample(state, pose);
  CHECK(lies(pose, id("RightHand"), -0.3 * cos(0.5), 1.45 - 0.3 * sin(0.5), 0));
  CHECK(same(tendon_animator_layer(state, 1).name, "gesture") &&
        near(tendon_animator_layer(state, 1).slot.elapsed, 0.5));
  tendon_animator_advance_with(state, 1, count_kind, kinds);
  CHECK(kinds[kTendonInClip] == 1 && kinds[kTendonSlotFinished] == 1 &&
        kinds[kTendonSlotInterrupted] == 0);
  tendon_animator_destroy(state);
  tendon_overrides_destroy(overrides);
}

static void after_the_pose(void) {
  const TendonLimb arm = {id("LeftArm"), id("LeftForeArm"), id("LeftHand")};
  tendon_pose_reset(pose);
  CHECK(tendon_solve_two_bone(&(TendonTwoBoneIk){.limb = arm, .target = {0.4F, 1.3F, 0.3F}}, 1,
                              pose) &&
        lies(pose, arm.end, 0.4, 1.3, 0.3));
  const TendonAimLink head = {.joint = id("Head"), .share = 1, .max_angle = 3};
  CHECK(tendon_solve_aim(&(TendonAimIk){.chain = &head, .link_count = 1, .target = {5, 1.6F, 0}}, 1,
                         pose) &&
        lies(pose, id("Hair1"), -0.1, 1.7, 0));
  const TendonChainLink tail[] = {{.joint = id("Tail1"), .max_angle = 3},
                                  {.joint = id("Tail2"), .max_angle = 3},
                                  {.joint = id("Tail3"), .max_angle = 3}};
  CHECK(
      tendon_solve_chain(&(TendonChainIk){tail, 3, id("Tail4"), {0.2F, 1.2F, -0.4F}, 0}, 1, pose) &&
      lies(pose, id("Tail4"), 0.2, 1.2, -0.4));
  const TendonMatrix3x4 origin = tendon_to_matrix(&kOrigin);
  CHECK(tendon_set_model_from_joint(pose, id("Spine"), &origin) &&
        lies(pose, id("Neck"), 0, 0.3, 0));

  const TendonLimb leg = {id("LeftUpLeg"), id("LeftLeg"), id("LeftFoot")};
  TendonFootLock lock =
      tendon_foot_lock(&leg, id("LeftToeBase"), tendon_find_channel(figure, "LeftToeBase.contact"));
  CHECK(lock.most_distance == 0.3F && lock.release_seconds == 0.2F && !lock.is_planted);
  for (int i = 0; i < 3;
       ++i) { /* It walks on the spot, and the toe stays where it was at 0.15 s. */
    tendon_clip_sample(clip("walk"), 0.15F + 0.05F * (float)i, kTendonLoop, pose);
    tendon_solve_foot_lock(&lock, 0.05F, &origin, pose);
  }
  CHECK(lock.is_planted && lies(pose, id("LeftToeBase"), 0.1, 0, 0.2));

  TendonSprings* springs = tendon_springs_create(figure, NULL);
  for (int i = 0; i < 360; ++i) {
    tendon_pose_reset(pose);
    tendon_springs_update(springs, 1.0F / 60, &origin, pose);
  }
  CHECK(tendon_springs_size(springs) >= 6 &&
        tendon_model_from_joint(pose, id("Tail4")).rows[1][3] < 0.42);
  tendon_springs_destroy(springs);
}

static void matching(void) {
  TendonSteering steering = tendon_steering();
  CHECK(steering.most_distance == 0.5F && steering.response_seconds == 0.35F &&
        steering.filter.bias == 0.25F && !steering.has_position);
  const TendonMatch match = tendon_search(
      runner, &(TendonMatchQuery){.filter = {.required = tendon_find_tag(runner, "right")}});
  CHECK(match.clip != NULL && match.seconds >= 11 && match.seconds <= 14 &&
        tendon_database_info(runner).path_point_count == 3);
  TendonMatcher* matcher = tendon_matcher_create(runner, NULL);
  TendonScratch* own = tendon_scratch_create(runner, NULL);
  TendonTransform placement = kOrigin;
  steering.velocity[2] = 1;
  for (int i = 0; i < 300; ++i) {
    tendon_matcher_steer(matcher, &steering, &placement);
    const TendonRootMotion motion = tendon_matcher_advance(matcher, 1.0F / 60, own, NULL, NULL);
    tendon_apply_root_motion(&motion, kTendonYUp, &placement);
  }
  CHECK(placement.translation[2] > 3 && placement.translation[2] < 5.5 &&
        fabs(placement.translation[0]) < 1);
  tendon_scratch_destroy(own);
  tendon_matcher_destroy(matcher);
}

static void on_misuse(const char* message) { misuses += message[0] != 0; }
/* With no context it has no memory. Otherwise it hands out parts of that. */
static void* allocate(void* context, size_t size, size_t alignment) {
  static size_t used;
  if (context == NULL) return NULL;
  char* block = (char*)context + used;
  used += size + alignment;
  held += (long)size;
  return block + -(uintptr_t)block % alignment;
}
static void deallocate(void* context, void* memory, size_t size, size_t alignment) {
  (void)context, (void)memory, (void)alignment;
  held -= (long)size;
}

static void errors_and_memory(void) {
  static char arena[1 << 16];
  CHECK(tendon_take_error() == NULL);
  tendon_set_misuse_handler(on_misuse);
  CHECK(!tendon_clip_sample(clip("wave"), 0, kTendonClamp, other) && misuses == 1 &&
        tendon_take_error() != NULL && tendon_take_error() == NULL);
  CHECK(tendon_joint_name(figure, 1000) == NULL && misuses == 2 && tendon_take_error() != NULL);
  CHECK(tendon_pose_create_with(figure, &(TendonAllocator){allocate, deallocate, NULL}) == NULL &&
        tendon_take_error() != NULL);
  TendonPose* own =
      tendon_pose_create_with(figure, &(TendonAllocator){allocate, deallocate, arena});
  CHECK(held > 0 && lies(own, id("Head"), 0, 1.6, 0));
  tendon_pose_destroy(own);
  CHECK(held == 0 && tendon_set_misuse_handler(NULL) == on_misuse);
}

int main(int argc, char** argv) {
  const char* folder = argc > 1 ? argv[1] : "stored";
  figure = open_blob(folder, "figure.tendon");
  avatar = open_blob(folder, "avatar.tendon");
  runner = open_blob(folder, "runner.tendon");
  CHECK(figure != NULL && avatar != NULL && runner != NULL);
  if (failed == 0) {
    pose = tendon_pose_create(figure);
    other = tendon_pose_create(avatar);
    scratch = tendon_scratch_create(figure, NULL);
    contents();
    clips();
    travel();
    animator();
    after_the_pose();
    matching();
    errors_and_memory();
  }
  printf("%d passed, %d failed\n", passed, failed);
  return failed != 0;
}
