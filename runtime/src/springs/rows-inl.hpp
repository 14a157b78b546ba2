// Where the springs' kernel keeps its vectors, and the matrices that it finds them from.

#if defined(TENDON_ROWS_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef TENDON_ROWS_INL
#undef TENDON_ROWS_INL
#else
#define TENDON_ROWS_INL
#endif

#include "kernels/joints-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace tendon::kernels::HWY_NAMESPACE {

/// Values by their index: one character's own floats, or a vector of a batch's for each.
class Rows {
 public:
  Rows(float* floats, bool is_batch) : floats_{floats}, is_batch_{is_batch} {}

  [[nodiscard]] HWY_INLINE Floats number(std::size_t at) const {
    return is_batch_ ? load(floats_ + at * kWidth) : splat(floats_[at]);
  }
  [[nodiscard]] TENDON_BULKY Vec3 vector(std::size_t at) const {
    if (!is_batch_) return {splat(floats_[at]), splat(floats_[at + 1]), splat(floats_[at + 2])};
    const float* row = floats_ + at * kWidth;
    return {load(row), load(row + kWidth), load(row + 2 * kWidth)};
  }
  [[nodiscard]] HWY_INLINE Vec4 rotation(std::size_t at) const {
    return quaternion(vector(at), number(at + 3));
  }
  [[nodiscard]] HWY_INLINE Axes axes(std::size_t at) const {
    return {vector(at), vector(at + 3), vector(at + 6), vector(at + 9)};
  }

  HWY_INLINE void put(std::size_t at, Floats value) const {
    if (is_batch_) return store(value, floats_ + at * kWidth);
    floats_[at] = hn::GetLane(value);
  }
  TENDON_BULKY void put(std::size_t at, const Vec3& v) const {
    if (is_batch_) {
      store(v.x, floats_ + at * kWidth);
      store(v.y, floats_ + (at + 1) * kWidth);
      store(v.z, floats_ + (at + 2) * kWidth);
    } else {
      floats_[at] = hn::GetLane(v.x);
      floats_[at + 1] = hn::GetLane(v.y);
      floats_[at + 2] = hn::GetLane(v.z);
    }
  }
  HWY_INLINE void put(std::size_t at, const Vec4& q) const {
    put(at, xyz(q));
    put(at + 3, q.w);
  }
  HWY_INLINE void put(std::size_t at, const Axes& axes) const {
    put(at, axes.x);
    put(at + 3, axes.y);
    put(at + 6, axes.z);
    put(at + 9, axes.origin);
  }

 private:
  float* floats_;
  bool is_batch_;
};

/// The joints' matrices under a root. It remembers the last few, since springs and colliders mostly
/// hang from the same joints.
class JointMatrices {
 public:
  JointMatrices(const Joints& joints, const Axes& root) : joints_{joints}, root_{root} {
    held_.fill(kModel);
  }

  /// Valid until the next call.
  HWY_NOINLINE const Axes& of(JointId joint) {
    JointId top = joint;
    while (top != kModel && held_[top % kHeld] != top) top = joints_.parent(top);
    const Axes* above = top == kModel ? &root_ : &matrices_[top % kHeld];
    joints_.descend(top, joint, [&](JointId id) TENDON_LAMBDA {
      Joints::Local local = joints_.local(id);
      Vec4 q = local.rotation;
      auto r = rotation_rows(q, {q.x + q.x, q.y + q.y, q.z + q.z});
      Vec3 x = transform_vector(*above, {r[0].x, r[1].x, r[2].x});
      Vec3 y = transform_vector(*above, {r[0].y, r[1].y, r[2].y});
      Vec3 z = transform_vector(*above, {r[0].z, r[1].z, r[2].z});
      Vec3 origin = transform_point(*above, local.translation);
      Axes& own = matrices_[id % kHeld];
      assign(own.x, x);
      assign(own.y, y);
      assign(own.z, z);
      assign(own.origin, origin);
      if (joints_.is_scaled(id)) {
        Vec3 scale = joints_.scale(id);
        own = {own.x * scale.x, own.y * scale.y, own.z * scale.z, own.origin};
      }
      held_[id % kHeld] = id;
      above = &own;
    });
    return *above;
  }

 private:
  static constexpr std::size_t kHeld = 16;  // Enough for the way from a root to a head, and on.

  static HWY_INLINE void assign(Vec3& to, const Vec3& from) {
    to.x = from.x;
    to.y = from.y;
    to.z = from.z;
  }

  const Joints& joints_;
  const Axes& root_;
  std::array<JointId, kHeld> held_;
  std::array<Axes, kHeld> matrices_;
};

}  // namespace tendon::kernels::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
