#pragma once

/// @file
/// What an Animator is made of and what it is doing, for an editor's panel or a debug overlay. A
/// game needs none of it, and nothing here allocates.

#include "tendon/animator.hpp"

namespace tendon {

/// Which control suits a parameter.
enum class ParameterKind : std::uint8_t {
  kNumber,
  kSwitch,  ///< Only conditions use it, and they ask only whether it is 0.
  kTrigger,
};

struct ParameterInfo {
  ParameterKind kind = ParameterKind::kNumber;
  float initial = 0;
  /// A range for a slider, within which all of its blends and conditions lie.
  float low = 0;
  float high = 1;
  float seconds = 0;  ///< For which a trigger is buffered, or the half-life of a damped number.
};

struct LayerInfo {
  std::size_t transition_count = 0;
  std::optional<std::size_t> mask{};  ///< Its index in the asset.
};

struct StateInfo {
  std::size_t clip_count = 0;
  /// The axes of its blend space, if it is one. Their values are the point in it.
  std::optional<ParameterId> x{};
  std::optional<ParameterId> y{};
  bool is_matching = false;
};

/// One of a state's clips.
struct BlendPoint {
  Clip clip{};
  /// In the state's own blend space. A clip of a nested blend is where that blend is.
  glm::vec2 position{0};
};

/// The fields are the keys of a description. One that is from several states counts once for each.
struct TransitionInfo {
  std::optional<std::size_t> from{};  ///< Nothing for any state but `to`.
  std::size_t to = 0;
  std::size_t condition_count = 0;
  float after = 0;
  float duration = 0;
  float offset = 0;
  bool is_inertial = false;
  bool is_interruptible = true;
};

struct ConditionInfo {
  ParameterId parameter = 0;
  Comparison comparison = Comparison::kNotEqual;
  float value = 0;
};

[[nodiscard]] ParameterInfo parameter_info(const Animator& animator,
                                           ParameterId parameter) noexcept;
[[nodiscard]] LayerInfo layer_info(const Animator& animator, std::size_t layer) noexcept;
[[nodiscard]] StateInfo state_info(const Animator& animator, std::size_t layer,
                                   std::size_t state) noexcept;
[[nodiscard]] BlendPoint blend_point(const Animator& animator, std::size_t layer, std::size_t state,
                                     std::size_t clip) noexcept;
[[nodiscard]] TransitionInfo transition_info(const Animator& animator, std::size_t layer,
                                             std::size_t transition) noexcept;
[[nodiscard]] ConditionInfo condition_info(const Animator& animator, std::size_t layer,
                                           std::size_t transition, std::size_t condition) noexcept;

/// What a layer is doing, beyond what `AnimatorState` tells.
struct LayerStatus {
  float weight = 1;
  /// How much of it the layers above let show, at the joint where they hide least.
  float shown = 1;
  double cycles_played = 0;  ///< By the current state. This is what `after` waits for.
  /// The one that led to the current state. Nothing at the start, and after `play`.
  std::optional<std::size_t> transition{};
};

/// Why a transition is not taken. The first that holds is given.
enum class Obstacle : std::uint8_t {
  kNone,  ///< The next `advance` takes it, as the parameters stand.
  kOtherState,
  kCondition,
  kTooEarly,           ///< The state has not played for `after` cycles.
  kUninterruptible,    ///< One that may not be interrupted is under way.
  kEarlierTransition,  ///< One before it in the list is taken.
};

struct TransitionCheck {
  Obstacle obstacle = Obstacle::kNone;
  std::size_t condition = 0;  ///< For `kCondition`, the first that fails.
};

struct PlayingClip {
  Clip clip{};
  float seconds = 0;
  float weight = 0;                    ///< Its share of the layer.
  std::optional<std::size_t> state{};  ///< Nothing for a slot's.
};

[[nodiscard]] LayerStatus layer_status(const AnimatorState& state, std::size_t layer) noexcept;
[[nodiscard]] TransitionCheck check_transition(const AnimatorState& state, std::size_t layer,
                                               std::size_t transition) noexcept;
/// Lists the layer's clips that have weight, as far as there is room. Returns how many there are.
std::size_t playing_clips(const AnimatorState& state, std::size_t layer,
                          std::span<PlayingClip> clips) noexcept;

}  // namespace tendon
