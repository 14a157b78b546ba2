// Every C++ function, type, field and default that release 1.2 added. A struct may still gain
// fields at its end, and a function may gain overloads or arguments with defaults.

#include <tendon/animator_graph.hpp>
#include <tendon/character.hpp>
#include <tendon/gpu.hpp>
#include <tendon/importers/compile.hpp>
#include <tendon/importers/import.hpp>
#include <tendon/importers/scene_animator.hpp>
#include <tendon/importers/scene_ik.hpp>
#include <tendon/mixing.hpp>
#include <tendon/skin_output.hpp>
#include <utility>

#include "../surface.hpp"

using namespace tendon;
using namespace tendon::importers;
using glm::vec2, glm::vec3, glm::dvec3;
using std::optional, std::size_t, std::span, std::string, std::string_view, std::vector;

// --- Functions. These calls are compiled and linked, and never run.

void machines(const Animator& animator, AnimatorState& state, const AnimatorState& seen,
              string_view name, span<const std::byte> saved, EventHandler handler,
              span<PlayingClip> playing) {
  GIVES(void, state.report_states(true));
  GIVES(void, state.set_slot_speed(0, 0.5F));
  GIVES(bool, state.jump_slot(0, name), state.jump_slot(0, name, 0.5F));
  GIVES(bool, state.loop_slot(0, name));
  GIVES(bool, state.restore(saved, handler));
  GIVES(ParameterInfo, parameter_info(animator, 0));
  GIVES(LayerInfo, layer_info(animator, 0));
  GIVES(StateInfo, state_info(animator, 0, 0));
  GIVES(BlendPoint, blend_point(animator, 0, 0, 0));
  GIVES(TransitionInfo, transition_info(animator, 0, 0));
  GIVES(ConditionInfo, condition_info(animator, 0, 0, 0));
  GIVES(LayerStatus, layer_status(seen, 0));
  GIVES(TransitionCheck, check_transition(seen, 0, 0));
  GIVES(size_t, playing_clips(seen, 0, playing));
}

void drawing(const Asset& asset, const Mesh& mesh, span<std::uint32_t> words,
             span<const WeightedClip> clips, span<Pose> poses) {
  GIVES(optional<JointCapsule>, spring_shape(asset, 0));
  GIVES(optional<JointCapsule>, collider_shape(asset, 0));
  GIVES(size_t, gpu_mesh_size(mesh));
  GIVES(void, write_gpu_mesh(mesh, words));
  GIVES(void, sample_each(clips, poses));
}

void making(const Asset& asset, const CharacterSetup& setup, const AnimatedCharacter& seen,
            const GroundFinder& finder, std::pmr::memory_resource* memory) {
  MAY_THROW(FrameScratch, FrameScratch{asset}, FrameScratch{asset, memory});
  MAY_THROW(AnimatedCharacter, AnimatedCharacter{asset}, AnimatedCharacter{asset, setup},
            AnimatedCharacter{asset, setup, memory}, AnimatedCharacter{seen, memory});
  GIVES(bool, static_cast<bool>(finder));
  MAY_THROW(optional<Ground>, finder(vec3{0}, 0));
}

void asking(const AnimatedCharacter& seen, Pose& out, span<std::byte> bytes) {
  GIVES(const Asset&, seen.asset());
  GIVES(bool, seen.has_animator());
  GIVES(const AnimatorState&, seen.animator());
  GIVES(span<const Event>, seen.events());
  GIVES(const RootMotion&, seen.root_motion());
  GIVES(const Transform&, seen.placement());
  GIVES(size_t, seen.foot_count());
  GIVES(vec3, seen.foot_position(0));
  GIVES(bool, seen.is_planted(0));
  GIVES(size_t, seen.gaze_count());
  GIVES(size_t, seen.hand_count());
  GIVES(const CharacterDetail&, seen.detail());
  GIVES(const Pose&, seen.pose());
  GIVES(Transform, seen.interpolate(0.5F, out));
  GIVES(size_t, seen.saved_size());
  GIVES(void, seen.save(bytes));
}

void telling(AnimatedCharacter& hero, span<AnimatedCharacter> crowd,
             span<AnimatedCharacter* const> scattered, const Frame& frame, FrameScratch& scratch,
             GroundFinder finder, const Transform& placement, const RootMotion& motion,
             const optional<Ground>& ground, const vec3& place, const HandTarget& target,
             const CharacterDetail& level, span<const std::byte> saved, EventHandler handler) {
  GIVES(AnimatorState&, hero.animator());
  GIVES(Pose&, hero.pose());
  GIVES(void, hero.animate(frame, scratch), hero.animate(frame, scratch, finder));
  GIVES(void, hero.set_placement(placement));
  GIVES(void, hero.move(motion));
  GIVES(void, hero.teleport(placement));
  GIVES(void, hero.set_ground(0, ground));
  GIVES(void, hero.look_at(place), hero.look_at(place, 0.5F), hero.look_at(place, 0.5F, 0));
  GIVES(void, hero.reach_for(0, target));
  GIVES(void, hero.set_detail(level));
  GIVES(bool, (void)hero.restore(saved), hero.restore(saved, handler));
  GIVES(void, animate_characters(crowd, 0, 1, frame, scratch),
        animate_characters(crowd, 0, 1, frame, scratch, finder));
  GIVES(void, animate_characters(scattered, 0, 1, frame, scratch),
        animate_characters(scattered, 0, 1, frame, scratch, finder));
}

// --- Types

static_assert(
    count_from_zero({EventKind::kInClip, EventKind::kSlotFinished, EventKind::kSlotInterrupted,
                     EventKind::kStateLeft, EventKind::kStateEntered, EventKind::kLayerLost,
                     EventKind::kStateLost, EventKind::kParameterLost, EventKind::kSlotLost}));
static_assert(count_from_zero({ParameterKind::kNumber, ParameterKind::kSwitch,
                               ParameterKind::kTrigger}));
static_assert(count_from_zero({Obstacle::kNone, Obstacle::kOtherState, Obstacle::kCondition,
                               Obstacle::kTooEarly, Obstacle::kUninterruptible,
                               Obstacle::kEarlierTransition}));
static_assert(count_from_zero({FrameStage::kMove, FrameStage::kSample, FrameStage::kLockFeet,
                               FrameStage::kLegs, FrameStage::kGazes, FrameStage::kHands,
                               FrameStage::kSprings, FrameStage::kPalette}));
static_assert(count_from_zero({KeptPoses::kNone, KeptPoses::kLast, KeptPoses::kLastTwo}));
static_assert(TextureWrap::kClamp == TextureWrap{33071} &&
              TextureWrap::kMirror == TextureWrap{33648} &&
              TextureWrap::kRepeat == TextureWrap{10497});
static_assert(TextureFilter::kNearest == TextureFilter{9728} &&
              TextureFilter::kLinear == TextureFilter{9729} &&
              TextureFilter::kNearestMipmapNearest == TextureFilter{9984} &&
              TextureFilter::kLinearMipmapNearest == TextureFilter{9985} &&
              TextureFilter::kNearestMipmapLinear == TextureFilter{9986} &&
              TextureFilter::kLinearMipmapLinear == TextureFilter{9987});
static_assert(std::copyable<AnimatedCharacter> && std::movable<FrameScratch> &&
              std::regular<CharacterDetail> && std::regular<TextureSampler>);
static_assert(std::semiregular<GroundFinder> &&
              std::convertible_to<optional<Ground> (*)(const vec3&, size_t), GroundFinder>);
static_assert(std::is_same_v<SceneIk::Limb, std::array<string, 3>>);

// --- Fields

int main() {
  {
    AFTER(Slot, wrap);
    FIELD(start, 0.F);
    FIELD(holds, false);
  }
  {
    AFTER(Material, double_sided);
    FIELD(sampler, TextureSampler{});
  }
  {
    STRUCT(TextureSampler);
    FIELD(wrap_u, TextureWrap::kRepeat);
    FIELD(wrap_v, TextureWrap::kRepeat);
    FIELD(mag_filter, TextureFilter::kLinear);
    FIELD(min_filter, TextureFilter::kLinearMipmapLinear);
  }
  {
    STRUCT(JointCapsule);
    FIELD(joint, JointId{0});
    FIELD(from, vec3{0});
    FIELD(to, vec3{0});
    FIELD(radius, 0.F);
  }
  {
    STRUCT(ParameterInfo);
    FIELD(kind, ParameterKind::kNumber);
    FIELD(initial, 0.F);
    FIELD(low, 0.F);
    FIELD(high, 1.F);
    FIELD(seconds, 0.F);
  }
  {
    STRUCT(LayerInfo);
    FIELD(transition_count, size_t{0});
    FIELD(mask, optional<size_t>{});
  }
  {
    STRUCT(StateInfo);
    FIELD(clip_count, size_t{0});
    FIELD(x, optional<ParameterId>{});
    FIELD(y, optional<ParameterId>{});
    FIELD(is_matching, false);
  }
  {
    STRUCT(BlendPoint);
    FIELD(clip, Clip{});
    FIELD(position, vec2{0});
  }
  {
    STRUCT(TransitionInfo);
    FIELD(from, optional<size_t>{});
    FIELD(to, size_t{0});
    FIELD(condition_count, size_t{0});
    FIELD(after, 0.F);
    FIELD(duration, 0.F);
    FIELD(offset, 0.F);
    FIELD(is_inertial, false);
    FIELD(is_interruptible, true);
  }
  {
    STRUCT(ConditionInfo);
    FIELD(parameter, ParameterId{0});
    FIELD(comparison, Comparison::kNotEqual);
    FIELD(value, 0.F);
  }
  {
    STRUCT(LayerStatus);
    FIELD(weight, 1.F);
    FIELD(shown, 1.F);
    FIELD(cycles_played, 0.0);
    FIELD(transition, optional<size_t>{});
  }
  {
    STRUCT(TransitionCheck);
    FIELD(obstacle, Obstacle::kNone);
    FIELD(condition, size_t{0});
  }
  {
    STRUCT(PlayingClip);
    FIELD(clip, Clip{});
    FIELD(seconds, 0.F);
    FIELD(weight, 0.F);
    FIELD(state, optional<size_t>{});
  }
  {
    STRUCT(Ground);
    FIELD(height, 0.F);
    FIELD(normal, vec3{0});
  }
  {
    STRUCT(Frame);
    FIELD(seconds, 0.F);
    FIELD(palettes, span<Matrix3x4>{});
    FIELD(skin, Skin{});
    FIELD(first, FrameStage::kMove);
    FIELD(last, FrameStage::kPalette);
  }
  {
    STRUCT(CharacterSetup);
    FIELD(animator, optional<Animator>{});
    FIELD(kept_poses, KeptPoses::kLast);
    FIELD(is_moved_by_game, false);
    FIELD(most_events, size_t{16});
  }
  {
    STRUCT(CharacterDetail);
    FIELD(active_joints, kMaxJoints);
    FIELD(has_feet, true);
    FIELD(has_gazes, true);
    FIELD(has_hands, true);
    FIELD(has_springs, true);
    FIELD(is_shown, true);
  }
  {
    STRUCT(HandTarget);
    FIELD(position, vec3{0});
    FIELD(rotation, optional<glm::quat>{});
    FIELD(pole, optional<vec3>{});
    FIELD(weight, 1.F);
  }
  {
    AFTER(CompileOptions, vertex_map);
    FIELD(jobs, 1U);
  }
  {
    AFTER(ImportOptions, motion_matching);
    FIELD(jobs, 1U);
  }
  {
    AFTER(SceneSpring, collider_groups);
    FIELD(centre, string{});
  }
  {
    AFTER(SceneJoint, colliders);
    FIELD(is_socket, false);
  }
  {
    AFTER(SceneMesh, source_vertices);
    FIELD(sampler, TextureSampler{});
  }
  {
    AFTER(Scene, motion_database);
    FIELD(ik, std::shared_ptr<const SceneIk>{});
    FIELD(figure, std::shared_ptr<const StatedFigure>{});
  }
  {
    AFTER(SceneAnimator::Parameter, is_trigger);
    FIELD(buffer_seconds, 0.0);
    FIELD(half_life, 0.0);
  }
  {
    AFTER(SceneAnimator::Transition, fade_mask);
    FIELD(offset_cycles, 0.0);
    FIELD(interruptible, true);
  }
  {
    STRUCT(SceneIk::Foot);
    FIELD(leg, SceneIk::Limb{});
    FIELD(sole, string{});
    FIELD(contact, string{});
    FIELD(most_distance, 0.3);
    FIELD(release_seconds, 0.2);
  }
  {
    STRUCT(SceneIk::Link);
    FIELD(joint, string{});
    FIELD(share, 1.0);
    FIELD(max_angle, kPi);
    FIELD(hinge, dvec3{0});
  }
  {
    STRUCT(SceneIk::Gaze);
    FIELD(links, vector<SceneIk::Link>{});
    FIELD(forward, dvec3{0, 0, 1});
    FIELD(offset, dvec3{0});
    FIELD(keeps_level, true);
  }
  {
    STRUCT(SceneIk::Hand);
    FIELD(arm, SceneIk::Limb{});
    FIELD(softness, 0.0);
  }
  {
    STRUCT(SceneIk);
    FIELD(feet, vector<SceneIk::Foot>{});
    FIELD(gazes, vector<SceneIk::Gaze>{});
    FIELD(hands, vector<SceneIk::Hand>{});
  }
  return summary();
}
