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

/// `std::floor` is a call on x86-64 without SSE4. This is for values that fit an int.
int floor_of(double value) {
  const int whole = static_cast<int>(value);
  return whole - (value < whole ? 1 : 0);
}

// For each rise, the highest line that no value is more than `slack` below. Keeps the one that the
// values go least far above. Taking them in one pass lets their sums overlap.
template <std::size_t kCount>
void try_rises(std::span<const double> values, double per_frame, std::array<int, kCount> rises,
               double slack, Fit& best) {
  std::array<double, kCount> low;
  low.fill(values[0]);
  std::array<double, kCount> high = low;
  double along = 0;
  for (const double value : values.subspan(1)) {
    along += per_frame;
    for (std::size_t i = 0; i < kCount; ++i) {
      const double level = value - rises[i] * along;
      low[i] = std::min(low[i], level);
      high[i] = std::max(high[i], level);
    }
  }
  for (std::size_t i = 0; i < kCount; ++i) {
    const int start = floor_of(std::min(low[i] + slack, kHighestUnit - std::max(rises[i], 0)));
    if (std::min(start, start + rises[i]) >= 0 && high[i] - start < best.height)
      best = {start, rises[i], high[i] - start};
  }
}

// The chord is the best slope for a bend, and least squares for noise; rounding favours neither.
Fit fit_line(std::span<const double> values, std::size_t length, double slack) {
  const auto intervals = static_cast<double>(length - 1);
  const auto count = static_cast<double>(std::max<std::size_t>(values.size(), 2));
  double moment = 0;
  double offset = -(count - 1) / 2;
  for (const double value : values) moment += offset++ * value;
  const int regression = floor_of(moment * 12 * intervals / (count * (count * count - 1)));
  const int chord = floor_of((values.back() - values.front()) * intervals / (count - 1));
  Fit best;
  try_rises<3>(values, 1 / intervals, {0, regression, regression + 1}, slack, best);
  if (chord != regression) try_rises<2>(values, 1 / intervals, {chord, chord + 1}, slack, best);
  return best;
}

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

void quantise(std::span<double> values, std::size_t length, const Range& range, int boost,
              Line& line) {
  const double coarse = to_float(range.coarse);
  const double per_coarse = 1 / coarse;
  const double step = to_float(range.fine, boost) * per_coarse;
  const double base = range.base;
  // In this order, what is not a number becomes 0.
  for (double& value : values)
    value = std::min(std::max(0.0, value * per_coarse - base), kHighestUnit);

  Fit fit = fit_line(values, length, tuning::kClipping * step);
  const double per_step = 1 / step;
  const double steps_needed = fit.height * per_step - tuning::kClipping;
  const auto top_of = [](std::size_t code) {
    return static_cast<double>((1 << kWidths[code]) - 1);
  };
  std::size_t code = 0;
  while (code < kWidths.size() - 1 && top_of(code) < steps_needed) ++code;
  const double top = top_of(code);
  // Share whatever room is left between the two extremes.
  const int room = static_cast<int>(std::clamp((top - steps_needed) * step / 2, 0.0, kHighestUnit));
  fit.start -= std::min({room, fit.start, fit.start + fit.rise});
  line.start = fit.start;
  line.end = fit.start + fit.rise;
  line.width_code = code;

  const double slope = fit.rise / static_cast<double>(length - 1);
  double level = fit.start;
  for (std::size_t frame = 0; frame < values.size(); ++frame, level += slope) {
    const int residual =
        static_cast<int>(std::min(std::max(0.0, (values[frame] - level) * per_step + 0.5), top));
    line.residuals[frame] = residual;
    values[frame] = (base + level + residual * step) * coarse;
  }
}

}  // namespace tendon::importers
