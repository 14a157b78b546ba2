#pragma once

// An animator's logic, over one character's bytes. Its parts are in:
//   machine.cpp      setting up, and which clips a voice plays
//   transitions.cpp  going from one state to another
//   advance.cpp      moving time on, and root motion
//   events.cpp       which events are reported
//   slots.cpp        clips that play over a layer
//   posing.cpp       the pose
//   fetching.cpp     asking the cache for memory ahead of time
//   saved.cpp        restoring bytes

#include "animator/definition.hpp"
#include "animator/layout.hpp"

namespace tendon {

/// Room for clips, of which few are used: filling in the rest would cost more than sampling does.
template <std::size_t Count>
union ClipStorage {
  ClipStorage() {}
  WeightedClip clips[Count];
};

/// What a voice plays, and how many of its seconds pass in one of the game's.
struct Playing {
  std::span<WeightedClip> clips;
  float speed;
};

/// A voice's move from one phase to another.
struct Passage {
  std::span<const WeightedClip> clips;
  double from;
  double to;
  bool is_last;  // The state is left at `to`, so what happens at that moment counts too.
};

/// A layer's root motion, and how much of the layer it stands for.
struct LayerMotion {
  RootMotion motion;
  float coverage = 0;

  void add(const RootMotion& more, float share) {
    motion = motion + more * share;
    coverage += share;
  }
};

/// What a layer shows: clips at their times, and the share that motion matching has.
struct LayerMix {
  std::span<const WeightedClip> clips;
  float matched = 0;
};

/// The mixes of an animator's first layers, listed early so that their frames can be fetched.
struct ListedLayers {
  static constexpr std::size_t kRoom = 2 * kMaxStateClips;
  ClipStorage<kRoom> storage;
  std::array<LayerMix, 4> mixes;
  std::size_t count = 0;
};

class Machine {
 public:
  static std::size_t size_in_rows(const Animator& animator);

  /// A view, like a span. It writes to the state only when a member that is not `const` is called.
  explicit Machine(const AnimatorState& state);

  void reset();
  bool restore(std::span<const std::byte> saved);

  /// Without a transition, it is a plain cross-fade.
  void start(std::size_t index, std::size_t state, float fade_seconds,
             const format::Transition* transition = nullptr);
  RootMotion advance(float seconds, Scratch& scratch, EventHandler on_event);
  void report_ongoing(EventHandler handler) const;
  /// The pose as it will be in `ahead` seconds, if nothing else changes.
  void sample(float ahead, Pose& pose, Scratch& scratch,
              std::span<const LayerMix> listed = {}) const;

  /// Ask the cache for what `advance` will read. Each reads what the one before asked for.
  static void fetch_state(const AnimatorState& state);
  void fetch_clip_headers() const;
  void fetch_clip_tables() const;
  /// The same for `sample`, which can then be given the mixes.
  void fetch_frames(ListedLayers& listed) const;

  void play_slot(std::size_t index, const Slot& slot);
  void stop_slot(std::size_t index, float fade_seconds);
  [[nodiscard]] Playback slot(std::size_t index) const;

  /// The animator must have a matching state.
  [[nodiscard]] Matching matching() const;
  [[nodiscard]] LayerState& layer(std::size_t index) const;
  [[nodiscard]] float& parameter(ParameterId id) const;

 private:
  /// A transition that comes due within a step.
  struct Timed {
    std::size_t layer = 0;
    const format::Transition* transition = nullptr;
    double seconds = 0;
  };

  [[nodiscard]] std::uint64_t signature() const;
  [[nodiscard]] float value_or(std::uint16_t parameter, float fallback) const {
    return parameter == format::kNone ? fallback : parameters_[parameter];
  }
  [[nodiscard]] float weight_of(std::size_t index) const {
    const format::Layer& layer = definition_.layer(index);
    return layer.weight * value_or(layer.weight_parameter, 1);
  }
  void follow_parameters(std::size_t index, Voice& voice) const;
  [[nodiscard]] Playing playing(std::size_t index, const Voice& voice, WeightedClip* storage) const;

  [[nodiscard]] bool applies(const format::Transition& transition, const LayerState& layer) const;
  void take_due_transition(std::size_t index, Scratch& scratch);
  [[nodiscard]] Timed next_timed_transition(double within_seconds) const;
  void take(std::size_t index, const format::Transition& transition, Scratch& scratch);

  RootMotion move_on(float seconds, std::optional<std::size_t> leaving_layer, Scratch& scratch,
                     EventHandler on_event);
  /// The share of the layer that its matching state has. Nothing if that is not playing.
  [[nodiscard]] std::optional<float> matching_share(std::size_t index, float faded_in) const;
  LayerMotion advance_matching(std::size_t index, float seconds, Scratch& scratch,
                               EventHandler on_event);
  [[nodiscard]] std::size_t matching_offset() const;
  LayerMotion advance_voices(std::size_t index, float seconds, bool is_leaving,
                             EventHandler on_event);
  void keep_in_step(std::size_t index, float faded_in, std::span<double> phases) const;
  [[nodiscard]] RootMotion root_velocity(double seconds) const;
  void mix_in(std::size_t index, const LayerMotion& of_layer, RootMotion& motion) const;

  void report_events(std::size_t index, const Passage& passage, EventHandler handler);
  void report_matched(std::size_t index, Event event, EventHandler handler) const;
  [[nodiscard]] float weight_of_current(std::size_t index) const;

  [[nodiscard]] Clip& slot_clip(std::size_t index, std::size_t voice) const {
    return slot_clips_[index * LayerState::kSlotVoices + voice];
  }
  [[nodiscard]] float slot_weight(std::size_t index, std::size_t voice, float ahead) const;
  /// How much of the layer its slot hides.
  [[nodiscard]] float slot_coverage(std::size_t index, float ahead) const;
  /// Returns the end of what it wrote.
  WeightedClip* list_slot_clips(std::size_t index, float ahead, WeightedClip* out) const;
  [[nodiscard]] LayerMotion with_slot_motion(std::size_t index, const LayerMotion& beneath,
                                             float seconds) const;
  /// What one voice of a slot did in a step.
  struct SlotReport {
    Step step;
    float weight = 0;
    std::optional<EventKind> end;
  };
  void report_slot(std::size_t index, const SlotReport& report, EventHandler on_event) const;
  void advance_slot(std::size_t index, float seconds, EventHandler on_event);
  void free_slot_voice(std::size_t index, std::size_t voice);

  void sample_layer(std::size_t index, float ahead, Pose& pose, Scratch& scratch) const;
  void sample_mix(std::span<const WeightedClip> clips, float matched, double total, float ahead,
                  Pose& pose, Pose& spare) const;
  [[nodiscard]] LayerMix list_voices(std::size_t index, float ahead,
                                     std::optional<std::size_t> alone, WeightedClip* storage) const;
  void show_mix(std::size_t index, const LayerMix& mix, float ahead, Pose& pose,
                Scratch& scratch) const;
  void sample_voices(std::size_t index, float ahead, std::optional<std::size_t> alone, Pose& pose,
                     Scratch& scratch) const;
  template <class Visit>
  void for_each_clip(const Visit& visit) const;

  [[nodiscard]] bool is_valid(const LayerState& layer, std::size_t index) const;
  bool restore_current(std::span<const std::byte> saved);
  bool restore_from_1_0(std::span<const std::byte> saved);
  void find_slot_clips(std::size_t index);

  const Asset& asset_;
  Definition definition_;
  std::span<std::byte> bytes_;
  StateHeader* header_;
  LayerState* layers_;
  float* parameters_;
  float* gap_;
  Clip* slot_clips_;
};

std::uint64_t hash_of_name(const Clip& clip);

inline bool is_clamped(std::span<const WeightedClip> clips) {
  return std::ranges::all_of(clips,
                             [](const WeightedClip& clip) { return clip.wrap == Wrap::kClamp; });
}

}  // namespace tendon
