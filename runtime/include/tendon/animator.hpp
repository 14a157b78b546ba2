#pragma once

/// @file
/// The Animator chooses and mixes clips from parameters that the game sets, such as speed.

#include <cstddef>

#include "tendon/asset.hpp"
#include "tendon/crowd.hpp"
#include "tendon/playback.hpp"

namespace tendon {

/// Runs from 0 to `Animator::parameter_count() - 1`. A parameter is a named number that the game
/// sets.
using ParameterId = std::uint32_t;

/// A state machine, compiled from a description file. One serves any number of characters. It is a
/// stack of layers. Each layer is in one state, which plays a clip or a blend space, and goes to
/// another by a transition when the parameters meet its condition.
class Animator : public detail::View<format::Animator> {
 public:
  /// The asset's animator. Nothing if it has none, or no skeleton.
  static std::optional<Animator> of(const Asset& asset) noexcept;

  [[nodiscard]] const Asset& asset() const noexcept { return asset_; }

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
  Asset asset_;
};

/// Everything that changes in one character's animation. Copy it to roll back. Only construction
/// allocates; assigning a state of the same animator does not.
class AnimatorState {
 public:
  /// Starts each layer in its first state, and each parameter at its first value.
  explicit AnimatorState(const Animator& animator,
                         std::pmr::memory_resource* memory = std::pmr::get_default_resource());

  [[nodiscard]] const Animator& animator() const noexcept { return animator_; }

  /// Sets a parameter, for transitions to act on in the next `advance`. A switch is 0 or 1. A
  /// trigger is set to 1, and goes back to 0 in the next `advance`. A NaN is misuse.
  void set(ParameterId parameter, float value) noexcept;
  [[nodiscard]] float get(ParameterId parameter) const noexcept;

  /// The state that the layer is in, or is fading to.
  [[nodiscard]] std::size_t current_state(std::size_t layer) const noexcept;
  /// The current state's phase: how many cycles it has played.
  [[nodiscard]] double phase(std::size_t layer) const noexcept;
  /// Cross-fades to the start of a state, whatever the transitions say.
  void play(std::size_t layer, std::size_t state, float fade_seconds = 0) noexcept;

  /// Takes at most one transition in each layer, and then moves time on. Events come from the
  /// heaviest clip of the current state of each layer that has weight, and root motion from the
  /// whole first layer. `seconds` must not be negative: to go back, restore a copy of the state.
  RootMotion advance(float seconds, Scratch& scratch, EventHandler on_event = {}) noexcept;

  /// For saves. The bytes hold no pointers.
  [[nodiscard]] std::span<const std::byte> bytes() const noexcept;
  /// Goes back to what `bytes` gave. False, with nothing changed, if the bytes are not a state of
  /// this animator.
  [[nodiscard]] bool restore(std::span<const std::byte> saved) noexcept;

 private:
  Animator animator_;
  std::pmr::vector<detail::Row> rows_;
};

/// Writes the pose that the state shows.
void sample(const AnimatorState& state, Pose& pose, Scratch& scratch) noexcept;

}  // namespace tendon
