#include <tbb/enumerable_thread_specific.h>
#include <tbb/parallel_for.h>
#include <tbb/task_arena.h>

#include <cstring>
#include <random>

#include "core/access.hpp"
#include "subject.hpp"

namespace tendon::bench {
namespace {

using benchmark::State;

/// Each character blends two clips, picked at random from `choices`, at times of its own.
struct Crowd {
  Crowd(const Subject& subject, std::size_t size, std::span<const Clip> choices)
      : skin{subject.skin}, palettes(size * skin.palette_size()) {
    std::mt19937 random{2};
    for (const float seconds : random_times(subject.clip.duration(), 2 * size)) {
      clocks.push_back({subject.clip.duration(), seconds});
      clips.push_back(
          {choices[random() % choices.size()], seconds, clips.size() % 2 == 0 ? 0.6F : 0.4F});
    }
    for (std::size_t i = 0; i < size; ++i)
      characters.push_back({std::span{clips}.subspan(2 * i, 2)});
  }

  void step(std::size_t begin, std::size_t end, Scratch& scratch) {
    for (std::size_t i = 2 * begin; i < 2 * end; ++i) clips[i].seconds = clocks[i].tick();
    animate_crowd(characters, begin, end, skin, palettes, scratch);
  }

  Skin skin;
  std::vector<Matrix3x4> palettes;
  std::vector<Clock> clocks;
  std::vector<WeightedClip> clips;
  std::vector<Character> characters;
};

void on_one_thread(State& state, const Subject& subject, std::size_t size,
                   std::span<const Clip> choices) {
  Crowd crowd{subject, size, choices};
  Scratch scratch{subject.skeleton};
  measure(state, size, [&] { crowd.step(0, size, scratch); });
}

void frame_crowd(State& state, const Subject& subject) {
  on_one_thread(state, subject, kCrowdSize, std::array{subject.clip});
}

void frame_crowd_decoded(State& state, const Subject& subject) {
  const OwnedClip decoded = decode(subject.clip);
  on_one_thread(state, subject, kCrowdSize, std::array{decoded.clip()});
  state.counters["clip_bytes"] = static_cast<double>(subject.clip.size_in_bytes());
  state.counters["decoded_bytes"] = static_cast<double>(decoded.clip().size_in_bytes());
}

// Copies of the clip's section stand for different clips: they are as far from the cache.
void frame_crowd_varied(State& state, const Subject& subject) {
  constexpr std::size_t kCopies = 500;
  const std::size_t size = subject.clip.size_in_bytes();
  const std::size_t rows = (size + format::kTailPadding) / sizeof(detail::Row) + 1;
  std::vector<detail::Row> storage(kCopies * rows);
  std::vector<Clip> copies;
  for (std::size_t copy = 0; copy < kCopies; ++copy) {
    const void* bytes = std::memcpy(&storage[copy * rows], &data_of(subject.clip), size);
    copies.push_back(view_of<Clip>(*static_cast<const format::Clip*>(bytes)));
  }
  on_one_thread(state, subject, kCrowdSize, copies);
}

void palettes_of_poses(State& state, const Subject& subject) {
  constexpr std::size_t kPoses = 32;  // Each has just been worked on, so they are in the cache.
  std::vector<Pose> poses(kPoses, Pose{subject.skeleton});
  std::vector<PosedCharacter> characters;
  for (const float seconds : random_times(subject.clip.duration(), kPoses)) {
    sample(subject.clip, seconds, poses[characters.size()]);
    characters.push_back({&poses[characters.size()]});
  }
  std::vector<Matrix3x4> palettes(kPoses * subject.skin.palette_size());
  Scratch scratch{subject.skeleton};
  measure(state, kPoses, [&] { build_palettes(characters, subject.skin, palettes, scratch); });
}

void by_size(State& state, const Subject& subject) {
  on_one_thread(state, subject, state.range(0), std::array{subject.clip});
}

void crowd_by_detail(State& state, const Subject& /*subject*/) {
  static const Subject subject{synthetic_figure(128)};
  Crowd crowd{subject, kCrowdSize, std::array{subject.clip}};
  for (Character& character : crowd.characters) character.active_joints = state.range(0);
  Scratch scratch{subject.skeleton};
  measure(state, kCrowdSize, [&] { crowd.step(0, kCrowdSize, scratch); });
}

// The least that a character can cost: writing its palette, and nothing else.
void bandwidth(State& state, const Subject& subject) {
  std::vector<std::byte> palettes(state.range(0) * subject.skin.palette_size() * sizeof(Matrix3x4));
  const std::size_t size = subject.skin.palette_size() * sizeof(Matrix3x4);
  measure(state, state.range(0), [&] {
    for (std::size_t at = 0; at < palettes.size(); at += size) std::memset(&palettes[at], 1, size);
    benchmark::DoNotOptimize(palettes.data());
  });
}

void by_threads(State& state, const Subject& subject) {
  constexpr std::size_t kSize = 4 * kCrowdSize;
  Crowd crowd{subject, kSize, std::array{subject.clip}};
  tbb::enumerable_thread_specific<Scratch> scratch{subject.skeleton};
  tbb::task_arena arena{static_cast<int>(state.range(0))};
  arena.execute([&] {
    measure(state, kSize, [&] {
      tbb::parallel_for(tbb::blocked_range<std::size_t>{0, kSize, 32}, [&](const auto& range) {
        crowd.step(range.begin(), range.end(), scratch.local());
      });
    });
  });
}

}  // namespace

void add_crowd_benchmarks(const Subject& subject) {
  add("frame/crowd", subject, frame_crowd);
  add("frame/crowd_decoded", subject, frame_crowd_decoded);
  add("frame/crowd_varied", subject, frame_crowd_varied);
  add("palette/batch", subject, palettes_of_poses);
  add("scaling/crowd_joints", subject, crowd_by_detail)->RangeMultiplier(2)->Range(16, 128);
  add("scaling/characters", subject, by_size)->RangeMultiplier(10)->Range(100, 10'000);
  add("scaling/bandwidth", subject, bandwidth)->RangeMultiplier(10)->Range(100, 10'000);
  add("scaling/threads", subject, by_threads)->Arg(1)->Arg(2)->UseRealTime();
}

}  // namespace tendon::bench
