#include "load/description/open_loop.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "load/description/clock.hpp"
#include "tendon/limits.hpp"

namespace tendon::importers::description {
namespace {

// Evenly spaced frames, but for those that move to a key near them, so that its corner stays sharp.
// The motion becomes continuous, so the error bound covers the keys that find no frame.
void space_frames(Motion& motion, std::size_t intervals) {
  const double duration = motion.frames.back();
  const double interval = duration / static_cast<double>(intervals);
  std::vector<double> frames(intervals + 1, duration);
  for (std::size_t i = 0; i < intervals; ++i) frames[i] = static_cast<double>(i) * interval;
  for (const std::vector<double>* times : {&motion.frames, &motion.steps}) {
    for (const double time : *times) {
      const auto nearest = static_cast<std::size_t>(std::llround(time / interval));
      if (nearest > 0 && nearest < intervals) frames[nearest] = time;
    }
  }
  frames.insert(frames.end(), motion.steps.begin(), motion.steps.end());
  std::ranges::sort(frames);
  frames.erase(std::unique(frames.begin(), frames.end()), frames.end());
  motion.frames = std::move(frames);
  motion.continuous = true;
  if (!motion.pose_at) return;
  // Gaps between keys are declared by frame, and lapse with the function that holds them.
  motion.pose_at = [pose_at = motion.pose_at](double seconds, std::span<Trs> pose) {
    pose_at(seconds, pose);
  };
}

}  // namespace

void settle_last_interval(SceneClip& clip, const Json& entry, Report& report) {
  const Clock clock{clip, entry};
  const std::size_t count = clip.motion.frames.size();
  // Two keys are evenly spaced, and yet say nothing of a rate.
  if (count < 2 || (count > 2 && clock.has_even_frames())) return;
  const double duration = clip.motion.frames.back();
  if (clock.frames_per_second() > 0) {
    const double intervals = std::max(std::round(duration * clock.frames_per_second()), 1.0);
    if (intervals >= kMaxFrames)
      entry.at("fps").fail(fmt::format("this makes over {} frames", kMaxFrames));
    space_frames(clip.motion, static_cast<std::size_t>(intervals));
  } else if (const Json* wrap = entry.find("wrap"); wrap != nullptr && count > 2) {
    report.warn(
        wrap->place(),
        fmt::format("the frames of clip \"{}\" are unevenly spaced, so the interval that closes "
                    "its loop is their mean, {:.3g} s; give \"fps\" to make it one frame",
                    clip.name, duration / static_cast<double>(count - 1)));
  }
}

}  // namespace tendon::importers::description
