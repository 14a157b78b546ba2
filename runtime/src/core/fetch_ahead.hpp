#pragma once

// Asking the cache for a clip before it is sampled. That takes three steps, since each reads what
// the one before asked for, so a loop takes each step for a different item.

#include "tendon/mixing.hpp"

namespace tendon {

void fetch_header(const Clip& clip);
/// What does not depend on the time.
void fetch_tables(const Clip& clip);
void fetch_frames(const WeightedClip& input);

/// Calls `visit(index)` for each index of the range, with the clips of the next few on their way.
template <class ClipsOf, class Visit>
void with_clips_fetched(std::size_t count, const ClipsOf& clips_of, const Visit& visit) {
  const auto fetch = [&](std::size_t index, const auto& step) {
    if (index >= count) return;  // It may have wrapped round.
    // A clip that its neighbour plays too is in the cache, and asking again costs a crowd a tenth.
    const std::span<const WeightedClip> own = clips_of(index);
    const std::span<const WeightedClip> before = index > 0 ? clips_of(index - 1) : own.first(0);
    for (std::size_t at = 0; at < own.size(); ++at) {
      const bool is_shared = at < before.size() && before[at].clip == own[at].clip;
      if (own[at].clip && own[at].weight != 0 && !is_shared) step(own[at]);
    }
  };
  constexpr std::size_t kSteps = 3;
  for (std::size_t ahead = 0; ahead < count + kSteps; ++ahead) {
    fetch(ahead, [](const WeightedClip& input) { fetch_header(input.clip); });
    fetch(ahead - 1, [](const WeightedClip& input) { fetch_tables(input.clip); });
    fetch(ahead - 2, fetch_frames);
    if (ahead >= kSteps) visit(ahead - kSteps);
  }
}

}  // namespace tendon
