#include "compile/matching/database.hpp"

#include <fmt/format.h>

#include "base/axes.hpp"
#include "compile/matching/features.hpp"
#include "compile/matching/tree.hpp"
#include "core/access.hpp"
#include "scene/transform.hpp"
#include "text/names.hpp"

namespace tendon::importers {
namespace {

/// Less cannot hold a stride, or anything to jump to.
constexpr double kLeastSearchedSeconds = 1;
/// In legs a second. A database that is never faster only sways.
constexpr double kLeastTopSpeed = 0.05;

struct FeatureSpread {
  double least = std::numeric_limits<double>::infinity();
  double most = -std::numeric_limits<double>::infinity();
  double mean = 0;
  double deviation = 0;
};

FeatureSpread spread_of(const MotionFeatures& frames, std::size_t feature) {
  FeatureSpread spread;
  const auto count = static_cast<double>(frames.speeds.size());
  double squares = 0;
  for (std::size_t at = feature; at < frames.values.size(); at += frames.width) {
    const double value = frames.values[at];
    spread = {std::min(spread.least, value), std::max(spread.most, value),
              spread.mean + value / count};
    squares += value * value / count;
  }
  spread.deviation = std::sqrt(std::max(squares - spread.mean * spread.mean, 0.0));
  return spread;
}

struct FeatureCoding {
  std::vector<format::FeatureScale> scales;
  double step = 0;  ///< What 1 in a byte stands for, after normalising and weighting.
};

// Each group is divided by how much it varies, and multiplied by its weight. All features then
// share one step, so that the search needs no weights.
FeatureCoding choose_coding(const MotionFeatures& frames) {
  constexpr double kMostDeviations = 8;  // What lies further out is clamped, to keep the step fine.
  std::vector<double> factors(frames.width);
  std::vector<double> centres(frames.width);
  double widest = 1e-6;
  for (const FeatureGroup& group : frames.groups) {
    std::vector<FeatureSpread> spreads;
    double deviation = 0;
    for (const std::size_t feature : group.features)
      deviation += spreads.emplace_back(spread_of(frames, feature)).deviation;
    deviation = std::max(deviation / static_cast<double>(spreads.size()), group.least_spread);
    for (std::size_t i = 0; i < spreads.size(); ++i) {
      const double reach = kMostDeviations * std::max(deviation, spreads[i].deviation);
      const double least = std::max(spreads[i].least, spreads[i].mean - reach);
      const double most = std::min(spreads[i].most, spreads[i].mean + reach);
      factors[group.features[i]] = group.weight / deviation;
      centres[group.features[i]] = (least + most) / 2;
      widest = std::max(widest, (most - least) * group.weight / deviation);
    }
  }
  FeatureCoding coding{{}, widest / 255};
  for (std::size_t feature = 0; feature < frames.width; ++feature) {
    const double scale = factors[feature] / coding.step;
    coding.scales.push_back(
        {static_cast<float>(scale), static_cast<float>(127.5 - centres[feature] * scale)});
  }
  return coding;
}

std::vector<std::uint8_t> encoded(const MotionFeatures& frames, const FeatureCoding& coding) {
  std::vector<std::uint8_t> bytes;
  bytes.reserve(frames.values.size());
  for (const float value : frames.values) {
    const auto [scale, offset] = coding.scales[bytes.size() % frames.width];
    bytes.push_back(
        static_cast<std::uint8_t>(std::clamp(value * scale + offset + 0.5F, 0.0F, 255.0F)));
  }
  return bytes;
}

class DatabaseWriter {
 public:
  DatabaseWriter(const Scene& scene, const CompiledSkeleton& skeleton)
      : scene_{scene},
        source_{*scene.motion_database},
        skeleton_{skeleton},
        joints_{"joint", scene.joints} {}

  Section write(Report& report) {
    check_settings();
    auto& section = out_.start<format::MotionDatabase>();
    section.key = skeleton_.key;
    section.forward = glm::normalize(perpendicular_part(source_.forward, up_vector(scene_.up)));
    section.leg_length = static_cast<float>(leg_length());
    section.path_weight = static_cast<float>(source_.path_weight);
    section.facing_weight = static_cast<float>(source_.facing_weight);
    out_.write(section.path_seconds, {source_.path_seconds.begin(), source_.path_seconds.end()});
    write_feet(section);

    const MotionFeatures frames =
        measure_features(scene_, write_joints(section), section.leg_length, report);
    section.top_speed = check_motion(frames, section.leg_length);
    const FeatureCoding coding = choose_coding(frames);
    section.cost_of_step = static_cast<float>(coding.step * coding.step);
    section.pair_count = frames.width / 2;
    const std::size_t path_features = 2 * format::kPairsOfPathPoint * source_.path_seconds.size();
    std::copy_n(coding.scales.begin(), path_features,
                out_.allocate(section.path_scales, path_features).begin());
    out_.write(section.ranges, frames.ranges);
    const std::span<format::Name> tags = out_.allocate(section.tags, frames.tags.size());
    for (std::size_t i = 0; i < tags.size(); ++i) out_.write(tags[i], frames.tags[i]);
    write_motion_tree(encoded(frames, coding), frames.ranges, section, out_);
    return out_.finish();
  }

 private:
  void require_that(bool condition, std::string_view cause) const {
    if (!condition) throw ImportError{{scene_.source}, fmt::format("motion database: {}", cause)};
  }

  [[nodiscard]] std::size_t joint(const std::string& name) const {
    const std::optional<std::size_t> found = joints_.find(name);
    if (!found) require_that(false, joints_.explain_missing(name));
    return found.value_or(0);
  }

  void check_settings() const {
    const auto is_weight = [](double weight) { return weight >= 0 && weight <= kMaxFeatureWeight; };
    const auto is_ahead = [](double seconds) {
      return seconds >= kNearestPathPoint && seconds <= kFurthestPathPoint;
    };
    const auto has_weights = [&](const SceneMotionDatabase::Joint& each) {
      return is_weight(each.position_weight) && is_weight(each.velocity_weight);
    };
    require_that(!source_.path_seconds.empty() && source_.path_seconds.size() <= kMaxPathPoints &&
                     std::ranges::all_of(source_.path_seconds, is_ahead),
                 fmt::format("its path needs 1 to {} points, from {} to {} seconds ahead",
                             kMaxPathPoints, kNearestPathPoint, kFurthestPathPoint));
    require_that(
        source_.joints.size() <= kMaxMatchedJoints && source_.feet.size() <= kMaxLockedFeet,
        fmt::format("it can have at most {} joints and {} feet", kMaxMatchedJoints,
                    kMaxLockedFeet));
    require_that(is_weight(source_.path_weight) && is_weight(source_.facing_weight) &&
                     std::ranges::all_of(source_.joints, has_weights),
                 fmt::format("its weights must be from 0 to {}", kMaxFeatureWeight));
    const double along_ground =
        glm::length(perpendicular_part(source_.forward, up_vector(scene_.up)));
    require_that(along_ground > 1e-6 && along_ground <= kMaxMagnitude,
                 "its forward must lie along the ground");
  }

  // For a figure without feet, half its size.
  [[nodiscard]] double leg_length() const {
    const std::vector<glm::dmat4> rest = model_pose(scene_.joints, rest_pose(scene_.joints));
    const auto apart = [&](std::size_t a, std::size_t b) {
      return glm::distance(rest[a][3], rest[b][3]);
    };
    double length = 0;
    for (const SceneMotionDatabase::Foot& foot : source_.feet) {
      length = std::max(length, apart(joint(foot.hip), joint(foot.knee)) +
                                    apart(joint(foot.knee), joint(foot.ankle)));
    }
    for (std::size_t other = 0; source_.feet.empty() && other < rest.size(); ++other)
      length = std::max(length, apart(0, other) / 2);
    return length > 1e-9 ? length : 1;
  }

  // Clips for a skeleton that is compiled already may have lost their contacts, with a warning.
  void write_feet(format::MotionDatabase& section) {
    std::vector<format::LockedFoot> feet;
    for (const auto& [hip, knee, ankle, sole, contact] : source_.feet) {
      const auto is_above = [&](const std::string& top, const std::string& bottom) {
        const auto wanted = static_cast<int>(joint(top));
        int above = scene_.joints[joint(bottom)].parent;
        while (above > wanted) above = scene_.joints[above].parent;
        return above == wanted;
      };
      require_that(
          is_above(hip, knee) && is_above(knee, ankle) && (ankle == sole || is_above(ankle, sole)),
          fmt::format("each joint of the leg of \"{}\" must be below the one before", sole));
      const auto id = [&](const std::string& name) {
        return static_cast<std::uint16_t>(skeleton_.id_of[joint(name)]);
      };
      const auto channel = skeleton_.channel_ids.find(contact);
      if (channel == skeleton_.channel_ids.end()) continue;
      feet.push_back({id(hip), id(knee), id(ankle), id(sole), channel->second});
    }
    out_.write(section.feet, feet);
  }

  /// Returns their indices in the scene.
  std::vector<std::size_t> write_joints(format::MotionDatabase& section) {
    std::vector<std::size_t> indices;
    std::vector<format::MatchedJoint> stored;
    for (const auto& [name, position_weight, velocity_weight] : source_.joints) {
      stored.push_back(
          {static_cast<std::uint32_t>(skeleton_.id_of[indices.emplace_back(joint(name))]),
           static_cast<float>(position_weight), static_cast<float>(velocity_weight)});
    }
    out_.write(section.joints, stored);
    return indices;
  }

  /// Returns the top speed.
  [[nodiscard]] float check_motion(const MotionFeatures& frames, double leg) const {
    double searched = 0;
    for (const format::MotionRange& range : frames.ranges)
      searched += range.is_tail != 0 ? 0 : range.frame_count * double{range.interval};
    require_that(
        searched >= kLeastSearchedSeconds,
        fmt::format("it is too small: it has {:.2g} s to search, and needs {} s; add clips, or "
                    "longer ranges",
                    searched, kLeastSearchedSeconds));
    require_that(std::ranges::all_of(frames.values,
                                     [](float value) { return std::abs(value) <= kMaxMagnitude; }),
                 "a joint's position or velocity is not within 1e9");
    std::vector<float> speeds = frames.speeds;
    std::ranges::sort(speeds);
    require_that(speeds.back() > kLeastTopSpeed * leg,
                 "its clips never move; it needs ones that travel, and not ones made on the spot");
    return std::max(speeds[speeds.size() * 19 / 20], static_cast<float>(kLeastTopSpeed * leg));
  }

  const Scene& scene_;
  const SceneMotionDatabase& source_;
  const CompiledSkeleton& skeleton_;
  Names joints_;
  SectionWriter out_;
};

}  // namespace

Section compile_motion_database(const Scene& scene, const CompiledSkeleton& skeleton,
                                Report& report) {
  return DatabaseWriter{scene, skeleton}.write(report);
}

std::shared_ptr<const SceneMotionDatabase> read_motion_database(const Asset& asset) {
  const auto* stored = format::find_section<format::MotionDatabase>(data_of(asset));
  if (stored == nullptr) return nullptr;
  const auto name = [&](JointId joint) { return std::string{asset.skeleton().joint_name(joint)}; };
  SceneMotionDatabase database{
      .path_seconds = {stored->path_seconds.begin(), stored->path_seconds.end()},
      .path_weight = stored->path_weight,
      .facing_weight = stored->facing_weight,
      .forward = stored->forward};
  for (const format::MotionRange& range : stored->ranges) {
    constexpr double kNearlyHalf = 0.49;  // Of a frame, so that ranges that touched still do.
    database.ranges.push_back(
        {std::string{asset.clip(range.clip).name()}, range.start - kNearlyHalf * range.interval,
         range.start + (range.frame_count - 1 + kNearlyHalf) * range.interval});
    for (std::size_t tag = 0; tag < stored->tags.count; ++tag) {
      if ((range.tags >> tag & 1) != 0)
        database.ranges.back().tags.emplace_back(text(stored->tags[tag]));
    }
  }
  for (const auto& [joint, position_weight, velocity_weight] : stored->joints)
    database.joints.push_back({name(joint), position_weight, velocity_weight});
  for (const auto& [hip, knee, ankle, sole, contact] : stored->feet) {
    database.feet.push_back({name(hip), name(knee), name(ankle), name(sole),
                             std::string{asset.skeleton().channel_name(contact)}});
  }
  return std::make_shared<const SceneMotionDatabase>(std::move(database));
}

}  // namespace tendon::importers
