#pragma once

// The section that holds a motion database. docs/blob.md says how its parts fit together.

#include <algorithm>

#include "blob/format.hpp"
#include "blob/limits.hpp"

namespace tendon::format {

/// Consecutive frames of one clip that have the same tags.
struct MotionRange {
  std::uint32_t clip;
  std::uint32_t first_frame;  // Among the database's.
  std::uint32_t frame_count;
  float start;     // The time of its first frame.
  float interval;  // From one frame to the next.
  MotionTags tags;
  std::uint32_t is_tail;  // The last frames before the clip cannot go on. They are not searched.
};

/// Two features of each of 16 frames, frame by frame.
using FeaturePair = std::array<std::uint8_t, 2 * kLanes>;

/// For each of a node's 16 children: the tags that any of its frames has, and those that all have.
struct NodeTags {
  std::array<MotionTags, kLanes> any;
  std::array<MotionTags, kLanes> all;
};

/// A feature's value is stored as `value * scale + offset`, rounded to a byte.
struct FeatureScale {
  float scale;
  float offset;
};

struct MatchedJoint {
  std::uint32_t joint;
  float position_weight;
  float velocity_weight;
};

struct LockedFoot {
  std::uint16_t hip;
  std::uint16_t knee;
  std::uint16_t ankle;
  std::uint16_t sole;
  std::uint32_t contact;
};

/// A point of the path is a position along the ground, and the cosine and sine of a yaw.
inline constexpr std::size_t kPairsOfPathPoint = 2;
inline constexpr std::size_t kMaxFeaturePairs =
    kMaxPathPoints * kPairsOfPathPoint + 3 * kMaxMatchedJoints;

struct MotionDatabase {
  static constexpr std::uint32_t kTag = tag("MTCH");
  SkeletonKey key;
  glm::vec3 forward;
  float leg_length;
  float top_speed;
  float cost_of_step;        // Of a difference of 1 in one byte.
  std::uint32_t pair_count;  // Of features in a frame. Those of the path come first.
  Array<float> path_seconds;
  Array<FeatureScale> path_scales;
  Array<MotionRange> ranges;  // By clip, and then by time.
  Array<Name> tags;
  Array<LockedFoot> feet;
  /// Frames are stored in *slots*, so sorted that like ones are together. Tails come last.
  Array<std::uint32_t> slot_of_frames;
  Array<std::uint32_t> frame_of_slots;  // For the slots that are searched.
  Array<FeaturePair> features;          // For each 16 slots, `pair_count` of them.
  Array<NodeTags> nodes;                // Level by level, from that above the slots up.
  Array<FeaturePair> boxes;  // For each node and pair, its children's least and then their most.
  // Only the importers read the rest.
  Array<MatchedJoint> joints;
  float path_weight;
  float facing_weight;
  std::uint32_t reserved;
};

static_assert(sizeof(MotionRange) == 28 && sizeof(LockedFoot) == 12 &&
              sizeof(MotionDatabase) == 144);

/// The tree over the searched slots needs no links: item `i` of a level has the items from `16 * i`
/// of the level below. Level 0 is the blocks of 16 slots, and the last level has one node.
struct MotionTree {
  static constexpr std::size_t kMaxLevels = 6;

  explicit MotionTree(std::size_t searched_slots) : counts{blocks_for(searched_slots)} {
    while (top == 0 || counts[top] > 1) {
      ++top;
      counts[top] = blocks_for(counts[top - 1]);
      first_nodes[top] = node_count;
      node_count += counts[top];
    }
  }

  std::array<std::size_t, kMaxLevels> counts;
  std::array<std::size_t, kMaxLevels> first_nodes{};
  std::size_t top = 0;
  std::size_t node_count = 0;
};

inline const MotionRange& range_of_frame(const MotionDatabase& database, std::uint32_t frame) {
  return std::ranges::upper_bound(database.ranges, frame, {}, &MotionRange::first_frame)[-1];
}

inline std::uint8_t feature_of(const MotionDatabase& database, std::uint32_t frame,
                               std::size_t feature) {
  const std::size_t slot = database.slot_of_frames[frame];
  return database
      .features[slot / kLanes * database.pair_count + feature / 2][slot % kLanes * 2 + feature % 2];
}

}  // namespace tendon::format
