#include "sharing/rebind.hpp"

#include "blob/pose_layout.hpp"
#include "core/access.hpp"
#include "sharing/clip_builder.hpp"
#include "sharing/reorder_stream.hpp"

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

/// The target's blocks and scalars.
struct Order {
  std::pmr::vector<format::Block> blocks;
  std::pmr::vector<Scalar> animated;
  std::pmr::vector<Scalar> constants;
};

Order order_scalars(const format::Clip& clip, const Correspondence& pairs,
                    std::pmr::memory_resource* memory) {
  Order order{std::pmr::vector<format::Block>{memory}, std::pmr::vector<Scalar>{memory},
              std::pmr::vector<Scalar>{memory}};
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
        const bool is_scaled =
            row >= format::kShift && row < format::kStretch && !pairs.shift_factors.empty();
        const float factor = is_scaled ? pairs.shift_factors[first + lane] : 1;
        if (const auto rank = rank_in(old.animated, row, *source % kLanes)) {
          block.animated[row] |= 1U << lane;
          order.animated.push_back({old.first_animated + *rank, factor});
        }
        if (const auto rank = rank_in(old.constant, row, *source % kLanes)) {
          block.constant[row] |= 1U << lane;
          order.constants.push_back({old.first_constant + *rank, factor});
        }
      }
    }
  }
  return order;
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
    Transform old = read_joint(old_base, *source);
    const Transform own = read_joint(rest, joint);
    if (!pairs.shift_factors.empty()) {
      const glm::vec3 at_rest = read_joint(pairs.source.rest.begin(), *source).translation;
      const float factor = pairs.shift_factors[joint];
      if (factor != 1 || at_rest != own.translation)
        old.translation = own.translation + factor * (old.translation - at_rest);
    }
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
  const std::size_t stream_bytes = most_stream_bytes(clip, order.animated);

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
                         [&](const Scalar& scalar) {
                           return std::clamp(clip.constants[scalar.source] * scalar.factor,
                                             -format::kMaxScalar, format::kMaxScalar);
                         });
  const std::span<format::Range> ranges = builder.allocate(made.ranges, order.animated.size());
  reorder_ranges(clip, order.animated, ranges);
  const std::span<format::Segment> table = builder.allocate(made.segments, segments);
  reorder_stream(clip, order.animated, ranges, table, builder.allocate(made.stream, stream_bytes));
  std::ranges::copy(base, builder.allocate(builder.extras().base, base.size()).begin());
  for (const RootKey& key : made.root_keys) const_cast<RootKey&>(key).translation *= pairs.size;
  rebind_curves(clip, pairs, builder.curves(), memory);
  return builder.finish();
}

}  // namespace tendon
