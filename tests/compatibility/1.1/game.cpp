// What release 1.1 added to the runtime, used as a game would. Built without exceptions or RTTI.
// usage: game FOLDER, which holds the blobs of compile-blobs.sh. The expected values follow from
// inputs/.

#include <algorithm>
#include <cstring>
#include <tendon/tendon.hpp>

#include "../suite.hpp"

using namespace tendon;
using glm::vec3;

namespace {

constexpr float kFrame = 1.0F / 60;
Asset figure, avatar, runner;
Skeleton bones;
int misuses = 0;

JointId id(std::string_view name) { return bones.find_joint(name).value(); }
Clip clip(std::string_view name) { return figure.find_clip(name).value(); }
Matrix3x4 matrix(const Pose& pose, std::string_view name) {
  return model_from_joint(pose, pose.skeleton().find_joint(name).value());
}
vec3 place(const Pose& pose, std::string_view name) { return matrix(pose, name).translation(); }
Matrix3x4 moved(float x, float y, float z) { return to_matrix({.translation = {x, y, z}}); }
Pose posed(const Clip& played, float seconds, const Skeleton& skeleton = bones) {
  Pose pose{skeleton};
  sample(played, seconds, pose);
  return pose;
}
/// Where "wave" has the right hand, at the end of a forearm of this length.
V waved(double angle, double length = 0.3) {
  return {-0.5 - length * std::cos(angle), 1.45 - length * std::sin(angle), 0};
}

struct CountingMemory : std::pmr::memory_resource {
  int allocations = 0;
  void* do_allocate(std::size_t size, std::size_t alignment) override {
    ++allocations;
    return std::pmr::new_delete_resource()->allocate(size, alignment);
  }
  void do_deallocate(void* block, std::size_t size, std::size_t alignment) override {
    std::pmr::new_delete_resource()->deallocate(block, size, alignment);
  }
  bool do_is_equal(const memory_resource& other) const noexcept override { return this == &other; }
};

/// An animator's state, and all that it has reported.
struct Actor {
  AnimatorState state;
  Scratch scratch{state.animator().skeleton()};
  std::vector<Event> events{};

  explicit Actor(const Animator& animator = *Animator::of(figure)) : state{animator} {}
  void set(const char* name, float value) {
    state.set(state.animator().find_parameter(name).value(), value);
  }
  void play(const char* name, std::size_t layer = 0) {
    state.play(layer, state.animator().find_state(layer, name).value());
  }
  vec3 advance(float seconds) {
    return state.advance(seconds, scratch, [&](const Event& e) { events.push_back(e); })
        .translation;
  }
  auto count(EventKind kind) const { return std::ranges::count(events, kind, &Event::kind); }
  Pose pose() {
    Pose shown{state.animator().skeleton()};
    sample(state, shown, scratch);
    return shown;
  }
  float slid(const char* joint = "Spine") {
    return pose().local(state.animator().skeleton().find_joint(joint).value()).translation.x;
  }
};

void contents() {
  const Mesh mesh = figure.mesh(0);
  const Material leaf = mesh.material();
  CHECK(leaf.alpha_mode == AlphaMode::kMask && leaf.alpha_cutoff == 0.25F && leaf.double_sided);
  CHECK(avatar.mesh(0).material().alpha_mode == AlphaMode::kBlend &&
        !avatar.mesh(0).material().double_sided);
  CHECK(mesh.source_vertices().size() == 4 && mesh.second_uvs().size() == 4 &&
        avatar.mesh(0).source_vertices().empty());
  for (std::size_t i = 0; i < mesh.source_vertices().size(); ++i) {
    const std::uint32_t source = mesh.source_vertices()[i];
    CHECK(near(mesh.positions()[i].y, std::array{1.45, 1.0, 1.35, 1.7}[source % 4]) &&
          near(mesh.second_uvs()[i].x, source / 4.0));
  }
  const Texture image = figure.texture(leaf.texture.value());
  CHECK(image.width == 2 && image.height == 2 && image.rgba.empty() &&
        image.media_type == "image/png");
  CHECK(image.encoded.size() == 78 && std::memcmp(image.encoded.data(), "\x89PNG", 4) == 0);
  CHECK(runner.texture_count() == 0 && !runner.mesh(0).material().texture);
  CHECK(runner.find_clip("roam") && runner.find_clip("roam") == runner.find_clip("Take 001") &&
        figure.clip_alias(0).empty());
  CHECK(id("LeftHandIndex1") < 16 && id("Tail1") >= 26);  // By the description's priorities.
}

void sharing(const std::string& folder) {
  const Skeleton other = avatar.skeleton();
  const SkeletonMap map{bones, other}, back{other, bones};
  using enum Mismatch::Kind;
  const auto lists = [](const SkeletonMap& pairs, Mismatch::Kind kind, std::string_view name) {
    return std::ranges::any_of(pairs.mismatches(), [&](const Mismatch& m) {
      return m.kind == kind && m.name.ends_with(name);
    });
  };
  CHECK(lists(map, kJointLeftOut, "Tail1") && lists(map, kJointAtRest, "Hat") &&
        lists(map, kOtherParent, "RightHandIndex1"));
  CHECK(lists(map, kChannelLeftOut, "smile") && lists(map, kChannelAtRest, "frown") &&
        lists(back, kJointAtRest, "Tail1"));
  CHECK(!lists(map, kOtherUpAxis, "") && SkeletonMap{bones, bones}.mismatches().empty());
  CHECK(map.source_of(*other.find_joint("rig:Head")) == id("Head") &&
        !map.source_of(*other.find_joint("rig:Hat")));

  const OwnedClip wave = map.bind(clip("wave")), slide = map.bind(clip("slide")),
                  walk = map.bind(clip("walk"));
  CHECK(wave.clip().fits(other) && !wave.clip().fits(bones) && wave.clip().name() == "wave" &&
        wave.clip().event(0).value == 25);
  CHECK(at(place(posed(wave.clip(), 0.5F, other), "rig:RightHand"), waved(0.5, 0.4)));
  CHECK(at(place(posed(slide.clip(), 0.25F, other), "rig:Hat"), {0.5, 1.8, 0}));
  CHECK(walk.clip().wrap() == Wrap::kLoop &&
        at(root_motion(Step{walk.clip(), 0, 2.5}).translation, {0, 0, 2.5}));

  Pose part{other};
  part.set_local(*other.find_joint("rig:Hat"), {.translation = {0, 0.5F, 0}});
  map.copy(posed(clip("wave"), 1), part);
  CHECK(at(place(part, "rig:RightHand"), waved(1)) &&
        at(place(part, "rig:RightHandIndex1"), waved(1, 0.35)));
  CHECK(at(place(part, "rig:Hat"), {0, 2.1, 0}));

  // Clips that ship apart, and whose blob is then unloaded.
  auto bytes = read_file(folder + "/nod.tendon");
  const Asset apart = *Asset::open(bytes);
  CHECK(!apart.skeleton() && apart.clip_skeleton().hash() == bones.hash() &&
        figure.clip_skeleton() == bones);
  CHECK(apart.clip_count() == 1 && apart.clip(0).name() == "Action" &&
        apart.clip_alias(0) == "nod");
  CHECK(Asset::open(bytes, {.skeleton = other}).error().code() == ErrorCode::kWrongSkeleton);
  CountingMemory memory;
  const OwnedClip bound = SkeletonMap{apart.clip_skeleton(), other}.bind(apart.clip(0), &memory);
  CHECK(memory.allocations > 0);
  OwnedClip decoded = decode(apart.clip(0));
  const Clip view = decoded.clip();
  const OwnedClip taken = std::move(decoded), none;
  std::ranges::fill(bytes, std::byte{0xff});
  CHECK(turns(posed(bound.clip(), 0.5F, other).local(*other.find_joint("rig:Head")).rotation, kX,
              0.5));
  CHECK(turns(posed(view, 0.75F).local(id("Head")).rotation, kX, 0.75) &&
        near(taken.clip().duration(), 1) && !none.clip());

  // Retargeting, with reference poses in place of skeletons.
  Pose result{bones};
  Retargeter::mirror(Pose{bones}).apply(posed(clip("wave"), 1), result);
  CHECK(at(place(result, "LeftHand"), {-waved(1).x, waved(1).y, 0}));
  Retargeter{Pose{bones}, Pose{other}}.apply(posed(clip("wave"), 1), part);
  CHECK(at(place(part, "rig:RightHand"), waved(1, 0.4)));
}

void mixing() {
  const OwnedClip wave = decode(clip("wave")), walk = decode(clip("walk"));
  const Pose half = posed(wave.clip(), 0.525F);
  CHECK(at(place(half, "RightHand"), waved(0.525)) &&
        near(half.channels()[*bones.find_channel("smile")], 0.525));
  CHECK(walk.clip().event_count() == 2 && walk.clip().marker_count() == 2 &&
        near(root_motion(Step{walk.clip(), 0, 2}).translation.z, 2));

  Scratch scratch{bones};
  Pose pose{bones};
  sample(std::array{WeightedClip{wave.clip(), 0.4F, 1}, WeightedClip{clip("slide"), 1, 2},
                    WeightedClip{clip("idle"), 0, 1}},
         pose, scratch);
  CHECK(turns(pose.local(id("RightForeArm")).rotation, kZ, 0.1) &&
        near(pose.local(id("Head")).translation.x, 0.5));

  // An aim in model space turns about the vertical, although the hips bow by 0.5: the spine's X
  // stays level.
  const V level{std::cos(0.8), 0, -std::sin(0.8)};
  CHECK(clip("aim").is_additive() && clip("aim").is_additive_in_model_space() &&
        !clip("bow").is_additive_in_model_space());
  Pose aim = posed(clip("aim"), 0.8F);
  pose = posed(clip("bow"), 0.5F);
  align_to_model_space(aim, pose);
  add(pose, aim, 1, {}, pose);
  CHECK(at(matrix(pose, "Spine").column(0), level));
  sample(std::array{WeightedClip{clip("bow"), 0.5F}, WeightedClip{clip("aim"), 0.8F}}, pose,
         scratch);
  CHECK(at(matrix(pose, "Spine").column(0), level));

  // Nineteen characters, a metre apart. The first corner of the quad is 0.2 along the forearm.
  const Skin skin = figure.skin();
  const std::size_t size = skin.palette_size();
  std::vector<Pose> poses;
  std::vector<PosedCharacter> crowd;
  for (int i = 0; i < 19; ++i) poses.push_back(posed(clip("wave"), float(i) / 20));
  for (int i = 0; i < 19; ++i) crowd.push_back({&poses[i], moved(0, 0, float(i))});
  std::vector<Matrix3x4> palettes(19 * size), one(size);
  build_palettes(crowd, skin, palettes, scratch);
  const auto corner = std::ranges::find(figure.mesh(0).source_vertices(), 0U) -
                      figure.mesh(0).source_vertices().begin();
  for (const int i : {0, 7, 18}) {
    std::array<vec3, 4> positions{};
    skin_vertices(figure.mesh(0), std::span<const Matrix3x4>{palettes}.subspan(i * size, size),
                  {strided(positions)});
    CHECK(at(positions[corner] - vec3{0, 0, i}, waved(i / 20.0, 0.2)));
    build_palette(poses[i], skin, one, crowd[i].world_from_model);
    CHECK(std::memcmp(one.data(), &palettes[i * size], size * sizeof(Matrix3x4)) == 0);
  }
}

void travel() {
  // The clips travel at 0, at 1 and 3 forward, and at 1 to the left.
  std::array clips{WeightedClip{clip("idle")}, WeightedClip{clip("walk")},
                   WeightedClip{clip("run")}, WeightedClip{clip("strafe")}};
  const auto second = [](std::span<WeightedClip> gaits, float rate) {
    return root_motion(gaits, 0, advance_phase(gaits, 0, rate)).translation;
  };
  for (const glm::vec2 wanted : {glm::vec2{0, 0.5}, {0, 2}, {0, 6}, {0.5, 0.5}, {1, 2}}) {
    CHECK(
        at(second(clips, set_weights_for_velocity(clips, wanted)), {wanted.x, 0, wanted.y}, 0.02));
  }
  const std::span forward = std::span{clips}.subspan(1, 2);
  CHECK(at(second(forward, set_weights_for_velocity(forward, 2.5F)), {0, 0, 2.5}, 0.02) &&
        near(clips[1].weight + clips[2].weight, 1));
  CHECK(near(set_weights_for_velocity(forward, 3.0F), 1, 0.02) && near(clips[2].weight, 1, 0.02));

  const Transform target{.translation = {2, 1, 3}, .rotation = glm::angleAxis(1.0F, vec3{0, 1, 0})};
  for (const int steps : {1, 7, 60}) {
    for (const bool turning : {true, false}) {
      Playback playback{clip("walk")};
      Transform placement;
      for (int i = 0; i < steps; ++i) {
        const Step step = playback.advance(0.75F / float(steps));
        placement = apply(warp({0.25, 0.75, target, turning}, step, root_motion(step), placement),
                          placement, UpAxis::kY);
        if (i == 15) CHECK(at(placement.translation, {0, 0, 0.2}));  // It has not begun.
      }
      CHECK(at(placement.translation, {2, 1, 3}) && turns(placement.rotation, kY, turning ? 1 : 0));
    }
  }
}

void events() {
  const Event swing = clip("wave").event(0);
  CHECK(near(swing.seconds, 0.2) && near(swing.duration, 0.4) && swing.value == 25 &&
        swing.clip == clip("wave"));
  CHECK(clip("walk").event(0).value == 3 && clip("walk").event(0).duration == 0 &&
        clip("walk").event(1).value == 0);
  for (const float seconds : {0.1F, 0.3F, 0.7F}) {
    int ongoing = 0;
    for_each_ongoing_event(clip("wave"), seconds,
                           [&](const Event& event) { ongoing += event.name == "swing"; });
    CHECK(ongoing == (seconds == 0.3F));
  }

  Actor actor;
  actor.state.play(1, 1, 1.0F);
  actor.advance(0.5F);
  const Event heard = actor.events.empty() ? Event{} : actor.events[0];
  CHECK(actor.events.size() == 1 && heard.name == "swing" && heard.layer == 1 &&
        heard.clip == clip("wave"));
  CHECK(heard.kind == EventKind::kInClip && heard.weight > 0 && heard.weight < 0.6);
  CHECK(near(actor.state.transition_progress(1), 0.5) && actor.state.transition_progress(0) == 1);
  CHECK(near(actor.state.state_weight(1, 1), 0.5) && near(actor.state.state_weight(1, 0), 0.5) &&
        actor.state.state_weight(0, 1) == 0);
  float value = 0;
  actor.state.for_each_ongoing_event([&](const Event& event) { value += event.value; });
  CHECK(value == 25);
}

void states() {
  // Parameters: x, z, hurt and dodge. Then the way that it goes in a second.
  const auto goes = [](const char* state, std::array<float, 4> parameters) {
    Actor actor;
    for (int i = 0; i < 4; ++i) actor.set(std::array{"x", "z", "hurt", "dodge"}[i], parameters[i]);
    actor.play(state);
    return actor.advance(1);
  };
  CHECK(at(goes("travel", {0.5F, 1.5F}), {0.5, 0, 1.5}, 0.02) && at(goes("travel", {}), {}));
  CHECK(at(goes("pace", {0, 2}), {0, 0, 2}, 0.02) && at(goes("grove", {0, 2}), {0, 0, 2}, 0.02));
  CHECK(at(goes("tree", {0, 3}), {0, 0, 3}) && at(goes("tree", {0, 3, 1}), {1, 0, 0}) &&
        at(goes("tree", {0, 1, 0.5F}), {0.5, 0, 0.5}));
  CHECK(at(goes("pace", {0, 2, 0, 1}), {1, 0, 0}) &&
        at(goes("pace", {0, 2, 0, 0.5F}), {0.5, 0, 1}, 0.02));

  // Half way through the fade, the mask has let the head arrive.
  Actor actor;
  actor.set("go", 1);
  actor.advance(0.5F);
  CHECK(near(actor.slid("Head"), 0.5) && near(actor.slid("Spine"), 0.25));
}

void slots() {
  using enum EventKind;
  Actor actor;
  CHECK(!actor.state.slot(0).clip && Slot{clip("walk")}.wrap == Wrap::kLoop);
  actor.state.play_slot(0, {.clip = clip("slide"), .fade_in = 0.4F, .fade_out = 0.2F});
  actor.advance(0.2F);
  CHECK(near(actor.slid(), 0.5 * 0.2) && actor.state.slot(0).clip == clip("slide") &&
        near(actor.state.slot(0).elapsed, 0.2));
  actor.advance(0.3F);
  CHECK(near(actor.slid(), 0.5) && actor.state.current_state(0) == 0 &&
        actor.state.state_weight(0, 0) == 1);
  Actor loaded;
  CHECK(loaded.state.restore(actor.state.bytes()) && near(loaded.slid(), 0.5));
  actor.advance(0.4F);
  CHECK(near(actor.slid(), 0.5 * 0.9));
  for (int i = 0; i < 3; ++i) actor.advance(0.2F);
  CHECK(near(actor.slid(), 0) && !actor.state.slot(0).clip);
  CHECK(actor.count(kSlotFinished) == 1 && actor.events.size() == 1 &&
        actor.events[0].name == "slide");

  loaded.state.stop_slot(0);  // Over 0.2 s.
  loaded.advance(0.1F);
  CHECK(near(loaded.slid(), 0.5 * 0.6) && !loaded.state.slot(0).clip);
  loaded.advance(1);
  CHECK(near(loaded.slid(), 0) && loaded.count(kSlotInterrupted) == 1 &&
        loaded.count(kSlotFinished) == 0);

  // The second layer moves only the right arm.
  Actor masked;
  masked.state.play_slot(1, {.clip = clip("slide"), .fade_in = 0});
  masked.advance(0.5F);
  CHECK(near(masked.slid(), 0));
  masked.state.play_slot(1, {.clip = clip("wave"), .fade_in = 0, .speed = -2});
  masked.advance(0.125F);
  CHECK(at(place(masked.pose(), "RightHand"), waved(0.75)) && masked.count(kSlotInterrupted) == 1 &&
        masked.events[0].layer == 1);

  Actor walker;
  walker.state.play_slot(0, {.clip = clip("walk"), .fade_in = 0});
  CHECK(at(walker.advance(2.5F), {0, 0, 2.5}) && walker.state.slot(0).clip &&
        walker.count(kInClip) == 5);
}

void overrides() {
  ClipOverrides own{*Animator::of(figure)};
  Actor actor{own.animator()};
  actor.advance(0.25F);
  CHECK(own.set("idle", clip("slide")) && !own.set("nothing", clip("slide")) &&
        near(actor.slid(), 0.25));
  CHECK(own.set("idle", {}) && near(actor.slid(), 0));

  const ClipOverrides bound{*Animator::of(figure), avatar.skeleton()};
  Actor other{bound.animator()};
  other.play("slide");
  other.play("wave", 1);
  other.advance(0.5F);
  CHECK(bound.animator().skeleton() == avatar.skeleton() &&
        Animator::of(figure)->skeleton() == bones);
  CHECK(near(other.slid("rig:Head"), 0.5) &&
        at(place(other.pose(), "rig:RightHand") - vec3{0.5, 0, 0}, waved(0.5, 0.4)));
}

void reaching() {
  Pose pose{bones};
  const Limb arm{id("LeftArm"), id("LeftForeArm"), id("LeftHand")};
  CHECK(solve(TwoBoneIk{.limb = arm,
                        .target = {0.4, 1.3, 0.3},
                        .pole = vec3{1, 0, 0},
                        .end_rotation = glm::angleAxis(0.7F, vec3{1, 0, 0})},
              pose));
  CHECK(at(place(pose, "LeftHand"), {0.4, 1.3, 0.3}) &&
        turns(to_transform(matrix(pose, "LeftHand")).rotation, kX, 0.7));

  // The head is at (0, 1.6, 0). With `up` it stays level; on a hinge it cannot look up.
  const std::array head{AimLink{id("Head")}},
      turret{AimLink{.joint = id("Head"), .hinge = vec3{0, 1, 0}}};
  pose.reset();
  CHECK(solve(AimIk{.chain = head, .target = {2, 2.6, 2}, .up = vec3{0, 1, 0}}, pose));
  CHECK(at(matrix(pose, "Head").column(2), {2 / 3.0, 1 / 3.0, 2 / 3.0}) &&
        near(matrix(pose, "Head").column(0).y, 0));
  pose.reset();
  CHECK(!solve(AimIk{.chain = turret, .target = {2, 2.6, 2}}, pose) &&
        turns(pose.local(id("Head")).rotation, kY, kPi / 4));

  // The tail is 0.6 long, from (0, 1, -0.1).
  const std::array tail{ChainLink{id("Tail1")}, ChainLink{id("Tail2")}, ChainLink{id("Tail3")}};
  pose.reset();
  CHECK(solve(ChainIk{.chain = tail, .end = id("Tail4"), .target = {0.2, 1.2, -0.4}}, pose) &&
        at(place(pose, "Tail4"), {0.2, 1.2, -0.4}));
  CHECK(at(place(pose, "Tail1"), {0, 1, -0.1}) &&
        near(glm::distance(place(pose, "Tail2"), place(pose, "Tail3")), 0.2));
  pose.reset();
  solve(ChainIk{.chain = tail, .end = id("Tail4"), .target = {0.2, 1.2, -0.3}, .weight = 0.5F},
        pose);
  CHECK(at(place(pose, "Tail4"), {0.1, 1.1, -0.5}, 0.01));
  pose.reset();
  CHECK(!solve(ChainIk{.chain = tail, .end = id("Tail4"), .target = {5, 1, -0.1}}, pose) &&
        at(place(pose, "Tail4"), {0.6, 1, -0.1}, 0.02));
  const std::array hinge{ChainLink{id("Tail1"), 0.5F, vec3{1, 0, 0}, -0.25F}},
      cone{ChainLink{id("Tail1"), 0.3F}};
  for (const float height : {5.0F, -5.0F}) {
    pose.reset();
    CHECK(!solve(ChainIk{hinge, id("Tail4"), {1, height, 0}}, pose) &&
          turns(pose.local(id("Tail1")).rotation, kX, height > 0 ? 0.5 : -0.25));
  }
  pose.reset();
  CHECK(!solve(ChainIk{cone, id("Tail4"), {5, 1, -0.1}}, pose) &&
        turns(pose.local(id("Tail1")).rotation, kY, -0.3));

  // A ragdoll's bodies, parents first.
  pose = posed(clip("bow"), 0.7F);
  const glm::quat quarter = glm::angleAxis(float(kPi / 2), vec3{0, 0, 1});
  set_model_from_joint(pose, id("Spine"), to_matrix({{1, 0.2, 3}, quarter}));
  set_model_from_joint(pose, id("Head"), moved(0.5F, 0.25F, 3));
  CHECK(at(place(pose, "Spine"), {1, 0.2, 3}) && at(place(pose, "Neck"), {0.7, 0.2, 3}) &&
        at(place(pose, "Hair1"), {0.5, 0.35, 2.9}));
  CHECK(turns(pose.local(id("Head")).rotation, kZ, -kPi / 2) &&
        at(pose.local(id("Head")).scale, {1, 1, 1}));
}

void feet() {
  const ChannelId contact = bones.find_channel("LeftToeBase.contact").value();
  CHECK(posed(clip("walk"), 0.25F).channels()[contact] > 0.5 &&
        posed(clip("walk"), 0.75F).channels()[contact] < 0.5);

  // The game pushes the character sideways at 0.4 m/s. At 0.15 s the left toe is at (0.1, 0, 0.35)
  // in the clip.
  FootLock lock{{id("LeftUpLeg"), id("LeftLeg"), id("LeftFoot")}, id("LeftToeBase"), contact};
  const auto toe = [&](float seconds, float pushed) {
    Pose pose = posed(clip("walk"), seconds);
    solve(lock, 0.05F, moved(pushed, 0, seconds), pose);
    return place(pose, "LeftToeBase") + vec3{pushed, 0, seconds};
  };
  for (int i = 0; i < 5; ++i)
    CHECK(at(toe(0.15F + 0.05F * float(i), 0.02F * float(i)), {0.1, 0, 0.35}, 0.005));
  CHECK(lock.is_planted && at(lock.place, {0.1, 0, 0.35}, 0.005) &&
        at(lock.offset, {-0.08, 0, 0}, 0.005));
  lock.most_distance = 0.1F;  // Of a leg of 0.906.
  CHECK(near(toe(0.25F, 0.3F).x, 0.4 - 0.0906, 0.01));
  for (int i = 0; i < 20; ++i) toe(0.75F, 0.3F);
  CHECK(!lock.is_planted && near(toe(0.75F, 0.3F).x, 0.4));
}

void springs() {
  Springs strands{figure};
  Pose pose{bones};
  const auto run = [&](Springs& which, int frames, float speed = 0, float seconds = kFrame) {
    for (int i = 1; i <= frames; ++i) {
      pose.reset();
      which.update(seconds, moved(speed * seconds * float(i), 0, 0), pose);
    }
  };
  CHECK(strands.size() >= 6 && strands.size() <= 9 && Springs{runner}.size() == 0 &&
        Springs{avatar}.size() >= 1);
  run(strands, 360);
  CHECK(at(place(pose, "Tail4"), {0, 0.4, -0.1}, 0.02) &&
        at(place(pose, "Ear2"), {0.1, 1.6, -0.2}) && at(place(pose, "Head"), {0, 1.6, 0}));
  // A spring of 2 Hz sags by g / (2 pi f)^2, which is 0.032.
  CHECK(near(place(pose, "Hair2").y, 1.7 - 0.032, 0.008) &&
        near(glm::distance(place(pose, "Hair1"), place(pose, "Hair2")), 0.2));
  // The flap lies on the hump: its tip is the two radii from the centre.
  CHECK(near(glm::distance(place(pose, "Flap2"), vec3{0, 1, -0.2}), 0.15, 0.02));

  Springs saved = strands;
  run(strands, 6, 2);
  const vec3 swung = place(pose, "Hair2");
  CHECK(swung.x < -0.03 && at(place(pose, "Ear2"), {0.1, 1.6, -0.2}));
  run(saved, 6, 2);
  CHECK(place(pose, "Hair2") == swung);
  strands.reset();
  run(strands, 1, 0, 0.001F);
  CHECK(at(place(pose, "Tail4"), {0, 1, -0.7}, 0.01));
  run(strands, 5, 0, 100);
  CHECK(near(glm::distance(place(pose, "Tail1"), place(pose, "Tail2")), 0.2));
}

void searching() {
  const MotionDatabase database = MotionDatabase::of(runner).value();
  const Clip roam = runner.find_clip("roam").value();
  CHECK(!MotionDatabase::of(figure) && database.asset() == runner && database.frame_count() > 300);
  CHECK(std::ranges::equal(database.path_seconds(), std::array{0.25F, 0.5F, 1.0F}) &&
        at(database.forward(), kZ) && near(database.top_speed(), 1, 0.1));
  const MotionTags left = database.find_tag("left").value(),
                   right = database.find_tag("right").value();
  CHECK(left != 0 && right != 0 && (left & right) == 0 && !database.find_tag("up"));

  // The path of a walk at 1 m/s that turns at this rate.
  const auto arc = [&](float rate) {
    MatchQuery query;
    for (std::size_t i = 0; i < 3; ++i) {
      const float yaw = rate * database.path_seconds()[i];
      query.path[i] = {{(1 - std::cos(yaw)) / rate, 0, std::sin(yaw) / rate}, yaw};
    }
    return query;
  };
  const auto finds = [&](const MatchQuery& query, double from, double to) {
    const std::optional<Match> match = database.search(query);
    return match && match->clip == roam && match->seconds >= from && match->seconds <= to &&
           match->cost >= 0;
  };
  CHECK(finds(arc(1.5F), 5.8, 8.2) && finds(arc(-1.5F), 10.8, 13.2) &&
        (finds({}, 0, 1.2) || finds({}, 16.8, 20)));
  MatchQuery query = arc(1.5F);
  query.filter.required = right;
  CHECK(finds(query, 11, 14));
  query.filter = {.excluded = left};
  CHECK(finds(query, 0, 6) || finds(query, 9, 20));
  query.filter = {.required = left | right};
  CHECK(!database.search(query));
  query = {arc(1.5F).path, roam, 7};
  CHECK(finds(query, 6.9, 7.1) && !database.search(query)->is_jump);
  query.seconds = 12;
  CHECK(finds(query, 5.8, 8.2) && database.search(query)->is_jump);
}

/// Steers a `MotionMatcher` or an `AnimatorState`. Returns how far it goes in the last second.
template <class Matcher>
vec3 drive(Matcher& matcher, Transform& placement, const Steering& steering, int seconds) {
  Scratch scratch{runner.skeleton()};
  vec3 before{0};
  for (int i = 0; i < 60 * seconds; ++i) {
    if (i % 60 == 0) before = placement.translation;
    matcher.steer(steering, placement);
    placement = apply(matcher.advance(kFrame, scratch), placement, UpAxis::kY);
  }
  return placement.translation - before;
}

void matching() {
  MotionMatcher matcher{*MotionDatabase::of(runner)};
  Transform placement;
  Pose pose{runner.skeleton()};
  CHECK(at(drive(matcher, placement, {}, 1), {}, 0.05));
  CHECK(at(drive(matcher, placement, {.velocity = {0, 0, 1}}, 4), {0, 0, 1}, 0.3) &&
        at(matcher.status().velocity, {0, 0, 1}, 0.02));
  sample(matcher, pose);
  CHECK(near(place(pose, "Hips").y, 0.9, 0.03) && matcher.status().jump_count > 0 &&
        matcher.status().query.clip == runner.find_clip("roam"));
  MotionMatcher saved = matcher;
  Transform saved_placement = placement;
  CHECK(at(drive(matcher, placement, {.velocity = {1, 0, 0}}, 5), {1, 0, 0}, 0.3) &&
        at(placement.rotation * vec3{0, 0, 1}, kX, 0.4));
  drive(saved, saved_placement, {.velocity = {1, 0, 0}}, 5);
  CHECK(saved_placement.translation == placement.translation);
  CHECK(at(drive(matcher, placement, {}, 4), {}, 0.1));
  const vec3 capsule = placement.translation + vec3{2, 0, 2};
  drive(matcher, placement, {.position = capsule, .most_distance = 0.2F}, 1);
  CHECK(glm::distance(placement.translation, capsule) < 0.2);

  Actor actor{*Animator::of(runner)};
  placement = {};
  CHECK(actor.state.animator().has_matching() && !Animator::of(figure)->has_matching());
  CHECK(at(drive(actor.state, placement, {.velocity = {0, 0, 1}}, 4), {0, 0, 1}, 0.3) &&
        at(actor.state.match_status().velocity, kZ, 0.02));
  actor.set("go", 1);
  actor.advance(0.75F);
  CHECK(actor.state.current_state(0) == 1 && near(actor.slid(), 0.75));
  CHECK(at(drive(actor.state, placement, {.velocity = {0, 0, 1}}, 4), {0, 0, 1}, 0.3) &&
        actor.state.current_state(0) == 0);
}

void memory_and_misuse() {
  CountingMemory memory, fallback;
  Pose pose{Pose{bones}, &memory};
  AnimatorState state{AnimatorState{*Animator::of(figure)}, &memory}, rollback = state;
  Springs strands{Springs{figure}, &memory};
  MotionMatcher matcher{*MotionDatabase::of(runner), &memory};
  Scratch scratch{bones, &memory}, runner_scratch{runner.skeleton(), &memory};
  CHECK(pose.memory() == &memory && state.memory() == &memory &&
        rollback.memory() == std::pmr::get_default_resource());
  memory.allocations = 0;
  std::pmr::memory_resource* const earlier = std::pmr::set_default_resource(&fallback);
  state.play_slot(0, {clip("wave")});
  state.advance(0.5F, scratch);
  sample(state, pose, scratch);
  strands.update(kFrame, {}, pose);
  matcher.steer({.velocity = {0, 0, 1}}, {});
  matcher.advance(0.5F, runner_scratch);
  rollback = state;
  std::pmr::set_default_resource(earlier);
  CHECK(memory.allocations == 0 && fallback.allocations == 0);

  // A value that is ignored is told to the handler, and the program goes on.
  const MisuseHandler count = [](const char* message) { misuses += message[0] != 0; };
  set_misuse_handler(count);
  state.advance(-1, scratch);
  CHECK(misuses == 1 && near(state.phase(0), 0.5));
  state.set(0, NAN);
  CHECK(misuses == 2 && state.get(0) == 0);
  Playback playback{clip("walk")};
  playback.advance(NAN);
  CHECK(misuses == 3 && playback.elapsed == 0 && set_misuse_handler(nullptr) == count);
}

}  // namespace

int main(int argc, char** argv) {
  const std::string folder = argc > 1 ? argv[1] : "stored";
  const std::array bytes{read_file(folder + "/figure.tendon"), read_file(folder + "/avatar.tendon"),
                         read_file(folder + "/runner.tendon")};
  figure = *Asset::open(bytes[0]);
  avatar = *Asset::open(bytes[1]);
  runner = *Asset::open(bytes[2]);
  bones = figure.skeleton();
  sharing(folder);
  for (const auto test : {contents, mixing, travel, events, states, slots, overrides, reaching,
                          feet, springs, searching, matching, memory_and_misuse})
    test();

  // Any other misuse cannot go on, so the handler has the last word.
  set_misuse_handler([](const char*) { std::exit(summary()); });
  Pose pose{avatar.skeleton()};
  sample(clip("wave"), 0, pose);
  CHECK(!"sampling into another skeleton's pose is misuse");
  return summary();
}
