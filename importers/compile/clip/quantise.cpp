#include "compile/clip/quantise.hpp"

#include <limits>

#include "compile/clip/tuning.hpp"

namespace tendon::importers {
namespace {

using format::kWidths;
using format::Range;
using format::to_float;

/// The most coarse units that either end of a line can be above its range's base.
constexpr double kHighestUnit = 255;

format::Tiny tiny_at_least(double value) {
  const float bounded = static_cast<float>(std::clamp<double>(value, to_float(0), to_float(255)));
  return (std::bit_cast<std::int32_t>(bounded) - format::tiny_bias(0) + (1 << format::kTinyShift) -
          1) >>
         format::kTinyShift;
}

/// A line in coarse units, and how far above it the values go.
struct Fit {
  int start = 0;
  int rise = 0;
  double height = std::numeric_limits<double>::infinity();
};

// The highest line of this rise that no value is more than `slack` below.
Fit fit_under(std::span<const double> values, double per_frame, int rise, double slack) {
  double low = std::numeric_limits<double>::infinity();
  double high = -low;
  for (std::size_t frame = 0; frame < values.size(); ++frame) {
    const double level = values[frame] - rise * per_frame * static_cast<double>(frame);
    low = std::min(low, level);
    high = std::max(high, level);
  }
  const int start =
      static_cast<int>(std::min<double>(std::floor(low + slack), kHighestUnit - std::max(rise, 0)));
  if (std::min(start, start + rise) < 0) return {};
  return {start, rise, high - start};
}

// The chord is the best slope for a bend, and least squares for noise; rounding favours neither.
Fit fit_line(std::span<const double> values, double per_frame, double slack) {
  Fit best = fit_under(values, per_frame, 0, slack);
  if (values.size() < 2) return best;
  const auto count = static_cast<double>(values.size());
  double moment = 0;
  for (std::size_t frame = 0; frame < values.size(); ++frame) {
    moment += (static_cast<double>(frame) - (count - 1) / 2) * values[frame];
  }
  const double regression = moment * 12 / (count * (count * count - 1));
  const double chord = (values.back() - values.front()) / (count - 1);
  for (const double slope : {regression, chord}) {
    const int lower = static_cast<int>(std::floor(slope / per_frame));
    for (const int rise : {lower, lower + 1}) {
      if (const Fit fit = fit_under(values, per_frame, rise, slack); fit.height < best.height)
        best = fit;
    }
  }
  return best;
}

class WindowQuantiser {
 public:
  WindowQuantiser(const Tracks& tracks, const Window& window, std::span<const Range> ranges,
                  std::size_t length, int boost)
      : tracks_{tracks},
        window_{window},
        ranges_{ranges},
        length_{length},
        decoded_(window.source.size()) {
    result_.boost = boost;
    result_.lines.resize(tracks.animated.size());
    result_.errors.reserve(window.source.size());
  }

  QuantisedWindow run(bool give_up) {
    for (std::size_t joint = 0; joint < tracks_.rig.size() && (result_.within_limits || !give_up);
         ++joint) {
      for (std::size_t frame = 0; frame < window_.frame_count; ++frame)
        place(frame, joint, window_.held_locals[at(frame, joint)]);
      if (!tracks_.of_joint(joint).empty()) quantise_joint(joint);
      for (std::size_t frame = 0; frame < window_.frame_count; ++frame) {
        const double error = error_between(tracks_.rig[joint], decoded_[at(frame, joint)],
                                           window_.source[at(frame, joint)]);
        result_.errors.push_back(error);
        result_.within_limits &= error <= tracks_.limit(window_.first_frame + frame);
      }
    }
    return std::move(result_);
  }

 private:
  [[nodiscard]] std::size_t at(std::size_t frame, std::size_t joint) const {
    return frame * tracks_.rig.size() + joint;
  }

  void place(std::size_t frame, std::size_t joint, const Affine& local) {
    decoded_[at(frame, joint)] = in_model_space(tracks_.rig[joint], local, &decoded_[at(frame, 0)]);
  }

  void quantise_joint(std::size_t joint) {
    const std::span<const Track> tracks = tracks_.of_joint(joint);
    std::array<Scalars, kLongestSegment> chosen;
    std::array<double, kLongestSegment> values;
    for (std::size_t frame = 0; frame < window_.frame_count; ++frame)
      chosen[frame] = window_.held[at(frame, joint)];
    for (std::size_t i = tracks.size(); i-- > 0;) {
      const std::size_t track = tracks_.first_animated[joint] + i;
      for (std::size_t frame = 0; frame < window_.frame_count; ++frame) {
        const Correction& correction = window_.corrections[frame * tracks_.animated.size() + track];
        const Scalars& held = window_.held[at(frame, joint)];
        const Affine miss = decoded_[at(frame, joint)] - window_.source[at(frame, joint)];
        values[frame] = held[tracks[i].row] - inner_product(miss, correction.probe);
        for (std::size_t k = i + 1; k < tracks.size(); ++k) {
          values[frame] -=
              correction.coupling[k] * (chosen[frame][tracks[k].row] - held[tracks[k].row]);
        }
      }
      result_.lines[track] = quantise(std::span{values}.first(window_.frame_count), length_,
                                      ranges_[track], result_.boost);
      for (std::size_t frame = 0; frame < window_.frame_count; ++frame)
        chosen[frame][tracks[i].row] = values[frame];
    }
    for (std::size_t frame = 0; frame < window_.frame_count; ++frame)
      place(frame, joint, to_affine(tracks_.rig[joint], chosen[frame]));
  }

  const Tracks& tracks_;
  const Window& window_;
  std::span<const Range> ranges_;
  std::size_t length_;
  std::vector<Affine> decoded_;
  QuantisedWindow result_;
};

}  // namespace

Range range_for(const Track& track, double step) {
  step = std::min(step, track.max - track.min);
  // A line's ends are bytes. The range spans one fewer, since its base is rounded.
  constexpr double kUsableUnits = kHighestUnit - 1;
  // The base is a 16-bit count of coarse units, and must still fit when the spare ones are added.
  constexpr double kFurthestBase = 32000;
  const double margin = (track.max - track.min) * tuning::kRangeMargin + 2 * step;
  const double low = track.min - margin;
  const format::Tiny coarse = tiny_at_least(
      std::max((track.max + margin - low) / kUsableUnits, std::abs(low) / kFurthestBase));
  const double spare = kHighestUnit - (track.max + margin - low) / to_float(coarse);
  return {tiny_at_least(step * tuning::kStepShrink), coarse,
          static_cast<std::int16_t>(std::ceil(low / to_float(coarse) - std::max(spare, 2.0) / 2))};
}

Line quantise(std::span<double> values, std::size_t length, const Range& range, int boost) {
  const double coarse = to_float(range.coarse);
  const double step = to_float(range.fine, boost) / coarse;
  const double per_frame = 1 / static_cast<double>(length - 1);
  for (double& value : values) value = std::min(value / coarse - range.base, kHighestUnit);
  for (double& value : values) value = value > 0 ? value : 0;

  Fit fit = fit_line(values, per_frame, tuning::kClipping * step);
  Line line;
  const auto top = [&] { return static_cast<double>((1U << kWidths[line.width_code]) - 1); };
  while (line.width_code < kWidths.size() - 1 && (top() + tuning::kClipping) * step < fit.height)
    ++line.width_code;
  // Share whatever room is left between the two extremes.
  const int room = static_cast<int>(
      std::clamp(((top() + tuning::kClipping) * step - fit.height) / 2, 0.0, kHighestUnit));
  fit.start -= std::min({room, fit.start, fit.start + fit.rise});
  line.start = fit.start;
  line.end = fit.start + fit.rise;

  const double most = top();
  for (std::size_t frame = 0; frame < values.size(); ++frame) {
    const double level = fit.start + fit.rise * per_frame * static_cast<double>(frame);
    line.residuals[frame] =
        static_cast<std::uint32_t>(std::clamp((values[frame] - level) / step + 0.5, 0.0, most));
    values[frame] = (range.base + level + line.residuals[frame] * step) * coarse;
  }
  return line;
}

QuantisedWindow quantise(const Tracks& tracks, const Window& window, std::span<const Range> ranges,
                         std::size_t length, int boost, bool give_up) {
  return WindowQuantiser{tracks, window, ranges, length, boost}.run(give_up);
}

}  // namespace tendon::importers
