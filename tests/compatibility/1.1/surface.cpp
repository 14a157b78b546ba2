// Every C++ function, type, field and default that release 1.1 added. A struct may still gain
// fields at its end, and a function may gain overloads or arguments with defaults.

#include <tendon/clip_overrides.hpp>
#include <tendon/determinism.hpp>
#include <tendon/foot_lock.hpp>
#include <tendon/importers/compile.hpp>
#include <tendon/importers/import.hpp>
#include <tendon/importers/scene_animator.hpp>
#include <tendon/importers/scene_motion_database.hpp>
#include <tendon/misuse.hpp>
#include <tendon/motion_database.hpp>
#include <tendon/motion_matcher.hpp>
#include <tendon/owned_clip.hpp>
#include <tendon/skeleton_map.hpp>
#include <tendon/springs.hpp>
#include <tendon/tendon.hpp>
#include <utility>

#include "../surface.hpp"

using namespace tendon;
using namespace tendon::importers;
using glm::vec2, glm::vec3, glm::dvec2, glm::dvec3;
using std::optional, std::size_t, std::span, std::string, std::string_view, std::uint32_t,
    std::uint8_t, std::vector;

// --- Functions. These calls are compiled and linked, and never run.

void assets(const Asset& asset, const Clip& clip, const Mesh& mesh, const Skeleton& skeleton,
            const Pose& pose, Pose& out, const SkeletonMap& map, const OwnedClip& owned,
            const Inertializer& inertializer, span<const JointPair> pairs,
            std::pmr::memory_resource* memory, MisuseHandler handler, Report& report) {
  GIVES(Skeleton, asset.clip_skeleton());
  GIVES(string_view, asset.clip_alias(0));
  GIVES(bool, clip.is_additive_in_model_space());
  GIVES(span<const vec2>, mesh.second_uvs());
  GIVES(span<const uint32_t>, mesh.source_vertices());
  GIVES(bool, is_deterministic());
  GIVES(MisuseHandler, set_misuse_handler(handler));
  MAY_THROW(Pose, Pose{pose, memory});
  GIVES(std::pmr::memory_resource*, pose.memory());
  MAY_THROW(Inertializer, Inertializer{inertializer, memory});
  MAY_THROW(OwnedClip, decode(clip), decode(clip, memory));
  GIVES(Clip, owned.clip());
  MAY_THROW(SkeletonMap, SkeletonMap{skeleton, skeleton}, SkeletonMap{skeleton, skeleton, memory});
  GIVES(span<const Mismatch>, map.mismatches());
  GIVES(optional<JointId>, map.source_of(0));
  MAY_THROW(OwnedClip, (void)map.bind(clip), map.bind(clip, memory));
  GIVES(void, map.copy(pose, out));
  MAY_THROW(Retargeter, Retargeter{pose, pose}, Retargeter{pose, pose, pairs},
            Retargeter{pose, pose, pairs, memory});
  MAY_THROW(Retargeter, Retargeter::mirror(pose), Retargeter::mirror(pose, pairs),
            Retargeter::mirror(pose, pairs, memory));
  MAY_THROW(void, report.note(Place{}, string_view{}));
}

void animating(const Asset& asset, const Clip& clip, const Skin& skin, const Pose& pose, Pose& out,
               Scratch& scratch, span<WeightedClip> clips, span<const PosedCharacter> crowd,
               span<Matrix3x4> palettes, const Matrix3x4& matrix, vec2 velocity, const Warp& vault,
               const Step& step, const RootMotion& motion, const Transform& placement,
               const ChainIk& chain, FootLock& lock, Springs& springs, EventHandler handler,
               std::pmr::memory_resource* memory) {
  GIVES(void, align_to_model_space(out, pose));
  GIVES(float, set_weights_for_velocity(clips, velocity));
  GIVES(float, set_weights_for_velocity(clips, 1.5F));
  GIVES(void, build_palettes(crowd, skin, palettes, scratch));
  GIVES(void, for_each_ongoing_event(clip, 0.5F, handler));
  GIVES(RootMotion, warp(vault, step, motion, placement));
  GIVES(bool, solve(chain, out));
  GIVES(void, solve(lock, 0.5F, matrix, out));
  GIVES(void, set_model_from_joint(out, 0, matrix));
  MAY_THROW(Springs, Springs{asset}, Springs{asset, memory},
            Springs{std::as_const(springs), memory});
  GIVES(size_t, std::as_const(springs).size());
  GIVES(void, springs.update(0.5F, matrix, out));
  GIVES(void, springs.reset());
}

void machines(const Asset& asset, const Animator& animator, AnimatorState& state,
              const AnimatorState& saved, const Slot& slot, ClipOverrides& overrides,
              const MotionDatabase& database, MotionMatcher& matcher, const MatchQuery& query,
              const Steering& steering, const Transform& placement, Pose& out, Scratch& scratch,
              EventHandler handler, string_view name, std::pmr::memory_resource* memory) {
  GIVES(Skeleton, animator.skeleton());
  GIVES(bool, animator.has_matching());
  MAY_THROW(AnimatorState, AnimatorState{saved, memory});
  GIVES(std::pmr::memory_resource*, saved.memory());
  GIVES(float, saved.transition_progress(0));
  GIVES(float, saved.state_weight(0, 0));
  GIVES(void, state.play_slot(0, slot));
  GIVES(void, state.stop_slot(0), state.stop_slot(0, 0.5F));
  GIVES(Playback, saved.slot(0));
  GIVES(void, state.steer(steering, placement));
  GIVES(MatchStatus, saved.match_status());
  GIVES(void, saved.for_each_ongoing_event(handler));
  MAY_THROW(ClipOverrides, ClipOverrides{animator}, ClipOverrides{animator, out.skeleton()},
            ClipOverrides{animator, {}, memory});
  GIVES(Animator, std::as_const(overrides).animator());
  GIVES(bool, overrides.set(name, slot.clip));
  GIVES(optional<MotionDatabase>, MotionDatabase::of(asset));
  GIVES(const Asset&, database.asset());
  GIVES(size_t, database.frame_count());
  GIVES(span<const float>, database.path_seconds());
  GIVES(vec3, database.forward());
  GIVES(float, database.top_speed());
  GIVES(optional<MotionTags>, database.find_tag(name));
  GIVES(optional<Match>, database.search(query));
  MAY_THROW(MotionMatcher, MotionMatcher{database}, MotionMatcher{database, memory},
            MotionMatcher{std::as_const(matcher), memory});
  GIVES(void, matcher.steer(steering, placement));
  GIVES(RootMotion, matcher.advance(0.5F, scratch), matcher.advance(0.5F, scratch, handler));
  GIVES(MatchStatus, std::as_const(matcher).status());
  GIVES(void, sample(std::as_const(matcher), out));
}

// --- Types

using enum Mismatch::Kind;
static_assert(count_from_zero({kJointLeftOut, kJointAtRest, kOtherParent, kChannelLeftOut,
                               kChannelAtRest, kOtherUpAxis}));
static_assert(count_from_zero({EventKind::kInClip, EventKind::kSlotFinished,
                               EventKind::kSlotInterrupted}));
static_assert(count_from_zero({AlphaMode::kOpaque, AlphaMode::kMask, AlphaMode::kBlend}));
static_assert(count_from_zero({TextureStorage::kRaw, TextureStorage::kEncoded,
                               TextureStorage::kNone}));
static_assert(std::is_same_v<MotionTags, uint32_t> &&
              std::is_same_v<MisuseHandler, void (*)(const char*)> && kMaxPathPoints == 8);
static_assert(std::copyable<Springs> && std::copyable<MotionMatcher> &&
              std::copyable<SkeletonMap> && std::regular<MotionDatabase>);
static_assert(std::movable<OwnedClip> && std::default_initializable<OwnedClip> &&
              std::is_trivially_copyable_v<FootLock>);

// --- Fields

int main() {
  constexpr float kHalfTurn = std::numbers::pi_v<float>;
  {
    STRUCT(Event);
    FIELD(seconds, 0.F);
    FIELD(name, string_view{});
    FIELD(duration, 0.F);
    FIELD(value, 0.F);
    FIELD(clip, Clip{});
    FIELD(weight, 1.F);
    FIELD(layer, uint32_t{0});
    FIELD(kind, EventKind::kInClip);
  }
  {
    STRUCT(Slot);
    FIELD(clip, Clip{});
    FIELD(fade_in, 0.2F);
    FIELD(fade_out, 0.2F);
    FIELD(speed, 1.F);
    FIELD(wrap, Wrap::kClamp);
  }
  {
    STRUCT(PosedCharacter);
    FIELD(pose, static_cast<const Pose*>(nullptr));
    FIELD(world_from_model, Matrix3x4{});
  }
  {
    STRUCT(Warp);
    FIELD(from, 0.0);
    FIELD(to, 0.0);
    FIELD(target, Transform{});
    FIELD(turns, true);
  }
  {
    STRUCT(Mismatch);
    FIELD(kind, kJointLeftOut);
    FIELD(name, string_view{});
  }
  {
    AFTER(Texture, rgba);
    FIELD(encoded, span<const uint8_t>{});
    FIELD(media_type, string_view{});
  }
  {
    AFTER(Material, texture);
    FIELD(alpha_mode, AlphaMode::kOpaque);
    FIELD(alpha_cutoff, 0.5F);
    FIELD(double_sided, false);
  }
  {
    AFTER(TwoBoneIk, weight);
    FIELD(end_rotation, optional<glm::quat>{});
  }
  {
    AFTER(AimLink, max_angle);
    FIELD(hinge, optional<vec3>{});
  }
  {
    AFTER(AimIk, weight);
    FIELD(up, optional<vec3>{});
  }
  {
    STRUCT(ChainLink);
    FIELD(joint, JointId{0});
    FIELD(max_angle, kHalfTurn);
    FIELD(hinge, optional<vec3>{});
    FIELD(min_angle, -kHalfTurn);
  }
  CHECK(ChainLink{.max_angle = 1}.min_angle == -1);
  {
    STRUCT(ChainIk);
    FIELD(chain, span<const ChainLink>{});
    FIELD(end, JointId{0});
    FIELD(target, vec3{0});
    FIELD(weight, 1.F);
    FIELD(most_passes, 32);
  }
  {
    STRUCT(FootLock);
    FIELD(leg, Limb{});
    FIELD(sole, JointId{0});
    FIELD(contact, ChannelId{0});
    FIELD(most_distance, 0.3F);
    FIELD(release_seconds, 0.2F);
    FIELD(is_planted, false);
    FIELD(place, vec3{0});
    FIELD(offset, vec3{0});
  }
  {
    STRUCT(MatchFilter);
    FIELD(required, MotionTags{0});
    FIELD(excluded, MotionTags{0});
    FIELD(bias, 0.25F);
  }
  {
    STRUCT(MatchQuery);
    FIELD(path, std::array<RootMotion, 8>{});
    FIELD(clip, Clip{});
    FIELD(seconds, 0.F);
    FIELD(filter, MatchFilter{});
  }
  {
    STRUCT(Match);
    FIELD(clip, Clip{});
    FIELD(seconds, 0.F);
    FIELD(cost, 0.F);
    FIELD(is_jump, false);
  }
  {
    STRUCT(Steering);
    FIELD(velocity, vec3{0});
    FIELD(facing, optional<vec3>{});
    FIELD(position, optional<vec3>{});
    FIELD(most_distance, 0.5F);
    FIELD(response_seconds, 0.35F);
    FIELD(filter, MatchFilter{});
  }
  {
    STRUCT(MatchStatus);
    FIELD(query, MatchQuery{});
    FIELD(velocity, vec3{0});
    FIELD(jump_count, uint32_t{0});
  }

  {
    AFTER(CompileOptions, shell);
    FIELD(vertex_map, false);
  }
  {
    AFTER(ImportOptions, mov_frames_per_second);
    FIELD(trim, false);
    FIELD(show_pairs, false);
    FIELD(textures, TextureStorage::kRaw);
    FIELD(motion_matching, false);
  }
  {
    AFTER(Report, on_progress);
    FIELD(notes, vector<string>{});
  }
  {
    STRUCT(SceneCollider);
    FIELD(group, string{});
    FIELD(from, dvec3{0});
    FIELD(to, dvec3{0});
    FIELD(radius, 0.0);
  }
  {
    STRUCT(SceneSpring);
    FIELD(tip, dvec3{0});
    FIELD(frequency, 1.5);
    FIELD(drag, 6.0);
    FIELD(gravity, dvec3{0});
    FIELD(inertia, 1.0);
    FIELD(radius, 0.0);
    FIELD(collider_groups, vector<string>{});
  }
  {
    AFTER(SceneJoint, euler);
    FIELD(role, string{});
    FIELD(priority, 0);
    FIELD(spring, optional<SceneSpring>{});
    FIELD(colliders, vector<SceneCollider>{});
  }
  {
    AFTER(SceneEvent, name);
    FIELD(duration, 0.0);
    FIELD(value, 0.0);
  }
  {
    AFTER(SceneClip, additive);
    FIELD(alias, string{});
    FIELD(in_model_space, false);
  }
  {
    AFTER(SceneMesh, texture);
    FIELD(alpha_mode, AlphaMode::kOpaque);
    FIELD(alpha_cutoff, 0.5F);
    FIELD(double_sided, false);
    FIELD(second_uvs, vector<vec2>{});
    FIELD(source_vertices, vector<uint32_t>{});
  }
  {
    AFTER(SceneTexture, rgba);
    FIELD(encoded, vector<uint8_t>{});
    FIELD(media_type, string{});
  }
  {
    AFTER(Scene, animator);
    FIELD(motion_database, std::shared_ptr<const SceneMotionDatabase>{});
  }

  using Machine = SceneAnimator;
  {
    AFTER(Machine::Point, position);
    FIELD(blend, -1);
  }
  {
    STRUCT(Machine::Blend);
    FIELD(parent, -1);
    FIELD(position, dvec2{0});
    FIELD(x_parameter, string{});
    FIELD(y_parameter, string{});
    FIELD(by_velocity, false);
  }
  {
    AFTER(Machine::State, speed_parameter);
    FIELD(by_velocity, false);
    FIELD(blends, vector<Machine::Blend>{});
    FIELD(is_matching, false);
  }
  {
    AFTER(Machine::Transition, keep_phase);
    FIELD(fade_mask, string{});
  }
  {
    AFTER(Machine::Layer, weight_parameter);
    FIELD(root_motion, optional<bool>{});
  }

  using Database = SceneMotionDatabase;
  {
    STRUCT(Database::Range);
    FIELD(clip, string{});
    FIELD(from, 0.0);
    FIELD(to, HUGE_VAL);
    FIELD(tags, vector<string>{});
  }
  {
    STRUCT(Database::Joint);
    FIELD(name, string{});
    FIELD(position_weight, 0.75);
    FIELD(velocity_weight, 1.0);
  }
  {
    STRUCT(Database::Foot);
    FIELD(hip, string{});
    FIELD(knee, string{});
    FIELD(ankle, string{});
    FIELD(sole, string{});
    FIELD(contact, string{});
  }
  {
    STRUCT(Database);
    FIELD(ranges, vector<Database::Range>{});
    FIELD(joints, vector<Database::Joint>{});
    FIELD(feet, vector<Database::Foot>{});
    FIELD(path_seconds, vector<double>{1.0 / 3, 2.0 / 3, 1});
    FIELD(path_weight, 1.0);
    FIELD(facing_weight, 1.5);
    FIELD(forward, dvec3{0, 0, 1});
  }
  return summary();
}
