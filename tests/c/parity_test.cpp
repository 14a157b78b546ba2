// Each C function gives the bits that its C++ namesake does.

#include <vector>

#include "opened.hpp"

namespace tendon::test {
namespace {

/// Every kind of section of release 1.0. Clip 0 loops, with root motion, and clip 1 is additive.
struct Figure : Opened {
  Figure() : Opened{"format2.tendon"} {
    sample(wave, 0.3F, pose);
    tendon_clip_sample(c_clip(0), 0.3F, kTendonClamp, c_pose.get());
  }
  Clip wave = asset.clip(0);
};

/// A person with a motion database.
struct Person : Opened {
  Person() : Opened{"wanderer.tendon"} {
    sample(asset.clip(0), 3.1F, pose);
    tendon_sample(c_asset.get(), 0, 3.1F, kTendonClamp, c_pose.get());
  }
  [[nodiscard]] JointId joint(const char* name) const {
    return asset.skeleton().find_joint(name).value();
  }

  Limb leg{joint("LeftUpLeg"), joint("LeftLeg"), joint("LeftFoot")};
  TendonLimb c_leg{leg.root, leg.middle, leg.end};
};

constexpr TendonTransform kPlaced{{1, 2, 3}, {0, 0.6F, 0, 0.8F}, {1, 1, 1}};
const auto kPlacement = std::bit_cast<Transform>(kPlaced);

void keep_event(void* events, const TendonEvent* event) {
  static_cast<std::vector<TendonEvent>*>(events)->push_back(*event);
}

template <class A, class B>
bool all_same(const std::vector<A>& a, const std::vector<B>& b) {
  return std::ranges::equal(std::as_bytes(std::span{a}), std::as_bytes(std::span{b}));
}

TEST_CASE_FIXTURE(Figure, "an asset and its clips tell what they have") {
  const TendonAssetInfo info = tendon_asset_info(c_asset.get());
  CHECK((info.skeleton_hash == asset.skeleton().hash() && info.channel_count == 2 &&
         info.mask_count == 1));
  CHECK((info.metres_per_unit == 1 && info.up == kTendonYUp && info.has_animator &&
         !info.has_motion_database));
  CHECK(same_bits(tendon_joint_rest(c_asset.get(), 5), asset.skeleton().rest(5)));
  CHECK(tendon_channel_name(c_asset.get(), 1) == asset.skeleton().channel_name(1));
  const TendonClipInfo clip = tendon_clip_info(c_clip(0));
  CHECK((clip.name == wave.name() && clip.duration == 1 && clip.wrap == kTendonLoop &&
         !clip.is_additive));
  CHECK((clip.size_in_bytes == wave.size_in_bytes() && clip.event_count == 1 &&
         clip.marker_count == 2));
  const TendonEvent step = tendon_clip_event(c_clip(0), 0);
  CHECK((step.seconds == 0.25F && step.duration == 0.5F && step.value == 7 &&
         step.clip == c_clip(0)));
  CHECK(tendon_clip_marker(c_clip(0), 1).name == std::string{"right"});
  CHECK(tendon_clip_time(c_clip(0), 2.25, kTendonPingPong) == 0.25F);
  CHECK(same_bits(tendon_to_matrix(&kPlaced), to_matrix(kPlacement)));
}

TEST_CASE_FIXTURE(Figure, "joints, channels and decoded clips are sampled") {
  CHECK(agree());
  CHECK(same_bits(tendon_sample_joint(c_clip(0), 0.3F, kTendonLoop, c_asset.get(), 7),
                  pose.local(7)));
  CHECK(same_bits(tendon_sample_chain(c_clip(0), 0.3F, kTendonLoop, c_asset.get(), 17),
                  sample_chain(wave, 0.3F, asset.skeleton(), 17)));
  std::array<float, 2> channels{};
  float value = 0;
  CHECK(tendon_sample_channels(c_clip(0), 0.3F, kTendonClamp, channels.data(), 2));
  const std::size_t smile = tendon_find_channel(c_asset.get(), "smile");
  CHECK((tendon_clip_curve(c_clip(0), smile, 0.3F, &value) &&
         !tendon_clip_curve(c_clip(1), smile, 0, &value)));
  CHECK((value > 0 && channels[smile] == value && pose.channels()[smile] == value));

  const OwnedClip decoded = decode(wave);
  const auto c_decoded = own(tendon_decode(c_clip(0), nullptr), tendon_owned_clip_destroy);
  sample(decoded.clip(), 0.71F, pose);
  tendon_clip_sample(tendon_owned_clip(c_decoded.get()), 0.71F, kTendonClamp, c_pose.get());
  CHECK(agree());
}

TEST_CASE_FIXTURE(Figure, "masks, additive layers, averages and inertialization") {
  Pose other{asset.skeleton()};
  const auto c_other = new_pose();
  std::vector<float> weights(18);
  tendon_fill_mask(c_asset.get(), 2, 0.7F, weights.data(), weights.size());
  CHECK((weights[2] == 0.7F && weights[0] == 0));
  const TendonMask mask{nullptr, weights.data(), weights.size()};
  overlay(pose, other, 0.5F, weights, pose);
  tendon_overlay_with(c_pose.get(), c_other.get(), 0.5F, &mask, c_pose.get());
  CHECK(agree());

  blend(std::array{WeightedPose{&pose, 3}, WeightedPose{&other, 1}}, pose);
  tendon_average(std::array<TendonWeightedPose, 2>{{{c_pose.get(), 3}, {c_other.get(), 1}}}.data(),
                 2, c_pose.get());
  CHECK(agree());

  Inertializer fade{asset.skeleton()};
  const auto c_fade =
      own(tendon_inertializer_create(c_asset.get(), nullptr), tendon_inertializer_destroy);
  const TendonMovingPose from{c_other.get(), c_pose.get()};
  const TendonMovingPose to{c_pose.get(), c_pose.get()};
  fade.start({other, pose}, {pose, pose}, 0.1F, 0.5F);
  fade.advance(0.2F);
  fade.apply(pose);
  tendon_inertializer_start(c_fade.get(), &from, &to, 0.1F, 0.5F);
  CHECK((tendon_inertializer_update(c_fade.get(), 0.2F, c_pose.get()) && agree()));

  sample(asset.clip(1), 0.6F, other);
  align_to_model_space(other, pose);
  add(pose, other, 1.5F, {}, pose);
  tendon_sample(c_asset.get(), 1, 0.6F, kTendonClamp, c_other.get());
  tendon_align_to_model_space(c_other.get(), c_pose.get());
  tendon_add_with(c_pose.get(), c_other.get(), 1.5F, nullptr, c_pose.get());
  CHECK(agree());
}

TEST_CASE_FIXTURE(Figure, "playback gives events and root motion, which can be warped") {
  TendonPlayback playback = tendon_playback(c_clip(0));
  const TendonStep step = tendon_playback_advance(&playback, 1.5F);
  std::vector<TendonEvent> events;
  tendon_for_each_event(&step, keep_event, &events);
  tendon_for_each_ongoing_event(c_clip(0), 0.5F, keep_event, &events);
  CHECK((events.size() == 3 && !tendon_playback_is_finished(&playback)));
  sample(wave, 1.5F, pose, Wrap::kLoop);
  CHECK((tendon_playback_sample(&playback, c_pose.get()) && agree()));

  TendonRootMotion motion = tendon_root_motion(&step);
  const TendonWarp wanted{0, 2, kPlaced, true};
  TendonTransform placement{{}, {0, 0, 0, 1}, {1, 1, 1}};
  tendon_warp(&wanted, &step, &placement, &motion);
  tendon_apply_root_motion(&motion, kTendonYUp, &placement);
  const Step own{wave, 0, 1.5};
  CHECK(same_bits(placement,
                  apply(warp({0, 2, kPlacement}, own, root_motion(own), {}), {}, UpAxis::kY)));
}

TEST_CASE_FIXTURE(Person, "blend spaces") {
  std::array clips{WeightedClip{asset.clip(0)}, WeightedClip{asset.clip(1)}};
  std::array<TendonWeightedClip, 2> c_clips{
      {{c_clip(0), 0, 1, kTendonClamp}, {c_clip(1), 0, 1, kTendonLoop}}};
  const std::array<float, 4> positions{0, 4, 2, 0};
  const std::array<float, 2> at{1, 1};
  CHECK((tendon_set_weights(c_clips.data(), 2, positions.data(), at.data(), 1) &&
         c_clips[1].weight == 0.25F));
  CHECK(tendon_set_weights_for_velocity(c_clips.data(), 2, at.data(), 2) ==
        set_weights_for_velocity(clips, glm::vec2{1, 1}));
  set_weights(clips, std::array{glm::vec2{0, 4}, glm::vec2{2, 0}}, {1, 1});
  tendon_set_weights(c_clips.data(), 2, positions.data(), at.data(), 2);

  double phase = 0.1;
  tendon_advance_phase(c_clips.data(), 2, 0.4F, &phase);
  CHECK(phase == advance_phase(clips, 0.1, 0.4F));
  CHECK(same_bits(tendon_root_motion_between(c_clips.data(), 2, 0.1, phase),
                  root_motion(clips, 0.1, phase)));
  CHECK(tendon_step_between(c_clips.data(), 2, 1, 0.1, phase).to ==
        step_between(clips, 1, 0.1, phase).to);
  set_phase(clips, phase);
  sample(clips, pose, scratch);
  CHECK((tendon_sample_clips(c_clips.data(), 2, c_pose.get(), c_scratch.get()) && agree()));
}

TEST_CASE_FIXTURE(Figure, "crowds") {
  constexpr std::size_t kCount = 150;
  const TendonMatrix3x4 world = tendon_to_matrix(&kPlaced);
  std::vector<WeightedClip> clips(kCount, {wave});
  std::vector<TendonWeightedClip> c_clips(kCount);
  std::vector<Character> characters(kCount);
  std::vector<TendonCharacter> c_characters(kCount);
  for (std::size_t i = 0; i < kCount; ++i) {
    clips[i].seconds = static_cast<float>(i) / 7;
    c_clips[i] = {c_clip(0), clips[i].seconds, 1, kTendonLoop};
    const bool is_far = i % 3 == 0;
    characters[i] =
        is_far ? Character{{&clips[i], 1}, 16, to_matrix(kPlacement)} : Character{{&clips[i], 1}};
    c_characters[i] = is_far ? TendonCharacter{&c_clips[i], 1, 16, &world}
                             : TendonCharacter{&c_clips[i], 1, 0, nullptr};
  }
  std::vector<Matrix3x4> palettes(kCount * asset.skin().palette_size());
  std::vector<TendonMatrix3x4> c_palettes(palettes.size());
  animate_crowd(characters, 0, kCount, asset.skin(), palettes, scratch);
  tendon_animate_crowd(c_characters.data(), kCount, c_asset.get(), c_palettes.data(),
                       c_palettes.size(), c_scratch.get());
  CHECK(all_same(palettes, c_palettes));

  build_palettes(std::vector<PosedCharacter>(kCount, {&pose, to_matrix(kPlacement)}), asset.skin(),
                 palettes, scratch);
  const std::vector<TendonPosedCharacter> posed(kCount, {c_pose.get(), &world});
  tendon_build_palettes(posed.data(), kCount, c_asset.get(), c_palettes.data(), c_palettes.size(),
                        c_scratch.get());
  CHECK(all_same(palettes, c_palettes));
}

TEST_CASE_FIXTURE(Figure, "morphs and dual quaternions") {
  const Mesh mesh = asset.mesh(0);
  CHECK((tendon_morph_count(c_asset.get(), 0) == 2 &&
         tendon_morph(c_asset.get(), 0, 1).position_offsets[1] == 0.3F));
  CHECK(tendon_morph_weight(c_asset.get(), 0, 0, c_pose.get()) ==
        morph_weight(mesh, 0, pose.channels()));
  std::vector<Matrix3x4> palette(18);
  std::vector<TendonMatrix3x4> c_palette(18);
  to_model_space(pose, palette);
  CHECK(
      (tendon_to_model_space(c_pose.get(), c_palette.data(), 18) && all_same(palette, c_palette)));
  CHECK(same_bits(tendon_palette_bounds(c_asset.get(), c_palette.data(), 18),
                  palette_bounds(asset.skin(), palette)));
  CHECK(same_bits(tendon_skin_entry(c_asset.get(), 4).joint_from_mesh,
                  asset.skin().joint_from_mesh(4)));

  std::vector<DualQuaternion> duals(18);
  std::vector<glm::vec3> positions(21);
  std::vector<glm::vec3> normals(21);
  to_dual_quaternions(palette, duals);
  apply_morphs(mesh, pose.channels(), positions, normals);
  skin_vertices(mesh, duals, {strided(positions), strided(normals), {}, Normals::kFast},
                {positions, normals});

  std::vector<TendonDualQuaternion> c_duals(18);
  std::vector<float> c_positions(21 * 3);
  std::vector<float> c_normals(21 * 3);
  tendon_to_dual_quaternions(c_palette.data(), 18, c_duals.data());
  tendon_apply_morphs(c_asset.get(), 0, c_pose.get(), c_positions.data(), c_normals.data(), 21);
  const TendonSkinInput input{nullptr, c_duals.data(), 18, c_positions.data(), c_normals.data(),
                              true};
  const TendonSkinOutput output{21, {c_positions.data(), 0}, {c_normals.data(), 0}, {}};
  CHECK(tendon_skin_vertices_with(c_asset.get(), 0, &input, &output));
  CHECK((all_same(positions, c_positions) && all_same(normals, c_normals)));
}

TEST_CASE_FIXTURE(Figure, "a mesh for the compute shader") {
  std::vector<std::uint32_t> words(gpu_mesh_size(asset.mesh(0)));
  write_gpu_mesh(asset.mesh(0), words);
  std::vector<std::uint32_t> c_words(tendon_gpu_mesh_size(c_asset.get(), 0), 7);
  const std::vector<std::uint32_t> untouched = c_words;
  CHECK_FALSE(tendon_write_gpu_mesh(c_asset.get(), 0, c_words.data(), c_words.size() - 1));
  CHECK((std::string_view{tendon_take_error()} == "a buffer is too short" && c_words == untouched));
  CHECK_FALSE(tendon_write_gpu_mesh(c_asset.get(), 0, nullptr, c_words.size()));
  CHECK_FALSE(tendon_write_gpu_mesh(c_asset.get(), 9, c_words.data(), c_words.size()));
  CHECK(std::string_view{tendon_take_error()}.size() > 0);
  CHECK(tendon_write_gpu_mesh(c_asset.get(), 0, c_words.data(), c_words.size()));
  CHECK(c_words == words);
}

TEST_CASE_FIXTURE(Person, "every kind of IK") {
  const TendonTwoBoneIk reach{c_leg, {0.2F, 0.4F, 0.2F}, true, {0, 1, 1}, 0.1F, {0, 0.6F, 0, 0.8F}};
  CHECK(solve(TwoBoneIk{leg, {0.2F, 0.4F, 0.2F}, glm::vec3{0, 1, 1}, 0.1F, 1, kPlacement.rotation},
              pose));
  CHECK((tendon_solve_two_bone(&reach, 1, c_pose.get()) && agree()));

  const std::array<TendonAimLink, 2> neck{
      {{joint("Neck"), 0.5F, 0.3F, {0, 1, 0}}, {joint("Head"), 1, 3, {}}}};
  const TendonAimIk look{neck.data(), 2, {2, 2, 2}, {}, {0, 0.1F, 0}, {0, 1, 0}};
  CHECK(solve(AimIk{std::array{AimLink{joint("Neck"), 0.5F, 0.3F, glm::vec3{0, 1, 0}},
                               AimLink{joint("Head"), 1, 3}},
                    {2, 2, 2},
                    {0, 0, 1},
                    {0, 0.1F, 0},
                    1,
                    glm::vec3{0, 1, 0}},
              pose));
  CHECK((tendon_solve_aim(&look, 1, c_pose.get()) && agree()));

  TendonAimLink zeroed{};
  zeroed.joint = static_cast<std::uint16_t>(joint("Head"));
  const TendonAimIk glance{&zeroed, 1, {-2, 1, 2}, {}, {}, {}};
  CHECK(solve(AimIk{std::array{AimLink{joint("Head")}}, {-2, 1, 2}}, pose));
  CHECK((tendon_solve_aim(&glance, 1, c_pose.get()) && agree()));

  const std::array<TendonChainLink, 2> links{
      {{leg.root, 1, {}, 0}, {leg.middle, 2, {1, 0, 0}, 0.1F}}};
  const TendonChainIk bend{links.data(), 2, leg.end, {0.1F, 0.3F, -0.2F}, 0};
  solve(ChainIk{std::array{ChainLink{leg.root, 1},
                           ChainLink{leg.middle, 2, glm::vec3{1, 0, 0}, 0.1F}},
                leg.end,
                {0.1F, 0.3F, -0.2F},
                0.8F},
        pose);
  tendon_solve_chain(&bend, 0.8F, c_pose.get());
  CHECK(agree());

  const TendonFoot foot{c_leg, 0.2F, {0, 1, 0.3F}, false, {}};
  solve(FootIk{0, std::array{Foot{leg, 0.2F, glm::vec3{0, 1, 0.3F}}}, 0.9F}, pose);
  tendon_solve_feet(0, &foot, 1, 0.9F, c_pose.get());
  CHECK(agree());

  const TendonMatrix3x4 world = tendon_to_matrix(&kPlaced);
  set_model_from_joint(pose, leg.middle, to_matrix(kPlacement));
  CHECK((tendon_set_model_from_joint(c_pose.get(), leg.middle, &world) && agree()));
}

TEST_CASE_FIXTURE(Person, "foot locks and springs remember from frame to frame") {
  FootLock lock{leg, leg.end, 0};
  TendonFootLock c_lock = tendon_foot_lock(&c_leg, leg.end, 0);
  Springs springs{asset};
  const auto c_springs = own(tendon_springs_create(c_asset.get(), nullptr), tendon_springs_destroy);
  CHECK((springs.size() > 0 && tendon_springs_size(c_springs.get()) == springs.size()));
  std::size_t count = 0;
  pose.channels()[0] = tendon_pose_channels(c_pose.get(), &count)[0] = 1;
  for (const float x : {0.0F, 0.03F, 0.06F}) {
    const Matrix3x4 world = to_matrix({{x, 0, 0}});
    const auto c_world = std::bit_cast<TendonMatrix3x4>(world);
    solve(lock, 0.05F, world, pose);
    springs.update(0.05F, world, pose);
    tendon_solve_foot_lock(&c_lock, 0.05F, &c_world, c_pose.get());
    tendon_springs_update(c_springs.get(), 0.05F, &c_world, c_pose.get());
  }
  CHECK((agree() && c_lock.is_planted && Opened::same_bits(c_lock.offset, lock.offset)));
  CHECK(lock.offset.x == doctest::Approx(-0.03).epsilon(0.005));
}

TEST_CASE_FIXTURE(Person, "retargeting, mirroring and binding by name") {
  const Pose source = pose;
  const auto c_source = new_pose();
  const TendonJointPair still{joint("Head"), TENDON_NONE};
  const auto mirror = own(tendon_retargeter_create(c_source.get(), nullptr, &still, 1, nullptr),
                          tendon_retargeter_destroy);
  CHECK(tendon_retargeter_source_of(mirror.get(), leg.end) == joint("RightFoot"));
  CHECK(tendon_retargeter_source_of(mirror.get(), joint("Head")) == TENDON_NONE);
  tendon_pose_copy(c_pose.get(), c_source.get());
  Retargeter::mirror(asset.skeleton(), std::array{JointPair{joint("Head")}}).apply(source, pose);
  CHECK((tendon_retarget(mirror.get(), c_source.get(), c_pose.get()) && agree()));
  TendonRootMotion stride{{1, 0, 2}, 0.5F};
  CHECK((tendon_retarget_root_motion(mirror.get(), &stride) && stride.translation[0] == -1 &&
         stride.yaw == -0.5F));

  // Release 1.0 put the same joints in another order.
  Opened from{"format1.tendon"};
  Opened to{"format2.tendon"};
  const SkeletonMap map{from.asset.skeleton(), to.asset.skeleton()};
  const auto c_map = own(tendon_skeleton_map_create(from.c_asset.get(), to.c_asset.get(), nullptr),
                         tendon_skeleton_map_destroy);
  CHECK((tendon_mismatch_count(c_map.get()) == 0 &&
         tendon_skeleton_map_source_of(c_map.get(), 9) == map.source_of(9)));
  const OwnedClip bound = map.bind(from.asset.clip(0));
  const auto c_bound =
      own(tendon_bind(c_map.get(), from.c_clip(0), nullptr), tendon_owned_clip_destroy);
  sample(bound.clip(), 0.4F, to.pose);
  CHECK(
      (tendon_clip_sample(tendon_owned_clip(c_bound.get()), 0.4F, kTendonClamp, to.c_pose.get()) &&
       to.agree()));
  map.copy(from.pose, to.pose);
  CHECK((tendon_map_pose(c_map.get(), from.c_pose.get(), to.c_pose.get()) && to.agree()));
  const auto unlike = own(tendon_skeleton_map_create(from.c_asset.get(), c_asset.get(), nullptr),
                          tendon_skeleton_map_destroy);
  CHECK(tendon_mismatch(unlike.get(), 0).name ==
        SkeletonMap{from.asset.skeleton(), asset.skeleton()}.mismatches()[0].name);
}

TEST_CASE_FIXTURE(Person, "motion matching") {
  const MotionDatabase database = MotionDatabase::of(asset).value();
  const TendonDatabaseInfo info = tendon_database_info(c_asset.get());
  CHECK((info.frame_count == database.frame_count() && info.path_seconds[2] == 1 &&
         info.forward[2] == 1));
  MotionMatcher matcher{database};
  const auto c_matcher = own(tendon_matcher_create(c_asset.get(), nullptr), tendon_matcher_destroy);
  TendonSteering steering = tendon_steering();
  steering.velocity[0] = steering.facing[2] = 1;
  steering.has_position = true;
  steering.filter.required = tendon_find_tag(c_asset.get(), "late");
  matcher.steer({.velocity = {1, 0, 0},
                 .facing = glm::vec3{0, 0, 1},
                 .position = glm::vec3{0},
                 .filter = {2}},
                kPlacement);
  tendon_matcher_steer(c_matcher.get(), &steering, &kPlaced);
  CHECK(same_bits(tendon_matcher_advance(c_matcher.get(), 0.7F, c_scratch.get(), nullptr, nullptr),
                  matcher.advance(0.7F, scratch)));
  const auto copy = own(tendon_matcher_create(c_asset.get(), nullptr), tendon_matcher_destroy);
  sample(matcher, pose);
  CHECK((tendon_matcher_copy(c_matcher.get(), copy.get()) &&
         tendon_matcher_sample(copy.get(), c_pose.get()) && agree()));

  const TendonMatchStatus status = tendon_matcher_status(copy.get());
  const TendonMatch match = tendon_search(c_asset.get(), &status.query);
  CHECK((match.clip == c_clip(0) && match.seconds > 7 &&
         match.cost == database.search(matcher.status().query)->cost));
}

TEST_CASE_FIXTURE(Person, "an animator with overrides, a slot and a matching state") {
  ClipOverrides overrides{Animator::of(asset).value()};
  const auto c_overrides =
      own(tendon_overrides_create(c_asset.get(), nullptr, nullptr), tendon_overrides_destroy);
  REQUIRE((overrides.set("dance", asset.clip(0)) &&
           tendon_overrides_set(c_overrides.get(), "dance", c_clip(0))));
  AnimatorState state{overrides.animator()};
  const TendonAnimatorOptions options{c_overrides.get(), c_scratch.get(), nullptr};
  const auto c_state =
      own(tendon_animator_create_with(c_asset.get(), &options), tendon_animator_destroy);
  TendonAnimator* animator = c_state.get();
  CHECK((tendon_animator_layer_count(animator) == 2 &&
         tendon_animator_parameter_count(animator) == 2));
  CHECK(tendon_animator_parameter_name(animator, 1) == state.animator().parameter_name(1));

  TendonSteering steering = tendon_steering();
  steering.velocity[2] = 1;
  const TendonSlot slot = tendon_slot(c_clip(1));
  tendon_animator_steer(animator, &steering, &kPlaced);
  tendon_animator_set(animator, 1, 0.5F);
  tendon_animator_play_slot(animator, 1, &slot);
  state.steer({{0, 0, 1}}, kPlacement);
  state.set(1, 0.5F);
  state.play_slot(1, {asset.clip(1)});
  CHECK(same_bits(tendon_animator_advance_with(animator, 0.5F, nullptr, nullptr),
                  state.advance(0.5F, scratch)));
  CHECK((tendon_animator_layer(animator, 1).slot.clip == c_clip(1) &&
         tendon_animator_get(animator, 1) == 0.5F));
  CHECK(tendon_animator_match_status(animator).jump_count == state.match_status().jump_count);

  std::vector<TendonEvent> events;
  tendon_animator_stop_slot(animator, 1, 0.3F);
  tendon_animator_set(animator, 0, 1);
  tendon_animator_play(animator, 0, tendon_animator_find_state(animator, 0, "dance"), 0.4F);
  tendon_animator_advance_with(animator, 0.1F, keep_event, &events);
  CHECK((events.at(0).kind == kTendonSlotInterrupted && events.at(0).layer == 1 &&
         events.at(0).name == std::string{"dance"}));
  state.stop_slot(1, 0.3F);
  state.set(0, 1);
  state.play(0, 1, 0.4F);
  state.advance(0.1F, scratch);
  const TendonLayer body = tendon_animator_layer(animator, 0);
  CHECK((body.state == 1 && body.transition_progress == 0.25F && body.phase == state.phase(0)));
  CHECK(tendon_animator_state_weight(animator, 0, 1) == state.state_weight(0, 1));

  const auto copy =
      own(tendon_animator_create_with(c_asset.get(), &options), tendon_animator_destroy);
  CHECK(tendon_animator_copy(animator, copy.get()));
  sample(state, pose, scratch);
  tendon_animator_sample(copy.get(), c_pose.get());
  CHECK(agree());
}

}  // namespace
}  // namespace tendon::test
