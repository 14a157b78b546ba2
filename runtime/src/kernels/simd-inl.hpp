// Vector types and arithmetic for the kernels. Like them, compiled once for each instruction set.

#if defined(TENDON_SIMD_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef TENDON_SIMD_INL
#undef TENDON_SIMD_INL
#else
#define TENDON_SIMD_INL
#endif

#include <hwy/highway.h>

#include <array>

#include "base/determinism.hpp"
#include "blob/format.hpp"

// A lambda that handles vectors must be compiled for its target, and is only fast inlined.
#undef TENDON_LAMBDA
#if HWY_COMPILER_MSVC
#define TENDON_LAMBDA
#else
#define TENDON_LAMBDA HWY_ATTR __attribute__((always_inline))
#endif

// For a function that is a few instructions with vectors, and hundreds where they are emulated.
#undef TENDON_BULKY
#if HWY_TARGET == HWY_EMU128
#define TENDON_BULKY HWY_NOINLINE inline
#else
#define TENDON_BULKY HWY_INLINE
#endif

HWY_BEFORE_NAMESPACE();
namespace tendon::kernels::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;
using format::kLanes;

using FloatTag = hn::CappedTag<float, kLanes>;
using Floats = hn::Vec<FloatTag>;
using Ints = hn::Vec<hn::RebindToSigned<FloatTag>>;
using Words = hn::Vec<hn::RebindToUnsigned<FloatTag>>;
constexpr FloatTag kFloats;
constexpr hn::RebindToSigned<FloatTag> kInts;
constexpr hn::RebindToUnsigned<FloatTag> kWords;

/// Lanes in a vector: 4, 8 or 16. A *quad* is four of them, which shuffle cheaply among themselves.
constexpr std::size_t kWidth = hn::MaxLanes(kFloats);

/// Kernels go on to a multiple of this many joints. In a deterministic build, even the spare lanes
/// after the last joint must not depend on the width, since saved states hold them.
constexpr std::size_t kGrain = kDeterministic ? kLanes : kWidth;

HWY_INLINE Floats splat(float value) { return hn::Set(kFloats, value); }
HWY_INLINE Floats load(const float* from) { return hn::LoadU(kFloats, from); }
HWY_INLINE void store(Floats value, float* to) { hn::StoreU(value, kFloats, to); }
HWY_INLINE Floats to_floats(Ints value) { return hn::ConvertTo(kFloats, value); }

// Not every CPU can fuse a product and a sum, so a deterministic build rounds after each.
HWY_INLINE Floats mul_add(Floats a, Floats b, Floats sum) {
  return kDeterministic ? a * b + sum : hn::MulAdd(a, b, sum);
}
HWY_INLINE Floats neg_mul_add(Floats a, Floats b, Floats sum) {
  return kDeterministic ? sum - a * b : hn::NegMulAdd(a, b, sum);
}
HWY_INLINE Floats mul_sub(Floats a, Floats b, Floats less) {
  return kDeterministic ? a * b - less : hn::MulSub(a, b, less);
}

/// Widens a lane's worth of small integers.
template <class Integer>
HWY_INLINE Ints load_widened(const Integer* from) {
  return hn::PromoteTo(kInts, hn::LoadU(hn::Rebind<Integer, FloatTag>{}, from));
}

/// A constant whose lane `i` is `lane_value(i)`.
template <std::int32_t (*lane_value)(int)>
HWY_INLINE Ints pattern() {
  alignas(64) static constexpr auto kValues = [] {
    std::array<std::int32_t, kLanes> values{};
    for (std::size_t lane = 0; lane < kLanes; ++lane) values[lane] = lane_value(lane);
    return values;
  }();
  return hn::Load(kInts, kValues.data());
}

/// For each byte of `indices`, that byte of the same quad of `table`.
template <class Table, class Indices>
TENDON_BULKY Indices look_up_bytes(Table table, Indices indices) {
#if HWY_TARGET == HWY_WASM
  // Highway 1.0 does this a byte at a time, for the sake of engines that lacked the instruction.
  return {wasm_i8x16_swizzle(table.raw, indices.raw)};
#else
  return hn::TableLookupBytes(table, indices);
#endif
}

/// A vector whose quads come from `address_of(0)`, `address_of(1)` and so on.
template <class Tag, class AddressOf>
HWY_INLINE hn::Vec<Tag> load_quads(Tag tag, const AddressOf& address_of, std::size_t first = 0) {
  constexpr std::size_t kQuads = hn::MaxLanes(Tag{}) * sizeof(hn::TFromD<Tag>) / 16;
  if constexpr (kQuads == 1) {
    return hn::LoadU(tag, address_of(first));
  } else {
    const hn::Half<Tag> half;
    return hn::Combine(tag, load_quads(half, address_of, first + kQuads / 2),
                       load_quads(half, address_of, first));
  }
}

/// Calls `take(number, quad)` for each quad of the vector, as a vector of its own.
template <class Tag, class Take>
HWY_INLINE void for_each_quad(Tag /*tag*/, hn::Vec<Tag> vector, const Take& take,
                              std::size_t first = 0) {
  constexpr std::size_t kQuads = hn::MaxLanes(Tag{}) / 4;
  if constexpr (kQuads == 1) {
    take(first, vector);
  } else {
    const hn::Half<Tag> half;
    for_each_quad(half, hn::LowerHalf(half, vector), take, first);
    for_each_quad(half, hn::UpperHalf(half, vector), take, first + kQuads / 2);
  }
}

using Quad = hn::Vec<hn::Full128<float>>;
constexpr hn::Full128<float> kQuad;

/// The reverse of `load_quads`.
template <class AddressOf>
HWY_INLINE void store_quads(Floats vector, const AddressOf& address_of) {
  for_each_quad(kFloats, vector, [&](std::size_t number, Quad quad) TENDON_LAMBDA {
    hn::StoreU(quad, kQuad, address_of(number));
  });
}

HWY_INLINE Floats limit(Floats value, float magnitude) {
  return hn::Min(hn::Max(value, splat(-magnitude)), splat(magnitude));
}

/// Between zero and `most`. Highway's `ZeroIfNegative` keeps a negative zero on only some CPUs.
HWY_INLINE Floats clamp_to(Floats value, Floats most) {
  return hn::Min(hn::Max(value, hn::Zero(kFloats)), most);
}

/// `value`, negated in the lanes where `sign` is negative.
HWY_INLINE Floats flip(Floats value, Floats sign) {
  return hn::Xor(value, hn::And(sign, hn::SignBit(kFloats)));
}

// Local variables of these types are never `const`: g++ 12 would keep them in memory, and copy them
// there in small pieces.

struct Vec3 {
  Floats x, y, z;
};

struct Vec4 {
  Floats x, y, z, w;
};

/// From and to consecutive rows of 16.
HWY_INLINE Vec3 load_vec3(const float* rows) {
  return {load(rows), load(rows + kLanes), load(rows + 2 * kLanes)};
}
HWY_INLINE Vec4 load_vec4(const float* rows) {
  return {load(rows), load(rows + kLanes), load(rows + 2 * kLanes), load(rows + 3 * kLanes)};
}
HWY_INLINE void store(const Vec3& v, float* rows) {
  store(v.x, rows);
  store(v.y, rows + kLanes);
  store(v.z, rows + 2 * kLanes);
}
HWY_INLINE void store(const Vec4& v, float* rows) {
  store(Vec3{v.x, v.y, v.z}, rows);
  store(v.w, rows + 3 * kLanes);
}

HWY_INLINE Vec4 broadcast(const glm::vec4& v) {
  return {splat(v.x), splat(v.y), splat(v.z), splat(v.w)};
}

HWY_INLINE Vec3 xyz(const Vec4& v) { return {v.x, v.y, v.z}; }
HWY_INLINE Vec3 operator*(const Vec3& v, Floats k) { return {v.x * k, v.y * k, v.z * k}; }
HWY_INLINE Vec4 operator*(const Vec4& v, Floats k) { return {v.x * k, v.y * k, v.z * k, v.w * k}; }

/// v * k + sum
HWY_INLINE Vec3 mul_add(const Vec3& v, Floats k, const Vec3& sum) {
  return {mul_add(v.x, k, sum.x), mul_add(v.y, k, sum.y), mul_add(v.z, k, sum.z)};
}
HWY_INLINE Vec4 mul_add(const Vec4& v, Floats k, const Vec4& sum) {
  Vec3 part = mul_add(xyz(v), k, xyz(sum));
  return {part.x, part.y, part.z, mul_add(v.w, k, sum.w)};
}

HWY_INLINE Floats dot(const Vec3& a, const Vec3& b) {
  return mul_add(a.z, b.z, mul_add(a.y, b.y, a.x * b.x));
}
HWY_INLINE Floats dot(const Vec4& a, const Vec4& b) {
  return mul_add(a.w, b.w, dot(xyz(a), xyz(b)));
}

HWY_INLINE Vec3 cross(const Vec3& a, const Vec3& b) {
  return {neg_mul_add(a.z, b.y, a.y * b.z), neg_mul_add(a.x, b.z, a.z * b.x),
          neg_mul_add(a.y, b.x, a.x * b.y)};
}

/// Transposes the 4x4 matrix that each quad of the four vectors forms.
HWY_INLINE Vec4 transpose_quads(const Vec4& v) {
  const hn::Repartition<std::uint64_t, FloatTag> pairs;
  const auto xy_low = hn::BitCast(pairs, hn::InterleaveLower(kFloats, v.x, v.y));
  const auto zw_low = hn::BitCast(pairs, hn::InterleaveLower(kFloats, v.z, v.w));
  const auto xy_high = hn::BitCast(pairs, hn::InterleaveUpper(kFloats, v.x, v.y));
  const auto zw_high = hn::BitCast(pairs, hn::InterleaveUpper(kFloats, v.z, v.w));
  return {hn::BitCast(kFloats, hn::InterleaveLower(pairs, xy_low, zw_low)),
          hn::BitCast(kFloats, hn::InterleaveUpper(pairs, xy_low, zw_low)),
          hn::BitCast(kFloats, hn::InterleaveLower(pairs, xy_high, zw_high)),
          hn::BitCast(kFloats, hn::InterleaveUpper(pairs, xy_high, zw_high))};
}

/// Four consecutive floats for each lane, from `address_of(lane)`.
template <class AddressOf>
HWY_INLINE Vec4 gather(const AddressOf& address_of) {
  const auto every_fourth = [&](std::size_t first) TENDON_LAMBDA {
    return load_quads(kFloats, [&](std::size_t quad) { return address_of(4 * quad + first); });
  };
  return transpose_quads({every_fourth(0), every_fourth(1), every_fourth(2), every_fourth(3)});
}

/// The reverse.
template <class AddressOf>
HWY_INLINE void scatter(const Vec4& values, const AddressOf& address_of) {
  Vec4 quads = transpose_quads(values);
  store_quads(quads.x, [&](std::size_t quad) { return address_of(4 * quad); });
  store_quads(quads.y, [&](std::size_t quad) { return address_of(4 * quad + 1); });
  store_quads(quads.z, [&](std::size_t quad) { return address_of(4 * quad + 2); });
  store_quads(quads.w, [&](std::size_t quad) { return address_of(4 * quad + 3); });
}

// --- Quaternions ---

/// The rotation that applies `b` and then `a`.
HWY_INLINE Vec4 compose(const Vec4& a, const Vec4& b) {
  return {neg_mul_add(a.z, b.y, mul_add(a.y, b.z, mul_add(a.x, b.w, a.w * b.x))),
          neg_mul_add(a.x, b.z, mul_add(a.z, b.x, mul_add(a.y, b.w, a.w * b.y))),
          neg_mul_add(a.y, b.x, mul_add(a.x, b.y, mul_add(a.z, b.w, a.w * b.z))),
          neg_mul_add(a.z, b.z, neg_mul_add(a.y, b.y, neg_mul_add(a.x, b.x, a.w * b.w)))};
}

/// One step of Newton's method on the hardware's estimate, which doubles its correct bits.
HWY_INLINE Floats quick_inverse_sqrt(Floats value) {
  // Estimates differ by CPU. Arm's has 8 bits where x86's has 12, and one step leaves it too rough.
  if constexpr (kDeterministic || HWY_ARCH_X86 == 0) return splat(1) / hn::Sqrt(value);
  const Floats guess = hn::ApproximateReciprocalSqrt(value);
  return mul_add(neg_mul_add(value * guess, guess, splat(1)), guess * splat(0.5F), guess);
}

/// What gives `q` this length when it is multiplied in.
HWY_INLINE Floats inverse_length(const Vec4& q, float length = 1) {
  const Floats squared =
      mul_add(q.x, q.x, mul_add(q.y, q.y, splat(1e-30F))) + mul_add(q.z, q.z, q.w * q.w);
  // Only AVX-512's estimate is good enough for this to be as exact as a float.
  if constexpr (kWidth == 16 && !kDeterministic) return quick_inverse_sqrt(squared) * splat(length);
  return splat(length) / hn::Sqrt(squared);
}

HWY_INLINE Vec4 normalize(const Vec4& q) { return q * inverse_length(q); }

/// The weighted sum, with `b` taken from the hemisphere of `a`.
HWY_INLINE Vec4 short_arc_sum(const Vec4& a, Floats a_weight, const Vec4& b, Floats b_weight) {
  return mul_add(b, flip(b_weight, dot(a, b)), a * a_weight);
}

/// The quaternion whose stereographic projection is `p`. It is not normalised: its length is 1 - w.
HWY_INLINE Vec4 unproject(const Vec3& p) {
  return {p.x, p.y, p.z, neg_mul_add(dot(p, p), splat(0.5F), splat(0.5F))};
}

/// The rows of the rotation matrix of `q`, given `twice`, which is q * 2 / |q|^2.
HWY_INLINE std::array<Vec3, 3> rotation_rows(const Vec4& q, const Vec3& twice) {
  Vec3 w = twice * q.w;
  const Floats less_x = neg_mul_add(twice.x, q.x, splat(1));
  const Floats less_y = neg_mul_add(twice.y, q.y, splat(1));
  return {Vec3{neg_mul_add(twice.z, q.z, less_y), mul_sub(twice.x, q.y, w.z),
               mul_add(twice.x, q.z, w.y)},
          Vec3{mul_add(twice.x, q.y, w.z), neg_mul_add(twice.z, q.z, less_x),
               mul_sub(twice.y, q.z, w.x)},
          Vec3{mul_sub(twice.x, q.z, w.y), mul_add(twice.y, q.z, w.x),
               neg_mul_add(twice.y, q.y, less_x)}};
}

/// The rows of a 3x4 matrix in each lane.
using Affine = std::array<Vec4, 3>;

HWY_INLINE Affine to_affine(const std::array<Vec3, 3>& r, const Vec3& scale, const Vec3& shift) {
  return {Vec4{r[0].x * scale.x, r[0].y * scale.y, r[0].z * scale.z, shift.x},
          Vec4{r[1].x * scale.x, r[1].y * scale.y, r[1].z * scale.z, shift.y},
          Vec4{r[2].x * scale.x, r[2].y * scale.y, r[2].z * scale.z, shift.z}};
}

}  // namespace tendon::kernels::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
