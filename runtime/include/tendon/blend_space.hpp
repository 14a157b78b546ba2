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

/// The phase after `seconds`, which may be negative, at the weighted average of the clips' paces.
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
