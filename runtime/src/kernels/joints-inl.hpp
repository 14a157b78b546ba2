// A solver's way to the joints of a batch's poses.
//
// It carries vectors up and down the hierarchy, which for a few is far less work than composing
// matrices. A joint's *frame* is its own space before its scale: it is centred on the joint and
// turns with it. A solver works in the frame of the joint that it turns, so what lies above that
// may have any scale. The callers have checked that each joint is where a solver expects it.

#if defined(TENDON_JOINTS_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef TENDON_JOINTS_INL
#undef TENDON_JOINTS_INL
#else
#define TENDON_JOINTS_INL
#endif

#include "blob/pose_layout.hpp"
#include "kernels/geometry-inl.hpp"
#include "kernels/pose_batch.hpp"

HWY_BEFORE_NAMESPACE();
namespace tendon::kernels::HWY_NAMESPACE {

using JointId = std::uint32_t;

/// Stands for the parent of the roots, whose frame is model space.
constexpr JointId kModel = format::kNone;

/// Between a value for each character of a batch, and vectors. Spare lanes repeat the first.
class Lanes {
 public:
  explicit Lanes(std::size_t size) : size_{size} {}

  /// `of(lane)` is a float.
  template <class Of>
  [[nodiscard]] HWY_INLINE Floats read(const Of& of) const {
    if (size_ == 1) return splat(of(0));
    alignas(64) std::array<float, kWidth> values;
    store(splat(of(0)), values.data());
    for (std::size_t lane = 1; lane < size_; ++lane) values[lane] = of(lane);
    return load(values.data());
  }

  template <class Item>
  [[nodiscard]] HWY_INLINE Floats read(const Item* items, float Item::*member) const {
    return read([&](std::size_t lane) { return items[lane].*member; });
  }
  template <class Item>
  [[nodiscard]] HWY_INLINE Mask read(const Item* items, bool Item::*member) const {
    return read([&](std::size_t lane) { return items[lane].*member ? 1.0F : 0.0F; }) > splat(0);
  }
  template <class Item>
  [[nodiscard]] HWY_INLINE Vec3 read(const Item* items, glm::vec3 Item::*member) const {
    return {read([&](std::size_t lane) { return (items[lane].*member).x; }),
            read([&](std::size_t lane) { return (items[lane].*member).y; }),
            read([&](std::size_t lane) { return (items[lane].*member).z; })};
  }

  /// Four consecutive floats, from `address_of(lane)`.
  template <class AddressOf>
  [[nodiscard]] HWY_INLINE Vec4 read_quad(const AddressOf& address_of) const {
    if (size_ > 1) return gather([&](std::size_t lane) { return address_of(or_first(lane)); });
    const float* quad = address_of(0);
    return {splat(quad[0]), splat(quad[1]), splat(quad[2]), splat(quad[3])};
  }

  [[nodiscard]] HWY_INLINE Axes read(const Matrix3x4* matrices) const {
    const auto row = [&](std::size_t index) TENDON_LAMBDA {
      return read_quad([&](std::size_t lane) { return &matrices[lane].rows[index].x; });
    };
    Affine rows{row(0), row(1), row(2)};
    return {{rows[0].x, rows[1].x, rows[2].x},
            {rows[0].y, rows[1].y, rows[2].y},
            {rows[0].z, rows[1].z, rows[2].z},
            {rows[0].w, rows[1].w, rows[2].w}};
  }

  /// `to(lane)` is a reference to a float.
  template <class To>
  HWY_INLINE void write(Floats vector, const To& to) const {
    to(0) = hn::GetLane(vector);  // A pose that is alone then never waits for the store below.
    alignas(64) std::array<float, kWidth> values;
    store(vector, values.data());
    for (std::size_t lane = 1; lane < size_; ++lane) to(lane) = values[lane];
  }

  template <class Item>
  HWY_INLINE void write(const Vec3& v, Item* items, glm::vec3 Item::*member) const {
    write(v.x, [&](std::size_t lane) -> float& { return (items[lane].*member).x; });
    write(v.y, [&](std::size_t lane) -> float& { return (items[lane].*member).y; });
    write(v.z, [&](std::size_t lane) -> float& { return (items[lane].*member).z; });
  }

  [[nodiscard]] HWY_INLINE LaneSet set_of(Mask mask) const {
    std::array<std::uint8_t, 8> bytes{};
    hn::StoreMaskBits(kFloats, mask, bytes.data());
    return (bytes[0] | bytes[1] << 8) & ((1U << size_) - 1);
  }

  [[nodiscard]] std::size_t or_first(std::size_t lane) const { return lane < size_ ? lane : 0; }

 private:
  std::size_t size_;
};

class Joints {
 public:
  struct Local {
    Vec4 rotation;
    Vec3 translation;
  };

  explicit Joints(const PoseBatch& batch) : batch_{batch}, links_{batch.skeleton->joints.begin()} {}

  [[nodiscard]] Lanes lanes() const { return Lanes{batch_.size}; }
  [[nodiscard]] JointId parent(JointId joint) const { return links_[joint].parent; }
  [[nodiscard]] bool is_active(JointId joint) const { return joint < batch_.active_joints; }

  [[nodiscard]] HWY_INLINE Local local(JointId joint) const {
    const auto from = [&](const auto& row) TENDON_LAMBDA {
      return Local{{row(0), row(1), row(2), row(3)}, {row(4), row(5), row(6)}};
    };
    if (batch_.size == 1) {
      const float* rows = batch_.poses[0] + pose_offset(joint);
      return from([&](std::size_t row) TENDON_LAMBDA { return splat(rows[row * kLanes]); });
    }
    const float* rows = transposed(joint);
    return from([&](std::size_t row) TENDON_LAMBDA { return load(rows + row * kWidth); });
  }

  /// Whether its scale is anything but 1 in any lane.
  [[nodiscard]] HWY_INLINE bool is_scaled(JointId joint) const {
    if (batch_.size > 1) return (flags_of(joint) >> joint % kQuad & 1) != 0;
    const float* rows = batch_.poses[0] + pose_offset(joint) + format::kScale * kLanes;
    return rows[0] != 1 || rows[kLanes] != 1 || rows[2 * kLanes] != 1;
  }

  [[nodiscard]] HWY_NOINLINE Vec3 scale(JointId joint) const {
    if (batch_.size == 1) return splat(read_joint(batch_.poses[0], joint).scale);
    const float* rows = transposed(joint) + format::kScale * kWidth;
    return {load(rows), load(rows + kWidth), load(rows + 2 * kWidth)};
  }

  /// The inverse of its scale. An axis that is scaled to nothing is left as it is.
  [[nodiscard]] HWY_NOINLINE Vec3 unscale(JointId joint) const {
    const auto inverse = [](Floats factor) TENDON_LAMBDA {
      return splat(1) / select(factor == splat(0), splat(1), factor);
    };
    Vec3 own = scale(joint);
    return {inverse(own.x), inverse(own.y), inverse(own.z)};
  }

  /// From the frame of `joint` to that of `top`, which is the same or above it. The first `points`
  /// vectors are places, and the others are directions.
  HWY_NOINLINE void up(std::span<Vec3> vectors, std::size_t points, JointId joint,
                       JointId top) const {
    while (joint != top) {
      Local link = local(joint);
      for (std::size_t i = 0; i < vectors.size(); ++i) {
        Vec3 turned = rotate(link.rotation, vectors[i]);
        vectors[i] = i < points ? turned + link.translation : turned;
      }
      joint = parent(joint);
      if (joint != kModel && is_scaled(joint)) multiply(vectors, scale(joint));
    }
  }

  /// The reverse.
  HWY_NOINLINE void down(std::span<Vec3> vectors, std::size_t points, JointId top,
                         JointId joint) const {
    descend(top, joint, [&](JointId id) TENDON_LAMBDA {
      if (parent(id) != kModel && is_scaled(parent(id))) multiply(vectors, unscale(parent(id)));
      Local link = local(id);
      link.rotation.w = hn::Neg(link.rotation.w);
      for (std::size_t i = 0; i < vectors.size(); ++i)
        vectors[i] = rotate(link.rotation, i < points ? vectors[i] - link.translation : vectors[i]);
    });
  }

  /// Where `joint` is in the frame of `top`, which is above it.
  [[nodiscard]] HWY_NOINLINE Vec3 position(JointId joint, JointId top) const {
    Vec3 point = local(joint).translation;
    for (joint = parent(joint); joint != kModel; joint = parent(joint)) {
      if (is_scaled(joint)) point = point * scale(joint);
      if (joint == top) break;
      Local link = local(joint);
      point = rotate(link.rotation, point) + link.translation;
    }
    return point;
  }

  /// The product of the signs of the scales of `joint` and all above it: -1 where it is mirrored,
  /// and 0 where it is flattened.
  [[nodiscard]] HWY_NOINLINE Floats handedness(JointId joint) const {
    Floats product = splat(1);
    for (; joint != kModel; joint = parent(joint)) {
      if (!is_scaled(joint)) continue;
      Vec3 own = scale(joint);
      for (const Floats factor : {own.x, own.y, own.z})
        product = hn::IfThenZeroElse(factor == splat(0), flip(product, factor));
    }
    return product;
  }

  /// Visits the joints below `top`, down to `bottom`. Joints know only their parents, so the way is
  /// found from below, and a very long one in several passes.
  template <class Visit>
  HWY_INLINE void descend(JointId top, JointId bottom, const Visit& visit) const {
    constexpr std::size_t kRemembered = 256;
    std::array<std::uint16_t, kRemembered> path;
    while (top != bottom) {
      std::size_t count = 0;
      for (JointId id = bottom; id != top; id = parent(id)) path[count++ % kRemembered] = id;
      for (std::size_t left = std::min(count, kRemembered); left > 0; --left)
        visit(top = path[--count % kRemembered]);
    }
  }

  // These three write only in the lanes of `where`, and return the lanes in which they did. They
  // leave a joint alone if it is inactive, or if numbers beyond a float's range have made a NaN.

  HWY_NOINLINE Mask set_rotation(JointId joint, const Vec4& rotation, Mask where) {
    const Floats square = dot(rotation, rotation);
    where = both(where, hn::Abs(square - splat(1)) < splat(0.5F));
    if (!is_active(joint) || !any(where)) return no_lane();
    Vec4 q = select(where, rotation * (splat(1) / hn::Sqrt(square)), local(joint).rotation);
    write_rows(joint, format::kRotation, std::array{q.x, q.y, q.z, q.w});
    return where;
  }

  /// Turns the joint by a rotation in its own frame.
  HWY_INLINE Mask turn(JointId joint, const Vec4& rotation, Mask where) {
    return set_rotation(joint, compose(local(joint).rotation, rotation), where);
  }

  /// Turns the joint about its position by a rotation in the frame of `top`, which is above it.
  HWY_NOINLINE Mask turn(JointId joint, const Vec4& rotation, JointId top, Mask where) {
    Vec3 axis = top == kModel ? xyz(rotation) : seen_after_scale(xyz(rotation), top);
    descend(top, parent(joint), [&](JointId id) TENDON_LAMBDA {
      axis = seen_after_scale(rotate(conjugate(local(id).rotation), axis), id);
    });
    return set_rotation(joint, compose(quaternion(axis, rotation.w), local(joint).rotation), where);
  }

  /// Moves the joint by a vector in model space.
  void shift(JointId joint, Vec3 by) {
    if (!is_active(joint)) return;
    if (const JointId above = parent(joint); above != kModel) {
      down({&by, 1}, 0, kModel, above);
      if (is_scaled(above)) by = by * unscale(above);
    }
    Vec3 before = local(joint).translation;
    Vec3 after = before + by;
    Vec3 t = select(both(length(by) > splat(0), length(after) < splat(format::kMaxScalar)), after,
                    before);
    write_rows(joint, format::kTranslation, std::array{t.x, t.y, t.z});
  }

 private:
  static constexpr std::size_t kQuad = PoseBatch::kQuad;
  /// Each lower bit of a quad's flags says whether one of its joints is scaled.
  static constexpr std::uint8_t kIsTransposed = 1 << kQuad;
  static constexpr std::size_t kJointFloats = format::kPoseRows * kWidth;

  static HWY_NOINLINE void multiply(std::span<Vec3> vectors, const Vec3& by) {
    for (Vec3& vector : vectors) vector = vector * by;
  }

  /// A rotation's axis from beyond the joint's scale, which matters only if it mirrors.
  [[nodiscard]] HWY_INLINE Vec3 seen_after_scale(const Vec3& axis, JointId joint) const {
    if (!is_scaled(joint)) return axis;
    Vec3 own = scale(joint);
    return {flip(flip(axis.x, own.y), own.z), flip(flip(axis.y, own.z), own.x),
            flip(flip(axis.z, own.x), own.y)};
  }

  [[nodiscard]] HWY_INLINE std::uint8_t flags_of(JointId joint) const {
    if (batch_.quad_flags[joint / kQuad] == 0) transpose(joint / kQuad);
    return batch_.quad_flags[joint / kQuad];
  }

  [[nodiscard]] HWY_INLINE float* transposed(JointId joint) const {
    static_cast<void>(flags_of(joint));
    return batch_.transposed + joint * kJointFloats;
  }

  HWY_NOINLINE void transpose(std::size_t quad) const {
    std::array<const float*, kWidth> starts;
    for (std::size_t lane = 0; lane < kWidth; ++lane)
      starts[lane] = batch_.poses[lanes().or_first(lane)] + pose_offset(quad * kQuad);
    float* out = batch_.transposed + quad * kQuad * kJointFloats;
    std::uint8_t flags = kIsTransposed;
    for (std::size_t row = 0; row < format::kPoseRows; ++row, out += kWidth) {
      Vec4 values = gather([&](std::size_t lane) { return starts[lane] + row * kLanes; });
      const auto keep = [&](Floats value, std::size_t joint) TENDON_LAMBDA {
        store(value, out + joint * kJointFloats);
        if (row >= format::kScale && !all(value == splat(1))) flags |= 1 << joint;
      };
      keep(values.x, 0);
      keep(values.y, 1);
      keep(values.z, 2);
      keep(values.w, 3);
    }
    batch_.quad_flags[quad] = flags;
  }

  template <std::size_t Count>
  HWY_INLINE void write_rows(JointId joint, std::size_t first,
                             const std::array<Floats, Count>& rows) {
    const std::size_t at = pose_offset(joint) + first * kLanes;
    for (std::size_t row = 0; row < Count; ++row) {
      if (batch_.size > 1) store(rows[row], transposed(joint) + (first + row) * kWidth);
      lanes().write(rows[row], [&](std::size_t lane) -> float& {
        return batch_.poses[lane][at + row * kLanes];
      });
    }
  }

  const PoseBatch& batch_;
  const format::Joint* links_;
};

/// The skeleton's rest pose, which must only be read.
inline PoseBatch rest_of(const PoseBatch& batch) {
  return alone(*batch.skeleton, const_cast<float*>(batch.skeleton->rest.begin()), 0);
}

}  // namespace tendon::kernels::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
