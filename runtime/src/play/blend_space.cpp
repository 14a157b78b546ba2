#include "tendon/blend_space.hpp"

#include "base/weights.hpp"
#include "core/mixer.hpp"
#include "core/timeline.hpp"
#include "play/beats.hpp"
#include "play/root_motion.hpp"

namespace tendon {
namespace {

// Gradient bands: a point's influence falls linearly towards each other point, and the least
// counts.
template <class Position>
void set_band_weights(std::span<WeightedClip> clips, std::span<const Position> positions,
                      glm::dvec2 at) {
  require(clips.size() == positions.size(), "a blend space needs a position for each clip");
  float total = 0;
  for (std::size_t i = 0; i < clips.size(); ++i) {
    const glm::dvec2 own{positions[i]};
    double influence = 1;
    for (const Position& other : positions) {
      const glm::dvec2 towards = glm::dvec2{other} - own;
      const double along = glm::dot(at - own, towards);
      if (along > 0) influence = std::min(influence, 1 - along / glm::dot(towards, towards));
    }
    total += clips[i].weight = static_cast<float>(std::max(influence, 0.0));
  }
  // The nearest point has at least a half.
  const float per_total = 1 / total;
  for (WeightedClip& clip : clips) clip.weight *= per_total;
}

}  // namespace

void set_weights(std::span<WeightedClip> clips, std::span<const float> positions,
                 float at) noexcept {
  set_band_weights(clips, positions, glm::dvec2{within(at, kMaxMagnitude)});
}

void set_weights(std::span<WeightedClip> clips, std::span<const glm::vec2> positions,
                 glm::vec2 at) noexcept {
  set_band_weights(clips, positions, {within(at.x, kMaxMagnitude), within(at.y, kMaxMagnitude)});
}

double advance_phase(std::span<const WeightedClip> clips, double phase, float seconds) noexcept {
  return accept_signed_step(seconds) ? Beats{clips}.advance(clips, phase, seconds) : phase;
}

void set_phase(std::span<WeightedClip> clips, double phase) noexcept {
  const Beats beats{clips};
  for (WeightedClip& input : clips) {
    const double elapsed = beats.step(input, phase, phase).to;
    input.seconds = static_cast<float>(find_lap(data_of(input.clip), elapsed, input.wrap).seconds);
  }
}

Step step_between(std::span<const WeightedClip> clips, std::size_t index, double from_phase,
                  double to_phase) noexcept {
  require(index < clips.size(), "the blend space has no such clip");
  return Beats{clips}.step(clips[index], from_phase, to_phase);
}

RootMotion root_motion(std::span<const WeightedClip> clips, double from_phase,
                       double to_phase) noexcept {
  const double total = averaged_weight(clips);
  const Beats beats{clips};
  RootMotion sum;
  for (const WeightedClip& input : clips) {
    if (!is_averaged(input) || data_of(input.clip).root_keys.count == 0) continue;
    const auto share = static_cast<float>(positive_part(input.weight) / total);
    sum = sum + root_motion(beats.step(input, from_phase, to_phase)) * share;
  }
  return sum;
}

}  // namespace tendon
