#include "edits/cut.hpp"

#include <algorithm>
#include <cmath>

#include "base/axes.hpp"
#include "scene/curve.hpp"
#include "scene/transform.hpp"

namespace tendon::importers {
namespace {

constexpr double kRoundingSeconds = 1e-9;

struct Range {
  double first = 0;
  double last = 0;

  [[nodiscard]] bool surrounds(double seconds) const { return seconds > first && seconds < last; }
};

// A time that misses a frame by rounding alone would leave a sliver of an interval.
double snap(std::span<const double> frames, double seconds) {
  seconds = std::clamp(seconds, 0.0, frames.back());
  const double near = *std::ranges::lower_bound(frames, seconds - kRoundingSeconds);
  return near <= seconds + kRoundingSeconds ? near : seconds;
}

// The cut's frames on both clocks. Adding the start to a time could round it across a step.
struct Clock {
  std::vector<double> cut{};
  std::vector<double> source{};

  [[nodiscard]] double source_seconds(double seconds) const {
    const auto next = static_cast<std::size_t>(
        std::upper_bound(cut.begin() + 1, cut.end(), seconds) - cut.begin());
    if (next == cut.size()) return source.back();
    return std::min(source[next - 1] + (seconds - cut[next - 1]),
                    std::nextafter(source[next], 0.0));
  }
};

Motion cut_motion(const Motion& motion, Range range) {
  Clock clock{.source = {range.first}};
  for (const double frame : motion.frames) {
    if (range.surrounds(frame)) clock.source.push_back(frame);
  }
  if (range.last > range.first) clock.source.push_back(range.last);
  for (const double frame : clock.source) clock.cut.push_back(frame - range.first);

  Motion cut{.frames = clock.cut, .continuous = motion.continuous};
  for (const double step : motion.steps) {
    if (step > range.first && step <= range.last) cut.steps.push_back(step - range.first);
  }
  if (motion.pose_at) {
    cut.pose_at = [pose_at = motion.pose_at,
                   shared = std::make_shared<const Clock>(std::move(clock))](double seconds,
                                                                             std::span<Trs> pose) {
      pose_at(shared->source_seconds(seconds), pose);
    };
  }
  return cut;
}

// Keys stay whole rather than being split at the ends, so the shape is exactly the same.
SceneCurve cut_curve(SceneCurve curve, Range range) {
  std::vector<CurveKey>& keys = curve.keys;
  if (curve.driver || keys.empty()) return curve;
  drop_keys_outside(curve, range.first, range.last);
  for (CurveKey& key : keys) key.input -= range.first;
  return curve;
}

std::vector<SceneEvent> cut_events(std::span<const SceneEvent> events, Range range) {
  std::vector<SceneEvent> cut;
  for (const SceneEvent& event : events) {
    const double start = std::clamp(event.seconds, range.first, range.last);
    const double end = std::clamp(event.seconds + event.duration, range.first, range.last);
    if (std::abs(event.seconds - start) <= kRoundingSeconds || end > start + kRoundingSeconds)
      cut.push_back({start - range.first, event.name, end - start, event.value});
  }
  return cut;
}

std::vector<SceneRootKey> cut_root_motion(std::span<const SceneRootKey> keys, Range range,
                                          UpAxis up) {
  if (keys.empty()) return {};
  const SceneRootKey start = root_at(keys, range.first);
  std::vector<SceneRootKey> cut{start};
  for (const SceneRootKey& key : keys) {
    if (range.surrounds(key.seconds)) cut.push_back(key);
  }
  if (range.last > range.first) cut.push_back(root_at(keys, range.last));
  for (SceneRootKey& key : cut) {
    key = move_between(start, key, up);
    key.seconds -= range.first;
  }
  return cut;
}

}  // namespace

SceneClip cut_clip(const SceneClip& clip, double first_seconds, double last_seconds, UpAxis up) {
  const std::vector<double>& frames = clip.motion.frames;
  const Range range{snap(frames, first_seconds),
                    snap(frames, std::max(first_seconds, last_seconds))};
  SceneClip cut = clip;
  if (range.first == 0 && range.last == frames.back()) return cut;
  cut.motion = cut_motion(clip.motion, range);
  for (SceneCurve& curve : cut.curves) curve = cut_curve(std::move(curve), range);
  cut.events = cut_events(clip.events, range);
  cut.markers = cut_events(clip.markers, range);
  cut.root_motion = cut_root_motion(clip.root_motion, range, up);
  if (cut.wrap != Wrap::kPingPong) cut.wrap = Wrap::kClamp;  // A part of a loop does not close.
  return cut;
}

double frame_seconds(const Motion& motion, double frame) {
  const std::size_t last = motion.frames.size() - 1;
  frame = std::clamp(frame, 0.0, static_cast<double>(last));
  const auto whole = static_cast<std::size_t>(frame);
  return std::lerp(motion.frames[whole], motion.frames[std::min(whole + 1, last)],
                   frame - static_cast<double>(whole));
}

}  // namespace tendon::importers
