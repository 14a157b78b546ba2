// For a given weighted sum of squared errors, the fewest bits are spent when every track adds the
// same amount to it. The weights are then adjusted until no joint's error stands out.

#include "compile/clip/calibrate.hpp"

#include <limits>
#include <utility>

#include "compile/clip/tuning.hpp"

namespace tendon::importers {
namespace {

static_assert(tuning::kSegmentLengths.back() == kLongestSegment);

/// The first frames of at most `most` segments, spread over the clip.
std::vector<std::size_t> sample_segments(std::size_t frames, std::size_t length, std::size_t most) {
  const std::size_t segments = (frames + length - 1) / length;
  const std::size_t count = std::min(segments, most);
  std::vector<std::size_t> firsts(count);
  for (std::size_t i = 0; i < count; ++i) firsts[i] = (2 * i + 1) * segments / (2 * count) * length;
  return firsts;
}

std::vector<format::Range> ranges_for(const Tracks& tracks, std::span<const Window> windows) {
  const std::size_t count = tracks.animated.size();
  std::vector<double> costs(count);
  double frames = 0;
  for (const Window& window : windows) {
    for (std::size_t frame = 0; frame < window.frame_count; ++frame, ++frames) {
      const double limit = tracks.limit(window.first_frame + frame);
      for (std::size_t track = 0; track < count; ++track) {
        costs[track] +=
            window.corrections[track * window.frame_count + frame].cost / (limit * limit);
      }
    }
  }
  std::vector<format::Range> ranges(count);
  for (std::size_t track = 0; track < count; ++track) {
    ranges[track] = range_for(tracks.animated[track], std::sqrt(frames / costs[track]));
  }
  return ranges;
}

double to_error_power(double squared) {
  static_assert(tuning::kErrorPower % 2 == 0);
  double result = squared;
  for (int power = 2; power < tuning::kErrorPower; power += 2) result *= squared;
  return result;
}

// Gives more weight to the joints whose error is above the aim, and less to the others.
void adjust_weights(const Tracks& tracks, WindowQuantiser& quantiser, Calibration& calibration,
                    double pace) {
  std::vector<double> sums(tracks.rig.size());
  double frames = 0;
  for (const Window& window : calibration.windows) {
    quantiser.quantise_all(window, calibration.ranges, calibration.segment_length);
    for (std::size_t frame = 0; frame < window.frame_count; ++frame, ++frames) {
      const double limit = tracks.limit(window.first_frame + frame);
      for (std::size_t joint = 0; joint < sums.size(); ++joint) {
        const double squared = quantiser.squared_errors()[joint * window.frame_count + frame];
        sums[joint] += to_error_power(squared / (limit * limit));
      }
    }
  }
  for (std::size_t joint = 0; joint < sums.size(); ++joint) {
    const double excess =
        std::clamp(std::pow(sums[joint] / frames, 1.0 / tuning::kErrorPower) / tuning::kErrorAim,
                   tuning::kExcessLimits[0], tuning::kExcessLimits[1]);
    calibration.weights[joint] = std::clamp(calibration.weights[joint] * std::pow(excess, pace),
                                            tuning::kWeightLimits[0], tuning::kWeightLimits[1]);
  }
}

double bits_per_frame(const Tracks& tracks, std::span<const format::Range> ranges,
                      std::size_t length) {
  const std::size_t frame_count = tracks.frames.list.size();
  Line line;
  double bits = 0;
  double frames = 0;
  for (const std::size_t first :
       sample_segments(frame_count, length, tuning::kLengthTrialFrames / length)) {
    std::vector<double> values(std::min(length, frame_count - first));
    for (std::size_t track = 0; track < ranges.size(); ++track) {
      const Track& where = tracks.animated[track];
      for (std::size_t i = 0; i < values.size(); ++i)
        values[i] = tracks.frames.scalars(first + i, where.joint)[where.row];
      quantise(values, length, ranges[track], 0, line);
      bits += static_cast<double>(format::kWidths[line.width_code] * values.size());
    }
    bits += static_cast<double>(
        8 * (sizeof(format::Segment) + format::segment_header_bytes(ranges.size())));
    frames += static_cast<double>(values.size());
  }
  return bits / frames;
}

std::size_t best_length(const Tracks& tracks, std::span<const format::Range> ranges) {
  const std::size_t frames = tracks.frames.list.size();
  std::pair best{std::numeric_limits<double>::infinity(), std::size_t{2}};
  std::size_t tried = 0;
  for (const std::size_t longest : tuning::kSegmentLengths) {
    // As even as can be, since a short last segment pays for a whole header.
    const std::size_t segments = (frames + longest - 1) / longest;
    const std::size_t length = (frames + segments - 1) / segments;
    if (std::exchange(tried, length) == length) continue;
    const double handicap =
        1 + tuning::kSeamCost * static_cast<double>(segments - 1) / static_cast<double>(frames);
    best = std::min(best, {bits_per_frame(tracks, ranges, length) * handicap, length});
  }
  return best.second;
}

void choose_windows(const Tracks& tracks, Calibration& calibration) {
  const std::size_t frames = tracks.frames.list.size();
  const std::size_t length = calibration.segment_length;
  const std::vector<std::size_t> firsts =
      sample_segments(frames, length, tuning::kCalibrationFrames / length);
  calibration.windows.resize(firsts.size());
  for (std::size_t i = 0; i < firsts.size(); ++i)
    calibration.windows[i].set_frames(tracks, firsts[i], std::min(length, frames - firsts[i]));
}

}  // namespace

Calibration calibrate(const Tracks& tracks) {
  const std::size_t frames = tracks.frames.list.size();
  Calibration calibration{std::vector<double>(tracks.rig.size(), 1),
                          {},
                          std::clamp<std::size_t>(frames, 2, tuning::kTrialSegmentLength)};
  if (tracks.animated.empty()) return calibration;
  const auto settle_ranges = [&] {
    for (Window& window : calibration.windows) window.solve(tracks, calibration.weights);
    calibration.ranges = ranges_for(tracks, calibration.windows);
  };
  WindowQuantiser quantiser{tracks};
  choose_windows(tracks, calibration);
  settle_ranges();
  adjust_weights(tracks, quantiser, calibration, tuning::kCalibrationPace);
  calibration.segment_length = best_length(tracks, calibration.ranges);
  choose_windows(tracks, calibration);
  settle_ranges();
  for (int round = 1; round < tuning::kCalibrationRounds; ++round) {
    adjust_weights(tracks, quantiser, calibration, tuning::kCalibrationPace / 2);
    settle_ranges();
  }
  return calibration;
}

}  // namespace tendon::importers
