// Lanes are palette entries. Those after the last entry repeat it.

#include "kernels/bounds.hpp"

#include <algorithm>
#include <limits>

#include "kernels/targets.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "kernels/bounds.cpp"
#include <hwy/foreach_target.h>

#include "kernels/simd-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace tendon::kernels::HWY_NAMESPACE {

Bounds moved_boxes(const format::Skin& skin, const Matrix3x4* palette) {
  const Floats most = splat(std::numeric_limits<float>::max());
  std::array<Floats, 3> low{most, most, most};
  std::array<Floats, 3> high{hn::Neg(most), hn::Neg(most), hn::Neg(most)};
  const format::Box* boxes = skin.boxes.begin();
  const std::size_t count = skin.boxes.count;
  for (std::size_t first = 0; first < count; first += kWidth) {
    const auto entry = [=](std::size_t lane) { return std::min(first + lane, count - 1); };
    // A box is six floats, so the two groups of four overlap.
    Vec3 centre = xyz(gather([&](std::size_t lane) { return &boxes[entry(lane)].centre.x; }));
    Vec4 last_four = gather([&](std::size_t lane) { return &boxes[entry(lane)].centre.z; });
    Vec3 extents{last_four.y, last_four.z, last_four.w};
    const auto is_empty = extents.x < splat(0);
    for (std::size_t axis = 0; axis < 3; ++axis) {
      Vec4 row = gather([&](std::size_t lane) { return &palette[entry(lane)].rows[axis].x; });
      const Floats middle = dot(xyz(row), centre) + row.w;
      const Floats reach = dot(Vec3{hn::Abs(row.x), hn::Abs(row.y), hn::Abs(row.z)}, extents);
      low[axis] = hn::IfThenElse(is_empty, low[axis], hn::Min(low[axis], middle - reach));
      high[axis] = hn::IfThenElse(is_empty, high[axis], hn::Max(high[axis], middle + reach));
    }
  }
  Bounds result;
  for (int axis = 0; axis < 3; ++axis) {
    // Adding zero drops a zero's sign, which would depend on the order of the comparisons.
    result.min[axis] = hn::GetLane(hn::MinOfLanes(kFloats, low[axis])) + 0.0F;
    result.max[axis] = hn::GetLane(hn::MaxOfLanes(kFloats, high[axis])) + 0.0F;
  }
  return result;
}

}  // namespace tendon::kernels::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace tendon::kernels {

HWY_EXPORT(moved_boxes);

Bounds bounds(const format::Skin& skin, const Matrix3x4* palette) {
  return HWY_DYNAMIC_DISPATCH(moved_boxes)(skin, palette);
}

}  // namespace tendon::kernels
#endif
