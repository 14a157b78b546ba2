// For a given weighted sum of squared errors, the fewest bits are spent when every track adds the
// same amount to it. The weights are then adjusted until no joint's error stands out.

#include "compile/clip/calibrate.hpp"

#include <limits>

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
        costs[track] += window.corrections[frame * count + track].cost / (limit * limit);
      }
    }
  }
  std::vector<format::Range> ranges(count);
  for (std::size_t track = 0; track < count; ++track) {
    ranges[track] = range_for(tracks.animated[track], std::sqrt(frames / costs[track]));
  }
  return ranges;
}

// Gives more weight to the joints whose error is above the aim, and less to the others.
void adjust_weights(const Tracks& tracks, std::span<const Window> windows, Calibration& calibration,
                    double pace) {
  std::vector<double> sums(tracks.rig.size());
  double frames = 0;
  for (const Window& window : windows) {
    const auto errors =
        quantise(tracks, window, calibration.ranges, calibration.segment_length, 0, false).errors;
    for (std::size_t i = 0; i < errors.size(); ++i) {
      sums[i / window.frame_count] +=
          std::pow(errors[i] / tracks.limit(window.first_frame + i % window.frame_count),
                   tuning::kErrorPower);
    }
    frames += static_cast<double>(window.frame_count);
  }
  for (std::size_t joint = 0; joint < sums.size(); ++joint) {
    const double excess =
        std::clamp(std::pow(sums[joint] / frames, 1 / tuning::kErrorPower) / tuning::kErrorAim,
                   tuning::kExcessLimits[0], tuning::kExcessLimits[1]);
    calibration.weights[joint] = std::clamp(calibration.weights[joint] * std::pow(excess, pace),
                                            tuning::kWeightLimits[0], tuning::kWeightLimits[1]);
  }
}

double bits_per_frame(const Tracks& tracks, std::span<const format::Range> ranges,
                      std::size_t length) {
  const std::size_t frame_count = tracks.frames.list.size();
  double bits = 0;
  double frames = 0;
  for (const std::size_t first :
       sample_segments(frame_count, length, tuning::kLengthTrialFrames / length)) {
    std::vector<double> values(std::min(length, frame_count - first));
    for (std::size_t track = 0; track < ranges.size(); ++track) {
      const Track& where = tracks.animated[track];
      for (std::size_t i = 0; i < values.size(); ++i)
        values[i] = tracks.frames.scalars(first + i, where.joint)[where.row];
      bits += static_cast<double>(
          format::kWidths[quantise(values, length, ranges[track], 0).width_code] * values.size());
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
  for (const std::size_t longest : tuning::kSegmentLengths) {
    // As even as can be, since a short last segment pays for a whole header.
    const std::size_t segments = (frames + longest - 1) / longest;
    const std::size_t length = (frames + segments - 1) / segments;
    const double handicap =
        1 + tuning::kSeamCost * static_cast<double>(segments - 1) / static_cast<double>(frames);
    best = std::min(best, {bits_per_frame(tracks, ranges, length) * handicap, length});
  }
  return best.second;
}

}  // namespace

Calibration calibrate(const Tracks& tracks) {
  const std::size_t frames = tracks.frames.list.size();
  Calibration calibration{std::vector<double>(tracks.rig.size(), 1),
                          {},
                          std::clamp<std::size_t>(frames, 2, tuning::kTrialSegmentLength)};
  if (tracks.animated.empty()) return calibration;
  for (int round = 0; round <= tuning::kCalibrationRounds; ++round) {
    const std::size_t length = calibration.segment_length;
    std::vector<Window> windows;
    for (const std::size_t first :
         sample_segments(frames, length, tuning::kCalibrationFrames / length)) {
      windows.push_back(
          prepare_window(tracks, calibration.weights, first, std::min(length, frames - first)));
    }
    calibration.ranges = ranges_for(tracks, windows);
    const bool is_settling = round >= tuning::kCalibrationRounds * 2 / 3;
    const double pace = tuning::kCalibrationPace / (is_settling ? 2 : 1);
    if (round < tuning::kCalibrationRounds) adjust_weights(tracks, windows, calibration, pace);
    if (round == tuning::kCalibrationRounds / 2)
      calibration.segment_length = best_length(tracks, calibration.ranges);
  }
  return calibration;
}

}  // namespace tendon::importers
