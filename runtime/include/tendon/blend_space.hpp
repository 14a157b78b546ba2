#pragma once

/// @file
/// A blend space mixes like clips, such as a walk and a run, by a parameter, such as speed. It has
/// two parts: weights from the parameter, and one phase that keeps the clips in step.
///
/// A phase counts cycles, and goes on past 1. Of several clips, those that loop and have markers
/// reach like-named markers together, and phase 0 is the first such clip's first marker. A clip
/// whose markers do not go round in that clip's order is treated as having none.

#include <glm/vec2.hpp>

#include "tendon/crowd.hpp"
#include "tendon/playback.hpp"

namespace tendon {

/// Sets each clip's weight from how near `at` is to its entry in `positions`. The weights add up to
/// 1, change continuously with `at`, and are 1 on a position. On a line, only the two neighbours
/// mix.
void set_weights(std::span<WeightedClip> clips, std::span<const float> positions,
                 float at) noexcept;
/// The same over two parameters, such as speed forward and sideways.
void set_weights(std::span<WeightedClip> clips, std::span<const glm::vec2> positions,
                 glm::vec2 at) noexcept;

/// Sets the weights that carry the character at this velocity, going by each clip's own root
/// motion. Returns the rate to play at: multiply the `seconds` of `advance_phase` by it. The
/// velocity is along the ground in model space, as x and z, or x and y where Z is up. Its direction
/// is met if it lies between those of two clips, and its speed up to four times theirs. At most 32
/// clips.
[[nodiscard]] float set_weights_for_velocity(std::span<WeightedClip> clips,
                                             glm::vec2 velocity) noexcept;
/// The same for a speed in the direction of the fastest clip.
[[nodiscard]] float set_weights_for_velocity(std::span<WeightedClip> clips, float speed) noexcept;

/// The phase after `seconds`, which may be negative, at the weighted average of the clips' paces.
/// A NaN is ignored.
[[nodiscard]] double advance_phase(std::span<const WeightedClip> clips, double phase,
                                   float seconds) noexcept;

/// Sets each clip's `seconds`, ready for `sample`.
void set_phase(std::span<WeightedClip> clips, double phase) noexcept;

/// What one of the clips plays between two phases, for its events and root motion.
Step step_between(std::span<const WeightedClip> clips, std::size_t index, double from_phase,
                  double to_phase) noexcept;

/// The clips' root motion between two phases, blended by weight.
RootMotion root_motion(std::span<const WeightedClip> clips, double from_phase,
                       double to_phase) noexcept;

}  // namespace tendon
