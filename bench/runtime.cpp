// One character at a time.

#include <hwy/cache_control.h>

#include <atomic>
#include <chrono>
#include <deque>

#include "core/access.hpp"
#include "subject.hpp"

namespace tendon::bench {
namespace {

using benchmark::State;

void sample_forward(State& state, const Subject& subject) {
  Pose pose{subject.skeleton};
  Clock clock{subject.clip.duration()};
  measure(state, 1, [&] { sample(subject.clip, clock.tick(), pose); });
}

void sample_random(State& state, const Subject& subject) {
  Pose pose{subject.skeleton};
  const std::vector<float> times = random_times(subject.clip.duration());
  std::size_t next = 0;
  measure(state, 1, [&] {
    sample(subject.clip, times[next], pose);
    next = next + 1 < times.size() ? next + 1 : 0;
  });
}

// Each of several copies of the clip is flushed from every cache, and then sampled once.
template <bool IsBatch>
void sample_cold(State& state, const Subject& subject) {
  constexpr std::size_t kCopies = 32;
  std::deque<Subject> copies;
  while (copies.size() < kCopies) copies.emplace_back(subject.blob);
  std::vector poses(IsBatch ? kCopies : 1, Pose{subject.skeleton});
  std::vector<WeightedClip> clips(kCopies);
  Clock clock{subject.clip.duration()};
  measure(state, kCopies, [&] {
    for (const Subject& copy : copies) {
      const auto* bytes = reinterpret_cast<const std::byte*>(&data_of(copy.clip));
      for (std::size_t at = 0; at < copy.clip.size_in_bytes() + 64; at += 64)
        hwy::FlushCacheline(bytes + at);
    }
    for (std::size_t i = 0; i < kCopies; ++i) clips[i] = {copies[i].clip, clock.tick()};
    std::atomic_thread_fence(std::memory_order_seq_cst);
    const auto start = std::chrono::steady_clock::now();
    if (IsBatch) sample_each(clips, poses);
    for (std::size_t i = 0; i < kCopies && !IsBatch; ++i) {
      sample(clips[i].clip, clips[i].seconds, poses[0]);
      hwy::LoadFence();
    }
    state.SetIterationTime(
        std::chrono::duration<double>{std::chrono::steady_clock::now() - start}.count());
  });
}

void sample_one_joint(State& state, const Subject& subject) {
  const JointId last = subject.skeleton.joint_count() - 1;
  Clock clock{subject.clip.duration()};
  measure(state, 1, [&] {
    benchmark::DoNotOptimize(sample_joint(subject.clip, clock.tick(), subject.skeleton, last));
  });
}

void blend_two(State& state, const Subject& subject) {
  Pose from{subject.skeleton};
  Pose to = from;
  Pose result = from;
  sample(subject.clip, subject.clip.duration() / 2, to);
  measure(state, 1, [&] { blend(from, to, 0.4F, result); });
}

void palette(State& state, const Subject& subject) {
  Pose pose{subject.skeleton};
  sample(subject.clip, 0, pose);
  std::vector<Matrix3x4> matrices(subject.skin.palette_size());
  measure(state, 1, [&] { build_palette(pose, subject.skin, matrices); });
}

void one_frame(State& state, const Subject& subject, std::size_t active_joints) {
  Pose pose{subject.skeleton};
  pose.set_active_joints(active_joints);
  Scratch scratch{subject.skeleton};
  std::vector<Matrix3x4> matrices(subject.skin.palette_size());
  std::array clips{WeightedClip{subject.clip, 0, 0.6F, Wrap::kClamp},
                   WeightedClip{subject.clip, 0, 0.4F, Wrap::kClamp}};
  Clock clock{subject.clip.duration()};
  Clock other_clock{clock.duration, clock.duration / 3};
  measure(state, 1, [&] {
    clips[0].seconds = clock.tick();
    clips[1].seconds = other_clock.tick();
    sample(clips, pose, scratch);
    build_palette(pose, subject.skin, matrices);
  });
}

void frame_single(State& state, const Subject& subject) { one_frame(state, subject, kMaxJoints); }

void curves(State& state, const Subject& /*subject*/) {
  static const Subject subject{synthetic_curves()};
  std::vector<float> channels(subject.skeleton.channel_count());
  Clock clock{subject.clip.duration()};
  measure(state, channels.size(), [&] { sample_channels(subject.clip, clock.tick(), channels); });
}

// An item is a joint here, so that the figures should be level.
void frame_by_joints(State& state, const Subject& /*subject*/) {
  one_frame(state, Subject{synthetic_figure(static_cast<int>(state.range(0)))}, kMaxJoints);
  state.SetItemsProcessed(state.iterations() * state.range(0));
}

void frame_by_detail(State& state, const Subject& /*subject*/) {
  static const Subject subject{synthetic_figure(128)};
  one_frame(state, subject, state.range(0));
}

}  // namespace

void add_runtime_benchmarks(const Subject& subject) {
  add("sample/forward", subject, sample_forward);
  add("sample/random", subject, sample_random);
  add("sample/cold", subject, sample_cold<false>)->UseManualTime()->Iterations(200);
  add("sample/cold_batch", subject, sample_cold<true>)->UseManualTime()->Iterations(200);
  add("sample/joint", subject, sample_one_joint);
  add("blend", subject, blend_two);
  add("palette", subject, palette);
  add("frame/single", subject, frame_single);
  add("curves/evaluate", subject, curves);
  add("scaling/joints", subject, frame_by_joints)->Arg(30)->Arg(100)->Arg(300)->Arg(1000);
  add("scaling/active_joints", subject, frame_by_detail)->RangeMultiplier(2)->Range(16, 128);
}

}  // namespace tendon::bench
