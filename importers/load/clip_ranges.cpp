#include "load/clip_ranges.hpp"

#include <fmt/format.h>

#include <cmath>

#include "edits/cut.hpp"
#include "text/name_list.hpp"

namespace tendon::importers {
namespace {

void cut_to_frames(Scene& scene, FrameRange range, Report& report) {
  for (SceneClip& clip : scene.clips) {
    const auto last = static_cast<double>(clip.motion.frames.size() - 1);
    const std::string has = fmt::format("clip \"{}\" has only frames 0 to {}", clip.name, last);
    if (range.first > last || range.last < 0) {
      throw ImportError{{scene.source}, has + ", and none of them is in the range asked for"};
    }
    if (range.first < 0 || (range.last > last && std::isfinite(range.last))) {
      report.warn({scene.source}, has + "; the range was shortened to fit");
    }
    clip = cut_clip(clip, frame_seconds(clip.motion, range.first),
                    frame_seconds(clip.motion, range.last), scene.up);
  }
}

void trim_lead_ins(Scene& scene, std::span<const double> lead_ins, const ImportOptions& options,
                   Report& report) {
  constexpr double kRoundingSeconds = 1e-4;
  NameList late;
  for (std::size_t index = 0; index < lead_ins.size(); ++index) {
    SceneClip& clip = scene.clips[index];
    if (lead_ins[index] < kRoundingSeconds) continue;
    if (options.trim) {
      clip = cut_clip(clip, lead_ins[index], clip.motion.frames.back(), scene.up);
    } else {
      late.add(clip.name);
    }
  }
  if (late.empty() || options.frames) return;
  report.note({scene.source},
              fmt::format("these clips stand still until their first key, so a loop will "
                          "hitch: {}; pass --trim to start them there",
                          late.text()));
}

}  // namespace

void cut_clips(Scene& scene, const Format& format, const SourceFacts& facts,
               const ImportOptions& options, Report& report) {
  std::vector<double> lead_ins = facts.lead_ins;
  lead_ins.resize(scene.clips.size());
  if (options.frames && format.frames == Frames::kCutAfterwards) {
    for (std::size_t clip = 0; clip < lead_ins.size(); ++clip) {
      lead_ins[clip] -= frame_seconds(scene.clips[clip].motion, options.frames->first);
    }
    cut_to_frames(scene, *options.frames, report);
  }
  trim_lead_ins(scene, lead_ins, options, report);
}

}  // namespace tendon::importers
