// Combines poses. Lanes are joints, and then channels.

#include "kernels/mix.hpp"

#include <algorithm>

#include "blob/pose_layout.hpp"
#include "kernels/targets.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "kernels/mix.cpp"
#include <hwy/foreach_target.h>

#include "kernels/simd-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace tendon::kernels::HWY_NAMESPACE {
namespace {

using format::kMaxScalar;
using format::kPoseBlock;
constexpr std::size_t kTranslations = format::kTranslation * kLanes;
constexpr std::size_t kScales = format::kScale * kLanes;

/// Calls `operation.joints(at, first_joint)` and `operation.channels(at, first_channel)` for each
/// vector of the pose, where `at` is its offset in floats.
template <class Operation>
HWY_INLINE void for_each_vector(const Operands& poses, const Operation operation) {
  const std::size_t joints = hwy::RoundUpTo(poses.joints, kGrain);
  const std::size_t channels = hwy::RoundUpTo(poses.key.channel_count, kGrain);
  const std::size_t start = channels_start(poses.key);
  for (std::size_t joint = 0; joint < joints; joint += kWidth)
    operation.joints(pose_offset(joint), joint);
  for (std::size_t channel = 0; channel < channels; channel += kWidth) {
    operation.channels(start + channel, channel);
  }
}

/// A layer's weight for each joint and channel.
struct Weights {
  float weight;
  std::span<const float> mask;
  std::size_t joint_count;

  [[nodiscard]] HWY_INLINE Floats of_joints(std::size_t first) const {
    if (mask.empty()) return splat(weight);
    const Floats entries = first + kWidth <= mask.size() ? load(&mask[first]) : last_entries(first);
    return splat(weight) * clamp_to(entries, splat(1));
  }
  /// The mask is the caller's, so nothing past its end may be read.
  [[nodiscard]] HWY_INLINE Floats last_entries(std::size_t first) const {
    if (first >= mask.size()) return hn::Zero(kFloats);
    if constexpr (HWY_MEM_OPS_MIGHT_FAULT == 0) {
      return hn::MaskedLoad(hn::FirstN(kFloats, mask.size() - first), kFloats, &mask[first]);
    }
    std::array<float, kWidth> padded{};
    std::copy(mask.begin() + first, mask.end(), padded.begin());
    return load(padded.data());
  }
  [[nodiscard]] HWY_INLINE Floats of_channels(std::size_t first) const {
    return of_joints(joint_count + first);
  }
};

HWY_INLINE void sum_values(const Operands& poses, std::size_t at, Floats a_weight,
                           Floats b_weight) {
  store(mul_add(load(poses.b + at), b_weight, load(poses.a + at) * a_weight), poses.out + at);
}

HWY_INLINE void sum_joints(const Operands& poses, std::size_t at, Floats a_weight, Floats b_weight,
                           bool normalise) {
  Vec4 rotation =
      short_arc_sum(load_vec4(poses.a + at), a_weight, load_vec4(poses.b + at), b_weight);
  for (std::size_t row = kTranslations; row < kPoseBlock; row += kLanes) {
    sum_values(poses, at + row, a_weight, b_weight);
  }
  store(normalise ? normalize(rotation) : rotation, poses.out + at);
}

struct Sum {
  Operands poses;
  float a_weight;
  float b_weight;
  bool normalise;

  HWY_INLINE void joints(std::size_t at, std::size_t /*joint*/) const {
    sum_joints(poses, at, splat(a_weight), splat(b_weight), normalise);
  }
  HWY_INLINE void channels(std::size_t at, std::size_t /*channel*/) const {
    sum_values(poses, at, splat(a_weight), splat(b_weight));
  }
};

struct Overlay {
  Operands poses;
  Weights weights;

  HWY_INLINE void joints(std::size_t at, std::size_t joint) const {
    const Floats weight = weights.of_joints(joint);
    sum_joints(poses, at, splat(1) - weight, weight, true);
  }
  HWY_INLINE void channels(std::size_t at, std::size_t channel) const {
    const Floats weight = weights.of_channels(channel);
    sum_values(poses, at, splat(1) - weight, weight);
  }
};

/// The part of a turn that a weight from -1 to 1 asks for, by lerp. It is not normalised.
HWY_INLINE Vec4 part_of(const Vec4& turn, Floats weight) {
  Vec3 axis = xyz(turn) * flip(weight, turn.w);
  return {axis.x, axis.y, axis.z, mul_add(hn::Abs(turn.w) - splat(1), hn::Abs(weight), splat(1))};
}

/// The turn times a weight whose size is at most `most`. Lerp would level off, so a quarter of the
/// turn is repeated, by squaring, and only what is left over is lerped.
HWY_INLINE Vec4 multiple_of(const Vec4& turn, Floats weight, float most) {
  Vec4 half = normalize(part_of(turn, flip(splat(0.5F), weight)));
  Vec4 power = normalize(part_of(half, splat(0.5F)));
  const Floats quarters = hn::Abs(weight) * splat(4);
  const Ints whole = hn::ConvertTo(kInts, quarters);
  Vec4 result = part_of(power, quarters - to_floats(whole));
  for (int bit = 1; static_cast<float>(bit) <= 4 * most; bit *= 2) {
    const auto is_set = hn::RebindMask(kFloats, hn::TestBit(whole, hn::Set(kInts, bit)));
    Vec4 more = compose(result, power);
    result = {hn::IfThenElse(is_set, more.x, result.x), hn::IfThenElse(is_set, more.y, result.y),
              hn::IfThenElse(is_set, more.z, result.z), hn::IfThenElse(is_set, more.w, result.w)};
    power = normalize(compose(power, power));
  }
  return result;
}

// Differences pile up without bound, so their results are limited.
struct Add {
  Operands poses;
  Weights weights;

  HWY_INLINE void add_values(std::size_t at, Floats weight) const {
    store(limit(mul_add(load(poses.b + at), weight, load(poses.a + at)), kMaxScalar),
          poses.out + at);
  }
  HWY_INLINE void joints(std::size_t at, std::size_t joint) const {
    const Floats one = splat(1);
    const Floats weight = weights.of_joints(joint);
    Vec4 whole = load_vec4(poses.b + at);
    const float most = std::abs(weights.weight);
    Vec4 part = most > 1 ? multiple_of(whole, weight, most) : part_of(whole, weight);
    store(normalize(compose(load_vec4(poses.a + at), part)), poses.out + at);
    for (std::size_t axis_row = at; axis_row < at + 3 * kLanes; axis_row += kLanes) {
      add_values(axis_row + kTranslations, weight);
      const std::size_t scale = axis_row + kScales;
      Floats factor = mul_add(load(poses.b + scale) - one, hn::Abs(weight), one);
      if (weights.weight < 0) factor = flip(one / hn::Max(hn::Abs(factor), splat(1e-9F)), factor);
      store(limit(load(poses.a + scale) * factor, kMaxScalar), poses.out + scale);
    }
  }
  HWY_INLINE void channels(std::size_t at, std::size_t channel) const {
    add_values(at, weights.of_channels(channel));
  }
};

struct Reframe {
  Operands poses;

  HWY_INLINE void joints(std::size_t at, std::size_t /*joint*/) const {
    Vec4 turned = compose(load_vec4(poses.a + at), load_vec4(poses.out + at));
    store(normalize(compose(turned, load_vec4(poses.b + at))), poses.out + at);
  }
  HWY_INLINE void channels(std::size_t /*at*/, std::size_t /*channel*/) const {}
};

struct MeasureGap {
  Operands now;
  Operands earlier;
  float per_second;

  static HWY_INLINE Vec4 turn_between(const Operands& poses, std::size_t at) {
    Vec4 inverse = load_vec4(poses.b + at);
    inverse.w = hn::Neg(inverse.w);
    return compose(inverse, load_vec4(poses.a + at));
  }
  static HWY_INLINE Vec3 project(const Vec4& q) {
    return xyz(q) * (splat(1) / hn::Max(splat(1) + q.w, splat(0.25F)));
  }
  HWY_INLINE void joints(std::size_t at, std::size_t /*joint*/) const {
    Vec4 turn = turn_between(now, at);
    Vec4 earlier_turn = turn_between(earlier, at);
    turn = turn * flip(splat(1), turn.w);
    earlier_turn = earlier_turn * flip(splat(1), dot(turn, earlier_turn));
    store(project(turn), now.out + at);
    store(mul_add(project(earlier_turn), splat(-1), project(turn)) * splat(per_second),
          earlier.out + at);
    for (std::size_t row = kTranslations; row < kPoseBlock; row += kLanes) channels(at + row, 0);
  }
  HWY_INLINE void channels(std::size_t at, std::size_t /*channel*/) const {
    const Floats gap = load(now.a + at) - load(now.b + at);
    const Floats rate = (gap - load(earlier.a + at) + load(earlier.b + at)) * splat(per_second);
    store(limit(gap, kLargestGap), now.out + at);
    store(limit(rate, kLargestGap), earlier.out + at);
  }
};

// The curves are those of `gap_left`, and of the same quartic's answer to a starting slope.
struct ApplyGap {
  Operands gap;
  Weights done;
  float seconds;

  struct Shares {
    Floats of_value, of_rate;
  };

  [[nodiscard]] HWY_INLINE Shares shares_at(Floats progress) const {
    const Floats rest = splat(1) - progress;
    const Floats cubed = rest * rest * rest;
    return {cubed * mul_add(progress, splat(3), splat(1)), cubed * splat(seconds)};
  }
  [[nodiscard]] HWY_INLINE Floats moved(Floats value, std::size_t at, const Shares& shares) const {
    return mul_add(load(gap.b + at), shares.of_rate,
                   mul_add(load(gap.a + at), shares.of_value, value));
  }
  HWY_INLINE void joints(std::size_t at, std::size_t joint) const {
    Shares shares = shares_at(done.of_joints(joint));
    const auto turn_at = [&](std::size_t row) TENDON_LAMBDA {
      return limit(moved(hn::Zero(kFloats), at + row * kLanes, shares), format::kMaxTurn);
    };
    Vec4 turn = unproject({turn_at(0), turn_at(1), turn_at(2)});
    store(compose(load_vec4(gap.out + at), turn) * (splat(1) / (splat(1) - turn.w)), gap.out + at);
    for (std::size_t row = at + kTranslations; row < at + kPoseBlock; row += kLanes)
      store(moved(load(gap.out + row), row, shares), gap.out + row);
  }
  HWY_INLINE void channels(std::size_t at, std::size_t channel) const {
    store(moved(load(gap.out + at), at, shares_at(done.of_channels(channel))), gap.out + at);
  }
};

}  // namespace

void sum(const Operands& poses, float a_weight, float b_weight, bool normalise) {
  for_each_vector(poses, Sum{poses, a_weight, b_weight, normalise});
}

void overlay(const Operands& poses, float weight, std::span<const float> mask) {
  for_each_vector(poses, Overlay{poses, {weight, mask, poses.key.joint_count}});
}

void add(const Operands& poses, float weight, std::span<const float> mask) {
  for_each_vector(poses, Add{poses, {weight, mask, poses.key.joint_count}});
}

void reframe(const Operands& poses) { for_each_vector(poses, Reframe{poses}); }

void measure_gap(const Operands& now, const Operands& earlier, float per_second) {
  for_each_vector(now, MeasureGap{now, earlier, per_second});
}

void apply_gap(const Operands& gap, float done, std::span<const float> mask, float seconds) {
  for_each_vector(gap, ApplyGap{gap, {done, mask, gap.key.joint_count}, seconds});
}

}  // namespace tendon::kernels::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace tendon::kernels {

HWY_EXPORT(sum);
HWY_EXPORT(overlay);
HWY_EXPORT(add);
HWY_EXPORT(reframe);
HWY_EXPORT(measure_gap);
HWY_EXPORT(apply_gap);

void sum(const Operands& poses, float a_weight, float b_weight, bool normalise) {
  HWY_DYNAMIC_DISPATCH(sum)(poses, a_weight, b_weight, normalise);
}

void overlay(const Operands& poses, float weight, std::span<const float> mask) {
  HWY_DYNAMIC_DISPATCH(overlay)(poses, weight, mask);
}

void add(const Operands& poses, float weight, std::span<const float> mask) {
  HWY_DYNAMIC_DISPATCH(add)(poses, weight, mask);
}

void reframe(const Operands& poses) { HWY_DYNAMIC_DISPATCH(reframe)(poses); }

void measure_gap(const Operands& now, const Operands& earlier, float per_second) {
  HWY_DYNAMIC_DISPATCH(measure_gap)(now, earlier, per_second);
}

void apply_gap(const Operands& gap, float done, std::span<const float> mask, float seconds) {
  HWY_DYNAMIC_DISPATCH(apply_gap)(gap, done, mask, seconds);
}

}  // namespace tendon::kernels
#endif
