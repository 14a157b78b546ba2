#pragma once

#include "play/beats.hpp"

namespace tendon {

/// A state's phase, counted in markers. A blend space's phase is that already, but for a factor. A
/// clip alone counts its phase evenly from its start, wherever its markers are.
class Rhythm {
 public:
  explicit Rhythm(std::span<const WeightedClip> clips) {
    if (clips.size() != 1) {
      markers_ = Beats{clips}.leading_markers();
    } else if (Beats::has_markers(clips[0])) {
      markers_ = data_of(clips[0].clip).markers.span();
      lap_ = lap_seconds(data_of(clips[0].clip), clips[0].wrap);
    }
  }

  /// The other members need markers.
  [[nodiscard]] bool has_markers() const { return !markers_.empty(); }

  /// It is a whole number at each marker, and 0 at the first.
  [[nodiscard]] double beat_at(double phase) const {
    if (lap_ == 0) return phase * count();
    const double since_first = phase - phase_of_marker(0);
    const double laps = std::floor(since_first);
    std::size_t marker = 0;
    while (marker + 1 < markers_.size() && phase_of_marker(marker + 1) <= phase - laps) ++marker;
    const double length = phase_of_marker(marker + 1) - phase_of_marker(marker);
    const double within = length > 0 ? (phase - laps - phase_of_marker(marker)) / length : 0;
    return laps * count() + static_cast<double>(marker) + std::clamp(within, 0.0, 1.0);
  }

  [[nodiscard]] double phase_at(double beat) const {
    if (lap_ == 0) return beat / count();
    const std::size_t marker = marker_of(beat);
    return std::floor(beat / count()) +
           glm::mix(phase_of_marker(marker), phase_of_marker(marker + 1), beat - std::floor(beat));
  }

  /// The beat of the first cycle that is as far past a marker of the same name as `other` is.
  [[nodiscard]] std::optional<double> beat_like(const Rhythm& other, double its_beat) const {
    const std::size_t theirs = other.marker_of(its_beat);
    // Clips that hold several strides start looking at the same one.
    for (std::size_t tried = 0; tried < markers_.size(); ++tried) {
      const std::size_t own = (theirs + tried) % markers_.size();
      if (text(markers_[own].name) == text(other.markers_[theirs].name))
        return static_cast<double>(own) + (its_beat - std::floor(its_beat));
    }
    return std::nullopt;
  }

 private:
  [[nodiscard]] double count() const { return static_cast<double>(markers_.size()); }

  [[nodiscard]] std::size_t marker_of(double beat) const {
    return static_cast<std::size_t>(
        clamp_time(beat - std::floor(beat / count()) * count(), count() - 1));
  }

  /// The one after the last is the next cycle's first.
  [[nodiscard]] double phase_of_marker(std::size_t marker) const {
    return marker < markers_.size() ? markers_[marker].seconds / lap_
                                    : 1 + markers_[0].seconds / lap_;
  }

  std::span<const format::Event> markers_;
  double lap_ = 0;  // For a clip alone.
};

}  // namespace tendon
