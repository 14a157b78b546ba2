#include <cstring>
#include <thread>

#include "support/figures.hpp"
#include "support/wanderer.hpp"

namespace tendon::test {
namespace {

using doctest::Approx;
using enum FrameStage;

constexpr float kTick = 1.0F / 60;

const Asset& walker_asset() {
  static const Compiled compiled{walker()};
  return compiled.asset;
}

std::optional<Ground> slope(const glm::vec3& place, std::size_t /*character*/) {
  return Ground{0.2F * place.x, glm::normalize(glm::vec3{-0.2F, 1, 0})};
}

bool same_bits(std::span<const Matrix3x4> a, std::span<const Matrix3x4> b) {
  return a.size() == b.size() && std::memcmp(a.data(), b.data(), a.size_bytes()) == 0;
}

std::vector<std::byte> saved(const AnimatedCharacter& character) {
  std::vector<std::byte> bytes(character.saved_size());
  character.save(bytes);
  return bytes;
}

struct Walker {
  [[nodiscard]] JointId joint(const char* name) const {
    return asset.skeleton().find_joint(name).value();
  }
  [[nodiscard]] glm::vec3 place_of(const char* name) const {
    return to_mat4(to_matrix(character.placement())) *
           glm::vec4{model_from_joint(character.pose(), joint(name)).translation(), 1};
  }
  void run(int frames, GroundFinder ground = {}) {
    for (int frame = 0; frame < frames; ++frame)
      character.animate({kTick, palette}, scratch, ground);
  }
  /// No two are alike in their time, place, targets or level of detail.
  [[nodiscard]] std::vector<AnimatedCharacter> crowd(std::size_t count,
                                                     KeptPoses kept = KeptPoses::kLast) const {
    std::vector characters(count, AnimatedCharacter{asset, {.kept_poses = kept}});
    Scratch own{asset.skeleton()};
    for (float i = 0; AnimatedCharacter & each : characters) {
      each.animator().advance(0.31F * ++i, own);
      each.teleport({{i, 0, -i}, glm::angleAxis(i, glm::vec3{0, 1, 0})});
      each.look_at({0, 2, 0}, std::fmod(i, 3.0F) / 2);
      each.reach_for(1, {.position = {i, 1.2F, 0.3F - i}, .weight = std::fmod(i, 2.0F)});
      if (std::fmod(i, 7.0F) == 0) each.set_detail({.active_joints = 12, .has_gazes = false});
    }
    return characters;
  }

  const Asset& asset = walker_asset();
  AnimatedCharacter character{asset};
  FrameScratch scratch{asset};
  std::vector<Matrix3x4> palette{asset.skin().palette_size()};
};

TEST_CASE_FIXTURE(Walker, "a character's frame is the single calls, in their order") {
  const auto foot = [&](const std::string& side) {
    const auto named = [&](const char* part) { return joint((side + part).c_str()); };
    return FootLock{{named("UpLeg"), named("Leg"), named("Foot")},
                    named("ToeBase"),
                    asset.skeleton().find_channel(side + "ToeBase.contact").value()};
  };
  std::array feet{foot("Left"), foot("Right")};
  const std::array gaze{AimLink{joint("Neck"), 0.5F, glm::radians(40.0F)}, AimLink{joint("Head")}};
  const glm::vec3 target{3, 2, 9};
  AnimatorState state{Animator::of(asset).value()};
  Springs springs{asset};
  Transform placement;
  Pose pose{asset.skeleton()};
  Scratch own{asset.skeleton()};
  character.look_at(target);
  int planted = 0;
  for (int frame = 0; frame < 300; ++frame) {
    placement = apply(state.advance(kTick, own), placement, UpAxis::kY);
    sample(state, pose, own);
    for (FootLock& lock : feet) solve(lock, kTick, to_matrix(placement), pose);
    solve(AimIk{.chain = gaze,
                .target = glm::conjugate(placement.rotation) * (target - placement.translation),
                .forward = {0, 0, 1},
                .up = glm::vec3{0, 1, 0}},
          pose);
    springs.update(kTick, to_matrix(placement), pose);
    run(1);
    REQUIRE(distance(character.pose(), pose) < 3e-3);
    planted += character.is_planted(0) ? 1 : 0;
  }
  CHECK((planted > 60 && planted < 290));
  CHECK(glm::length(placement.translation) > 1);
  CHECK(distance(character.placement().translation, placement.translation) < 1e-4);
  std::vector expected = palette;
  build_palette(character.pose(), asset.skin(), expected, to_matrix(character.placement()));
  CHECK(same_bits(palette, expected));
}

TEST_CASE_FIXTURE(Walker, "how characters are shared among calls and threads changes no bit") {
  constexpr std::size_t kCount = 45;
  for_each_target([&] {
    std::vector together = crowd(kCount);
    std::vector alone = crowd(kCount);
    std::vector threaded = crowd(kCount, KeptPoses::kNone);
    std::vector<Matrix3x4> expected(kCount * palette.size());
    std::vector palettes = expected;
    FrameScratch other{asset};
    for (int frame = 0; frame < 20; ++frame) {
      animate_characters(together, 0, kCount, {kTick, expected}, scratch, slope);
      for (std::size_t i = 0; i < kCount; ++i)
        animate_characters(alone, i, i + 1, {kTick, palettes}, scratch, slope);
      REQUIRE(same_bits(palettes, expected));
      std::thread thread{[&] {
        animate_characters(threaded, 0, 19, {kTick, palettes}, other, slope);
      }};
      animate_characters(threaded, 19, kCount, {kTick, palettes}, scratch, slope);
      thread.join();
      REQUIRE(same_bits(palettes, expected));
    }
  });
}

TEST_CASE_FIXTURE(Walker, "a frame that is cut at every stage is the same frame") {
  std::vector characters = crowd(1);
  character = characters[0];
  std::vector cut = palette;
  for (int frame = 0; frame < 90; ++frame) {
    run(1, slope);
    for (const FrameStage stage :
         {kMove, kSample, kLockFeet, kLegs, kGazes, kHands, kSprings, kPalette})
      characters[0].animate({.seconds = kTick, .palettes = cut, .first = stage, .last = stage},
                            scratch, slope);
    REQUIRE(same_bits(cut, palette));
  }
}

TEST_CASE_FIXTURE(Walker, "feet stand on their ground, whether it is found or given") {
  AnimatedCharacter level = character;
  AnimatedCharacter given{asset, {.is_moved_by_game = true}};
  for (int frame = 0; frame < 200; ++frame) {
    run(1, slope);
    level.animate({kTick}, scratch);
    given.set_placement(character.placement());
    given.animate({.seconds = kTick, .last = kLockFeet}, scratch);
    for (std::size_t foot = 0; foot < given.foot_count(); ++foot)
      given.set_ground(foot, slope(given.foot_position(foot), 0));
    given.animate({.seconds = kTick, .first = kLegs}, scratch);
    REQUIRE(distance(given.pose(), character.pose()) < 2e-3);

    const glm::vec3 ankle = place_of("LeftFoot");
    const float on_the_level = model_from_joint(level.pose(), joint("LeftFoot")).translation().y;
    REQUIRE(std::abs(ankle.y - 0.2F * ankle.x - on_the_level) < 0.03);
  }
  CHECK(character.placement().translation.y == Approx(0.2 * character.placement().translation.x));
}

TEST_CASE_FIXTURE(Walker, "a gaze and a hand go to places in the world, at any size and turn") {
  character.teleport({{40, 0, -7}, glm::angleAxis(2.0F, glm::vec3{0, 1, 0}), glm::vec3{2}});
  run(1);
  const glm::vec3 ahead = character.placement().rotation * glm::vec3{0.3F, 0.1F, 1};
  const glm::vec3 seen = place_of("Head") + 9.0F * ahead;
  const glm::vec3 held = place_of("RightArm") + 0.6F * ahead;
  character.look_at(seen);
  character.reach_for(1, {held});
  run(1);
  CHECK(distance(place_of("RightHand"), held) < 1e-3);
  const glm::vec3 forward =
      character.placement().rotation *
      glm::vec3{to_mat4(model_from_joint(character.pose(), joint("Head")))[2]};
  CHECK(distance(glm::normalize(forward), glm::normalize(seen - place_of("Head"))) < 2e-3);
  character.reach_for(1, {.weight = 0});
  run(1);
  CHECK(distance(place_of("RightHand"), held) > 0.2);
}

TEST_CASE_FIXTURE(Walker, "a character moves alike anywhere within ten kilometres") {
  AnimatedCharacter far = character;
  const glm::vec3 away{9000, 0, -4000};
  far.teleport({away});
  for (int frame = 0; frame < 400; ++frame) {
    run(1);
    far.animate({kTick}, scratch);
    REQUIRE(distance(far.pose(), character.pose()) < 1e-3);
  }
  CHECK(distance(far.placement().translation - away, character.placement().translation) < 2e-3);
}

TEST_CASE_FIXTURE(Walker, "a teleport leaves nothing behind, and a placement does") {
  run(100);
  const Transform there{{0.25F, 0, 0}};
  const auto after = [&](const Transform& placement, auto move) {
    AnimatedCharacter copy = character;
    (copy.*move)(placement);
    for (int frame = 0; frame < 3; ++frame) copy.animate({kTick}, scratch);
    return copy.pose();
  };
  const Pose teleported = after(there, &AnimatedCharacter::teleport);
  CHECK(distance(after({{500, 0, 0}}, &AnimatedCharacter::teleport), teleported) < 1e-4);
  CHECK(distance(after(there, &AnimatedCharacter::set_placement), teleported) > 0.02);
}

TEST_CASE_FIXTURE(Walker, "a copy and a save go on bit for bit, with feet, targets and springs") {
  character = crowd(1)[0];
  run(70, slope);
  const AnimatedCharacter copy = character;
  std::vector bytes = saved(character);
  run(30, slope);
  const std::vector expected = palette;
  character = copy;
  run(30, slope);
  CHECK(same_bits(palette, expected));
  character = AnimatedCharacter{asset};
  REQUIRE(character.restore(bytes));
  run(30, slope);
  CHECK(same_bits(palette, expected));

  const std::vector before = saved(character);
  CHECK_FALSE(character.restore(std::span{bytes}.first(bytes.size() - 4)));
  CHECK_FALSE(character.restore(saved(AnimatedCharacter{Compiled{wanderer()}.asset})));
  CHECK(saved(character) == before);
}

TEST_CASE_FIXTURE(Walker, "a save with any word spoiled is refused, or does no lasting harm") {
  character = crowd(1)[0];
  run(70, slope);
  const std::vector bytes = saved(character);
  int refused = 0;
  for (std::size_t at = 0; at + 4 <= bytes.size(); at += 4) {
    for (const float bad : {NAN, 3e38F}) {
      std::vector spoiled = bytes;
      std::memcpy(&spoiled[at], &bad, sizeof bad);
      refused += character.restore(spoiled) ? 0 : 1;
      run(2);
      INFO(at);
      REQUIRE(std::isfinite(distance(character.pose(), Pose{asset.skeleton()})));
    }
  }
  CHECK(refused > 50);
}

TEST_CASE_FIXTURE(Walker, "numbers that are not finite are told of, and change nothing") {
  static int told;
  told = 0;
  run(40);
  AnimatedCharacter clean = character;
  const MisuseHandler earlier = set_misuse_handler([](const char*) { ++told; });
  for (const float bad : {NAN, HUGE_VALF}) {
    character.set_placement({{bad, 0, 0}});
    character.teleport({.scale = {1, bad, 1}});
    character.move({.yaw = bad});
    character.look_at({0, bad, 0});
    character.reach_for(0, {glm::vec3{bad}});
    character.set_ground(0, Ground{bad});
    character.animate({bad}, scratch);
    clean.animate({0}, scratch);
  }
  set_misuse_handler(earlier);
  CHECK(told == 14);
  run(20);
  for (int frame = 0; frame < 20; ++frame) clean.animate({kTick}, scratch);
  CHECK(distance(character.pose(), clean.pose()) == 0);
}

TEST_CASE_FIXTURE(Walker, "a hidden character moves and has events, and keeps its palette") {
  run(1);
  const std::vector shown = palette;
  character.set_detail({.is_shown = false});
  character.animate({7, palette}, scratch);
  REQUIRE(character.events().size() == 1);
  CHECK(character.events()[0].name == "halfway");
  CHECK(glm::length(character.placement().translation) > 1);
  CHECK(same_bits(palette, shown));
  run(1);
  CHECK(character.events().empty());
}

TEST_CASE_FIXTURE(Walker, "without its solvers, a character shows what its animator does") {
  character = crowd(1)[0];
  character.set_detail(
      {.has_feet = false, .has_gazes = false, .has_hands = false, .has_springs = false});
  run(50, slope);
  Pose pose{asset.skeleton()};
  Scratch own{asset.skeleton()};
  sample(character.animator(), pose, own);
  CHECK(distance(character.pose(), pose) == 0);
}

TEST_CASE_FIXTURE(Walker, "a pose between two steps goes from one to the other") {
  character = AnimatedCharacter{asset, {.kept_poses = KeptPoses::kLastTwo}};
  run(200);
  const AnimatedCharacter before = character;
  character.animate({0.1F}, scratch);
  Pose pose{asset.skeleton()};
  CHECK(distance(character.interpolate(0, pose).translation, before.placement().translation) <
        1e-6);
  CHECK(distance(pose, before.pose()) < 1e-5);
  const glm::vec3 halfway =
      (before.placement().translation + character.placement().translation) / 2.0F;
  CHECK(distance(character.interpolate(0.5F, pose).translation, halfway) < 1e-6);
  Pose blended = pose;
  blend(before.pose(), character.pose(), 0.5F, blended);
  CHECK((distance(pose, blended) < 1e-6 && distance(pose, before.pose()) > 0.01));
  character.teleport({{50, 0, 0}});
  run(1);
  CHECK(character.interpolate(0, pose).translation.x > 49);
}

TEST_CASE_FIXTURE(Walker, "misuse of a character is caught") {
  CHECK(aborts([&] { character.look_at({}, 1, 1); }));
  CHECK(aborts([&] { character.animate({kTick, std::span{palette}.first(3)}, scratch); }));
  CHECK(aborts([&] { character.animate({.first = kLegs, .last = kMove}, scratch); }));
  CHECK(aborts([&] { crowd(1, KeptPoses::kNone)[0].animate({.last = kLegs}, scratch); }));
  CHECK(aborts([&] {
    const Compiled other{chain(3)};
    AnimatedCharacter{other.asset}.animate({}, scratch);
  }));
}

}  // namespace
}  // namespace tendon::test
