#pragma once

#include <benchmark/benchmark.h>

#include <functional>
#include <string>

#include "tendon/importers/compile.hpp"
#include "tendon/tendon.hpp"

namespace tendon::bench {

inline constexpr float kTick = 1.0F / 60;
inline constexpr std::size_t kCrowdSize = 1000;

/// An open blob with at least one clip.
class Subject {
 public:
  explicit Subject(std::span<const std::byte> bytes);
  explicit Subject(const importers::Scene& scene);
  Subject(const Subject&) = delete;
  Subject& operator=(const Subject&) = delete;

  std::vector<std::byte> storage;
  std::span<const std::byte> blob;  ///< Aligned to a cache line, as a mapped file is.
  Asset asset;
  Skeleton skeleton;
  Skin skin;
  Clip clip;                     ///< The first.
  std::size_t vertex_count = 0;  ///< Of all meshes.
};

/// Steps through a clip at 60 Hz, over and over.
struct Clock {
  float duration = 0;
  float seconds = 0;

  float tick() { return seconds = seconds + kTick <= duration ? seconds + kTick : 0; }
};

/// The same on every run. `count` is too many for a branch predictor to learn.
std::vector<float> random_times(float duration, std::size_t count = 1 << 14);

/// A branching figure whose every joint swings.
importers::Scene synthetic_figure(int joints);
/// A clip of 256 keyframed curves.
importers::Scene synthetic_curves();

/// Times `body`, each call of which does `items` items.
template <class Body>
void measure(benchmark::State& state, std::size_t items, Body body) {
  while (state.KeepRunning()) {
    body();
    benchmark::ClobberMemory();
  }
  state.SetItemsProcessed(state.iterations() * static_cast<std::int64_t>(items));
}

benchmark::internal::Benchmark* add(const char* name, const Subject& subject,
                                    void (*run)(benchmark::State&, const Subject&));

void add_runtime_benchmarks(const Subject& subject);
void add_animator_benchmark(const Subject& subject);
void add_game_benchmarks(const Subject& subject);
void add_crowd_benchmarks(const Subject& subject);
/// None unless the asset has the parameters and the gaze of the project's own character.
void add_frame_benchmarks(const Subject& subject);
void add_skinning_benchmarks(const Subject& subject);
/// None unless the asset has a motion database.
void add_matching_benchmarks(const Subject& subject);
void add_import_benchmark(const Subject& subject);
void add_baseline_benchmarks(const Subject& subject);

}  // namespace tendon::bench
