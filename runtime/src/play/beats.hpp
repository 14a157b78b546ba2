#pragma once

// How the clips of a blend space keep in step.

#include <cstring>

#include "base/weights.hpp"
#include "core/access.hpp"
#include "core/timeline.hpp"
#include "tendon/playback.hpp"

namespace tendon {

inline bool is_additive(const WeightedClip& input) {
  return input.clip && data_of(input.clip).additive != 0;
}

/// Maps a phase to each clip's elapsed time. A *beat* is the stretch between two markers of the
/// first clip that has any; without markers, a beat is a cycle.
class Beats {
 public:
  explicit Beats(std::span<const WeightedClip> clips) {
    const auto leader = std::ranges::find_if(clips, has_markers);
    if (clips.size() < 2 || leader == clips.end()) return;
    const format::Clip& clip = data_of(leader->clip);
    leading_markers_ = clip.markers.span();
    per_cycle_ = clip.markers.count;
  }

  [[nodiscard]] bool has_leader() const { return !leading_markers_.empty(); }
  [[nodiscard]] double per_cycle() const { return per_cycle_; }

  [[nodiscard]] Step step(const WeightedClip& input, double from_phase, double to_phase) const {
    if (!has_leader()) {
      return {input.clip, from_phase * cycle_seconds(input), to_phase * cycle_seconds(input),
              input.wrap};
    }
    const glm::dvec2 beats = glm::dvec2{from_phase, to_phase} * per_cycle_;
    const glm::dvec2 whole = glm::floor(beats);
    const auto [from_start, from_end] = beat_times(input, whole.x);
    const auto [to_start, to_end] =
        whole.x == whole.y ? std::pair{from_start, from_end} : beat_times(input, whole.y);
    return {input.clip, from_start + (from_end - from_start) * (beats.x - whole.x),
            to_start + (to_end - to_start) * (beats.y - whole.y), input.wrap};
  }

  /// Beats per second in the one that starts at `whole`, from its weighted average length. Single
  /// frames have no pace, and additive clips keep the pace of what they are added to.
  [[nodiscard]] double pace(std::span<const WeightedClip> clips, double whole) const {
    const bool only_additive = std::ranges::all_of(clips, is_additive);
    double sum = 0;
    double total = 0;
    for (const WeightedClip& input : clips) {
      if (!(input.weight > 0) || data_of(input.clip).duration == 0) continue;
      if (is_additive(input) && !only_additive) continue;
      const auto [start, end] = beat_times(input, whole);
      sum += (end - start) * positive_part(input.weight);
      total += positive_part(input.weight);
    }
    return total > 0 ? total / std::max(sum, 1e-6 * total) : per_cycle_ / kStillCycle;
  }

  /// The phase after `seconds`, which may be negative.
  [[nodiscard]] double advance(std::span<const WeightedClip> clips, double phase,
                               double seconds) const {
    if (!has_leader()) return phase + seconds * pace(clips, 0);
    const double direction = seconds < 0 ? -1 : 1;
    double beat = phase * per_cycle_;
    double left = std::abs(seconds);
    for (int crossed = 0; left > 0; ++crossed) {
      const auto [rate, end] = way_ahead(clips, beat, direction);
      const double room = std::abs(end - beat);
      if (left * rate < room || crossed == kMostBeats)
        return (beat + direction * left * rate) / per_cycle_;
      left -= room / rate;
      beat = end;
    }
    return seconds == 0 ? phase : beat / per_cycle_;
  }

  /// The reverse: how long it takes to go from one phase to another, either way.
  [[nodiscard]] double seconds_between(std::span<const WeightedClip> clips, double from,
                                       double to) const {
    const double direction = to < from ? -1 : 1;
    double beat = from * per_cycle_;
    double seconds = 0;
    for (int crossed = 0;; ++crossed) {
      const auto [rate, end] = way_ahead(clips, beat, direction);
      const double left = std::abs(to * per_cycle_ - beat);
      if (left <= std::abs(end - beat) || crossed == kMostBeats) return seconds + left / rate;
      seconds += std::abs(end - beat) / rate;
      beat = end;
    }
  }

  /// Each beat starts at one of these, in turn.
  [[nodiscard]] std::span<const format::Event> leading_markers() const { return leading_markers_; }

  static bool has_markers(const WeightedClip& input) {
    return data_of(input.clip).markers.count > 0 && repeats(data_of(input.clip), input.wrap);
  }

 private:
  /// Beats differ in length, so they are crossed one by one. A leap goes on at the last one's pace.
  static constexpr int kMostBeats = 1024;
  static constexpr double kStillCycle = 1;  // Seconds, for a clip of one frame.

  /// The pace of the beat that lies ahead, and where it ends.
  [[nodiscard]] std::pair<double, double> way_ahead(std::span<const WeightedClip> clips,
                                                    double beat, double direction) const {
    const double whole = direction > 0 ? std::floor(beat) : std::ceil(beat) - 1;
    return {pace(clips, whole), direction > 0 ? whole + 1 : whole};
  }

  static double cycle_seconds(const WeightedClip& input) {
    const double seconds = lap_seconds(data_of(input.clip), input.wrap);
    return seconds > 0 ? seconds : kStillCycle;
  }

  // Names are compared many times a frame, so a word at a time. A blob's padding allows for that.
  static bool is_same(const format::Name& a, const format::Name& b) {
    if (a.count != b.count) return false;
    for (std::size_t at = 0; at < a.count; at += 8) {
      std::array<std::uint64_t, 2> words;
      std::memcpy(words.data(), &a[at], 8);
      std::memcpy(&words[1], &b[at], 8);
      const std::size_t beyond = std::max<std::size_t>(at + 8, a.count) - a.count;
      if ((words[0] ^ words[1]) << (8 * beyond) != 0) return false;
    }
    return true;
  }

  /// The marker that goes with the leader's first, if the names then go round in the same order.
  [[nodiscard]] std::optional<std::size_t> first_marker(const WeightedClip& input) const {
    if (!has_leader() || !has_markers(input)) return std::nullopt;
    const auto markers = data_of(input.clip).markers.span();
    if (markers.data() == leading_markers_.data()) return 0;
    std::size_t first = 0;
    while (!is_same(markers[first].name, leading_markers_[0].name)) {
      if (++first == markers.size()) return std::nullopt;
    }
    for (std::size_t own = first, leading = 0;;) {
      own = own + 1 == markers.size() ? 0 : own + 1;
      leading = leading + 1 == leading_markers_.size() ? 0 : leading + 1;
      if (own == first && leading == 0) return first;
      if (!is_same(markers[own].name, leading_markers_[leading].name)) return std::nullopt;
    }
  }

  /// The elapsed times at which the beat starts and ends.
  [[nodiscard]] std::pair<double, double> beat_times(const WeightedClip& input,
                                                     double whole) const {
    const auto first = first_marker(input);
    const double length = cycle_seconds(input);
    if (!first) return {whole * (length / per_cycle_), (whole + 1) * (length / per_cycle_)};
    const auto markers = data_of(input.clip).markers.span();
    const auto count = static_cast<double>(markers.size());
    const double number = whole + static_cast<double>(*first);
    const double lap = std::floor((number + 0.5) * (1 / count));
    const auto index = static_cast<std::size_t>(clamp_time(number - lap * count, count - 1));
    const double end =
        index + 1 < markers.size() ? markers[index + 1].seconds : length + markers[0].seconds;
    return {lap * length + markers[index].seconds, lap * length + end};
  }

  std::span<const format::Event> leading_markers_;
  double per_cycle_ = 1;
};

}  // namespace tendon
