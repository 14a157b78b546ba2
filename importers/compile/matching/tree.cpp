#include "compile/matching/tree.hpp"

namespace tendon::importers {
namespace {

using format::FeaturePair;
using format::kLanes;

class TreeWriter {
 public:
  TreeWriter(std::span<const std::uint8_t> features, std::size_t pair_count)
      : features_{features}, pairs_{pair_count} {}

  // As in a k-d tree, each split is across the feature that varies most. It falls on a multiple of
  // the largest power of 16 that is less than the count, so that no node straddles it.
  void sort(std::span<std::uint32_t> frames) const {
    if (frames.size() <= kLanes) {
      std::ranges::sort(frames);
      return;
    }
    std::size_t unit = kLanes;
    while (unit * kLanes < frames.size()) unit *= kLanes;
    const std::size_t half = (frames.size() + unit - 1) / unit / 2 * unit;
    const std::size_t across = widest_feature(frames);
    std::ranges::nth_element(frames, frames.begin() + static_cast<std::ptrdiff_t>(half), {},
                             [&](std::uint32_t frame) {
                               return std::pair{feature(frame, across), frame};
                             });
    sort(frames.first(half));
    sort(frames.subspan(half));
  }

  void write_frames(std::span<const std::uint32_t> frames, std::span<FeaturePair> stored) const {
    for (std::size_t slot = 0; slot < frames.size(); ++slot) {
      for (std::size_t index = 0; index < 2 * pairs_; ++index)
        stored[slot / kLanes * pairs_ + index / 2][slot % kLanes * 2 + index % 2] =
            feature(frames[slot], index);
    }
  }

  void write_box(std::span<const std::uint32_t> frames, std::size_t lane,
                 std::span<FeaturePair> boxes) const {
    for (std::size_t index = 0; index < 2 * pairs_; ++index) {
      const auto value_of = [&](std::uint32_t frame) { return feature(frame, index); };
      const auto [least, most] = std::ranges::minmax(frames, {}, value_of);
      boxes[index / 2 * 2][2 * lane + index % 2] = value_of(least);
      boxes[index / 2 * 2 + 1][2 * lane + index % 2] = value_of(most);
    }
  }

 private:
  [[nodiscard]] std::uint8_t feature(std::uint32_t frame, std::size_t index) const {
    return features_[2 * pairs_ * frame + index];
  }

  [[nodiscard]] std::size_t widest_feature(std::span<const std::uint32_t> frames) const {
    std::vector<double> spreads;
    for (std::size_t index = 0; index < 2 * pairs_; ++index) {
      double sum = 0;
      double squares = 0;
      for (const std::uint32_t frame : frames) {
        sum += feature(frame, index);
        squares += feature(frame, index) * feature(frame, index);
      }
      spreads.push_back(squares - sum * sum / static_cast<double>(frames.size()));
    }
    return std::ranges::max_element(spreads) - spreads.begin();
  }

  std::span<const std::uint8_t> features_;
  std::size_t pairs_;
};

}  // namespace

void write_motion_tree(std::span<const std::uint8_t> features,
                       std::span<const format::MotionRange> ranges, format::MotionDatabase& section,
                       SectionWriter& out) {
  std::vector<std::uint32_t> searched;
  std::vector<std::uint32_t> tails;
  std::vector<MotionTags> tags;
  for (const format::MotionRange& range : ranges) {
    for (std::uint32_t frame = 0; frame < range.frame_count; ++frame)
      (range.is_tail != 0 ? tails : searched).push_back(range.first_frame + frame);
    tags.resize(tags.size() + range.frame_count, range.tags);
  }
  const std::size_t pairs = section.pair_count;
  const TreeWriter writer{features, pairs};
  writer.sort(searched);
  out.write(section.frame_of_slots, searched);

  std::vector<std::uint32_t> frames = searched;
  frames.insert(frames.end(), tails.begin(), tails.end());
  const std::span<std::uint32_t> slots = out.allocate(section.slot_of_frames, frames.size());
  for (std::uint32_t slot = 0; slot < frames.size(); ++slot) slots[frames[slot]] = slot;
  writer.write_frames(frames,
                      out.allocate(section.features, format::blocks_for(frames.size()) * pairs,
                                   format::kSectionAlignment));

  const format::MotionTree tree{searched.size()};
  const std::span<format::NodeTags> nodes = out.allocate(section.nodes, tree.node_count);
  const std::span<FeaturePair> boxes =
      out.allocate(section.boxes, 2 * tree.node_count * pairs, format::kSectionAlignment);
  for (std::size_t level = 1, each = kLanes; level <= tree.top; ++level, each *= kLanes) {
    for (std::size_t child = 0; child < tree.counts[level - 1]; ++child) {
      const std::span<const std::uint32_t> below =
          std::span{searched}.subspan(child * each, std::min(each, searched.size() - child * each));
      const std::size_t node = tree.first_nodes[level] + child / kLanes;
      const std::size_t lane = child % kLanes;
      writer.write_box(below, lane, boxes.subspan(2 * node * pairs));
      nodes[node].all[lane] = ~MotionTags{0};
      for (const std::uint32_t frame : below) {
        nodes[node].any[lane] |= tags[frame];
        nodes[node].all[lane] &= tags[frame];
      }
    }
  }
}

}  // namespace tendon::importers
