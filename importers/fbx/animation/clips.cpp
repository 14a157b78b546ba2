#include "fbx/animation/clips.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "fbx/animation/node_motion.hpp"
#include "scene/key_gaps.hpp"
#include "scene/timeline.hpp"

namespace tendon::importers::fbx {
namespace {

// Unreal, for one, bakes at a clip's own rate and states another. Such keys are the real frames,
// and adding the stated ones would double the clip.
bool are_baked_at_another_rate(std::span<const Knot> keys) {
  constexpr std::size_t kFewestKeys = 4;
  constexpr double kWidestInterval = 2;  // In frames. Any sparser, and they may be an animator's.
  constexpr double kRounding = 1e-3;
  if (keys.size() < kFewestKeys) return false;
  const double interval = keys[1].input - keys[0].input;
  const auto is_uneven = [&](const Knot& a, const Knot& b) {
    return std::abs(b.input - a.input - interval) > kRounding;
  };
  return interval < kWidestInterval - kRounding &&
         std::ranges::adjacent_find(keys, is_uneven) == keys.end();
}

// Every frame, and the keys between frames.
std::vector<Knot> frames_of(std::span<const NodeMotion> motions, FrameRange range,
                            const Place& place) {
  std::vector<const SceneCurve*> curves;
  for (const NodeMotion& motion : motions) motion.list_curves(curves);
  std::vector<Knot> frames = timeline(curves, range, true, place);
  const bool all_on_frames =
      static_cast<double>(frames.size()) <= std::ceil(range.last - range.first) + 1;
  if (all_on_frames) return frames;
  std::vector<Knot> keys = timeline(curves, range, false, place);
  return are_baked_at_another_rate(keys) ? keys : frames;
}

std::string describe_frames(const Take& take) {
  return fmt::format("clip \"{}\" has only frames {:g} to {:g}", take.name, take.frames.first,
                     take.frames.last);
}

// A take's range is often just what the exporter's time slider showed, wherever the keys were.
bool misses_its_keys(const Take& take) {
  std::vector<const SceneCurve*> curves;
  for (const auto& [target, drive] : take.drives) drive.list_curves(curves);
  const auto is_missed = [&](const SceneCurve* curve) {
    return (curve->keys.front().input > take.frames.last && curve->before == Infinity::kConstant) ||
           (curve->keys.back().input < take.frames.first && curve->after == Infinity::kConstant);
  };
  return !curves.empty() && std::ranges::all_of(curves, is_missed);
}

void warn_of_missed_keys(const Tree& tree, const Take& take) {
  if (!misses_its_keys(take)) return;
  const FrameRange keys = take.changing_frames().value_or(take.frames);
  tree.warn(take.where,
            fmt::format("{}, and so stands still; for its keys, pass --frames={:g}:{:g}",
                        describe_frames(take), keys.first, keys.last));
}

void note_stray_key(const Take& take, const Place& place, Report& report) {
  std::vector<const SceneCurve*> curves;
  for (const auto& [target, drive] : take.drives) drive.list_curves(curves);
  if (const auto stray = find_stray_key(curves, take.frames)) {
    report.note(place, stray->explain(fmt::format("clip \"{}\"", take.name)));
  }
}

// Lets the range that was asked for take in keys that lie outside the take's own.
void reach_for_keys(Take& take, const FrameRange& wanted) {
  const FrameRange keys = take.changing_frames().value_or(take.frames);
  take.frames.first = std::min(take.frames.first, keys.first);
  if (std::isfinite(wanted.last) || wanted.first > take.frames.last) {
    take.frames.last = std::max(take.frames.last, keys.last);
  }
}

}  // namespace

SceneClip make_clip(const Source& source, const Take& take,
                    const std::shared_ptr<const Skeleton>& skeleton,
                    std::span<const Channel> channels) {
  // Shared, because clips are copied whenever they are cut or bound.
  const auto motions = std::make_shared<std::vector<NodeMotion>>();
  motions->reserve(skeleton->members().size());
  for (const Skeleton::Member& member : skeleton->members()) {
    motions->emplace_back(source.nodes.all[member.node], take);
  }
  const double rate = source.clock.frames_per_second;
  const Place place = source.tree().place(take.where);
  if (!source.context.options.frames) note_stray_key(take, place, source.context.report);
  const std::vector<Knot> frames = frames_of(*motions, take.frames, place);
  SceneClip clip{take.name, motion_through(frames, rate)};
  clip.motion.continuous = true;
  clip.wrap = take.wrap;
  for (SceneEvent event : take.events) {
    if (event.seconds < take.frames.first || event.seconds > take.frames.last) continue;
    event.seconds = std::min((event.seconds - take.frames.first) / rate, clip.motion.frames.back());
    clip.events.push_back(std::move(event));
  }
  clip.motion.pose_at = [skeleton, motions, rate, first = take.frames.first](double seconds,
                                                                             std::span<Trs> pose) {
    std::vector<Trs> locals;
    locals.reserve(motions->size());
    for (const NodeMotion& motion : *motions) locals.push_back(motion.at(first + seconds * rate));
    skeleton->write_pose(locals, pose);
  };
  declare_key_gaps(clip.motion, frames);
  for (const Channel& channel : channels) {
    if (auto curve = channel_curve(source, take, channel)) clip.curves.push_back(*std::move(curve));
  }
  return clip;
}

void cut_takes(Source& source) {
  const std::optional<FrameRange>& wanted = source.context.options.frames;
  for (Take& take : source.takes) {
    if (!wanted) warn_of_missed_keys(source.tree(), take);
    if (wanted && source.context.unity_meta.empty() &&
        (source.takes.size() == 1 || misses_its_keys(take)))
      reach_for_keys(take, *wanted);
  }
  if (!wanted || source.takes.empty()) return;
  const auto is_outside = [&](const Take& take) {
    return wanted->first > take.frames.last || wanted->last < take.frames.first;
  };
  if (std::ranges::all_of(source.takes, is_outside)) {
    source.tree().fail(
        {}, describe_frames(source.takes.front()) + ", and none of them is in the range asked for");
  }
  for (const Take& take : source.takes) {
    const bool is_short = wanted->first < take.frames.first ||
                          (wanted->last > take.frames.last && std::isfinite(wanted->last));
    if (!is_short && !is_outside(take)) continue;
    source.tree().warn(
        {}, describe_frames(take) +
                (is_outside(take) ? "; it is left out" : "; the range was shortened to fit"));
  }
  std::erase_if(source.takes, is_outside);
  for (Take& take : source.takes) {
    const bool is_cut = wanted->first > take.frames.first || wanted->last < take.frames.last;
    if (is_cut && take.wrap != Wrap::kPingPong) take.wrap = Wrap::kClamp;  // It would not close.
    take.frames = {std::max(take.frames.first, wanted->first),
                   std::min(take.frames.last, wanted->last)};
  }
}

}  // namespace tendon::importers::fbx
