#include "load/description/clock.hpp"

#include <fmt/format.h>

#include <cmath>

#include "edits/cut.hpp"
#include "text/reader.hpp"

namespace tendon::importers::description {
namespace {

bool is_evenly_spaced(std::span<const double> frames) {
  const double interval = frames.back() / static_cast<double>(frames.size() - 1);
  for (std::size_t frame = 1; frame < frames.size(); ++frame) {
    const double miss = frames[frame] - static_cast<double>(frame) * interval;
    if (std::abs(miss) > interval / 20) return false;
  }
  return true;
}

}  // namespace

Clock::Clock(const SceneClip& clip, const Json& entry)
    : clip_{clip}, counts_frames_{is_evenly_spaced(clip.motion.frames)} {
  if (const Json* fps = entry.find("fps")) frames_per_second_ = fps->number(1e-3, 1e6);
}

double Clock::seconds(const Json& time) const {
  const double duration = clip_.motion.frames.back();
  const double seconds = time.is(Json::Kind::kNumber) ? from_frame(time) : from_text(time);
  // A rounded frame time, such as BVH's 0.0333, makes a clip a little short.
  if (seconds < 0 || seconds > duration * 1.002) {
    time.fail(fmt::format("{:g} s is outside clip \"{}\", which lasts {:g} s", seconds, clip_.name,
                          duration));
  }
  return std::min(seconds, duration);
}

double Clock::from_frame(const Json& time) const {
  const double frame = time.number();
  if (frames_per_second_ > 0) return frame / frames_per_second_;
  if (!counts_frames_ && frame != 0) {
    time.fail(
        fmt::format("the frames of clip \"{}\" are unevenly spaced; give \"fps\", or "
                    "seconds such as \"0.5s\"",
                    clip_.name));
  }
  const std::size_t last = clip_.motion.frames.size() - 1;
  if (frame < 0 || frame > static_cast<double>(last)) {
    time.fail(fmt::format("clip \"{}\" has only frames 0 to {}", clip_.name, last));
  }
  return frame_seconds(clip_.motion, frame);
}

double Clock::from_text(const Json& time) const {
  const std::string_view text = time.is(Json::Kind::kString) ? time.string() : std::string_view{};
  if (text == "end") return clip_.motion.frames.back();
  const std::optional<double> seconds =
      text.ends_with('s') ? parse_real(text.substr(0, text.size() - 1)) : std::nullopt;
  if (!seconds) time.fail_expecting(R"(a frame's number, seconds such as "0.5s", or "end")");
  return *seconds;
}

std::array<double, 2> Clock::range(const Json& ends) const {
  const std::span<const Json> both = ends.items(2, "[first, last]");
  const std::array times{seconds(both[0]), seconds(both[1])};
  if (times[1] < times[0]) ends.fail("the range ends before it starts");
  return times;
}

}  // namespace tendon::importers::description
