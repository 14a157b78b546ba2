// What release 1.2 added to the runtime, used as a game would. Built without exceptions or RTTI.
// usage: game FOLDER, which holds the blobs of compile-blobs.sh. The expected values follow from
// the inputs.

#include <algorithm>
#include <bit>
#include <tendon/tendon.hpp>

#include "../suite.hpp"

using namespace tendon;
using glm::vec3;

namespace {

constexpr float kFrame = 1.0F / 64;
// In the order of guard.json.
constexpr ParameterId kSpeed = 0, kMoving = 1, kAttack = 2, kBowing = 3;
constexpr std::size_t kIdle = 0, kMove = 1, kBlow = 2, kBow = 3;
constexpr std::size_t kIdleToBlow = 0, kIdleToMove = 2, kMoveToIdle = 3, kBlowToIdle = 4,
                      kToBow = 5;

Asset guard, bow, patched, flag;

JointId id(std::string_view name) { return guard.skeleton().find_joint(name).value(); }
Clip clip(std::string_view name) { return guard.find_clip(name).value(); }

/// A character, and all that it has reported.
struct Actor {
  AnimatedCharacter body;
  FrameScratch scratch{guard};
  std::vector<Matrix3x4> palette = std::vector<Matrix3x4>(guard.skin().palette_size());
  std::vector<Event> events{};

  explicit Actor(const CharacterSetup& setup = {}) : body{guard, setup} {}
  AnimatorState& state() { return body.animator(); }
  void run(int frames, GroundFinder ground = {}) {
    for (int i = 0; i < frames; ++i) {
      body.animate({kFrame, palette}, scratch, ground);
      events.insert(events.end(), body.events().begin(), body.events().end());
    }
  }
  Matrix3x4 world_from(std::string_view joint) const {
    return to_matrix(body.placement()) * model_from_joint(body.pose(), id(joint));
  }
  vec3 place(std::string_view joint) const { return world_from(joint).translation(); }
  Obstacle obstacle(std::size_t transition) {
    return check_transition(state(), 0, transition).obstacle;
  }
  auto count(EventKind kind, std::string_view name) const {
    return std::ranges::count_if(events,
                                 [&](const Event& e) { return e.kind == kind && e.name == name; });
  }
};

bool is_same(std::span<const Matrix3x4> a, std::span<const Matrix3x4> b) {
  return std::ranges::equal(a, b, {}, &Matrix3x4::rows, &Matrix3x4::rows);
}

void contents() {
  Pose pose{guard.skeleton()};
  const Matrix3x4 sword = model_from_joint(pose, id("sword"));
  CHECK(at(sword.translation(), {-0.9, 1.45, 0.05}) && at(sword.column(2), kX));
  sample(clip("wave"), 0.75F, pose);
  CHECK(near(pose.channels()[guard.skeleton().find_channel("grip").value()], 1) &&
        near(pose.channels()[guard.skeleton().find_channel("glow").value()], 1));

  // The model has a stand-in for the clip that ships apart, which tips the hips by a radian.
  CHECK(clip("bow").duration() == 0 && bow.clip_count() == 1);
  ClipOverrides overrides{*Animator::of(guard)};
  CHECK(overrides.set("bow", bow.clip(0)));
  Actor actor{{.animator = overrides.animator()}};
  actor.state().play(0, kBow);
  actor.run(32);
  CHECK(turns(actor.body.pose().local(id("Hips")).rotation, kX, 0.5));

  CHECK(guard.mesh(0).material().sampler == TextureSampler{});
  CHECK(flag.mesh(0).material().sampler == TextureSampler{TextureWrap::kClamp, TextureWrap::kMirror,
                                                          TextureFilter::kNearest,
                                                          TextureFilter::kLinearMipmapNearest});
  const JointCapsule thigh = collider_shape(guard, 0).value();
  CHECK(thigh.joint == id("LeftUpLeg") && at(thigh.to, {0, -0.45, 0.05}) &&
        near(thigh.radius, 0.05));
  for (const std::size_t spring : {0, 1})
    CHECK(at(spring_shape(guard, spring).value().to, {0, 0, -0.2}));
  CHECK(!spring_shape(guard, 2) && !collider_shape(guard, 1));
}

/// An engine's own shader reads these words as docs/gpu.md lays them out.
void gpu_mesh() {
  const Mesh mesh = guard.mesh(0);
  std::vector<std::uint32_t> words(gpu_mesh_size(mesh));
  write_gpu_mesh(mesh, words);
  const auto vector_at = [&](std::size_t word) {
    return std::bit_cast<vec3>(std::array{words.at(word), words.at(word + 1), words.at(word + 2)});
  };
  CHECK(words.at(0) == 4 && words[1] == guard.skin().palette_size() && words[2] == 1);
  CHECK(words[8] == 0 && words[9] == 0);
  for (std::size_t v = 0; v < 4; ++v) {
    CHECK(vector_at(words[3] + 3 * v) == mesh.positions()[v] &&
          at(vector_at(words[4] + 3 * v), kZ) &&
          vector_at(words[5] + 4 * v) == vec3{mesh.tangents()[v]});
    CHECK((words.at(words[6] + 2 * v) & 0xFFFF) == mesh.influences().entries[v].x &&
          words.at(words[7] + 2 * v) == 0xFFFF);
    // "smile" moves only the top of the head.
    const std::size_t first = words.at(words[10] + v), end = words.at(words[10] + v + 1);
    if (near(mesh.positions()[v].y, 1.7))
      CHECK(end == first + 7 && words.at(first) == 0 && at(vector_at(first + 1), {0, 0, 0.2}) &&
            at(vector_at(first + 4), {}));
    else
      CHECK(end == first);
  }
}

void graph() {
  const Animator animator = *Animator::of(guard);
  const ParameterInfo speed = parameter_info(animator, kSpeed);
  CHECK(speed.kind == ParameterKind::kNumber && speed.initial == 1 && speed.seconds == 0.25F &&
        speed.low <= 0.5F && speed.high >= 3);
  CHECK(parameter_info(animator, kMoving).kind == ParameterKind::kSwitch);
  CHECK(parameter_info(animator, kAttack).kind == ParameterKind::kTrigger &&
        parameter_info(animator, kAttack).seconds == 0.375F);
  CHECK(layer_info(animator, 0).transition_count == 6 && !layer_info(animator, 0).mask &&
        layer_info(animator, 1).mask == 0U);
  const StateInfo move = state_info(animator, 0, kMove);
  CHECK(move.clip_count == 2 && move.x == kSpeed && !move.y && !move.is_matching);
  CHECK(blend_point(animator, 0, kMove, 1).clip == clip("run") &&
        blend_point(animator, 0, kMove, 1).position.x == 3);
  const TransitionInfo attack = transition_info(animator, 0, kIdleToBlow);
  CHECK(attack.from == kIdle && attack.to == kBlow && attack.duration == 0.5F &&
        attack.offset == 0.25F && !attack.is_interruptible);
  CHECK(transition_info(animator, 0, kMoveToIdle).is_inertial &&
        transition_info(animator, 0, kBlowToIdle).after == 1 &&
        !transition_info(animator, 0, kToBow).from);
  const ConditionInfo fast = condition_info(animator, 0, kIdleToMove, 1);
  CHECK(fast.parameter == kSpeed && fast.comparison == Comparison::kGreater && fast.value == 0.5F);
}

void timing() {
  Actor actor;
  AnimatorState& state = actor.state();
  actor.run(1);
  state.report_states(true);
  CHECK(actor.obstacle(kIdleToBlow) == Obstacle::kCondition &&
        actor.obstacle(kBlowToIdle) == Obstacle::kOtherState);
  for (const ParameterId parameter : {kAttack, kBowing}) state.set(parameter, 1);
  CHECK(actor.obstacle(kIdleToBlow) == Obstacle::kNone &&
        actor.obstacle(kToBow) == Obstacle::kEarlierTransition);
  state.set(kSpeed, 3);
  actor.run(16);
  CHECK(near(state.get(kSpeed), 2) && state.get(kAttack) == 0);
  CHECK(actor.count(EventKind::kStateLeft, "idle") == 1 &&
        actor.count(EventKind::kStateEntered, "blow") == 1);
  const LayerStatus status = layer_status(state, 0);
  CHECK(near(status.cycles_played, 0.5) && status.transition == kIdleToBlow && status.shown == 1 &&
        layer_status(state, 1).weight == 0.5F);
  std::array<PlayingClip, 2> playing;
  CHECK(playing_clips(state, 0, playing) == 2);
  CHECK(std::ranges::any_of(playing, [](const PlayingClip& one) {
    return one.clip == clip("wave") && one.state == kBlow && near(one.seconds, 0.5) &&
           near(one.weight, 0.5);
  }));

  // A plain trigger is lost in the fade. A buffered one waits for the blow to end.
  state.set(kBowing, 1);
  CHECK(actor.obstacle(kToBow) == Obstacle::kUninterruptible);
  actor.run(20);
  CHECK(state.current_state(0) == kBlow && actor.obstacle(kBlowToIdle) == Obstacle::kTooEarly);
  state.set(kAttack, 1);
  actor.run(16);
  CHECK(actor.count(EventKind::kStateEntered, "blow") == 2);
  state.set(kAttack, 1);
  actor.run(64);
  CHECK(state.current_state(0) == kIdle && actor.count(EventKind::kStateEntered, "blow") == 2);
}

void slots() {
  Actor actor;
  AnimatorState& state = actor.state();
  state.play_slot(0, {.clip = clip("wave"), .start = 0.125F, .holds = true});
  CHECK(near(state.slot(0).elapsed, 0.125));
  CHECK(!state.loop_slot(0, "strike") && !state.jump_slot(0, "none") &&
        state.loop_slot(0, "charge"));
  actor.run(64);
  CHECK(near(state.slot(0).elapsed, 0.325));  // Four times round the section, from 0.2 to 0.4.
  CHECK(state.jump_slot(0, "strike"));
  state.set_slot_speed(0, 0.5F);
  actor.run(16);
  CHECK(near(state.slot(0).elapsed, 0.925));
  actor.run(64);
  CHECK(actor.count(EventKind::kSlotFinished, "wave") == 1 &&
        turns(actor.body.pose().local(id("RightForeArm")).rotation, kZ, 1));
}

void moving() {
  Actor actor{{.kept_poses = KeptPoses::kLastTwo}}, led{{.is_moved_by_game = true}};
  for (Actor* each : {&actor, &led}) {
    each->state().set(kMoving, 1);
    each->run(64);
    CHECK(at(each->body.root_motion().translation, {0, 0, kFrame}, 1e-4) &&
          each->count(EventKind::kInClip, "step") == 2);
  }
  CHECK(at(actor.body.placement().translation, kZ) && at(led.body.placement().translation, {}));
  Pose between{guard.skeleton()};
  CHECK(at(actor.body.interpolate(0.5F, between).translation, {0, 0, 1 - kFrame / 2}));
  actor.body.teleport({{5, 0, 0}});
  actor.body.move({.yaw = float(kPi / 2)});
  actor.run(64);
  CHECK(at(actor.body.placement().translation, {6, 0, 0}));

  // The palette has the placement in it.
  Actor placed;
  placed.body.set_placement({{0, 0, 3}});
  placed.run(1);
  std::array<vec3, 4> skinned{};
  skin_vertices(guard.mesh(0), placed.palette, {strided(skinned)});
  CHECK(std::ranges::any_of(skinned, [](const vec3& vertex) { return at(vertex, {0, 1.7, 3}); }));
}

// The solvers may improve, so they are held to a centimetre.
void feet() {
  Actor actor{{.is_moved_by_game = true}};
  CHECK(actor.body.foot_count() == 2 && actor.body.gaze_count() == 1 &&
        actor.body.hand_count() == 2);
  actor.run(64, [](const vec3& place, std::size_t) { return Ground{place.x > 0 ? 0.2F : 0}; });
  CHECK(at(actor.place("LeftFoot"), {0.1, 0.3, 0}, 0.01) &&
        at(actor.place("RightFoot"), {-0.1, 0.1, 0}, 0.01));
  CHECK(actor.body.is_planted(0) && at(actor.body.foot_position(0), {0.1, 0.1, 0}, 0.01));
  actor.body.set_ground(0, std::nullopt);
  actor.body.set_ground(1, Ground{0.1F});
  actor.run(64);
  CHECK(near(actor.place("RightFoot").y, 0.2, 0.01));

  Actor free;
  free.run(64, [](const vec3&, std::size_t) { return Ground{0.2F}; });
  CHECK(near(free.body.placement().translation.y, 0.2, 0.01));
  free.body.set_placement({free.body.placement().translation + vec3{0.02F, 0, 0}});
  free.run(1);
  CHECK(near(free.place("LeftToeBase").x, 0.1, 0.01));
}

void gaze_hands_and_springs() {
  Actor actor;
  actor.body.teleport({{10, 0, 0}});
  actor.body.look_at({12, 1.725F, 2});
  actor.body.reach_for(1, {{9.6F, 1.3F, 0.3F}});
  actor.run(256);
  CHECK(at(actor.world_from("Head").column(2), {std::sqrt(0.5), 0, std::sqrt(0.5)}, 0.01));
  CHECK(turns(actor.body.pose().local(id("Neck")).rotation, kY, kPi / 18, 0.01));
  CHECK(at(actor.place("RightHand"), {9.6, 1.3, 0.3}, 0.01));
  CHECK(at(actor.place("Flap2"), {10, 1, -0.1}, 0.02));

  actor.body.set_detail({.has_gazes = false, .has_hands = false, .has_springs = false});
  actor.run(1);
  CHECK(at(actor.world_from("Head").column(2), kZ) &&
        at(actor.place("RightHand"), {9.2, 1.45, 0}) && at(actor.place("Flap2"), {10, 1.2, -0.3}));
}

/// Stages, crowds, copies and saves all give the bits of one character's whole frame.
void sameness() {
  Actor actor;
  actor.state().set(kMoving, 1);
  actor.body.look_at({1, 2, 3});
  actor.run(20);
  Actor staged, restored;
  staged.body = actor.body;
  std::vector<std::byte> saved(actor.body.saved_size());
  actor.body.save(saved);
  CHECK(!restored.body.restore(std::span{saved}.first(saved.size() - 1)) &&
        restored.body.restore(saved));
  std::vector<AnimatedCharacter> crowd(20, actor.body);
  std::vector<Matrix3x4> palettes(crowd.size() * actor.palette.size());

  actor.run(1);
  restored.run(1);
  staged.body.animate({.seconds = kFrame, .last = FrameStage::kLockFeet}, staged.scratch);
  staged.body.animate({kFrame, staged.palette, {}, FrameStage::kLegs}, staged.scratch);
  animate_characters(crowd, 3, crowd.size(), {kFrame, palettes}, actor.scratch);
  CHECK(is_same(actor.palette, restored.palette) && is_same(actor.palette, staged.palette));
  CHECK(is_same(actor.palette, std::span{palettes}.last(actor.palette.size())));
  CHECK(near(crowd[2].placement().translation.z, 20 * kFrame) &&
        near(crowd[3].placement().translation.z, 21 * kFrame));
}

void patching() {
  Actor actor;
  actor.state().set(kMoving, 1);
  actor.state().play_slot(0, {clip("slide")});
  actor.run(8);
  AnimatorState state{*Animator::of(patched)};
  actor.events.clear();
  CHECK(state.restore(actor.state().bytes(),
                      [&](const Event& lost) { actor.events.push_back(lost); }));
  CHECK(actor.count(EventKind::kLayerLost, "gesture") == 1 &&
        actor.count(EventKind::kStateLost, "move") == 1 &&
        actor.count(EventKind::kParameterLost, "bowing") == 1 &&
        actor.count(EventKind::kSlotLost, "slide") == 1);
  CHECK(state.current_state(0) == 0 &&
        state.get(state.animator().find_parameter("speed").value()) == 1);
}

}  // namespace

int main(int argc, char** argv) {
  const std::string folder = argc > 1 ? argv[1] : "stored";
  const std::array bytes{read_file(folder + "/guard.tendon"), read_file(folder + "/bow.tendon"),
                         read_file(folder + "/patched.tendon"), read_file(folder + "/flag.tendon")};
  guard = *Asset::open(bytes[0]);
  bow = *Asset::open(bytes[1], {guard.skeleton()});
  patched = *Asset::open(bytes[2]);
  flag = *Asset::open(bytes[3]);
  for (const auto test : {contents, gpu_mesh, graph, timing, slots, moving, feet,
                          gaze_hands_and_springs, sameness, patching})
    test();
  return summary();
}
