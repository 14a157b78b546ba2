#include "tendon/blend_space.hpp"

#include "access.hpp"
#include "timeline.hpp"
#include "weights.hpp"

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
  for (WeightedClip& clip : clips) clip.weight /= total;
}

/// Maps a phase to each clip's elapsed time. A *beat* is the stretch between two markers of the
/// first clip that has any; without markers, a beat is a cycle.
class Beats {
 public:
  explicit Beats(std::span<const WeightedClip> clips) {
    const auto leader = std::ranges::find_if(clips, has_markers);
    if (clips.size() < 2 || leader == clips.end()) return;
    const format::Clip& clip = data_of(leader->clip);
    first_marker_ = &clip.markers[0];
    per_cycle_ = clip.markers.count;
  }

  [[nodiscard]] double per_cycle() const { return per_cycle_; }

  [[nodiscard]] double elapsed(const WeightedClip& input, double beat) const {
    if (!follows_markers(input)) return beat / per_cycle_ * cycle_seconds(input);
    const double whole = std::floor(beat);
    const auto [start, end] = marker_times(input, whole);
    return start + (end - start) * (beat - whole);
  }

  /// Of the beat that starts at `whole`, averaged by weight. Single frames have no pace to offer.
  [[nodiscard]] double seconds(std::span<const WeightedClip> clips, double whole) const {
    double sum = 0;
    double total = 0;
    for (const WeightedClip& input : clips) {
      if (!(input.weight > 0) || data_of(input.clip).duration == 0) continue;
      const auto [start, end] = follows_markers(input)
                                    ? marker_times(input, whole)
                                    : std::pair{0.0, cycle_seconds(input) / per_cycle_};
      sum += (end - start) * positive_part(input.weight);
      total += positive_part(input.weight);
    }
    return total > 0 ? std::max(sum / total, 1e-6) : kStillCycle / per_cycle_;
  }

 private:
  static constexpr double kStillCycle = 1;  // Seconds, for a clip of one frame.

  static bool has_markers(const WeightedClip& input) {
    const format::Clip& clip = data_of(input.clip);
    return clip.markers.count > 0 && clip.duration > 0 &&
           (input.wrap == Wrap::kLoop || input.wrap == Wrap::kLoopOpen);
  }

  static double cycle_seconds(const WeightedClip& input) {
    const double seconds = lap_seconds(data_of(input.clip), input.wrap);
    return seconds > 0 ? seconds : kStillCycle;
  }

  [[nodiscard]] bool follows_markers(const WeightedClip& input) const {
    return first_marker_ != nullptr && has_markers(input);
  }

  [[nodiscard]] std::pair<double, double> marker_times(const WeightedClip& input,
                                                       double whole) const {
    const auto markers = data_of(input.clip).markers.span();
    const auto first = std::ranges::find_if(markers, [&](const format::Event& marker) {
      return text(marker.name) == text(first_marker_->name);
    });
    const auto count = static_cast<double>(markers.size());
    const double number =
        whole + static_cast<double>(first == markers.end() ? 0 : first - markers.begin());
    const double lap = std::floor(number / count);
    const auto index = static_cast<std::size_t>(clamp_time(number - lap * count, count - 1));
    const double length = cycle_seconds(input);
    const double end =
        index + 1 < markers.size() ? markers[index + 1].seconds : length + markers[0].seconds;
    return {lap * length + markers[index].seconds, lap * length + end};
  }

  const format::Event* first_marker_ = nullptr;
  double per_cycle_ = 1;
};

}  // namespace

void set_weights(std::span<WeightedClip> clips, std::span<const float> positions,
                 float at) noexcept {
  set_band_weights(clips, positions, glm::dvec2{at});
}

void set_weights(std::span<WeightedClip> clips, std::span<const glm::vec2> positions,
                 glm::vec2 at) noexcept {
  set_band_weights(clips, positions, at);
}

double advance_phase(std::span<const WeightedClip> clips, double phase, float seconds) noexcept {
  const Beats beats{clips};
  const double direction = seconds < 0 ? -1 : 1;
  double beat = phase * beats.per_cycle();
  double left = std::abs(seconds);
  // Beats differ in length, so they are crossed one by one; but a leap goes at the last one's pace.
  constexpr int kMostBeats = 1024;
  for (int crossed = 0; left > 0; ++crossed) {
    const double whole = direction > 0 ? std::floor(beat) : std::ceil(beat) - 1;
    const double end = direction > 0 ? whole + 1 : whole;
    const double length = beats.seconds(clips, whole);
    const double needed = std::abs(end - beat) * length;
    if (left < needed || crossed == kMostBeats)
      return (beat + direction * left / length) / beats.per_cycle();
    left -= needed;
    beat = end;
  }
  return seconds == 0 ? phase : beat / beats.per_cycle();
}

void set_phase(std::span<WeightedClip> clips, double phase) noexcept {
  const Beats beats{clips};
  for (WeightedClip& input : clips) {
    const double elapsed = beats.elapsed(input, phase * beats.per_cycle());
    input.seconds = static_cast<float>(find_lap(data_of(input.clip), elapsed, input.wrap).seconds);
  }
}

Step step_between(std::span<const WeightedClip> clips, std::size_t index, double from_phase,
                  double to_phase) noexcept {
  require(index < clips.size(), "the blend space has no such clip");
  const Beats beats{clips};
  const WeightedClip& input = clips[index];
  return {input.clip, beats.elapsed(input, from_phase * beats.per_cycle()),
          beats.elapsed(input, to_phase * beats.per_cycle()), input.wrap};
}

RootMotion root_motion(std::span<const WeightedClip> clips, double from_phase,
                       double to_phase) noexcept {
  double total = 0;
  for (const WeightedClip& input : clips) total += positive_part(input.weight);
  RootMotion sum;
  for (std::size_t index = 0; index < clips.size(); ++index) {
    if (!(clips[index].weight > 0) || data_of(clips[index].clip).root_keys.count == 0) continue;
    const auto share = static_cast<float>(positive_part(clips[index].weight) / total);
    const RootMotion motion = root_motion(step_between(clips, index, from_phase, to_phase));
    sum = {sum.translation + motion.translation * share, sum.yaw + motion.yaw * share};
  }
  return sum;
}

}  // namespace tendon
