// Lanes are curves. Each finds its span by counting the thresholds at or below its input; the spans
// are then loaded whole and transposed, which is cheaper than gathering each field.

#include "kernels/curves.hpp"

#include "kernels/targets.hpp"
#include "tendon/limits.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "kernels/curves.cpp"
#include <hwy/foreach_target.h>

#include "kernels/simd-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace tendon::kernels::HWY_NAMESPACE {
namespace {

using format::CurveGroup;
using format::Span;

/// An input brought within its curve's keys, and what to add to the value there.
struct Wrapped {
  Floats input;
  Floats offset;
};

HWY_INLINE auto is_mode(Ints modes, Infinity mode) {
  return hn::RebindMask(kFloats, modes == hn::Set(kInts, static_cast<int>(mode)));
}

HWY_INLINE Wrapped wrap(const format::Cycles& cycles, std::size_t lane, Floats input) {
  const Floats first = load(&cycles.first[lane]);
  const Floats length = load(&cycles.length[lane]);
  const Floats distance = input - first;
  const auto before = distance < hn::Zero(kFloats);
  const Ints modes =
      hn::IfThenElse(hn::RebindMask(kInts, before), load_widened(&cycles.before[lane]),
                     hn::IfThenElseZero(hn::RebindMask(kInts, distance > length),
                                        load_widened(&cycles.after[lane])));
  // A seam belongs to the cycle that is further from the keys.
  const Floats laps = distance / length;
  const Floats cycle = hn::IfThenElse(before, hn::Ceil(laps) - splat(1), hn::Floor(laps));
  const Floats forward = clamp_to(neg_mul_add(cycle, length, distance), length);
  const Floats half = cycle * splat(0.5F);
  const auto backward = hn::And(is_mode(modes, Infinity::kOscillate), hn::Floor(half) < half);
  const auto repeats =
      hn::RebindMask(kFloats, modes > hn::Set(kInts, static_cast<int>(Infinity::kLinear)));
  return {
      hn::IfThenElse(repeats, first + hn::IfThenElse(backward, length - forward, forward), input),
      hn::IfThenElseZero(is_mode(modes, Infinity::kCycleRelative),
                         cycle * load(&cycles.rise[lane]))};
}

HWY_INLINE auto reached(Floats thresholds, Floats input) {
  return hn::RebindMask(kInts, thresholds <= input);
}

HWY_INLINE Ints count_thresholds(const CurveGroup& group, std::size_t lane, Floats input) {
  constexpr std::size_t kLongestScan = 64;  // Beyond this, a binary search repays its gathers.
  const float* thresholds = &group.thresholds[lane];
  std::size_t rows = group.thresholds.count / kLanes;
  Ints count = hn::Zero(kInts);
  if (rows <= kLongestScan) {
    // With no early exit, whose place no branch predictor could learn for so many groups.
    const Ints one = hn::Set(kInts, 1);
    Ints other = count;
    for (; rows >= 2; rows -= 2, thresholds += 2 * kLanes) {
      count = hn::IfThenElse(reached(load(thresholds), input), count + one, count);
      other = hn::IfThenElse(reached(load(thresholds + kLanes), input), other + one, other);
    }
    if (rows > 0) count = hn::IfThenElse(reached(load(thresholds), input), count + one, count);
    count += other;
    return count;
  }
  while (rows > 0) {
    const std::size_t half = (rows + 1) / 2;
    const Ints row = count + hn::Set(kInts, half - 1);
    const Floats probe =
        hn::GatherIndex(kFloats, thresholds, hn::ShiftLeft<4>(row) + hn::Iota(kInts, 0));
    count += hn::IfThenElseZero(reached(probe, input), hn::Set(kInts, half));
    rows -= half;
  }
  return count;
}

/// A `Span` is two quads: its timing, and its cubic.
struct Spans {
  Vec4 timing;
  Vec4 cubic;
};

/// The spans of lanes 0, 4, 8 and 12, as far as there are such lanes, end to end. Half of them.
template <class Tag>
HWY_INLINE hn::Vec<Tag> load_half(Tag tag, const float* fields, const std::uint32_t* offsets,
                                  std::size_t half) {
  if constexpr (hn::MaxLanes(Tag{}) == 4) {
    return hn::LoadU(tag, fields + offsets[0] + 4 * half);
  } else if constexpr (hn::MaxLanes(Tag{}) == 8) {
    return hn::LoadU(tag, fields + offsets[4 * half]);
  } else {
    const hn::Half<Tag> one;
    return hn::Combine(tag, hn::LoadU(one, fields + offsets[8 * half + 4]),
                       hn::LoadU(one, fields + offsets[8 * half]));
  }
}

/// The even quads of `low` and then of `high`, and the odd ones.
HWY_INLINE std::array<Floats, 2> unzip_quads(Floats low, Floats high) {
#if HWY_ARCH_X86 && HWY_TARGET <= HWY_AVX3
  return {Floats{_mm512_shuffle_f32x4(low.raw, high.raw, 0x88)},
          Floats{_mm512_shuffle_f32x4(low.raw, high.raw, 0xDD)}};
#else
  if constexpr (kWidth == 4) return {low, high};
  return {hn::ConcatLowerLower(kFloats, high, low), hn::ConcatUpperUpper(kFloats, high, low)};
#endif
}

/// The span at `fields + offsets[lane]`, for each lane.
HWY_INLINE Spans load_spans(const float* fields, const std::uint32_t* offsets) {
  std::array<Vec4, 2> halves;
  for (std::size_t half = 0; half < 2; ++half) {
    halves[half] = transpose_quads({load_half(kFloats, fields, offsets, half),
                                    load_half(kFloats, fields, offsets + 1, half),
                                    load_half(kFloats, fields, offsets + 2, half),
                                    load_half(kFloats, fields, offsets + 3, half)});
  }
  const auto x = unzip_quads(halves[0].x, halves[1].x);
  const auto y = unzip_quads(halves[0].y, halves[1].y);
  const auto z = unzip_quads(halves[0].z, halves[1].z);
  const auto w = unzip_quads(halves[0].w, halves[1].w);
  return {{x[0], y[0], z[0], w[0]}, {x[1], y[1], z[1], w[1]}};
}

/// The Bézier parameter of a weighted span: Newton's method, halving a bracket where it strays.
HWY_INLINE Floats solve(Floats u, Floats lead, Floats lag) {
  const Floats one = splat(1);
  const Floats c1 = one + lead;
  const Floats c2 = lag - lead - lead;
  const Floats c3 = lead - lag;
  const Floats target = clamp_to(u, one);
  Floats low = hn::Zero(kFloats);
  Floats high = one;
  Floats s = target;
  for (int round = 0; round < 24; ++round) {
    const Floats miss = mul_sub(mul_add(mul_add(c3, s, c2), s, c1), s, target);
    const auto solved = hn::Abs(miss) <= target * splat(4e-7F);
    if (hn::AllTrue(kFloats, solved)) break;
    const auto is_low = miss < hn::Zero(kFloats);
    low = hn::IfThenElse(is_low, s, low);
    high = hn::IfThenElse(is_low, high, s);
    const Floats slope = mul_add(mul_add(c3 * splat(3), s, c2 + c2), s, c1);
    const Floats newton = s - miss / hn::Max(slope, splat(1e-12F));
    const Floats next =
        hn::IfThenElse(hn::And(newton >= low, newton <= high), newton, (low + high) * splat(0.5F));
    s = hn::IfThenElse(solved, s, next);
  }
  return hn::IfThenElse(hn::Abs(lead) + hn::Abs(lag) > hn::Zero(kFloats), s, u);
}

/// Whatever the input, it must not reach the infinities that pad the thresholds.
HWY_INLINE Floats tame(Floats input) {
  return hn::IfThenZeroElse(hn::IsNaN(input), limit(input, kMaxMagnitude));
}

HWY_INLINE Floats evaluate(const CurveGroup& group, std::size_t lane, Floats input) {
  Wrapped at{input, hn::Zero(kFloats)};
  if (group.cycles.count > 0) at = wrap(group.cycles[0], lane, at.input);

  static_assert(sizeof(Span) == 8 * sizeof(float));
  alignas(64) std::array<std::uint32_t, kWidth> offsets;
  const Words span = hn::LoadU(kWords, &group.first_span[lane]) +
                     hn::BitCast(kWords, count_thresholds(group, lane, at.input));
  hn::Store(hn::ShiftLeft<3>(span), kWords, offsets.data());
  const auto* fields = reinterpret_cast<const float*>(group.spans.begin());
  const Spans spans = load_spans(fields, offsets.data());
  const auto& [start, inverse_length, lead, lag] = spans.timing;
  const auto& [c0, c1, c2, c3] = spans.cubic;

  Floats s = (at.input - start) * inverse_length;
  if (group.weighted != 0) s = solve(s, lead, lag);
  const Floats value = mul_add(mul_add(mul_add(c3, s, c2), s, c1), s, c0);
  return limit(value + at.offset, kMaxMagnitude);
}

/// As `evaluate`, for one curve that is neither weighted nor repeated.
HWY_INLINE float evaluate_plain(const CurveGroup& group, std::size_t curve, float input) {
  std::size_t count = 0;
  for (std::size_t rows = group.thresholds.count / kLanes; rows > 0; rows /= 2) {
    const std::size_t half = (rows + 1) / 2;
    count += group.thresholds[(count + half - 1) * kLanes + curve] <= input ? half : 0;
  }
  const auto [start, inverse_length, lead, lag, c0, c1, c2, c3] =
      std::bit_cast<std::array<float, 8>>(group.spans[group.first_span[curve] + count]);
  const Floats s = splat((input - start) * inverse_length);
  const Floats value =
      mul_add(mul_add(mul_add(splat(c3), s, splat(c2)), s, splat(c1)), s, splat(c0));
  return hn::GetLane(limit(value + splat(0), kMaxMagnitude));
}

bool has_few_plain_curves(const CurveGroup& group) {
  constexpr std::size_t kFew = 4;  // Enough for the contacts of four feet.
  return group.curve_count <= kFew && group.input == format::CurveInput::kTime &&
         group.weighted == 0 && group.cycles.count == 0;
}

}  // namespace

void evaluate_curves(std::span<const format::CurveGroup> groups, float seconds, float* channels) {
  alignas(64) std::array<float, kLanes> values;
  const Floats time = tame(splat(seconds));
  for (const CurveGroup& group : groups) {
    if (group.input == format::CurveInput::kGame) continue;
    if (has_few_plain_curves(group)) {
      for (std::size_t curve = 0; curve < group.curve_count; ++curve)
        channels[group.channels[curve]] = evaluate_plain(group, curve, hn::GetLane(time));
      continue;
    }
    const bool driven = group.input == format::CurveInput::kChannel;
    for (std::size_t lane = 0; driven && lane < kLanes; ++lane)
      values[lane] = channels[group.drivers[lane]];
    for (std::size_t lane = 0; lane < kLanes; lane += kWidth) {
      store(evaluate(group, lane, driven ? tame(load(&values[lane])) : time), &values[lane]);
    }
    // Spare lanes repeat the last curve, so they may be written too.
    for (std::size_t lane = 0; lane < kLanes; lane += kWidth) {
      hn::ScatterIndex(load(&values[lane]), kFloats, channels, load_widened(&group.channels[lane]));
    }
  }
}

float evaluate_curve(const format::CurveGroup& group, std::size_t lane, float input) {
  alignas(64) std::array<float, kWidth> values;
  store(evaluate(group, lane / kWidth * kWidth, tame(splat(input))), values.data());
  return values[lane % kWidth];
}

}  // namespace tendon::kernels::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace tendon::kernels {

HWY_EXPORT(evaluate_curves);
HWY_EXPORT(evaluate_curve);

void evaluate_curves(std::span<const format::CurveGroup> groups, float seconds, float* channels) {
  HWY_DYNAMIC_DISPATCH(evaluate_curves)(groups, seconds, channels);
}

float evaluate_curve(const format::CurveGroup& group, std::size_t lane, float input) {
  return HWY_DYNAMIC_DISPATCH(evaluate_curve)(group, lane, input);
}

}  // namespace tendon::kernels
#endif
