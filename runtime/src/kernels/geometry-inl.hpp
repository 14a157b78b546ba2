// Directions, angles and rotations for the solvers, with a value in each lane.
//
// No lane's result may depend on another lane. So work that is skipped when no lane needs it must
// leave the lanes that do not need it as they are, bit for bit.

#if defined(TENDON_GEOMETRY_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef TENDON_GEOMETRY_INL
#undef TENDON_GEOMETRY_INL
#else
#define TENDON_GEOMETRY_INL
#endif

#include <numbers>

#include "kernels/simd-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace tendon::kernels::HWY_NAMESPACE {

using Mask = hn::Mask<FloatTag>;
constexpr float kPi = std::numbers::pi_v<float>;

HWY_INLINE Mask every_lane() { return hn::FirstN(kFloats, kWidth); }
HWY_INLINE Mask no_lane() { return hn::FirstN(kFloats, 0); }
HWY_INLINE bool any(Mask mask) { return !hn::AllFalse(kFloats, mask); }
HWY_INLINE bool all(Mask mask) { return hn::AllTrue(kFloats, mask); }
HWY_INLINE Mask both(Mask a, Mask b) { return hn::And(a, b); }
HWY_INLINE Mask without(Mask mask, Mask left_out) { return hn::AndNot(left_out, mask); }

HWY_INLINE Floats select(Mask mask, Floats yes, Floats no) { return hn::IfThenElse(mask, yes, no); }
HWY_INLINE Vec3 select(Mask mask, const Vec3& yes, const Vec3& no) {
  return {select(mask, yes.x, no.x), select(mask, yes.y, no.y), select(mask, yes.z, no.z)};
}
HWY_INLINE Vec4 select(Mask mask, const Vec4& yes, const Vec4& no) {
  return {select(mask, yes.x, no.x), select(mask, yes.y, no.y), select(mask, yes.z, no.z),
          select(mask, yes.w, no.w)};
}

// CPUs differ in the minimum of a NaN, and of two zeros.
HWY_INLINE Floats min(Floats a, Floats b) {
  return kDeterministic ? select(a < b, a, b) : hn::Min(a, b);
}
HWY_INLINE Floats max(Floats a, Floats b) {
  return kDeterministic ? select(a > b, a, b) : hn::Max(a, b);
}
HWY_INLINE Floats clamp(Floats value, Floats least, Floats most) {
  return min(max(value, least), most);
}

/// Zero for a square that rounding has made negative.
HWY_INLINE Floats root_of(Floats square) { return hn::Sqrt(max(square, splat(0))); }

// --- Vectors ---

HWY_INLINE Vec3 splat(const glm::vec3& v) { return {splat(v.x), splat(v.y), splat(v.z)}; }
HWY_INLINE Vec3 zero_vector() { return {splat(0), splat(0), splat(0)}; }

HWY_INLINE Vec3 operator+(const Vec3& a, const Vec3& b) {
  return {a.x + b.x, a.y + b.y, a.z + b.z};
}
HWY_INLINE Vec3 operator-(const Vec3& a, const Vec3& b) {
  return {a.x - b.x, a.y - b.y, a.z - b.z};
}
HWY_INLINE Vec3 operator*(const Vec3& a, const Vec3& b) {
  return {a.x * b.x, a.y * b.y, a.z * b.z};
}
HWY_INLINE Vec3 operator-(const Vec3& v) { return {hn::Neg(v.x), hn::Neg(v.y), hn::Neg(v.z)}; }

HWY_INLINE Vec3 flip(const Vec3& v, Floats sign) {
  return {flip(v.x, sign), flip(v.y, sign), flip(v.z, sign)};
}
HWY_INLINE Vec3 mix(const Vec3& from, const Vec3& to, Floats amount) {
  return mul_add(to - from, amount, from);
}
HWY_INLINE Floats length(const Vec3& v) { return hn::Sqrt(dot(v, v)); }

/// What is left of `v` without its part along `unit`.
HWY_INLINE Vec3 perpendicular_part(const Vec3& v, const Vec3& unit) {
  return mul_add(unit, hn::Neg(dot(v, unit)), v);
}

/// A shorter vector has no direction, since its square is near the smallest float.
constexpr float kShortest = 1e-18F;

struct Direction {
  Vec3 unit;  // Zero where there is none.
  Floats length;
  Mask exists;
};

TENDON_BULKY Direction direction_of(const Vec3& v, Floats shortest = splat(kShortest)) {
  const Floats own = length(v);
  const Mask exists = own > shortest;
  return {v * hn::IfThenElseZero(exists, splat(1) / own), own, exists};
}

HWY_NOINLINE inline Vec3 any_perpendicular(const Vec3& unit) {
  Vec3 other = select(hn::Abs(unit.y) < splat(0.9F), splat({0, 1, 0}), splat({1, 0, 0}));
  return direction_of(cross(unit, other)).unit;
}

/// Where a vector that is perpendicular to `axis` has no direction, any other such will do.
HWY_INLINE Vec3 unit_across(const Direction& direction, const Vec3& axis) {
  if (all(direction.exists)) return direction.unit;
  return select(direction.exists, direction.unit, any_perpendicular(axis));
}

/// An affine matrix in each lane, as its columns.
struct Axes {
  Vec3 x, y, z, origin;
};

TENDON_BULKY Vec3 transform_vector(const Axes& axes, const Vec3& v) {
  return mul_add(axes.z, v.z, mul_add(axes.y, v.y, axes.x * v.x));
}
TENDON_BULKY Vec3 transform_point(const Axes& axes, const Vec3& v) {
  return mul_add(axes.z, v.z, mul_add(axes.y, v.y, mul_add(axes.x, v.x, axes.origin)));
}

/// The inverse of `transform_vector`, as rows. They are zero where it has none.
struct InverseAxes {
  TENDON_BULKY explicit InverseAxes(const Axes& axes)
      : x{cross(axes.y, axes.z)}, y{cross(axes.z, axes.x)}, z{cross(axes.x, axes.y)} {
    const Floats volume = dot(x, axes.x);
    per_volume = hn::IfThenElseZero(hn::Abs(volume) > splat(1e-36F), splat(1) / volume);
  }
  [[nodiscard]] HWY_INLINE Vec3 operator()(const Vec3& v) const {
    return Vec3{dot(x, v), dot(y, v), dot(z, v)} * per_volume;
  }

  Vec3 x, y, z;
  Floats per_volume;
};

// --- Angles ---
//
// These are Taylor series on short ranges, cut where the next term is below a float's precision.

/// `terms` are from the constant one up.
template <class... Terms>
HWY_INLINE Floats polynomial(Floats x, float first, Terms... terms) {
  if constexpr (sizeof...(terms) == 0) {
    return splat(first);
  } else {
    return mul_add(polynomial(x, terms...), x, splat(first));
  }
}

/// Zero at the origin.
TENDON_BULKY Floats atan2(Floats y, Floats x) {
  constexpr float kTanEighthOfPi = std::numbers::sqrt2_v<float> - 1;
  const Floats small = min(hn::Abs(x), hn::Abs(y));
  const Floats large = max(max(hn::Abs(x), hn::Abs(y)), splat(1e-37F));
  const Mask is_near_diagonal = small > large * splat(kTanEighthOfPi);
  const Floats t = select(is_near_diagonal, small - large, small) /
                   select(is_near_diagonal, small + large, large);
  const Floats series = polynomial(t * t, 1, -1.0F / 3, 1.0F / 5, -1.0F / 7, 1.0F / 9, -1.0F / 11,
                                   1.0F / 13, -1.0F / 15);
  Floats angle = mul_add(series, t, hn::IfThenElseZero(is_near_diagonal, splat(kPi / 4)));
  angle = select(hn::Abs(y) > hn::Abs(x), splat(kPi / 2) - angle, angle);
  return flip(select(x < splat(0), splat(kPi) - angle, angle), y);
}

struct CosSin {
  Floats cos, sin;
};

/// For an angle of up to pi, either way.
TENDON_BULKY CosSin cos_sin(Floats radians) {
  const Floats half = radians * splat(0.5F);
  const Floats square = half * half;
  const Floats sin = half * polynomial(square, 1, -1.0F / 6, 1.0F / 120, -1.0F / 5040,
                                       1.0F / 362'880, -1.0F / 39'916'800);
  const Floats cos = polynomial(square, 1, -1.0F / 2, 1.0F / 24, -1.0F / 720, 1.0F / 40'320,
                                -1.0F / 3'628'800, 1.0F / 479'001'600);
  return {neg_mul_add(sin + sin, sin, splat(1)), (sin + sin) * cos};
}

/// exp(-x), for an x that is not negative. Beyond 16 it stays at 1e-7.
HWY_INLINE Floats decay(Floats x) {
  constexpr int kSquarings = 5;
  Floats result = polynomial(min(x, splat(16)) * splat(-1.0F / (1 << kSquarings)), 1, 1, 1.0F / 2,
                             1.0F / 6, 1.0F / 24, 1.0F / 120, 1.0F / 720, 1.0F / 5040);
  for (int i = 0; i < kSquarings; ++i) result *= result;
  return result;
}

// --- Rotations, which are unit quaternions ---

HWY_INLINE Vec4 quaternion(const Vec3& v, Floats w) { return {v.x, v.y, v.z, w}; }
HWY_INLINE Vec4 no_rotation() { return quaternion(zero_vector(), splat(1)); }
HWY_INLINE Vec4 conjugate(const Vec4& q) { return quaternion(-xyz(q), q.w); }

TENDON_BULKY Vec3 rotate(const Vec4& q, const Vec3& v) {
  Vec3 t = cross({q.x + q.x, q.y + q.y, q.z + q.z}, v);
  return mul_add(t, q.w, v) + cross(xyz(q), t);
}

/// By up to a whole turn, either way.
HWY_INLINE Vec4 angle_axis(Floats radians, const Vec3& axis) {
  CosSin half = cos_sin(radians * splat(0.5F));
  return quaternion(axis * half.sin, half.cos);
}

/// The smallest rotation from one unit vector to another; none if either is zero. It is built from
/// their sum, which keeps its precision when they are nearly opposite.
TENDON_BULKY Vec4 rotation_between(const Vec3& from, const Vec3& to) {
  Vec3 sum = from + to;
  Vec4 q = quaternion(cross(from, sum), dot(sum, sum) * splat(0.5F));
  if (const Mask cancel = q.w < splat(1e-11F); any(cancel)) {
    Vec4 half_turn = quaternion(any_perpendicular(from), splat(0));
    q = select(cancel, select(dot(from, to) < splat(0), half_turn, no_rotation()), q);
  }
  return normalize(q);
}

/// The turn about a unit axis that brings one vector's direction as near as it can to another's.
/// Neither is much longer than 1.
TENDON_BULKY Vec4 twist_between(const Vec3& from, const Vec3& to, const Vec3& axis) {
  const Floats sin = dot(cross(from, to), axis);
  const Floats cos = dot(perpendicular_part(from, axis), to);
  const Floats sum = hn::Sqrt(mul_add(sin, sin, cos * cos)) + hn::Abs(cos);
  const Mask is_wide = cos < splat(0);
  Vec4 q =
      quaternion(axis * select(is_wide, flip(sum, sin), sin), select(is_wide, hn::Abs(sin), sum));
  return select(sum > splat(1e-12F), normalize(q), no_rotation());
}

/// From 0 to pi.
HWY_INLINE Floats angle_of(const Vec4& q) { return atan2(length(xyz(q)), hn::Abs(q.w)) * splat(2); }

HWY_NOINLINE inline Vec4 scale_angle(const Vec4& q, Floats factor) {
  return angle_axis(flip(angle_of(q) * factor, q.w), direction_of(xyz(q)).unit);
}

/// A share of the rotation, along the short arc.
HWY_INLINE Vec4 part_of(const Vec4& q, Floats share) {
  const Mask is_part = share < splat(1);
  return any(is_part) ? select(is_part, scale_angle(q, share), q) : q;
}

}  // namespace tendon::kernels::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
