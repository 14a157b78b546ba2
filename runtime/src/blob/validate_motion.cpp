#include "blob/motion_format.hpp"
#include "blob/validate.hpp"

namespace tendon::format {
namespace {

bool are_ranges_valid(const MotionDatabase& database, const Header& header) {
  const std::span<const Section> clips = sections_tagged(header, Clip::kTag);
  const MotionRange* previous = nullptr;
  std::uint64_t frames = 0;
  for (const MotionRange& range : database.ranges) {
    const bool is_in_order = previous == nullptr || std::pair{previous->clip, previous->start} <
                                                        std::pair{range.clip, range.start};
    if (!is_in_order || range.clip >= clips.size() || range.first_frame != frames ||
        range.frame_count == 0 || range.start < 0 || !is_within(range.start) ||
        !(range.interval >= 1e-6F && range.interval <= 1) ||
        section_data<Clip>(header, clips[range.clip]).additive != 0) {
      return false;
    }
    frames += range.frame_count;
    previous = &range;
  }
  return frames == database.slot_of_frames.count;
}

// The boxes are not checked against the features. Wrong ones give a poor match, and no worse.
bool is_tree_valid(const MotionDatabase& database) {
  const std::size_t frames = database.slot_of_frames.count;
  const std::size_t searched = database.frame_of_slots.count;
  if (frames > kMaxMotionFrames || searched == 0 || searched > frames) return false;
  const std::size_t nodes = MotionTree{searched}.node_count;
  return database.features.count == blocks_for(frames) * database.pair_count &&
         database.nodes.count == nodes && database.boxes.count == 2 * nodes * database.pair_count &&
         all_below(database.slot_of_frames, frames) && all_below(database.frame_of_slots, frames);
}

bool are_joints_valid(const MotionDatabase& database, const Surroundings& blob) {
  const auto is_valid_foot = [&](const LockedFoot& foot) {
    return foot.hip < foot.knee && foot.knee < foot.ankle && foot.ankle <= foot.sole &&
           foot.sole < blob.key.joint_count && foot.contact < blob.key.channel_count;
  };
  const auto is_valid_joint = [&](const MatchedJoint& matched) {
    return matched.joint < blob.key.joint_count && is_within(matched.position_weight) &&
           is_within(matched.velocity_weight);
  };
  return database.feet.count <= kMaxLockedFeet &&
         std::ranges::all_of(database.feet, is_valid_foot) &&
         std::ranges::all_of(database.joints, is_valid_joint);
}

bool are_settings_valid(const MotionDatabase& database) {
  const std::size_t path_pairs = database.path_seconds.count * kPairsOfPathPoint;
  const auto is_size = [](float value) { return value > 0 && is_within(value); };
  return database.path_seconds.count <= kMaxPathPoints && database.pair_count >= path_pairs &&
         database.pair_count <= kMaxFeaturePairs && database.path_scales.count == 2 * path_pairs &&
         std::ranges::all_of(database.path_seconds, is_size) && all_within(database.path_scales) &&
         database.tags.count <= kMaxMotionTags && is_size(database.leg_length) &&
         is_size(database.top_speed) && is_size(database.cost_of_step) &&
         is_within(glm::length(database.forward) - 1, 1e-3F) && is_within(database.path_weight) &&
         is_within(database.facing_weight);
}

}  // namespace

Fault validate(const MotionDatabase& database, Extent extent, const Surroundings& blob) {
  if (!extent.holds(database.path_seconds, database.path_scales, database.ranges, database.feet,
                    database.slot_of_frames, database.frame_of_slots, database.features,
                    database.nodes, database.boxes, database.joints) ||
      !extent.holds_names(database.tags)) {
    return "motion database: an array leaves its section";
  }
  if (!are_settings_valid(database) || !are_joints_valid(database, blob))
    return "motion database: a value is out of range";
  if (!are_ranges_valid(database, blob.header)) return "motion database: a range is out of order";
  return is_tree_valid(database) ? nullptr : "motion database: its tree does not fit its frames";
}

}  // namespace tendon::format
