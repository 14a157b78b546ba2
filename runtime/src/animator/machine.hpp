#pragma once

// An animator's logic, over one character's bytes. Its parts are in:
//   machine.cpp      setting up, and which clips a voice plays
//   transitions.cpp  going from one state to another
//   parameters.cpp   triggers and damping
//   advance.cpp      moving time on, and root motion
//   steering.cpp     motion matching among other states
//   events.cpp       which events are reported
//   slots.cpp        starting and steering the clips that play over a layer
//   slot_playback.cpp  moving them on
//   posing.cpp       the pose
//   fetching.cpp     asking the cache for memory ahead of time
//   restore.cpp      taking over a `Save`
//   restore_1_0.cpp  the same for what release 1.0 wrote
//   status.cpp       what a panel shows

#include "animator/definition.hpp"
#include "animator/layout.hpp"
#include "animator/slot_player.hpp"
#include "tendon/animator_graph.hpp"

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
  Fade fade;     // The layer's, as it was at `from`.
  float seconds;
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

class Save;

class Machine {
 public:
  static StateShape shape_of(const Animator& animator);

  /// A view, like a span. It writes to the state only when a member that is not `const` is called.
  explicit Machine(const AnimatorState& state);

  /// Sets up bytes that are all zero.
  void set_up(const StateShape& shape);
  bool restore(std::span<const std::byte> saved, EventHandler on_loss);
  void set(ParameterId id, float value);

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
  void set_slot_speed(std::size_t index, float speed);
  bool jump_slot(std::size_t index, std::string_view section, float fade_seconds);
  bool loop_slot(std::size_t index, std::string_view section);
  [[nodiscard]] Playback slot(std::size_t index) const;

  [[nodiscard]] LayerStatus status(std::size_t index) const;
  [[nodiscard]] TransitionCheck check(std::size_t index,
                                      const format::Transition& transition) const;
  [[nodiscard]] std::size_t list_playing(std::size_t index, std::span<PlayingClip> out) const;

  /// The animator must have a matching state.
  [[nodiscard]] Matching matching() const;
  [[nodiscard]] MatchStatus match_status() const;
  [[nodiscard]] LayerState& layer(std::size_t index) const;
  [[nodiscard]] float& parameter(ParameterId id) const;

 private:
  /// A moment within a step at which it is cut. With a layer, that takes a transition or can be
  /// interrupted again. Without one, a trigger runs out.
  struct Timed {
    double seconds = 0;
    std::optional<std::size_t> layer{};
    const format::Transition* transition = nullptr;
  };

  template <class Part>
  [[nodiscard]] Part& part_at(StateShape::Offset offset) const {
    return *reinterpret_cast<Part*>(&bytes_[offset]);
  }
  [[nodiscard]] StateShape& shape() const {
    return part_at<StateShape>(bytes_.size() - sizeof(StateShape));
  }
  [[nodiscard]] LayerNotes& notes(std::size_t index) const {
    return part_at<LayerNotes>(shape().notes_at(index));
  }
  [[nodiscard]] EndedSlot& ended(std::size_t index) const {
    return part_at<EndedSlot>(shape().ended_at(index));
  }
  [[nodiscard]] float& pending(ParameterId id) const {
    return part_at<float>(shape().pending_at(id));
  }

  void reset();
  void reset_layer(std::size_t index);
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

  /// It is at that value at once, and a trigger is not buffered.
  void put(ParameterId id, float value);
  void damp_parameters(float seconds);
  [[nodiscard]] bool is_buffered(ParameterId id) const {
    return definition_.seconds_of(id) > 0 && definition_.is_trigger(id);
  }
  void age_triggers(float seconds);
  void clear_triggers();
  void clear_spent_triggers();

  /// Whatever the time. The result is `kNone`, `kOtherState` or `kCondition`.
  [[nodiscard]] TransitionCheck check_conditions(const format::Transition& transition,
                                                 const LayerState& layer) const;
  [[nodiscard]] const format::Transition* due_transition(std::size_t index) const;
  void take_due_transition(std::size_t index, Scratch& scratch);
  void take_buffered_transitions(Scratch& scratch, EventHandler on_event);
  /// Its seconds are `within_seconds` if there is none.
  [[nodiscard]] Timed next_cut(double within_seconds) const;
  void act_at(const Timed& cut, Scratch& scratch, EventHandler on_event);
  void take(std::size_t index, const format::Transition& transition, Scratch& scratch);

  RootMotion advance_steered(std::size_t index, float seconds, Scratch& scratch,
                             EventHandler on_event);
  RootMotion advance_in_pieces(float seconds, Scratch& scratch, EventHandler on_event);
  RootMotion move_on(float seconds, std::optional<std::size_t> leaving_layer, Scratch& scratch,
                     EventHandler on_event);
  /// The share of the layer that its matching state has. Nothing if that is not playing.
  [[nodiscard]] std::optional<float> matching_share(std::size_t index, float faded_in) const;
  /// The layer that has the matching state, if it gives root motion.
  [[nodiscard]] std::optional<std::size_t> steered_layer() const;
  LayerMotion advance_matching(std::size_t index, float seconds, Scratch& scratch,
                               EventHandler on_event);
  LayerMotion advance_voices(std::size_t index, float seconds, bool is_leaving,
                             EventHandler on_event);
  void keep_in_step(std::size_t index, float faded_in, std::span<double> phases) const;
  /// `matched` takes the place of motion matching's own velocity.
  [[nodiscard]] RootMotion root_velocity(double seconds, const RootMotion* matched = nullptr) const;
  void mix_in(std::size_t index, const LayerMotion& of_layer, RootMotion& motion) const;

  void report_events(std::size_t index, const Passage& passage, EventHandler handler);
  void report_matched(std::size_t index, Event event, EventHandler handler) const;
  void report_states(EventHandler handler) {
    for (std::size_t index = 0; index < definition_.layer_count(); ++index) {
      if (layers_[index].left_state != 0) report_change_of_state(index, handler);
    }
  }
  void report_change_of_state(std::size_t index, EventHandler handler);
  /// The current state's share of the final pose, with `fade` as its layer's.
  [[nodiscard]] float weight_of_current(std::size_t index, const Fade& fade, float ahead) const;
  /// How much of the layer those above it let show.
  [[nodiscard]] float shown(std::size_t index, float ahead) const;

  [[nodiscard]] Clip& slot_clip(std::size_t index, std::size_t voice) const {
    return slot_clips_[index * LayerState::kSlotVoices + voice];
  }
  [[nodiscard]] Clip& ended_clip(std::size_t index) const {
    return slot_clip(definition_.layer_count(), index);
  }
  [[nodiscard]] SlotPlayer slot_player(std::size_t index, std::size_t voice) const;
  [[nodiscard]] std::optional<std::size_t> playing_slot_voice(std::size_t index) const;
  [[nodiscard]] ClipIdentity identity_of(const Clip& clip) const;
  std::size_t take_slot_voice(std::size_t index);
  void add_ended(const EndedSlot& slot, const Clip& clip);
  void report_ended(EventHandler on_event);
  /// How much of the layer its slot hides.
  [[nodiscard]] float slot_coverage(std::size_t index, float ahead) const;
  /// Returns the end of what it wrote.
  WeightedClip* list_slot_clips(std::size_t index, float ahead, WeightedClip* out) const;
  [[nodiscard]] LayerMotion with_slot_motion(std::size_t index, const LayerMotion& beneath,
                                             float seconds) const;
  void report_slot(std::size_t index, const SlotPlayer& before, float seconds,
                   EventHandler on_event) const;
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

  [[nodiscard]] bool is_related(const Save& save) const;
  void restore_parameters(const Save& save, EventHandler on_loss);
  void restore_layer(const Save& save, std::size_t saved, std::size_t index, EventHandler on_loss);
  void restore_slot(const Save& save, std::size_t saved, std::size_t index, EventHandler on_loss);
  void restore_ended(const Save& save);
  [[nodiscard]] bool fits_matching(const Save& save) const;
  void restore_motion(const Save& save);
  [[nodiscard]] Clip find_clip(std::uint64_t name_hash, const ClipIdentity& identity,
                               std::span<const Clip> at_hand) const;
  bool restore_from_1_0(std::span<const std::byte> saved);

  const AnimatorState& state_;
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
std::uint64_t hash_of_content(const Clip& clip);

/// A layer that covers so much hides all below it. Weights sum to one only within rounding.
inline constexpr float kWholeCoverage = 1 - 1e-6F;
/// Seconds over which velocities are measured.
inline constexpr float kVelocitySeconds = 1.0F / 120;

inline bool is_clamped(std::span<const WeightedClip> clips) {
  return std::ranges::all_of(clips,
                             [](const WeightedClip& clip) { return clip.wrap == Wrap::kClamp; });
}

}  // namespace tendon
