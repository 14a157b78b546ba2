// The search, and a character that is steered by it.

#include "core/access.hpp"
#include "matching/query.hpp"
#include "support/exercise.hpp"
#include "support/wanderer.hpp"

namespace tendon::test {
namespace {

constexpr float kMatchStep = 1.0F / 60;

/// Enough frames for a tree of three levels, with a tag on each half and one on a few.
const Compiled& roamer() {
  static const Compiled compiled = [] {
    Scene scene = wandering(150);
    importers::Report report;
    apply_description(scene, {"d.json", R"({"motion_matching": {"clips": [
      {"clip": "roam", "frames": [0, 2250], "tags": "early"}, {"clip": "roam", "frames": [2251, 4500], "tags": "late"},
      {"clip": "roam", "frames": [2200, 2300], "tags": "rare"}]}})"},
                      {}, {{}, report});
    return Compiled{scene, {.tolerance = 1e-3}};
  }();
  return compiled;
}

MotionDatabase roamer_database() { return MotionDatabase::of(roamer().asset).value(); }

/// Tries every frame in turn.
std::optional<kernels::Found> scan(const format::MotionDatabase& database,
                                   const kernels::Search& search) {
  std::optional<kernels::Found> best;
  for (const format::MotionRange& range : database.ranges) {
    if (range.is_tail != 0 || (range.tags & search.required) != search.required ||
        (range.tags & search.excluded) != 0)
      continue;
    for (std::uint32_t frame = range.first_frame; frame < range.first_frame + range.frame_count;
         ++frame) {
      if (frame >= search.first_ignored && frame < search.first_ignored + search.ignored_count)
        continue;
      std::int32_t cost = 0;
      for (std::size_t feature = 0; feature < 2 * search.pair_count; ++feature) {
        const int miss = feature_of(database, frame, feature) - search.features[feature];
        cost += miss * miss;
      }
      if (cost < (best ? best->cost : search.cost_to_beat)) best = {cost, frame};
    }
  }
  return best;
}

/// A game that moves its own position by the smoothed velocity, and draws the character to it.
template <class Driven>
struct Steered {
  Driven driven;
  Scratch scratch;
  Transform placement{};
  glm::vec3 position{0};
  float furthest = 0;

  void run(float seconds, Steering steering) {
    for (long frame = std::lround(seconds / kMatchStep); frame > 0; --frame) {
      position += status().velocity * kMatchStep;
      steering.position = position;
      driven.steer(steering, placement);
      placement = apply(driven.advance(kMatchStep, scratch), placement, UpAxis::kY);
      furthest = std::max(furthest, glm::distance(position, placement.translation));
    }
  }
  [[nodiscard]] MatchStatus status() const {
    if constexpr (std::is_same_v<Driven, MotionMatcher>) {
      return driven.status();
    } else {
      return driven.match_status();
    }
  }
  [[nodiscard]] glm::vec3 facing() const { return placement.rotation * glm::vec3{0, 0, 1}; }
};

Steered<MotionMatcher> steered_roamer() {
  return {MotionMatcher{roamer_database()}, Scratch{roamer().skeleton}};
}

TEST_CASE("a search finds the very frame that a scan of them all does") {
  const MotionDatabase database = roamer_database();
  const format::MotionDatabase& data = data_of(database);
  REQUIRE(format::MotionTree{data.frame_of_slots.count}.top == 3);
  std::mt19937 random{5};
  const auto number = [&] { return static_cast<float>(random() % 2001) / 1000 - 1; };
  int found = 0;
  for (unsigned round = 0; round < 120; ++round) {
    MatchQuery query{.filter = {round % 5 == 0 ? round % 8 : 0, round % 7 == 0 ? round % 4 : 0,
                                round % 2 == 0 ? 0 : 2.0F}};
    const RootMotion pace{{number() / 4, 0, number()}, number()};
    for (std::size_t point = 0; point < 3; ++point) {
      const float share = static_cast<float>(point + 1) / 3;
      query.path[point] = {pace.translation * share, pace.yaw * share};
    }
    const Moment playing{0, 75 + 75 * number()};
    const kernels::Search search =
        prepare_search(data, query, round % 3 == 0 ? std::nullopt : std::optional{playing}).search;
    const std::optional<kernels::Found> expected = scan(data, search);
    found += expected ? 1 : 0;
    CAPTURE(round);
    for_each_target([&] {
      const std::optional<kernels::Found> got = kernels::search(data, search);
      REQUIRE(got.has_value() == expected.has_value());
      CHECK((!got || (got->frame == expected->frame && got->cost == expected->cost)));
    });
  }
  CHECK((found > 60 && found < 120));
}

TEST_CASE("a clip's own path finds that moment, and what is playing goes on") {
  const MotionDatabase database = roamer_database();
  const Clip roam = roamer().asset.clip(0);
  const float seconds = 22.5F;
  MatchQuery query{.clip = roam, .seconds = seconds};
  for (std::size_t point = 0; point < database.path_seconds().size(); ++point)
    query.path[point] = root_motion({roam, seconds, seconds + database.path_seconds()[point]});
  const Match same = database.search(query).value();
  CHECK((!same.is_jump && same.seconds == seconds && same.cost < 0.01));

  query.clip = {};
  const Match by_path = database.search(query).value();
  CHECK(by_path.is_jump);
  CHECK(distance(root_motion({roam, by_path.seconds, by_path.seconds + 1}).translation,
                 query.path[2].translation) < 0.03);
}

TEST_CASE("tags filter the frames, and a bias keeps what is playing") {
  const MotionDatabase database = roamer_database();
  const auto tag = [&](const char* name) { return database.find_tag(name).value(); };
  CHECK(!database.find_tag("never"));
  CHECK(database.search({.filter = {.required = tag("late")}})->seconds > 75);
  CHECK(database.search({.filter = {.excluded = tag("late")}})->seconds <= 75);
  CHECK(database.search({.filter = {tag("rare") | tag("early")}})->seconds ==
        doctest::Approx(74.2).epsilon(0.012));
  CHECK(!database.search({.filter = {tag("early") | tag("late")}}));

  // It walks at full speed then, and is asked to stand.
  MatchQuery query{.clip = roamer().asset.clip(0), .seconds = 3.5F};
  CHECK(database.search(query)->is_jump);
  query.filter.bias = 1e4F;
  CHECK(!database.search(query)->is_jump);
  query.filter.excluded = tag("early");
  CHECK(database.search(query)->is_jump);
}

TEST_CASE("a steered character goes where it is asked, faces that way, and stops") {
  Steered game = steered_roamer();
  game.run(1, {});
  CHECK(glm::length(game.placement.translation) < 0.02);
  for (const glm::vec3& velocity :
       {glm::vec3{0, 0, 1}, glm::vec3{1.1F, 0, 0}, glm::vec3{-0.6F, 0, -0.6F}}) {
    game.run(3, {velocity});
    const glm::vec3 before = game.placement.translation;
    game.run(2, {velocity});
    CHECK(distance((game.placement.translation - before) / 2.0F, velocity) < 0.1);
    CHECK(glm::dot(game.facing(), glm::normalize(velocity)) > 0.9);
  }
  game.run(4, {});
  const glm::vec3 stopped = game.placement.translation;
  game.run(1, {});
  CHECK(distance(game.placement.translation, stopped) < 0.03);
  CHECK(game.furthest <= 0.5 * 0.8 + 1e-3);
  CHECK(game.status().jump_count > 5);
}

TEST_CASE("no jump shows in the pose") {
  Steered game = steered_roamer();
  Pose pose{roamer().skeleton};
  Pose before = pose;
  sample(game.driven, before);
  float largest = 0;
  for (int frame = 0; frame < 600; ++frame) {
    game.run(kMatchStep, {frame % 200 < 120 ? glm::vec3{1, 0, 0} : glm::vec3{0}});
    sample(game.driven, pose);
    for (JointId joint = 0; joint < pose.skeleton().joint_count(); ++joint)
      largest = std::max(largest, distance(model_from_joint(pose, joint).translation(),
                                           model_from_joint(before, joint).translation()));
    before = pose;
  }
  CHECK(game.status().jump_count > 5);
  // A swinging foot covers 0.03 in a frame, and a cut to the other foot 0.6.
  CHECK(largest < 0.08);
}

TEST_CASE("a copy of a matcher rolls it back") {
  Steered game = steered_roamer();
  game.run(1.3F, {{1, 0, 0}});
  Steered replay = steered_roamer();
  replay = game;
  std::array poses{Pose{roamer().skeleton}, Pose{roamer().skeleton}};
  game.run(2, {{0, 0, -1}});
  replay.run(2, {{0, 0, -1}});
  sample(game.driven, poses[0]);
  sample(replay.driven, poses[1]);
  CHECK((distance(poses[0], poses[1]) == 0 &&
         game.placement.translation == replay.placement.translation));
}

TEST_CASE("steering that is a NaN and a negative step are ignored, and reported") {
  static int reports = 0;
  const MisuseHandler earlier = set_misuse_handler([](const char*) { ++reports; });
  Steered game = steered_roamer();
  game.driven.steer({glm::vec3{NAN}}, {});
  CHECK(game.driven.advance(-1, game.scratch).translation == glm::vec3{0});
  game.driven.advance(0.5F, game.scratch);
  set_misuse_handler(earlier);
  CHECK((reports == 2 && game.status().velocity == glm::vec3{0}));
}

TEST_CASE("matching is a state of an animator, under other layers, and is saved with it") {
  const Compiled figure{wanderer()};
  const Animator animator = Animator::of(figure.asset).value();
  REQUIRE(animator.has_matching());
  Steered<AnimatorState> game{AnimatorState{animator}, Scratch{figure.skeleton}};
  Steered<MotionMatcher> alone{MotionMatcher{MotionDatabase::of(figure.asset).value()},
                               Scratch{figure.skeleton}};
  game.driven.set(animator.find_parameter("waving").value(), 1);
  game.run(2.5F, {{0, 0, 1}});
  alone.run(2.5F, {{0, 0, 1}});
  CHECK(game.placement.translation.z > 1.5);
  CHECK(distance(game.placement.translation, alone.placement.translation) < 1e-4);
  Pose pose{figure.skeleton};
  Pose expected{figure.skeleton};
  sample(alone.driven, expected);
  overlay(expected, figure.pose_at(0.5F, 1), 1, figure.asset.find_mask("arm")->weights, expected);
  sample(game.driven, pose, game.scratch);
  CHECK(distance(pose, expected) < 1e-3);

  Steered<AnimatorState> loaded{AnimatorState{animator}, game.scratch, game.placement,
                                game.position};
  REQUIRE(loaded.driven.restore(game.driven.bytes()));
  for (const float dancing : {1.0F, 0.0F}) {
    for (Steered<AnimatorState>* each : {&game, &loaded}) {
      each->driven.set(animator.find_parameter("dancing").value(), dancing);
      each->run(1, {{1, 0, 0}});
    }
    CHECK(game.driven.current_state(0) == (dancing > 0 ? 1 : 0));
    CHECK(std::ranges::equal(game.driven.bytes(), loaded.driven.bytes()));
  }
  CHECK(exercise(figure.asset));
}

TEST_CASE("a matching state locks the same feet on a skeleton whose names have a namespace") {
  const Compiled hero{wanderer()};
  Scene renamed{.joints = hero.scene.joints, .channels = hero.scene.channels};
  for (importers::SceneJoint& joint : renamed.joints)
    joint = {"rig:" + joint.name, joint.parent, joint.rest};
  const Compiled other{renamed};
  const ClipOverrides overrides{Animator::of(hero.asset).value(), other.skeleton};
  Steered<AnimatorState> own{AnimatorState{Animator::of(hero.asset).value()},
                             Scratch{hero.skeleton}};
  Steered<AnimatorState> bound{AnimatorState{overrides.animator()}, Scratch{other.skeleton}};
  Pose own_pose{hero.skeleton};
  Pose bound_pose{other.skeleton};
  const std::size_t ankle = joint_named(hero.scene, "LeftFoot");
  for (int round = 0; round < 20; ++round) {
    own.run(0.1F, {.velocity = {1, 0, 0}});
    bound.run(0.1F, {.velocity = {1, 0, 0}});
    sample(own.driven, own_pose, own.scratch);
    sample(bound.driven, bound_pose, bound.scratch);
    CHECK(distance(model_from_joint(own_pose, hero.id(ankle)).translation(),
                   model_from_joint(bound_pose, other.id(ankle)).translation()) < 1e-3);
  }
}

TEST_CASE("the game's position goes along with a lunge, or holds it back") {
  Scene scene = wanderer();
  scene.clips.push_back(
      {.name = "lunge", .motion = {.frames = {0, 0.5}}, .root_motion = {{}, {0.5, kZ * 2.0}}});
  const Compiled figure{scene};
  for (const bool is_blocked : {false, true}) {
    Steered<AnimatorState> game{AnimatorState{Animator::of(figure.asset).value()},
                                Scratch{figure.skeleton}};
    game.run(0.5F, {});
    game.driven.play_slot(0, {figure.asset.find_clip("lunge").value(), 0.05F, 0.05F});
    float furthest = 0;
    for (int frame = 0; frame < 120; ++frame) {
      if (is_blocked) game.position = -game.status().velocity * kMatchStep;
      const float before = game.placement.translation.z;
      game.run(kMatchStep, {});
      CHECK(before - game.placement.translation.z < 2 * kMatchStep);
      furthest = std::max(furthest, game.placement.translation.z);
    }
    CHECK((is_blocked ? furthest < 0.5 : game.placement.translation.z > 1.6));
  }
}

TEST_CASE("on a larger skeleton, an animator's clips stand and travel as much larger") {
  const Compiled hero{wanderer()};
  Scene larger{.joints = hero.scene.joints, .channels = hero.scene.channels};
  for (importers::SceneJoint& joint : larger.joints) joint.rest.translation *= 1.5;
  const Compiled giant{larger};
  const ClipOverrides overrides{Animator::of(hero.asset).value(), giant.skeleton};
  Steered<AnimatorState> own{AnimatorState{Animator::of(hero.asset).value()},
                             Scratch{hero.skeleton}};
  Steered<AnimatorState> bound{AnimatorState{overrides.animator()}, Scratch{giant.skeleton}};
  Pose own_pose{hero.skeleton};
  Pose bound_pose{giant.skeleton};
  for (int round = 0; round < 20; ++round) {
    own.run(0.1F, {.velocity = {1, 0, 0}});
    bound.run(0.1F, {.velocity = {1.5F, 0, 0}});
    sample(own.driven, own_pose, own.scratch);
    sample(bound.driven, bound_pose, bound.scratch);
    for (std::size_t joint = 0; joint < larger.joints.size(); ++joint) {
      CHECK(distance(1.5F * model_from_joint(own_pose, hero.id(joint)).translation(),
                     model_from_joint(bound_pose, giant.id(joint)).translation()) < 2e-3);
    }
  }
  CHECK(distance(1.5F * own.placement.translation, bound.placement.translation) < 1e-3);
}

TEST_CASE("a database with any one field damaged is refused, or is safe to search") {
  const Compiled figure{wanderer()};
  const auto* section =
      reinterpret_cast<const std::byte*>(&data_of(MotionDatabase::of(figure.asset).value()));
  const std::size_t start = section - figure.blob.data();
  int refused = 0;
  // The header, and the path, ranges and feet that follow it.
  for (std::size_t at = start; at < start + sizeof(format::MotionDatabase) + 256; at += 4) {
    std::vector<std::byte> damaged = figure.blob;
    damaged[at + (at / 4 % 2 == 0 ? 0 : 3)] ^= std::byte{0x55};
    const auto asset = Asset::open(damaged, {.verify_checksum = false});
    refused += asset ? 0 : 1;
    if (asset) CHECK(exercise_matching(*asset));
  }
  CHECK(refused > 30);
}

}  // namespace
}  // namespace tendon::test
