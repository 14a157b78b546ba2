#include <tbb/enumerable_thread_specific.h>
#include <tbb/parallel_for.h>
#include <tbb/task_arena.h>

#include <cstring>

#include "subject.hpp"

namespace tendon::bench {
namespace {

using benchmark::State;

/// Each character blends two samples of the clip, at times of its own.
struct Crowd {
  Crowd(const Subject& subject, std::size_t size)
      : skin{subject.skin}, palettes(size * skin.palette_size()) {
    for (const float seconds : random_times(subject.clip.duration(), 2 * size)) {
      clocks.push_back({subject.clip.duration(), seconds});
      clips.push_back({subject.clip, seconds, clips.size() % 2 == 0 ? 0.6F : 0.4F});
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

void on_one_thread(State& state, const Subject& subject, std::size_t size) {
  Crowd crowd{subject, size};
  Scratch scratch{subject.skeleton};
  measure(state, size, [&] { crowd.step(0, size, scratch); });
}

void frame_crowd(State& state, const Subject& subject) {
  on_one_thread(state, subject, kCrowdSize);
}

void by_size(State& state, const Subject& subject) {
  on_one_thread(state, subject, state.range(0));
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
  Crowd crowd{subject, kSize};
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
  add("scaling/characters", subject, by_size)->RangeMultiplier(10)->Range(100, 10'000);
  add("scaling/bandwidth", subject, bandwidth)->RangeMultiplier(10)->Range(100, 10'000);
  add("scaling/threads", subject, by_threads)->Arg(1)->Arg(2)->UseRealTime();
}

}  // namespace tendon::bench
