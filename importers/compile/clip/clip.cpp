#include "compile/clip/clip.hpp"

#include <fmt/format.h>

#include "compile/clip/encode.hpp"
#include "compile/clip/measure.hpp"
#include "compile/clip/tuning.hpp"
#include "compile/curves.hpp"
#include "scene/motion_digest.hpp"

namespace tendon::importers {
namespace {

/// Keeps the stated error below the tolerance when it is rounded to a float.
constexpr double kFloatMargin = 1e-6;

/// All that the encoder makes of a clip, and what a cache keeps.
struct EncodedMotion {
  Encoded encoded{};
  std::size_t frame_count = 0;
  std::vector<float> times{};  ///< None if the frames are evenly spaced.
  double max_error = 0;
  double tolerance = 0;  ///< More than was asked for, if floats could not reach that.

  static auto members(auto& self) {
    auto& [a, b, c, d, e] = self;
    return std::tie(a, b, c, d, e);
  }
};

struct ClipJob {
  const Scene& scene;
  const SceneClip& clip;
  const CompiledSkeleton& skeleton;
  const Accuracy& accuracy;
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

void write_motion(SectionWriter& out, format::Clip& clip, const EncodedMotion& motion) {
  const Encoded& encoded = motion.encoded;
  clip.max_error = static_cast<float>(motion.max_error);
  clip.frame_count = motion.frame_count;
  clip.frames_per_segment = encoded.segment_length;
  clip.mixing = encoded.mixing;
  out.write(clip.blocks, encoded.blocks);
  out.write(clip.constants, encoded.constants);
  out.write(clip.ranges, encoded.ranges);
  out.write(clip.segments, encoded.segments);
  out.write(clip.stream, encoded.stream);
  out.write(clip.times, motion.times);
}

Section write_clip(const ClipJob& job, const EncodedMotion& motion) {
  const SceneClip& source = job.clip;
  const std::vector<double>& source_frames = source.motion.frames;
  SectionWriter out;
  auto& clip = out.start<format::Clip>();
  clip.key = job.skeleton.key;
  clip.duration = static_cast<float>(source_frames.back());
  if (source_frames.size() > 1)
    clip.frames_per_second = static_cast<double>(source_frames.size() - 1) / source_frames.back();
  clip.additive = !source.additive ? 0 : source.in_model_space ? format::kAdditiveInModelSpace : 1;
  clip.wrap = source.wrap;
  write_motion(out, clip, motion);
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
std::optional<EncodedMotion> encode_within(const ClipJob& job, const ClipSource& source,
                                           const Frames& frames, double tolerance) {
  const std::string task = "Compressing " + job.clip.name;
  EncodedMotion motion{.frame_count = frames.list.size(), .tolerance = tolerance};
  for (const Frame& frame : frames.list) {
    if (!frames.evenly_spaced) motion.times.push_back(frame.seconds);
  }
  const double most_error = tolerance * (1 - kFloatMargin);
  double allowance = frames.rounding_error + tolerance * kFloatMargin;
  while (allowance <= tuning::kRoundingShare * tolerance) {
    const Tracks tracks = find_tracks(source.rig(), frames, most_error - allowance);
    auto encoded = encode(tracks, [&](double done) { job.report.progress(task, done); });
    if (!encoded) break;
    motion.encoded = *std::move(encoded);
    motion.max_error = motion.encoded.error + allowance;
    const double measured =
        measure_error(source, frames, job.skeleton.section, write_clip(job, motion));
    if (measured > motion.max_error) motion.max_error = most_error;
    if (measured <= motion.max_error) return motion;
    constexpr double kLeastRetryShare = 1.0 / 16;  // Reaches the most allowed in three tries.
    allowance = std::max(2 * allowance, tolerance * kLeastRetryShare);
  }
  return std::nullopt;
}

EncodedMotion encode_motion(const ClipJob& job) {
  const ClipSource source{job.scene, job.clip, job.skeleton, job.accuracy.shells};
  double tolerance = job.accuracy.tolerance;
  constexpr int kMostLoosenings = 12;       // Each at least doubles the tolerance.
  constexpr double kLooseningMargin = 1.1;  // Other frames will round a little differently.
  for (int attempt = 0; attempt < kMostLoosenings; ++attempt) {
    const Frames frames = choose_frames(source, tuning::kMixingShare * tolerance);
    if (auto motion = encode_within(job, source, frames, tolerance)) return *std::move(motion);
    tolerance =
        std::max(2 * tolerance, kLooseningMargin * frames.rounding_error / tuning::kRoundingShare);
    if (!job.accuracy.may_loosen) break;
  }
  source.fail(fmt::format("floats cannot reach a tolerance of {:.3g}; try {:.3g} or more",
                          job.accuracy.tolerance, tolerance));
}

// The encoder is shown no more of a clip than its key covers, and the name, which is for messages.
// So a clip that is renamed, or has other events or curves, is not encoded again.
SceneClip motion_alone(const SceneClip& clip) {
  return {.name = clip.name,
          .motion = clip.motion,
          .additive = clip.additive,
          .in_model_space = clip.in_model_space};
}

std::optional<std::string> key_for(const ClipJob& job) {
  const std::optional<Digest> motion = digest_of_motion(job.clip, job.scene.joints);
  if (!motion) return std::nullopt;
  const auto& [tolerance, shells, may_loosen] = job.accuracy;
  std::string key =
      pack(std::string_view{"motion"}, *motion, job.clip.additive, job.clip.in_model_space,
           tolerance, shells, may_loosen, job.skeleton.source_of);
  for (const SceneJoint& joint : job.skeleton.joints) key += pack(joint.parent, joint.rest);
  return key;
}

EncodedMotion find_or_encode(const ClipJob& job, Cache* cache) {
  const std::optional<std::string> key = cache != nullptr ? key_for(job) : std::nullopt;
  if (!key) return encode_motion(job);
  if (auto kept = cache->find<EncodedMotion>(*key)) return *std::move(kept);
  EncodedMotion motion = encode_motion(job);
  cache->store(*key, motion);
  return motion;
}

}  // namespace

Section compile_clip(const Scene& scene, const SceneClip& clip, const CompiledSkeleton& skeleton,
                     const Accuracy& accuracy, Cache* cache, Report& report) {
  const EncodedMotion motion =
      find_or_encode({scene, motion_alone(clip), skeleton, accuracy, report}, cache);
  if (motion.tolerance > accuracy.tolerance) {
    report.warn(
        {scene.source},
        fmt::format(
            "clip \"{}\": floats cannot reach the default tolerance of {:.3g}; using {:.3g}",
            clip.name, accuracy.tolerance, motion.tolerance));
  }
  return write_clip({scene, clip, skeleton, accuracy, report}, motion);
}

}  // namespace tendon::importers
