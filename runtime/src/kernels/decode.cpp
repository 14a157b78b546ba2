// Turns a clip's scalars into a pose, or adds them to a blend. Lanes are joints.
//
// The scalars of a block come in three groups of three rows: turn, shift and stretch. A group that
// the clip does not change costs only a copy of the rest pose. Rotations are blended as turns away
// from the rest pose, which is applied once, after the last clip.

#include "kernels/decode.hpp"

#include <algorithm>

#include "blob/clip_extras.hpp"
#include "kernels/targets.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "kernels/decode.cpp"
#include <hwy/foreach_target.h>

#include "kernels/turns-inl.hpp"
#include "kernels/unpack-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace tendon::kernels::HWY_NAMESPACE {
namespace {

using namespace format;
using format::Clip;

// --- Spreading packed scalars to their joints ---

/// Gives the lanes whose bit is set consecutive `values`, and the other lanes `others`.
TENDON_BULKY Floats spread(std::uint64_t bits, Floats values, Floats others) {
#if HWY_ARCH_X86 && HWY_TARGET <= HWY_AVX3
  return {_mm512_mask_expand_ps(others.raw, static_cast<__mmask16>(bits), values.raw)};
#elif HWY_TARGET == HWY_AVX2
  // For each set of lanes, the rank of each among them, made negative as a mark.
  static constexpr auto kRanks = [] {
    std::array<std::array<std::int8_t, kWidth>, 1U << kWidth> ranks{};
    for (unsigned set = 0; set < ranks.size(); ++set) {
      for (unsigned lane = 0; lane < kWidth; ++lane) {
        ranks[set][lane] = (set >> lane & 1) != 0 ? std::popcount(set % (1U << lane)) - 128 : 0;
      }
    }
    return ranks;
  }();
  const Ints ranks = load_widened(kRanks[bits % kRanks.size()].data());
  // The permute reads only an index's lowest bits and the blend only its highest.
  return {_mm256_blendv_ps(others.raw, _mm256_permutevar8x32_ps(values.raw, ranks.raw),
                           _mm256_castsi256_ps(ranks.raw))};
#else
  // For each set of lanes, the bytes that each takes. Those of a lane that is not in it are zeros.
  static_assert(kWidth == 4);
  alignas(16) static constexpr auto kSources = [] {
    std::array<std::array<std::int32_t, kWidth>, 1U << kWidth> sources{};
    for (unsigned set = 0; set < sources.size(); ++set) {
      for (unsigned lane = 0; lane < kWidth; ++lane) {
        const int rank = std::popcount(set % (1U << lane));
        sources[set][lane] = (set >> lane & 1) != 0 ? 0x0302'0100 + rank * 0x0404'0404 : 0;
      }
    }
    return sources;
  }();
  const Ints sources = hn::Load(kInts, kSources[bits % kSources.size()].data());
  return hn::IfThenElse(hn::RebindMask(kFloats, sources == hn::Zero(kInts)), others,
                        hn::BitCast(kFloats, look_up_bytes(hn::BitCast(kInts, values), sources)));
#endif
}

/// A vector of each of a group's rows, from `lane` on. `values_at(n)` loads from its nth scalar on.
template <class ValuesAt>
HWY_INLINE Vec3 spread(std::uint64_t group, std::size_t lane, const ValuesAt& values_at,
                       const Vec3& others) {
  const auto row = [&](std::size_t bit, Floats other) TENDON_LAMBDA {
    return spread(group >> bit, values_at(hwy::PopCount(group & ((1ULL << bit) - 1))), other);
  };
  return {row(lane, others.x), row(kLanes + lane, others.y), row(2 * kLanes + lane, others.z)};
}

HWY_INLINE Vec3 spread(std::uint64_t group, std::size_t lane, const float* values,
                       const Vec3& others) {
  return spread(
      group, lane, [values](std::size_t at) TENDON_LAMBDA { return load(values + at); }, others);
}

HWY_INLINE Vec3 constants_of(const Group& group, std::size_t lane, const float* constants) {
  Vec3 zero{splat(0), splat(0), splat(0)};
  return group.constant == 0 ? zero : spread(group.constant, lane, constants, zero);
}

// --- Sources of scalars ---
//
// Each gives the next group's scalars at the time that is sampled, as a `vector` or as a `turn`,
// and is told to `pass` a group when that is done.

/// Packed scalars, as `Unpacking::kMix` leaves them.
struct MixedScalars {
  const float* animated;
  const float* constants;

  [[nodiscard]] HWY_INLINE Vec3 vector(const Group& group, std::size_t lane) const {
    return spread(group.animated, lane, animated, constants_of(group, lane, constants));
  }
  [[nodiscard]] HWY_INLINE Turn turn(const Group& group, std::size_t lane, float weight) const {
    return turn_of(vector(group, lane), weight);
  }
  HWY_INLINE void pass(const Group& group) {
    animated += hwy::PopCount(group.animated);
    constants += hwy::PopCount(group.constant);
  }
};

/// Packed scalars, as `Unpacking::kPair` leaves them, for rotations that take arcs.
struct PairedScalars : MixedScalars {
  float amount;

  [[nodiscard]] HWY_INLINE Vec3 vector(const Group& group, std::size_t lane) const {
    const auto values_at = [this](std::size_t at) TENDON_LAMBDA {
      return mix(load(animated + at), load(animated + kBatchScalars + at), amount);
    };
    return spread(group.animated, lane, values_at, constants_of(group, lane, constants));
  }
  [[nodiscard]] HWY_INLINE Turn turn(const Group& group, std::size_t lane, float weight) const {
    Vec3 others = constants_of(group, lane, constants);
    return turn_between(spread(group.animated, lane, animated, others),
                        spread(group.animated, lane, animated + kBatchScalars, others), amount,
                        weight);
  }
};

/// Two frames of a decoded clip.
struct DecodedScalars {
  const float* first;
  const float* second;
  float amount;
  bool takes_arcs;

  [[nodiscard]] HWY_INLINE Vec3 vector(const Group& /*group*/, std::size_t lane) const {
    Vec3 from = load_vec3(first + lane);
    Vec3 to = load_vec3(second + lane);
    return {mix(from.x, to.x, amount), mix(from.y, to.y, amount), mix(from.z, to.z, amount)};
  }
  [[nodiscard]] HWY_INLINE Turn turn(const Group& group, std::size_t lane, float weight) const {
    if (!takes_arcs) return turn_of(vector(group, lane), weight);
    return turn_between(load_vec3(first + lane), load_vec3(second + lane), amount, weight);
  }
  HWY_INLINE void pass(const Group& /*group*/) {
    first += kGroupFloats;
    second += kGroupFloats;
  }
};

// --- Writing a pose ---

/// Calls `write(lane)` for each vector of a block that holds any of the first `joints` joints.
template <class Write>
HWY_INLINE void for_each_vector(std::size_t joints, const Write& write) {
  write(0);
  for (std::size_t lane = kWidth; lane < kLanes && lane / kGrain * kGrain < joints; lane += kWidth)
    write(lane);
}

HWY_INLINE void add_turn(const Turn& turn, Share share, const float* rest, float* out) {
  if (share.is_first) {
    if (!share.is_last) return store(turn.direction * turn.factor, out);
    return store(compose(load_vec4(rest), turn.direction) * turn.factor, out);
  }
  Vec4 sum = load_vec4(out);
  sum = mul_add(turn.direction, flip(turn.factor, dot(sum, turn.direction)), sum);
  if (!share.is_last) return store(sum, out);
  store(compose(load_vec4(rest), sum) * inverse_length(sum), out);
}

template <class Source>
HWY_INLINE void write_rotations(const Group& group, Source& source, Share share, std::size_t joints,
                                const float* rest, float* out) {
  for_each_vector(joints, [&](std::size_t lane) TENDON_LAMBDA {
    add_turn(group.is_zero() ? Turn{{splat(0), splat(0), splat(0), splat(1)}, splat(share.weight)}
                             : source.turn(group, lane, share.weight),
             share, rest + lane, out + lane);
  });
  if (!group.is_zero()) source.pass(group);
}

template <class Source>
HWY_INLINE void write_vectors(const Group& group, Source& source, Share share, std::size_t joints,
                              const float* rest, float* out) {
  if (group.is_zero()) {
    for (std::size_t at = 0; at < kGroupFloats && share.is_first; at += kWidth)
      store(load(rest + at), out + at);
    return;
  }
  const float* base = share.is_first ? rest : out;
  for_each_vector(joints, [&](std::size_t lane) TENDON_LAMBDA {
    store(mul_add(source.vector(group, lane), splat(share.weight), load_vec3(base + lane)),
          out + lane);
  });
  source.pass(group);
}

/// Writes the blocks of `to` that are in [block, end_block).
template <class Source>
HWY_INLINE void write_blocks(const Clip& clip, std::size_t block, std::size_t end_block,
                             Source source, const Destination& to, Share share) {
  const Block* kinds = &clip.blocks[block];
  const float* rest = clip.additive != 0 ? kIdentityBlock.data() : to.rest + block * kPoseBlock;
  const std::size_t rest_stride = clip.additive != 0 ? 0 : kPoseBlock;
  float* HWY_RESTRICT out = to.out + (block - to.first_block) * kPoseBlock;
  std::size_t joints = to.end_joint - block * kLanes;
  for (; block < end_block; ++block, ++kinds, rest += rest_stride, out += kPoseBlock) {
    write_rotations(group_of(*kinds, kTurn), source, share, joints, rest, out);
    write_vectors(group_of(*kinds, kShift), source, share, joints, rest + kTranslation * kLanes,
                  out + kTranslation * kLanes);
    write_vectors(group_of(*kinds, kStretch), source, share, joints, rest + kScale * kLanes,
                  out + kScale * kLanes);
    joints -= kLanes;
  }
}

// --- The ways to read a clip ---

/// As many blocks as can be unpacked at once.
struct Batch {
  HWY_INLINE Batch(const Clip& clip, std::size_t first, std::size_t end)
      : first_block{first},
        end_block{std::min(first + kBatchBlocks, end)},
        skipped{clip.blocks[first].first_animated % 4},
        first_scalar{clip.blocks[first].first_animated - skipped},
        end_scalar{end_block < clip.blocks.count ? clip.blocks[end_block].first_animated
                                                 : clip.ranges.count},
        constants{clip.constants.begin() + clip.blocks[first].first_constant} {}

  [[nodiscard]] MixedScalars scalars(const float* unpacked) const {
    return {unpacked + skipped, constants};
  }

  std::size_t first_block;
  std::size_t end_block;
  std::size_t skipped;  // Unpacking starts on a quad, so with this many of the batch before.
  std::size_t first_scalar;
  std::size_t end_scalar;
  const float* constants;
};

/// The scalars of a batch in two frames, and where in each frame the next batch starts.
struct Unpacked {
  alignas(64) std::array<float, 2 * kBatchScalars> values;
  std::array<std::optional<std::uint32_t>, 2> bits;
};

/// `half` is 0 for the first frame and 1 for the second.
HWY_NOINLINE void unpack_frame(const Clip& clip, std::uint32_t frame, const Batch& batch,
                               std::size_t half, Unpacked& out) {
  Cursor{clip, frame}.unpack<Unpacking::kFrame>(
      batch.first_scalar, batch.end_scalar, out.bits[half], 0, &out.values[half * kBatchScalars]);
}

HWY_INLINE void unpack_pair(const Clip& clip, const Frames& frames, const Batch& batch,
                            Unpacked& out) {
  // Mixing computes with whatever follows the last scalar, and a denormal there would be slow.
  const std::size_t after = (batch.end_scalar - batch.first_scalar + kWidth - 1) / kWidth * kWidth;
  store(splat(0), &out.values[after]);
  store(splat(0), &out.values[kBatchScalars + after]);
  const Cursor cursor{clip, frames.first};
  if (frames.second != 0 && !cursor.ends_segment()) {
    return cursor.unpack<Unpacking::kPair>(batch.first_scalar, batch.end_scalar, out.bits[0], 0,
                                           out.values.data());
  }
  unpack_frame(clip, frames.first, batch, 0, out);
  unpack_frame(clip, frames.second, batch, 1, out);
}

HWY_INLINE void unpack_mixed(const Clip& clip, const Frames& frames, const Batch& batch,
                             Unpacked& out) {
  if (frames.amount == 0) return unpack_frame(clip, frames.first, batch, 0, out);
  float* values = out.values.data();
  const Cursor cursor{clip, frames.first};
  if (!cursor.ends_segment()) {
    return cursor.unpack<Unpacking::kMix>(batch.first_scalar, batch.end_scalar, out.bits[0],
                                          frames.amount, values);
  }
  unpack_frame(clip, frames.first, batch, 0, out);
  unpack_frame(clip, frames.second, batch, 1, out);
  for (std::size_t at = 0; at < batch.end_scalar - batch.first_scalar; at += kWidth)
    store(mix(load(values + at), load(values + kBatchScalars + at), frames.amount), values + at);
}

template <bool TakesArcs>
HWY_NOINLINE void decode_packed(const Clip& clip, const Frames& frames, const Destination& to,
                                Share share) {
  hwy::Prefetch(clip.constants.begin());
  hwy::Prefetch(clip.ranges.begin());
  Unpacked unpacked;
  const std::size_t end_block = blocks_for(to.end_joint);
  for (std::size_t block = to.first_block; block < end_block; block += kBatchBlocks) {
    const Batch batch{clip, block, end_block};
    if constexpr (TakesArcs) {
      unpack_pair(clip, frames, batch, unpacked);
      write_blocks(clip, block, batch.end_block,
                   PairedScalars{batch.scalars(unpacked.values.data()), frames.amount}, to, share);
    } else {
      if (clip.segments.count != 0) unpack_mixed(clip, frames, batch, unpacked);
      write_blocks(clip, block, batch.end_block, batch.scalars(unpacked.values.data()), to, share);
    }
  }
}

HWY_NOINLINE void decode_rows(const Clip& clip, const Frames& frames, const Destination& to,
                              Share share) {
  const ClipExtras& extras = *extras_of(clip);
  const float* rows = extras.frames.begin() + decoded_frame_size(clip, to.first_block);
  write_blocks(clip, to.first_block, blocks_for(to.end_joint),
               DecodedScalars{rows + std::size_t{frames.first} * extras.frame_size,
                              rows + std::size_t{frames.second} * extras.frame_size, frames.amount,
                              takes_arcs(clip, frames)},
               to, share);
}

}  // namespace

void decode(const format::Clip& clip, const Frames& frames, const Destination& to, Share share) {
  if (to.end_joint == 0) return;
  if (is_decoded(clip)) return decode_rows(clip, frames, to, share);
  if (clip.segments.count != 0 && takes_arcs(clip, frames))
    return decode_packed<true>(clip, frames, to, share);
  decode_packed<false>(clip, frames, to, share);
}

void decode_frame(const format::Clip& clip, std::uint32_t frame, float* out) {
  Unpacked unpacked;
  for (std::size_t first = 0; first < clip.blocks.count; first += kBatchBlocks) {
    const Batch batch{clip, first, clip.blocks.count};
    if (clip.segments.count != 0) unpack_frame(clip, frame, batch, 0, unpacked);
    MixedScalars source = batch.scalars(unpacked.values.data());
    for (std::size_t block = first; block < batch.end_block; ++block) {
      for (const ScalarRow row : kGroupRows) {
        const Group group = group_of(clip.blocks[block], row);
        if (group.is_zero()) continue;
        for (std::size_t lane = 0; lane < kLanes; lane += kWidth)
          store(source.vector(group, lane), out + lane);
        source.pass(group);
        out += kGroupFloats;
      }
    }
  }
}

}  // namespace tendon::kernels::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace tendon::kernels {

HWY_EXPORT(decode);
HWY_EXPORT(decode_frame);

void decode(const format::Clip& clip, const Frames& frames, const Destination& destination,
            Share share) {
  HWY_DYNAMIC_DISPATCH(decode)(clip, frames, destination, share);
}

void decode_frame(const format::Clip& clip, std::uint32_t frame, float* out) {
  HWY_DYNAMIC_DISPATCH(decode_frame)(clip, frame, out);
}

}  // namespace tendon::kernels
#endif
