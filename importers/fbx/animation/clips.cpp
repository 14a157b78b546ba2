#include "fbx/animation/clips.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "fbx/animation/node_motion.hpp"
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
  std::vector<Knot> keys = timeline(curves, range, false, place);
  if (are_baked_at_another_rate(keys)) return keys;
  return timeline(curves, range, true, place);
}

std::string describe_frames(const Take& take) {
  return fmt::format("clip \"{}\" has only frames {:g} to {:g}", take.name, take.frames.first,
                     take.frames.last);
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
  SceneClip clip{
      take.name,
      motion_through(frames_of(*motions, take.frames, source.tree().place(take.where)), rate)};
  clip.motion.continuous = true;
  clip.motion.pose_at = [skeleton, motions, rate, first = take.frames.first](double seconds,
                                                                             std::span<Trs> pose) {
    std::vector<Trs> locals;
    locals.reserve(motions->size());
    for (const NodeMotion& motion : *motions) locals.push_back(motion.at(first + seconds * rate));
    skeleton->write_pose(locals, pose);
  };
  for (const Channel& channel : channels) {
    if (auto curve = channel_curve(source, take, channel)) clip.curves.push_back(*std::move(curve));
  }
  return clip;
}

void cut_takes(Source& source) {
  const std::optional<FrameRange>& wanted = source.context.options.frames;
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
    take.frames = {std::max(take.frames.first, wanted->first),
                   std::min(take.frames.last, wanted->last)};
  }
}

}  // namespace tendon::importers::fbx
