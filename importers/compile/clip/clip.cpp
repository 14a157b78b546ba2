#include "compile/clip/clip.hpp"

#include <fmt/format.h>

#include "compile/clip/encode.hpp"
#include "compile/clip/measure.hpp"
#include "compile/clip/tuning.hpp"
#include "compile/curves.hpp"

namespace tendon::importers {
namespace {

/// Keeps the stated error below the tolerance when it is rounded to a float.
constexpr double kFloatMargin = 1e-6;

struct ClipJob {
  const Scene& scene;
  const ClipSource& source;
  const CompiledSkeleton& skeleton;
  Report& report;
};

std::vector<SceneEvent> in_time_order(std::vector<SceneEvent> events) {
  std::ranges::stable_sort(events, {}, &SceneEvent::seconds);
  return events;
}

void write_event_details(SectionWriter& out, format::Clip& clip,
                         std::span<const SceneEvent> events) {
  const auto is_plain = [](const SceneEvent& event) {
    return event.duration == 0 && event.value == 0;
  };
  if (std::ranges::all_of(events, is_plain)) return;
  std::vector<format::EventDetail> details;
  for (const SceneEvent& event : events) {
    const double left = std::max(clip.duration - event.seconds, 0.0);
    details.push_back(
        {static_cast<float>(std::min(event.duration, left)), static_cast<float>(event.value)});
  }
  out.write(out.append_part<format::ClipExtras>(clip.extras).event_details, details);
}

void write_events(SectionWriter& out, format::Array<format::Event>& array,
                  std::span<const SceneEvent> events, float duration) {
  const std::span<format::Event> written = out.allocate(array, events.size());
  for (std::size_t i = 0; i < events.size(); ++i) {
    written[i].seconds = std::min(static_cast<float>(events[i].seconds), duration);
    out.write(written[i].name, events[i].name);
  }
}

// The runtime carries on past the outer keys, so any that stop short of the clip's ends are held.
std::vector<RootKey> root_keys_of(const SceneClip& clip, float duration) {
  std::vector<RootKey> keys;
  for (const auto& [seconds, translation, yaw] : clip.root_motion) {
    const RootKey key{std::min(static_cast<float>(seconds), duration), translation,
                      static_cast<float>(yaw)};
    if (keys.empty() && key.seconds > 0) keys.push_back({0, key.translation, key.yaw});
    keys.push_back(key);
  }
  if (!keys.empty() && keys.back().seconds < duration * (1 - 1e-6F))
    keys.push_back({duration, keys.back().translation, keys.back().yaw});
  return keys;
}

void write_motion(SectionWriter& out, format::Clip& clip, const Frames& frames,
                  const Encoded& encoded) {
  clip.frame_count = frames.list.size();
  clip.frames_per_segment = encoded.segment_length;
  clip.mixing = encoded.mixing;
  out.write(clip.blocks, encoded.blocks);
  out.write(clip.constants, encoded.constants);
  out.write(clip.ranges, encoded.ranges);
  out.write(clip.segments, encoded.segments);
  out.write(clip.stream, encoded.stream);
  const std::span<float> times =
      out.allocate(clip.times, frames.evenly_spaced ? 0 : frames.list.size());
  for (std::size_t i = 0; i < times.size(); ++i) times[i] = frames.list[i].seconds;
}

Section write_clip(const ClipJob& job, const Frames& frames, const Encoded& encoded,
                   double max_error) {
  const SceneClip& source = job.source.clip();
  const std::vector<double>& source_frames = source.motion.frames;
  SectionWriter out;
  auto& clip = out.start<format::Clip>();
  clip.key = job.skeleton.key;
  clip.duration = static_cast<float>(source_frames.back());
  if (source_frames.size() > 1)
    clip.frames_per_second = static_cast<double>(source_frames.size() - 1) / source_frames.back();
  clip.additive = !source.additive ? 0 : source.in_model_space ? format::kAdditiveInModelSpace : 1;
  clip.wrap = source.wrap;
  clip.max_error = static_cast<float>(max_error);
  write_motion(out, clip, frames, encoded);
  write_curves(out, clip.curves, source, job.skeleton, {job.scene.source});
  const std::vector<SceneEvent> events = in_time_order(source.events);
  write_events(out, clip.events, events, clip.duration);
  write_event_details(out, clip, events);
  write_events(out, clip.markers, in_time_order(source.markers), clip.duration);
  out.write(clip.root_keys, root_keys_of(source, clip.duration));
  out.write(clip.name, source.name);
  clip.size = out.size();
  return out.finish();
}

// The stated error is the encoder's, plus an allowance for the runtime's rounding. That is the same
// on every CPU, as a measurement would not be; the measurement then confirms it.
std::optional<Section> compile_within(const ClipJob& job, const Frames& frames, double tolerance) {
  const std::string task = "Compressing " + job.source.clip().name;
  double allowance = frames.rounding_error + tolerance * kFloatMargin;
  while (allowance <= tuning::kRoundingShare * tolerance) {
    const Tracks tracks =
        find_tracks(job.source.rig(), frames, tolerance * (1 - kFloatMargin) - allowance);
    const auto encoded = encode(tracks, [&](double done) { job.report.progress(task, done); });
    if (!encoded) break;
    const double stated = encoded->error + allowance;
    Section section = write_clip(job, frames, *encoded, stated);
    const double measured = measure_error(job.source, frames, job.skeleton.section, section);
    if (measured <= stated) return section;
    if (measured <= tolerance * (1 - kFloatMargin))
      return write_clip(job, frames, *encoded, tolerance * (1 - kFloatMargin));
    constexpr double kLeastRetryShare = 1.0 / 16;  // Reaches the most allowed in three tries.
    allowance = std::max(2 * allowance, tolerance * kLeastRetryShare);
  }
  return std::nullopt;
}

}  // namespace

Section compile_clip(const Scene& scene, const SceneClip& clip, const CompiledSkeleton& skeleton,
                     const Accuracy& accuracy, Report& report) {
  const ClipSource source{scene, clip, skeleton, accuracy.shells};
  double tolerance = accuracy.tolerance;
  constexpr int kMostLoosenings = 12;       // Each at least doubles the tolerance.
  constexpr double kLooseningMargin = 1.1;  // Other frames will round a little differently.
  for (int attempt = 0; attempt < kMostLoosenings; ++attempt) {
    const Frames frames = choose_frames(source, tuning::kMixingShare * tolerance);
    if (auto section = compile_within({scene, source, skeleton, report}, frames, tolerance)) {
      if (attempt > 0) {
        report.warn(
            {scene.source},
            fmt::format(
                "clip \"{}\": floats cannot reach the default tolerance of {:.3g}; using {:.3g}",
                clip.name, accuracy.tolerance, tolerance));
      }
      return *section;
    }
    tolerance =
        std::max(2 * tolerance, kLooseningMargin * frames.rounding_error / tuning::kRoundingShare);
    if (!accuracy.may_loosen) break;
  }
  source.fail(fmt::format("floats cannot reach a tolerance of {:.3g}; try {:.3g} or more",
                          accuracy.tolerance, tolerance));
}

}  // namespace tendon::importers
