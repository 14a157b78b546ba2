#include "compile/matching/features.hpp"

#include <fmt/format.h>

#include <map>

#include "base/axes.hpp"
#include "play/root_motion.hpp"
#include "scene/transform.hpp"
#include "text/names.hpp"

namespace tendon::importers {
namespace {

using SourceRange = SceneMotionDatabase::Range;

/// A matcher must leave a range before its end, and the jump takes a look ahead.
constexpr double kTailSeconds = 0.25;

// A clip's own frames, unless they are closer than a game could tell or too far apart to jump to.
double interval_of(const Motion& motion) {
  constexpr double kShortest = 1 / 61.0;
  constexpr double kLongest = 1 / 29.0;
  const double duration = motion.frames.back();
  const double own = duration / static_cast<double>(motion.frames.size() - 1);
  if (own < kShortest)
    return duration / std::max(std::floor(duration / (own * std::ceil(kShortest / own))), 1.0);
  return own / std::ceil(own / kLongest);
}

/// Frames of one clip that can be played through. Both ends are included.
struct Stretch {
  const SceneClip& clip;
  double interval;
  std::size_t first;
  std::size_t last;
  bool loops;

  [[nodiscard]] double seconds(std::size_t frame) const {
    return std::min(static_cast<double>(frame) * interval, clip.motion.frames.back());
  }
};

class FeatureMeter {
 public:
  FeatureMeter(const Scene& scene, std::span<const std::size_t> joints, double leg_length)
      : scene_{scene}, database_{*scene.motion_database}, joints_{joints} {
    constexpr double kLeastLength = 0.02;  // In legs, and in legs a second.
    constexpr double kLeastTurn = 0.1;
    FeatureGroup places{{}, database_.path_weight, kLeastLength * leg_length};
    FeatureGroup facings{{}, database_.facing_weight, kLeastTurn};
    std::size_t& width = result_.width;
    for (std::size_t point = 0; point < database_.path_seconds.size(); ++point, width += 4) {
      places.features.insert(places.features.end(), {width, width + 1});
      facings.features.insert(facings.features.end(), {width + 2, width + 3});
    }
    result_.groups = {places, facings};
    for (const SceneMotionDatabase::Joint& joint : database_.joints) {
      for (const double weight : {joint.position_weight, joint.velocity_weight}) {
        if (weight == 0) continue;
        result_.groups.push_back(
            {{width, width + 1, width + 2}, weight, kLeastLength * leg_length});
        width += 3;
      }
    }
    width += width % 2;
  }

  void add_clip(std::size_t index, std::span<const SourceRange* const> ranges) {
    const SceneClip& clip = scene_.clips[index];
    if (clip.additive)
      fail(fmt::format("clip \"{}\" is additive, and it needs whole poses", clip.name));
    if (clip.motion.frames.size() < 2) return;
    const double interval = interval_of(clip.motion);
    const double count = std::round(clip.motion.frames.back() / interval) + 1;
    if (count + static_cast<double>(result_.speeds.size()) > kMaxMotionFrames)
      fail(fmt::format("it has too many frames; the limit is {}", kMaxMotionFrames));
    const auto tags = tag_frames(ranges, static_cast<std::size_t>(count), interval);
    for (std::size_t first = 0, end = 0; first < tags.size(); first = end + 1) {
      for (end = first; end < tags.size() && tags[end];) ++end;
      if (end - first < 2) continue;
      const bool repeats = clip.wrap == Wrap::kLoop || clip.wrap == Wrap::kLoopOpen;
      const Stretch stretch{clip, interval, first, end - 1, repeats && end - first == tags.size()};
      add_ranges(stretch, index, tags);
      add_frames(stretch);
    }
  }

  MotionFeatures finish() && { return std::move(result_); }

  [[noreturn]] void fail(std::string_view cause) const {
    throw ImportError{{scene_.source}, fmt::format("motion database: {}", cause)};
  }

 private:
  MotionTags bit_of(const std::string& tag) {
    const std::size_t index = std::ranges::find(result_.tags, tag) - result_.tags.begin();
    if (index == kMaxMotionTags) fail(fmt::format("it has too many tags; the limit is {}", index));
    if (index == result_.tags.size()) result_.tags.push_back(tag);
    return MotionTags{1} << index;
  }

  // Nothing for a frame that is in no range.
  std::vector<std::optional<MotionTags>> tag_frames(std::span<const SourceRange* const> ranges,
                                                    std::size_t count, double interval) {
    constexpr double kRounding = 1e-4;  // Of a frame.
    std::vector<std::optional<MotionTags>> frames(count);
    const auto index = [&](double frame) {
      return static_cast<std::size_t>(std::clamp(frame, 0.0, static_cast<double>(count)));
    };
    for (const SourceRange* range : ranges) {
      if (!(range->from <= range->to))
        fail(fmt::format("a range of \"{}\" ends before it starts", range->clip));
      MotionTags tags = 0;
      for (const std::string& tag : range->tags) tags |= bit_of(tag);
      const std::size_t end = index(std::floor(range->to / interval + kRounding) + 1);
      for (std::size_t frame = index(std::ceil(range->from / interval - kRounding)); frame < end;
           ++frame)
        frames[frame] = frames[frame].value_or(0) | tags;
    }
    return frames;
  }

  void add_ranges(const Stretch& stretch, std::size_t clip,
                  std::span<const std::optional<MotionTags>> tags) {
    std::vector<format::MotionRange>& ranges = result_.ranges;
    for (std::size_t frame = stretch.first; frame <= stretch.last; ++frame) {
      const double left = stretch.seconds(stretch.last) - stretch.seconds(frame);
      const std::uint32_t is_tail = !stretch.loops && left < kTailSeconds ? 1 : 0;
      const MotionTags own = tags[frame].value_or(0);
      if (frame == stretch.first || ranges.back().tags != own || ranges.back().is_tail != is_tail) {
        ranges.push_back({static_cast<std::uint32_t>(clip),
                          static_cast<std::uint32_t>(result_.speeds.size() + frame - stretch.first),
                          0, static_cast<float>(stretch.seconds(frame)),
                          static_cast<float>(stretch.interval), own, is_tail});
      }
      ++ranges.back().frame_count;
    }
  }

  // Past the end, a loop goes round again. Any other clip is taken to go on as it last went.
  [[nodiscard]] SceneRootKey place_at(const Stretch& stretch, double seconds) const {
    constexpr double kLastStride = 0.3;
    const std::vector<SceneRootKey>& keys = stretch.clip.root_motion;
    if (keys.empty()) return {};
    const double end = stretch.seconds(stretch.last);
    if (seconds <= end) return root_at(keys, seconds);
    SceneRootKey place = root_at(keys, end);
    if (!stretch.loops) {
      const double before = std::max(end - kLastStride, stretch.seconds(stretch.first));
      place.translation += (place.translation - root_at(keys, before).translation) *
                           ((seconds - end) / (end - before));
      return place;
    }
    for (double left = seconds - end; left > 0; left -= std::max(end, stretch.interval)) {
      place = followed_by(place, root_at(keys, std::min(left, end)), scene_.up);
    }
    return place;
  }

  // Where the joints are in the world, frame by frame.
  [[nodiscard]] std::vector<glm::dvec3> trace_joints(const Stretch& stretch) const {
    std::vector<glm::dvec3> trace;
    for (std::size_t frame = stretch.first; frame <= stretch.last; ++frame) {
      const WorldPose pose = world_pose(scene_, stretch.clip, stretch.seconds(frame));
      for (const std::size_t joint : joints_) trace.push_back(pose.positions[joint]);
    }
    return trace;
  }

  void add_frames(const Stretch& stretch) {
    const std::vector<glm::dvec3> trace = trace_joints(stretch);
    for (std::size_t frame = stretch.first; frame <= stretch.last; ++frame) {
      const double now = stretch.seconds(frame);
      const SceneRootKey root = place_at(stretch, now);
      const auto add = [&](const auto& vector) {
        for (int axis = 0; axis < vector.length(); ++axis)
          result_.values.push_back(static_cast<float>(vector[axis]));
      };
      for (const double ahead : database_.path_seconds) {
        const SceneRootKey move = move_between(root, place_at(stretch, now + ahead), scene_.up);
        add(on_ground(move.translation, scene_.up));
        add(glm::dvec2{std::cos(move.yaw), std::sin(move.yaw)});
      }
      const std::size_t before = frame > stretch.first ? frame - 1 : frame;
      const std::size_t after = std::min(frame + 1, stretch.last);
      const double seconds = static_cast<double>(after - before) * stretch.interval;
      for (std::size_t joint = 0; joint < joints_.size(); ++joint) {
        const auto at = [&](std::size_t when) {
          return trace[(when - stretch.first) * joints_.size() + joint];
        };
        if (database_.joints[joint].position_weight != 0)
          add(yawed(at(frame) - root.translation, -root.yaw, scene_.up));
        if (database_.joints[joint].velocity_weight != 0)
          add(yawed(at(after) - at(before), -root.yaw, scene_.up) / seconds);
      }
      const glm::dvec3 stride = place_at(stretch, stretch.seconds(after)).translation -
                                place_at(stretch, stretch.seconds(before)).translation;
      result_.speeds.push_back(
          static_cast<float>(glm::length(on_ground(stride, scene_.up)) / seconds));
      result_.values.resize(result_.speeds.size() * result_.width);
    }
  }

  const Scene& scene_;
  const SceneMotionDatabase& database_;
  std::span<const std::size_t> joints_;
  MotionFeatures result_;
};

}  // namespace

MotionFeatures measure_features(const Scene& scene, std::span<const std::size_t> joints,
                                double leg_length, Report& report) {
  FeatureMeter meter{scene, joints, leg_length};
  const Names clips{"clip", scene.clips};
  std::map<std::size_t, std::vector<const SourceRange*>> ranges_of_clips;
  for (const SourceRange& range : scene.motion_database->ranges) {
    const std::optional<std::size_t> clip = clips.find(range.clip);
    if (!clip) meter.fail(clips.explain_missing(range.clip));
    ranges_of_clips[*clip].push_back(&range);
  }
  for (const auto& [clip, ranges] : ranges_of_clips) {
    report.progress("measuring " + scene.clips[clip].name,
                    static_cast<double>(clip) / static_cast<double>(scene.clips.size()));
    meter.add_clip(clip, ranges);
  }
  return std::move(meter).finish();
}

}  // namespace tendon::importers
