// A game's whole frame: an Animator, two locked feet, a gaze, springs and the palette. An item is
// one character's frame. Each idles, walks and runs in turn, goes round a circle, and waves.

#include <deque>
#include <utility>

#include "subject.hpp"

namespace tendon::bench {
namespace {

using benchmark::State;

constexpr std::size_t kCharacters = 1024;
constexpr std::size_t kKinds = 100;  // Copies of the blob, as a game's characters share few clips.
constexpr std::size_t kRestOfTheGame = 256 << 20;  // Bytes read between cold frames.
constexpr int kFramesToSettle = 60;                // Until the first transitions are over.

class Town {
 public:
  explicit Town(const Subject& subject)
      : scratch_{subject.asset}, palettes_(kCharacters * subject.skin.palette_size()) {
    while (kinds_.size() < kKinds) kinds_.emplace_back(subject.blob);
    characters_.reserve(kCharacters);
    for (std::size_t index = 0; index < kCharacters; ++index) {
      const glm::vec2 cell{index % 32, index / 32};
      characters_.emplace_back(kinds_[index % kKinds].asset,
                               CharacterSetup{.kept_poses = KeptPoses::kNone});
      characters_.back().teleport({.translation = {2.0F * cell, 0}});
      clocks_.push_back(0.37F * static_cast<float>(index));
    }
    const Animator animator = characters_[0].animator().animator();
    pace_ = *animator.find_parameter("pace");
    wave_ = *animator.find_parameter("wave");
    for (int frame = 0; frame < kFramesToSettle; ++frame) run_frame();
  }

  void run_frame() {
    for (std::size_t index = 0; index < kCharacters; ++index)
      control(characters_[index], clocks_[index]);
    animate_characters(characters_, 0, kCharacters, {kTick, palettes_}, scratch_);
  }

 private:
  void control(AnimatedCharacter& character, float& seconds) const {
    const float before = std::exchange(seconds, seconds + kTick);
    const float swing = std::abs(std::fmod(seconds, 12.0F) - 6) / 6;
    character.animator().set(pace_, std::max(0.0F, 2.4F * swing - 0.4F));
    if (static_cast<int>(before / 10) != static_cast<int>(seconds / 10))
      character.animator().set(wave_, 1);
    character.move({.yaw = 0.5F * kTick});
    const Transform& place = character.placement();
    character.look_at(place.translation + place.rotation * glm::vec3{4 * swing - 2, -3, 1.6F});
  }

  std::deque<Subject> kinds_;
  std::vector<AnimatedCharacter> characters_;
  std::vector<float> clocks_;
  FrameScratch scratch_;
  std::vector<Matrix3x4> palettes_;
  ParameterId pace_ = 0;
  ParameterId wave_ = 0;
};

void warm(State& state, const Subject& subject) {
  Town town{subject};
  measure(state, kCharacters, [&] { town.run_frame(); });
}

void cold(State& state, const Subject& subject) {
  Town town{subject};
  const std::vector<char> rest_of_the_game(kRestOfTheGame, 1);
  measure(state, kCharacters, [&] {
    state.PauseTiming();
    for (std::size_t at = 0; at < kRestOfTheGame; at += 64)
      static_cast<void>(*static_cast<const volatile char*>(&rest_of_the_game[at]));
    state.ResumeTiming();
    town.run_frame();
  });
}

}  // namespace

void add_frame_benchmarks(const Subject& subject) {
  const std::optional<Animator> animator = Animator::of(subject.asset);
  if (!animator || !animator->find_parameter("pace") || !animator->find_parameter("wave") ||
      AnimatedCharacter{subject.asset}.gaze_count() == 0)
    return;
  add("frame/game", subject, warm);
  add("frame/game_cold", subject, cold)->Iterations(60);
}

}  // namespace tendon::bench
