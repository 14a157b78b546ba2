// Turns a clip's bits into a pose, in two passes over a batch of joints.
//
// In the first, lanes are animated scalars, packed with no gaps, so what does not move costs
// nothing. A prefix sum of their widths gives each one's bit offset, and a permute and a shift
// extract it. In the second, lanes are joints: the scalars spread out to their rows, and the two
// frames mix.

#include "kernels/decode.hpp"

#include <algorithm>

#include "kernels/targets.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "kernels/decode.cpp"
#include <hwy/foreach_target.h>

#include <hwy/cache_control.h>

#include "kernels/simd-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace tendon::kernels::HWY_NAMESPACE {
namespace {

using namespace format;
using format::Clip;

constexpr std::size_t kBatchBlocks = 8;
/// Floats from a scalar's value in the first frame to its value in the second.
constexpr std::size_t kFrameStride = (kBatchBlocks * kScalarRows + 2) * kLanes;

// --- First pass: bits to scalars ---

/// A place in one segment, from which one or two frames are read together.
template <std::size_t FrameCount>
struct Cursor {
  const std::uint8_t* header;
  std::array<const std::uint8_t*, FrameCount> residuals;
  std::array<float, FrameCount> along;  // The frame's place on the segment's line, from 0 to 1.
  int boost;
  std::size_t bit;
};

constexpr std::int32_t code_byte(int lane) { return lane / 2; }
constexpr std::int32_t code_shift(int lane) { return lane % 2 * 4; }

HWY_INLINE Ints load_widths(const std::uint8_t* codes) {
  const hn::Repartition<std::uint8_t, FloatTag> bytes;
  const Ints pairs = hn::TableLookupBytes(hn::LoadDup128(bytes, codes), pattern<code_byte>());
  const Words code = hn::BitCast(kWords, pairs) >> hn::BitCast(kWords, pattern<code_shift>());
  return hn::BitCast(kInts, hn::TableLookupBytes(hn::LoadDup128(bytes, kWidths.data()),
                                                 hn::And(code, hn::Set(kWords, 15))));
}

template <int Run>
constexpr std::int32_t end_of_lower_run(int lane) {
  return (lane & Run) != 0 ? lane / Run * Run - 1 : 0;
}
template <int Run>
constexpr std::int32_t in_upper_run(int lane) {
  return (lane & Run) != 0 ? -1 : 0;
}

/// Turns prefix sums over runs of `Run` lanes into prefix sums over runs twice as long.
template <int Run>
HWY_INLINE Ints join_runs(Ints sums) {
  if constexpr (Run >= kWidth) return sums;
  const auto from = hn::IndicesFromVec(kInts, pattern<end_of_lower_run<Run>>());
  const auto upper = hn::MaskFromVec(pattern<in_upper_run<Run>>());
  return sums + hn::IfThenElseZero(upper, hn::TableLookupLanes(sums, from));
}

HWY_INLINE Ints prefix_sum(Ints values) {
  values += hn::ShiftLeftLanes<1>(kInts, values);
  values += hn::ShiftLeftLanes<2>(kInts, values);
  return join_runs<8>(join_runs<4>(values));
}

HWY_INLINE std::size_t last_lane(Ints values) {
  return static_cast<std::uint32_t>(hn::GetLane(hn::Reverse(kInts, values)));
}

/// For counts from 1 to 32. Only these instruction sets promise that a shift by 32 gives zero.
HWY_INLINE Words shift_up(Words value, Words count) {
  if constexpr (HWY_ARCH_X86 && HWY_TARGET <= HWY_AVX2) return value << count;
  return (value + value) << (count - hn::Set(kWords, 1));
}

/// The field of `widths` bits at each of `offsets`.
HWY_INLINE Ints extract(const std::uint8_t* bits, Ints offsets, Ints widths) {
  const hn::Repartition<std::uint8_t, FloatTag> bytes;
  const auto word = hn::IndicesFromVec(kWords, hn::ShiftRight<5>(offsets));
  const Words low = hn::TableLookupLanes(hn::BitCast(kWords, hn::LoadU(bytes, bits)), word);
  const Words high = hn::TableLookupLanes(hn::BitCast(kWords, hn::LoadU(bytes, bits + 4)), word);
  const Words shift = hn::And(hn::BitCast(kWords, offsets), hn::Set(kWords, 31));
  const Words field = hn::Or(low >> shift, shift_up(high, hn::Set(kWords, 32) - shift));
  const Words beyond = hn::Set(kWords, ~0U) << hn::BitCast(kWords, widths);
  return hn::BitCast(kInts, hn::AndNot(beyond, field));
}

template <int FromBit>
HWY_INLINE Floats tiny_at(Ints ranges, int boost) {
  const Ints bits =
      hn::And(hn::ShiftLeft<kTinyShift - FromBit>(ranges), hn::Set(kInts, 0xFF << kTinyShift));
  return hn::BitCast(kFloats, bits + hn::Set(kInts, tiny_bias(boost)));
}

/// Decodes scalars [begin, end), where `begin` starts a vector. Leaves the cursor at the vector
/// that holds `end`, which the next batch decodes again.
template <std::size_t FrameCount>
HWY_INLINE void unpack(const Clip& clip, Cursor<FrameCount>& cursor, std::size_t begin,
                       std::size_t end, float* HWY_RESTRICT out) {
  const std::size_t count = clip.ranges.count;
  const auto* all_ranges = reinterpret_cast<const std::int32_t*>(clip.ranges.begin());
  const Cursor<FrameCount> at = cursor;
  std::size_t bit = at.bit;
  std::size_t previous_bit = bit;
  for (std::size_t scalar = begin; scalar < end; scalar += kWidth, out += kWidth) {
    const Ints widths = load_widths(at.header + 2 * count + scalar / 2);
    const Ints ends = prefix_sum(widths);
    const Ints offsets = ends - widths + hn::Set(kInts, bit % 8);

    const Ints ranges = hn::LoadU(kInts, all_ranges + scalar);
    const Floats fine = tiny_at<0>(ranges, at.boost);
    const Floats coarse = tiny_at<8>(ranges, 0);
    const Ints line_start = load_widened(at.header + scalar);
    const Ints line_end = load_widened(at.header + count + scalar);
    const Floats start = coarse * to_floats(hn::ShiftRight<16>(ranges) + line_start);
    const Floats rise = coarse * to_floats(line_end - line_start);

    for (std::size_t frame = 0; frame < FrameCount; ++frame) {
      const Floats residual = to_floats(extract(at.residuals[frame] + bit / 8, offsets, widths));
      const Floats line = hn::MulAdd(rise, splat(at.along[frame]), start);
      store(hn::MulAdd(residual, fine, line), out + frame * kFrameStride);
    }
    previous_bit = bit;
    bit += last_lane(ends);
  }
  // The second pass computes with whatever follows the last scalar, and a denormal would be slow.
  for (std::size_t frame = 0; frame < FrameCount; ++frame)
    store(hn::Zero(kFloats), out + frame * kFrameStride);
  cursor.bit = end % kWidth == 0 ? bit : previous_bit;
}

/// For each length of segment, since a division would be the slowest step of finding a frame.
struct Reciprocals {
  std::uint32_t per_segment;  // In units of 2^-32.
  float per_frame;
};
constexpr auto kReciprocals = [] {
  std::array<Reciprocals, kLongestSegment + 1> table{};
  for (std::uint32_t length = 2; length < table.size(); ++length) {
    table[length] = {~0U / length + 1, 1 / static_cast<float>(length - 1)};
  }
  return table;
}();

/// A cursor at the vector that holds `scalar`, for frames that count from the segment's start.
template <std::size_t FrameCount>
HWY_INLINE Cursor<FrameCount> seek(const Clip& clip, const Segment& segment,
                                   std::array<std::uint32_t, FrameCount> frames,
                                   std::size_t scalar) {
  const std::size_t count = clip.ranges.count;
  Cursor<FrameCount> cursor{&clip.stream[segment.offset], {}, {}, segment.boost(), 0};
  const float per_frame = kReciprocals[clip.frames_per_segment].per_frame;
  for (std::size_t i = 0; i < FrameCount; ++i) {
    cursor.residuals[i] =
        cursor.header + segment_header_bytes(count) + frames[i] * segment.frame_bytes();
    cursor.along[i] = static_cast<float>(frames[i]) * per_frame;
  }
  // Out of cache, these would otherwise be waited for one after another.
  for (const std::uint8_t* next :
       {cursor.header + count, cursor.residuals[0], cursor.residuals.back() + 32})
    hwy::Prefetch(next);
  if (scalar < kWidth) return cursor;
  Ints bits = hn::Zero(kInts);
  for (std::size_t skipped = 0; skipped + kWidth <= scalar; skipped += kWidth) {
    bits += load_widths(cursor.header + 2 * count + skipped / 2);
  }
  cursor.bit = last_lane(prefix_sum(bits));
  return cursor;
}

// --- Second pass: scalars to joints ---

/// Gives the lanes whose bit is set consecutive `values`, and the other lanes `others`.
HWY_INLINE Floats spread(std::uint32_t bits, Floats values, Floats others) {
#if HWY_ARCH_X86 && HWY_TARGET <= HWY_AVX3
  return {_mm512_mask_expand_ps(others.raw, bits, values.raw)};
#else
  static constexpr auto kRanks = [] {
    std::array<std::array<std::int8_t, kWidth>, 1U << kWidth> ranks{};
    for (unsigned set = 0; set < ranks.size(); ++set) {
      for (unsigned lane = 0; lane < kWidth; ++lane) {
        ranks[set][lane] = (set >> lane & 1) != 0 ? std::popcount(set % (1U << lane)) - 128 : 0;
      }
    }
    return ranks;
  }();
  const Ints ranks = load_widened(kRanks[bits].data());
  const auto from = hn::IndicesFromVec(kFloats, hn::And(ranks, hn::Set(kInts, kWidth - 1)));
  return hn::IfThenElse(hn::RebindMask(kFloats, ranks < hn::Zero(kInts)),
                        hn::TableLookupLanes(values, from), others);
#endif
}

/// The scalars that the next row takes.
struct Scalars {
  const float* animated;
  const float* constant;
};

constexpr std::size_t kParts = kLanes / kWidth;

HWY_INLINE std::uint32_t part_of(std::uint32_t bits, std::size_t part) {
  return bits >> (part * kWidth) & ((1U << kWidth) - 1);
}

HWY_INLINE bool has_any(const std::array<std::uint16_t, kScalarRows>& masks, std::size_t row) {
  return (masks[row] | masks[row + 1] | masks[row + 2]) != 0;
}

/// Three rows of a block, a vector at a time.
using Rows = std::array<Floats, 3 * kParts>;

HWY_INLINE Rows take_constants(const Block& block, std::size_t first_row, Scalars& scalars) {
  Rows rows;
  for (Floats& row : rows) row = hn::Zero(kFloats);
  if (!has_any(block.constant, first_row)) return rows;
  for (std::size_t i = 0; i < rows.size(); ++i) {
    const std::uint32_t bits = part_of(block.constant[first_row + i / kParts], i % kParts);
    rows[i] = spread(bits, load(scalars.constant), rows[i]);
    scalars.constant += hwy::PopCount(bits);
  }
  return rows;
}

template <std::size_t Rows>
HWY_INLINE void copy_rows(const float* from, float* to) {
  for (std::size_t at = 0; at < Rows * kLanes; at += kWidth) store(load(from + at), to + at);
}

HWY_INLINE void write_rotations(const Block& block, Scalars& scalars, Floats amount,
                                const float* rest, float* out) {
  if (!has_any(block.animated, kTurn) && !has_any(block.constant, kTurn))
    return copy_rows<4>(rest, out);
  Rows first = take_constants(block, kTurn, scalars);
  Rows second;
  for (std::size_t i = 0; i < first.size(); ++i) {
    const std::uint32_t bits = part_of(block.animated[kTurn + i / kParts], i % kParts);
    second[i] = spread(bits, load(scalars.animated + kFrameStride), first[i]);
    first[i] = spread(bits, load(scalars.animated), first[i]);
    scalars.animated += hwy::PopCount(bits);
  }
  const Floats remainder = splat(1) - amount;
  for (std::size_t part = 0; part < kParts; ++part) {
    const Vec4 a = unproject({first[part], first[kParts + part], first[2 * kParts + part]});
    const Vec4 b = unproject({second[part], second[kParts + part], second[2 * kParts + part]});
    // Weighting each by the other's length evens them out, so only the sum is normalised.
    const Vec4 turn = short_arc_sum(a, hn::NegMulAdd(b.w, remainder, remainder), b,
                                    hn::NegMulAdd(a.w, amount, amount));
    store(compose(load_vec4(rest + part * kWidth), turn) * inverse_length(turn),
          out + part * kWidth);
  }
}

HWY_INLINE void write_vectors(const Block& block, std::size_t first_row, Scalars& scalars,
                              Floats amount, const float* rest, float* out) {
  if (!has_any(block.animated, first_row) && !has_any(block.constant, first_row))
    return copy_rows<3>(rest, out);
  Rows rows = take_constants(block, first_row, scalars);
  for (std::size_t i = 0; i < rows.size() && has_any(block.animated, first_row); ++i) {
    const std::uint32_t bits = part_of(block.animated[first_row + i / kParts], i % kParts);
    const Floats first = load(scalars.animated);
    rows[i] = spread(bits, hn::MulAdd(load(scalars.animated + kFrameStride) - first, amount, first),
                     rows[i]);
    scalars.animated += hwy::PopCount(bits);
  }
  for (std::size_t i = 0; i < rows.size(); ++i)
    store(load(rest + i * kWidth) + rows[i], out + i * kWidth);
}

alignas(64) constexpr auto kIdentityBlock = [] {
  std::array<float, kPoseBlock> block{};
  std::fill_n(&block[(kRotation + 3) * kLanes], kLanes, 1.0F);
  std::fill_n(&block[kScale * kLanes], 3 * kLanes, 1.0F);
  return block;
}();

// --- Both passes ---

HWY_INLINE std::size_t first_scalar(const Clip& clip, std::size_t block) {
  return block < clip.blocks.count ? clip.blocks[block].first_animated : clip.ranges.count;
}

/// Takes one cursor for both frames, one for each, or none if nothing is animated.
template <class... Cursors>
HWY_INLINE void decode_blocks(const Clip& clip, float amount, const float* rest, std::size_t block,
                              std::size_t end_block, float* HWY_RESTRICT out, Cursors... cursors) {
  alignas(64) std::array<float, 2 * kFrameStride> unpacked;
  const std::size_t rest_stride = clip.additive != 0 ? 0 : kPoseBlock;
  rest = clip.additive != 0 ? kIdentityBlock.data() : rest + block * kPoseBlock;
  while (block < end_block) {
    const std::size_t batch_end = std::min(block + kBatchBlocks, end_block);
    const std::size_t first = first_scalar(clip, block);
    [[maybe_unused]] std::size_t frame = 0;
    (unpack(clip, cursors, first / kWidth * kWidth, first_scalar(clip, batch_end),
            &unpacked[frame++ * kFrameStride]),
     ...);

    Scalars scalars{&unpacked[first % kWidth],
                    clip.constants.begin() + clip.blocks[block].first_constant};
    for (; block < batch_end; ++block, rest += rest_stride, out += kPoseBlock) {
      const Block& kinds = clip.blocks[block];
      write_rotations(kinds, scalars, splat(amount), rest, out);
      write_vectors(kinds, kShift, scalars, splat(amount), rest + kTranslation * kLanes,
                    out + kTranslation * kLanes);
      write_vectors(kinds, kStretch, scalars, splat(amount), rest + kScale * kLanes,
                    out + kScale * kLanes);
    }
  }
}

}  // namespace

void decode(const format::Clip& clip, Frames frames, const float* rest, std::size_t first_block,
            std::size_t end_block, float* out) {
  if (clip.segments.count == 0) return decode_blocks(clip, 0, rest, first_block, end_block, out);
  hwy::Prefetch(clip.constants.begin());
  hwy::Prefetch(clip.constants.begin() - kLanes);  // The blocks come just before them.
  hwy::Prefetch(clip.ranges.begin());
  const std::uint32_t length = clip.frames_per_segment;
  const std::uint32_t index = std::uint64_t{frames.first} * kReciprocals[length].per_segment >> 32;
  const std::uint32_t first = frames.first - index * length;
  const format::Segment* segment = &clip.segments[index];
  const std::uint32_t second = first + frames.second - frames.first;
  const std::size_t scalar = first_scalar(clip, first_block);
  if (second < length) {
    return decode_blocks(clip, frames.amount, rest, first_block, end_block, out,
                         seek<2>(clip, *segment, {first, second}, scalar));
  }
  // The second frame is the next one or, where a loop closes, the very first.
  const format::Segment* next = frames.second == 0 ? clip.segments.begin() : segment + 1;
  decode_blocks(clip, frames.amount, rest, first_block, end_block, out,
                seek<1>(clip, *segment, {first}, scalar), seek<1>(clip, *next, {0}, scalar));
}

}  // namespace tendon::kernels::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace tendon::kernels {

HWY_EXPORT(decode);

void decode(const format::Clip& clip, Frames frames, const float* rest, std::size_t first_block,
            std::size_t end_block, float* out) {
  HWY_DYNAMIC_DISPATCH(decode)(clip, frames, rest, first_block, end_block, out);
}

}  // namespace tendon::kernels
#endif
