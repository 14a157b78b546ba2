#include "scene/timeline.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "tendon/limits.hpp"

namespace tendon::importers {
namespace {

using Function = std::function<double(double)>;

constexpr double kSameFrame = 1e-6;

void merge_knots(std::vector<Knot>& knots) {
  std::ranges::sort(knots, {}, &Knot::input);
  std::size_t kept = 0;
  for (const Knot& knot : knots) {
    if (kept == 0 || knot.input - knots[kept - 1].input > kSameFrame) {
      knots[kept++] = knot;
    } else if (knot.jumps) {
      knots[kept - 1] = knot;
    } else if (knot.is_key) {
      knots[kept - 1].is_key = true;
    }
  }
  knots.resize(kept);
}

[[noreturn]] void fail_too_long(FrameRange range, const Place& place) {
  throw ImportError{place, fmt::format("frames {} to {} need more than the {} samples that a clip "
                                       "can hold; pass --frames",
                                       range.first, range.last, kMaxFrames)};
}

bool is_near(double a, double b) { return std::abs(a - b) <= 1e-6 * (1 + std::abs(b)); }

// Continues the curve to `input` by the cubic through four evenly spaced values, or by halves where
// that strays.
void extend(std::vector<CurveKey>& keys, double input, const Function& value_at, int splits) {
  const double start = keys.back().input;
  const double width = input - start;
  CurveKey end{.input = input, .value = value_at(input)};
  fit_handles(keys.back(), end, value_at);
  const SceneCurve span{.keys = {keys.back(), end}};
  const auto fits_at = [&](double share) {
    return is_near(evaluate(span, start + share * width), value_at(start + share * width));
  };
  if (splits == 0 || std::ranges::all_of(std::array{0.125, 0.5, 0.875}, fits_at)) {
    keys.push_back(end);
    return;
  }
  extend(keys, start + width / 2, value_at, splits - 1);
  extend(keys, input, value_at, splits - 1);
}

// A Bézier span cannot end in a jump, so a sliver beside each jump is given to a step.
void add_span(std::vector<CurveKey>& keys, const Knot& from, const Knot& to,
              const Function& value_at) {
  constexpr int kMostSplits = 6;
  const double sliver = std::min(1e-3, (to.input - from.input) / 4);
  const auto jumps = [&](const Knot& knot, double side) {
    return knot.jumps &&
           !is_near(value_at(knot.input + side * sliver / 1000), value_at(knot.input));
  };
  const auto step = [&](CurveSpan span, double input) {
    keys.back().span = span;
    keys.push_back({.input = input, .value = value_at(input)});
  };
  if (jumps(from, 1)) step(CurveSpan::kStepNext, from.input + sliver);
  if (!jumps(to, -1)) return extend(keys, to.input, value_at, kMostSplits);
  extend(keys, to.input - sliver, value_at, kMostSplits);
  step(CurveSpan::kStep, to.input);
}

}  // namespace

std::vector<Knot> timeline(std::span<const SceneCurve* const> curves, FrameRange range,
                           bool every_frame, const Place& place) {
  const double length = range.last - range.first;
  if (!(length >= 0)) {
    throw ImportError{place, fmt::format("frame {} is after frame {}", range.first, range.last)};
  }
  if (length >= kMaxFrames) fail_too_long(range, place);
  std::vector<Knot> result{{range.first}, {range.last}};
  for (std::size_t i = 1; every_frame && static_cast<double>(i) < length; ++i) {
    result.push_back({.input = range.first + static_cast<double>(i), .is_key = false});
  }
  std::size_t distinct = result.size();
  for (const SceneCurve* curve : curves) {
    if (is_constant(*curve)) continue;
    const std::vector<Knot> found = knots(*curve, range.first, range.last, 2 * kMaxFrames);
    if (found.size() == 2 * kMaxFrames) fail_too_long(range, place);
    result.insert(result.end(), found.begin(), found.end());
    if (result.size() > 2 * distinct) {
      merge_knots(result);
      distinct = result.size();
    }
    if (distinct > kMaxFrames) fail_too_long(range, place);
  }
  merge_knots(result);
  if (result.size() > kMaxFrames) fail_too_long(range, place);
  result.front().input = range.first;
  return result;
}

Motion motion_through(std::span<const Knot> frames, double frames_per_second) {
  Motion motion{.frames = {}};
  motion.frames.reserve(frames.size());
  for (const Knot& knot : frames) {
    motion.frames.push_back((knot.input - frames.front().input) / frames_per_second);
    if (knot.jumps) motion.steps.push_back(motion.frames.back());
  }
  return motion;
}

SceneCurve fit_curve(std::span<const Knot> knots, const Function& value_at) {
  const double first = knots.front().input;
  SceneCurve curve{.keys = {{.input = first, .value = value_at(first)}}};
  for (std::size_t i = 1; i < knots.size(); ++i) {
    add_span(curve.keys, knots[i - 1], knots[i], value_at);
  }
  if (is_constant(curve)) curve.keys.resize(1);
  return curve;
}

}  // namespace tendon::importers
