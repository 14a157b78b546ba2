// From a clip's scalars to rotations and vectors, for both kernels that decode.

#if defined(TENDON_TURNS_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef TENDON_TURNS_INL
#undef TENDON_TURNS_INL
#else
#define TENDON_TURNS_INL
#endif

#include <algorithm>

#include "kernels/simd-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace tendon::kernels::HWY_NAMESPACE {

HWY_INLINE Floats mix(Floats from, Floats to, float amount) {
  return mul_add(to - from, splat(amount), from);
}

/// A rotation as a quaternion of any length, and what makes that length its weight. The two are
/// kept apart so that the division need not be waited for.
struct Turn {
  Vec4 direction;
  Floats factor;
};

/// The rotation whose stereographic projection is `p`.
HWY_INLINE Turn turn_of(const Vec3& p, float weight) {
  Vec4 direction = unproject(p);
  return {direction, splat(weight) / (splat(1) - direction.w)};
}

/// The rotation that is `amount` of the way along the short arc between two.
HWY_INLINE Turn turn_between(const Vec3& from, const Vec3& to, float amount, float weight) {
  Vec4 a = unproject(from);
  Vec4 b = unproject(to);
  const Floats remainder = splat(1 - amount);
  // Weighting each by the other's length evens them out, so only the sum is normalised.
  Vec4 sum = short_arc_sum(a, neg_mul_add(b.w, remainder, remainder), b,
                           neg_mul_add(a.w, splat(amount), splat(amount)));
  return {sum, inverse_length(sum, weight)};
}

/// What an additive clip is an offset from.
alignas(64) inline constexpr auto kIdentityBlock = [] {
  std::array<float, format::kPoseBlock> block{};
  std::fill_n(&block[(format::kRotation + 3) * format::kLanes], format::kLanes, 1.0F);
  std::fill_n(&block[format::kScale * format::kLanes], 3 * format::kLanes, 1.0F);
  return block;
}();

}  // namespace tendon::kernels::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
