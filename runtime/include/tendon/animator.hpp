#pragma once

/// @file
/// The Animator chooses and mixes clips from parameters that the game sets, such as speed.

#include <cstddef>

#include "tendon/asset.hpp"
#include "tendon/crowd.hpp"
#include "tendon/motion_matcher.hpp"
#include "tendon/playback.hpp"

namespace tendon {

/// Runs from 0 to `Animator::parameter_count() - 1`. A parameter is a named number that the game
/// sets.
using ParameterId = std::uint32_t;

class ClipOverrides;

/// A state machine, compiled from a description file. One serves any number of characters. It is a
/// stack of layers. Each layer is in one state, which plays a clip or a blend space, and goes to
/// another by a transition when the parameters meet its condition.
class Animator : public detail::View<format::Animator> {
 public:
  /// The asset's animator. Nothing if it has none, or no skeleton.
  static std::optional<Animator> of(const Asset& asset) noexcept;

  [[nodiscard]] const Asset& asset() const noexcept { return asset_; }
  /// That of its poses: the asset's, unless it comes from a `ClipOverrides` that has another.
  [[nodiscard]] Skeleton skeleton() const noexcept;

  /// Whether one of its states is driven by motion matching.
  [[nodiscard]] bool has_matching() const noexcept { return static_cast<bool>(database_); }

  [[nodiscard]] std::size_t parameter_count() const noexcept;
  [[nodiscard]] std::string_view parameter_name(ParameterId parameter) const noexcept;
  /// The parameter of that name, if any. A search: keep the id.
  [[nodiscard]] std::optional<ParameterId> find_parameter(std::string_view name) const noexcept;

  /// Layer 0 is at the bottom, and each later one plays over those before it.
  [[nodiscard]] std::size_t layer_count() const noexcept;
  [[nodiscard]] std::string_view layer_name(std::size_t layer) const noexcept;
  [[nodiscard]] std::size_t state_count(std::size_t layer) const noexcept;
  [[nodiscard]] std::string_view state_name(std::size_t layer, std::size_t state) const noexcept;
  /// The layer's state of that name, if any, for `AnimatorState::play`.
  [[nodiscard]] std::optional<std::size_t> find_state(std::size_t layer,
                                                      std::string_view name) const noexcept;

 private:
  friend class ClipOverrides;
  friend class Definition;
  Asset asset_;
  MotionDatabase database_;  // Empty unless a state matches.
  const format::AnimatorExtras* extras_ = nullptr;
  const format::AnimatorTiming* timing_ = nullptr;
  const format::Section* clip_sections_ = nullptr;
  const ClipOverrides* overrides_ = nullptr;
};

/// A clip to play over one layer of an `AnimatorState`, outside its state machine: an attack, a
/// line of dialogue, an emote.
struct Slot {
  Clip clip{};
  float fade_in = 0.2F;   ///< Seconds.
  float fade_out = 0.2F;  ///< Seconds before its end. A looping clip plays until it is stopped.
  float speed = 1;        ///< Negative plays backward from the end.
  Wrap wrap = clip ? clip.wrap() : Wrap::kClamp;
  float start = 0;  ///< Seconds of the clip to skip.
  bool holds =
      false;  ///< Once it has finished, its last frame stays until it is stopped or replaced.
};

/// Everything that changes in one character's animation. Copy it to roll back. Only construction
/// allocates; assigning a state of the same animator does not.
class AnimatorState {
 public:
  /// Starts each layer in its first state, and each parameter at its first value.
  explicit AnimatorState(const Animator& animator,
                         std::pmr::memory_resource* memory = std::pmr::get_default_resource());
  /// A copy in this memory. A plain copy takes the default resource, as a `std::pmr::vector`'s
  /// does.
  AnimatorState(const AnimatorState& other, std::pmr::memory_resource* memory);

  /// Where its memory came from. `AnimatorState{state, state.memory()}` is a copy that keeps it.
  [[nodiscard]] std::pmr::memory_resource* memory() const noexcept {
    return rows_.get_allocator().resource();
  }
  [[nodiscard]] const Animator& animator() const noexcept { return animator_; }

  /// Sets a parameter, for transitions to act on in the next `advance`. A switch is 0 or 1. A
  /// trigger is set to 1, and goes back to 0 in the next `advance` unless it is buffered. A NaN is
  /// ignored.
  void set(ParameterId parameter, float value) noexcept;
  /// For a damped parameter, this is how far it has got.
  [[nodiscard]] float get(ParameterId parameter) const noexcept;

  /// The state that the layer is in, or is fading to.
  [[nodiscard]] std::size_t current_state(std::size_t layer) const noexcept;
  /// The current state's phase: how many cycles it has played.
  [[nodiscard]] double phase(std::size_t layer) const noexcept;
  /// How far the layer's last transition is, from 0 to 1. It is 1 when none is under way.
  [[nodiscard]] float transition_progress(std::size_t layer) const noexcept;
  /// The state's share of its layer, from 0 to 1, not counting a slot.
  [[nodiscard]] float state_weight(std::size_t layer, std::size_t state) const noexcept;
  /// Cross-fades to the start of a state, whatever the transitions say. An event's handler may call
  /// it.
  void play(std::size_t layer, std::size_t state, float fade_seconds = 0) noexcept;
  /// Whether `advance` also gives an event for each state that is left and entered.
  void report_states(bool reports) noexcept { reports_states_ = reports; }

  /// Plays a clip over the layer, with the layer's mask and weight, while its states go on beneath.
  /// It interrupts the one that is there. `advance` tells of how each ends, once, by an event. The
  /// clip's bytes must last until it has faded out.
  void play_slot(std::size_t layer, const Slot& slot) noexcept;
  /// Interrupts the layer's slot, if it has one.
  void stop_slot(std::size_t layer, float fade_seconds = 0.2F) noexcept;
  /// Changes the speed of the slot's clip, if one is playing. 0 pauses it.
  void set_slot_speed(std::size_t layer, float speed) noexcept;
  /// Goes to the start of a section of the slot's clip, and ends any loop. A section is the first
  /// event of that name. False if no clip is playing, or it has no such event.
  bool jump_slot(std::size_t layer, std::string_view section, float fade_seconds = 0) noexcept;
  /// Repeats a section, from when the clip gets there until this is called with an empty name.
  /// False also if the event has no duration, or the clip is past it.
  bool loop_slot(std::size_t layer, std::string_view section) noexcept;
  /// How far the slot has played. Its clip is empty once it has finished or been interrupted.
  [[nodiscard]] Playback slot(std::size_t layer) const noexcept;

  /// For an animator that has a matching state, these are as in `MotionMatcher`. Steer in every
  /// frame, whichever state is playing.
  void steer(const Steering& steering, const Transform& placement) noexcept;
  [[nodiscard]] MatchStatus match_status() const noexcept;

  /// Takes the first transition that is due in each layer, and then moves time on. Any that wait
  /// for a time are taken at that very moment, within the step. Events come from the slot and the
  /// current state of each layer that has weight. A step that is negative is ignored: to
  /// go back, restore a copy of the state.
  RootMotion advance(float seconds, Scratch& scratch, EventHandler on_event = {}) noexcept;
  /// Reports the events of those same clips whose duration is not over.
  void for_each_ongoing_event(EventHandler handler) const noexcept;

  /// For saves. The bytes hold no pointers.
  [[nodiscard]] std::span<const std::byte> bytes() const noexcept;
  /// Goes back to what `bytes` gave. If the description has changed since, layers, states,
  /// parameters and the asset's clips are found by name, and what is new starts afresh. Any other
  /// clip in a slot is found only if this state or its `ClipOverrides` has the very same one;
  /// failing that, the slot is interrupted. False, with nothing changed, if the bytes are damaged
  /// or are of an unrelated animator.
  [[nodiscard]] bool restore(std::span<const std::byte> saved) noexcept;
  /// The same, with an event for each thing that was not found. Its name lies in `saved`.
  [[nodiscard]] bool restore(std::span<const std::byte> saved, EventHandler on_loss) noexcept;

 private:
  friend class Machine;
  Animator animator_;
  std::pmr::vector<detail::Row> rows_;
  std::pmr::vector<Clip> slot_clips_;
  bool reports_states_ = false;
};

/// Writes the pose that the state shows.
void sample(const AnimatorState& state, Pose& pose, Scratch& scratch) noexcept;

}  // namespace tendon
