#include "sharing/rebind.hpp"

#include "blob/pose_layout.hpp"
#include "core/access.hpp"
#include "sharing/clip_builder.hpp"

namespace tendon {
namespace {

using format::kLanes;
using format::kScalarRows;

using RowMasks = std::array<std::uint16_t, kScalarRows>;

/// The number of one joint's scalar among those of its kind in the block, if it is of that kind.
std::optional<std::uint32_t> rank_in(const RowMasks& masks, std::size_t row, std::size_t lane) {
  if ((masks[row] >> lane & 1) == 0) return std::nullopt;
  auto rank = static_cast<std::uint32_t>(std::popcount(masks[row] % (1U << lane)));
  for (std::size_t before = 0; before < row; ++before) rank += std::popcount(masks[before]);
  return rank;
}

/// The target's blocks, and for each of its scalars the number that it has in the source.
struct Order {
  std::pmr::vector<format::Block> blocks;
  std::pmr::vector<std::uint32_t> animated;
  std::pmr::vector<std::uint32_t> constants;
};

Order order_scalars(const format::Clip& clip, const Correspondence& pairs,
                    std::pmr::memory_resource* memory) {
  Order order{std::pmr::vector<format::Block>{memory}, std::pmr::vector<std::uint32_t>{memory},
              std::pmr::vector<std::uint32_t>{memory}};
  const std::size_t joints = pairs.source_joints.size();
  for (std::size_t first = 0; first < joints; first += kLanes) {
    format::Block& block = order.blocks.emplace_back();
    block.first_animated = order.animated.size();
    block.first_constant = order.constants.size();
    for (std::size_t row = 0; row < kScalarRows; ++row) {
      for (std::size_t lane = 0; lane < std::min(kLanes, joints - first); ++lane) {
        const std::optional<JointId> source = pairs.source_joints[first + lane];
        if (!source) continue;
        const format::Block& old = clip.blocks[*source / kLanes];
        if (const auto rank = rank_in(old.animated, row, *source % kLanes)) {
          block.animated[row] |= 1U << lane;
          order.animated.push_back(old.first_animated + *rank);
        }
        if (const auto rank = rank_in(old.constant, row, *source % kLanes)) {
          block.constant[row] |= 1U << lane;
          order.constants.push_back(old.first_constant + *rank);
        }
      }
    }
  }
  return order;
}

// --- The stream ---

/// Appends fields of up to 24 bits to zeroed bytes, lowest bit first.
class BitWriter {
 public:
  BitWriter(std::span<std::uint8_t> bytes, std::size_t start) : bytes_{bytes}, bit_{8 * start} {}

  void copy(const std::uint8_t* from, std::uint64_t from_bit, std::size_t width) {
    std::uint32_t word = 0;
    std::memcpy(&word, from + from_bit / 8, sizeof word);  // A clip's padding allows for this.
    std::uint32_t field = (word >> from_bit % 8) % (1U << width) << bit_ % 8;
    for (std::size_t at = bit_ / 8; field != 0; field >>= 8) bytes_[at++] |= field & 0xFF;
    bit_ += width;
  }

  /// Goes on to the next whole byte, and returns its index.
  std::size_t align() {
    bit_ = (bit_ + 7) / 8 * 8;
    return bit_ / 8;
  }

 private:
  std::span<std::uint8_t> bytes_;
  std::uint64_t bit_;
};

std::size_t frames_in_segment(const format::Clip& clip, std::size_t index) {
  return std::min<std::size_t>(clip.frames_per_segment,
                               clip.frame_count - index * clip.frames_per_segment);
}

std::size_t bytes_before_segments(const format::Clip& clip) {
  return clip.mixing == format::Mixing::kByFrame ? (clip.frame_count + 7) / 8 : 0;
}

// A blob's segments could share bytes, so the size of its stream is no bound for this.
std::size_t most_stream_bytes(const format::Clip& clip) {
  std::size_t bytes = bytes_before_segments(clip);
  for (std::size_t index = 0; index < clip.segments.count; ++index) {
    bytes += format::segment_header_bytes(clip.ranges.count) +
             clip.segments[index].frame_bytes() * frames_in_segment(clip, index);
  }
  return bytes;
}

void reorder_stream(const format::Clip& clip, const std::pmr::vector<std::uint32_t>& order,
                    std::span<format::Segment> segments, std::span<std::uint8_t> stream) {
  const std::size_t count = clip.ranges.count;
  std::pmr::vector<std::uint32_t> starts(count + 1, order.get_allocator());
  std::copy_n(clip.stream.begin(), bytes_before_segments(clip), stream.begin());
  BitWriter out{stream, bytes_before_segments(clip)};
  for (std::size_t index = 0; index < segments.size(); ++index) {
    const format::Segment& old = clip.segments[index];
    const std::uint8_t* header = &clip.stream[old.offset];
    const std::uint8_t* codes = header + 2 * count;
    for (std::size_t scalar = 0; scalar < count; ++scalar)
      starts[scalar + 1] = starts[scalar] + format::width_of(codes, scalar);

    const std::size_t offset = out.align();
    for (const std::uint64_t scalar : order) out.copy(header, 8 * scalar, 8);
    for (const std::uint64_t scalar : order) out.copy(header + count, 8 * scalar, 8);
    for (const std::uint64_t scalar : order) out.copy(codes, 4 * scalar, 4);
    std::size_t frame_bytes = 0;
    const std::uint8_t* residuals = header + format::segment_header_bytes(count);
    for (std::size_t frame = 0; frame < frames_in_segment(clip, index); ++frame) {
      const std::size_t frame_start = out.align();
      for (const std::uint32_t scalar : order)
        out.copy(residuals, starts[scalar], starts[scalar + 1] - starts[scalar]);
      frame_bytes = out.align() - frame_start;
      residuals += old.frame_bytes();
    }
    segments[index] = format::Segment::of(offset, old.boost(), frame_bytes);
  }
}

// --- The base pose ---

/// Returns whether it differs from the target's rest pose, by more than a float's rounding.
bool find_base(const format::Clip& clip, const Correspondence& pairs, std::span<float> base) {
  constexpr float kRounding = 2e-7F;
  const float* rest = pairs.target.rest.begin();
  const float* old_base = base_of(clip, pairs.source.rest.begin());
  std::copy_n(rest, base.size(), base.begin());
  for (std::size_t joint = 0; joint < pairs.source_joints.size(); ++joint) {
    const std::optional<JointId> source = pairs.source_joints[joint];
    if (!source) continue;
    const auto moves = [&](format::ScalarRow row) {
      constexpr std::uint64_t kFirstLane = 0x0001'0001'0001;
      const format::Group group = group_of(clip.blocks[*source / kLanes], row);
      return ((group.animated | group.constant) & kFirstLane << *source % kLanes) != 0;
    };
    const Transform old = read_joint(old_base, *source);
    const Transform own = read_joint(rest, joint);
    write_joint(base.data(), joint,
                {moves(format::kShift) ? old.translation : own.translation, old.rotation,
                 moves(format::kStretch) ? old.scale : own.scale});
  }
  return !std::ranges::equal(base, std::span{rest, base.size()}, [](float a, float b) {
    return std::abs(a - b) <= kRounding * std::max(1.0F, std::abs(b));
  });
}

// --- Curves ---

// Spare lanes repeat the last curve. The kernel reads and writes all sixteen.
void keep_lanes(format::CurveGroup& group, const format::CurveGroup& old,
                std::span<const std::uint8_t> kept, std::span<const std::uint16_t> new_channels) {
  auto* thresholds = const_cast<float*>(group.thresholds.begin());
  auto* cycles = const_cast<format::Cycles*>(group.cycles.begin());
  const bool is_driven = old.input == format::CurveInput::kChannel;
  group.curve_count = kept.size();
  for (std::size_t lane = 0; lane < kLanes; ++lane) {
    const std::size_t from = kept[std::min(lane, kept.size() - 1)];
    group.first_span[lane] = old.first_span[from];
    group.channels[lane] = new_channels[old.channels[from]];
    group.drivers[lane] = is_driven ? new_channels[old.drivers[from]] : 0;
    for (std::size_t row = 0; row < old.thresholds.count; row += kLanes)
      thresholds[row + lane] = old.thresholds[row + from];
    for (const format::Cycles& given : old.cycles) {
      cycles->first[lane] = given.first[from];
      cycles->length[lane] = given.length[from];
      cycles->rise[lane] = given.rise[from];
      cycles->before[lane] = given.before[from];
      cycles->after[lane] = given.after[from];
    }
  }
}

void rebind_curves(const format::Clip& clip, const Correspondence& pairs,
                   std::span<format::CurveGroup> groups, std::pmr::memory_resource* memory) {
  std::pmr::vector<std::uint16_t> new_channels(clip.key.channel_count, format::kNone, memory);
  for (std::size_t channel = 0; channel < pairs.source_channels.size(); ++channel) {
    if (const auto source = pairs.source_channels[channel]) new_channels[*source] = channel;
  }
  for (std::size_t index = 0; index < groups.size(); ++index) {
    const format::CurveGroup& old = clip.curves[index];
    std::array<std::uint8_t, kLanes> kept{};
    std::size_t count = 0;
    for (std::uint8_t lane = 0; lane < old.curve_count; ++lane) {
      const bool has_driver = old.input != format::CurveInput::kChannel ||
                              new_channels[old.drivers[lane]] != format::kNone;
      if (has_driver && new_channels[old.channels[lane]] != format::kNone) kept[count++] = lane;
    }
    if (count > 0) {
      keep_lanes(groups[index], old, std::span{kept}.first(count), new_channels);
    } else {
      groups[index].curve_count = 0;
      groups[index].input = format::CurveInput::kGame;  // Sampling passes such a group by.
    }
  }
}

}  // namespace

OwnedClip rebind(const format::Clip& clip, const Correspondence& pairs,
                 std::pmr::memory_resource* memory) {
  const Order order = order_scalars(clip, pairs, memory);
  std::pmr::vector<float> base(channels_start(pairs.target.key), memory);
  if (clip.additive != 0 || !find_base(clip, pairs, base)) base.clear();
  const std::size_t segments = order.animated.empty() ? 0 : clip.segments.count;
  const std::size_t stream_bytes = most_stream_bytes(clip);

  ClipBuilder builder{clip,
                      ClipBuilder::room_for<format::Block>(order.blocks.size()) +
                          ClipBuilder::room_for<float>(order.constants.size()) +
                          ClipBuilder::room_for<format::Range>(order.animated.size()) +
                          ClipBuilder::room_for<format::Segment>(segments) +
                          ClipBuilder::room_for<std::uint8_t>(stream_bytes) +
                          ClipBuilder::room_for<float>(base.size()),
                      memory};
  format::Clip& made = builder.clip();
  made.key = pairs.target.key;
  std::ranges::copy(order.blocks, builder.allocate(made.blocks, order.blocks.size()).begin());
  std::ranges::transform(order.constants,
                         builder.allocate(made.constants, order.constants.size()).begin(),
                         [&](std::uint32_t old) { return clip.constants[old]; });
  std::ranges::transform(order.animated,
                         builder.allocate(made.ranges, order.animated.size()).begin(),
                         [&](std::uint32_t old) { return clip.ranges[old]; });
  const std::span<format::Segment> table = builder.allocate(made.segments, segments);
  reorder_stream(clip, order.animated, table, builder.allocate(made.stream, stream_bytes));
  std::ranges::copy(base, builder.allocate(builder.extras().base, base.size()).begin());
  rebind_curves(clip, pairs, builder.curves(), memory);
  return builder.finish();
}

}  // namespace tendon
