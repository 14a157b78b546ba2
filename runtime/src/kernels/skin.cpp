// Lanes are vertices. The compiler has sorted them so that a block of 16 uses few palette entries,
// which are therefore broadcast and never gathered.

#include "kernels/skin.hpp"

#include "kernels/targets.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "kernels/skin.cpp"
#include <hwy/foreach_target.h>

#include "kernels/simd-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace tendon::kernels::HWY_NAMESPACE {
namespace {

/// The weight rows that move one vector of vertices.
struct Rows {
  const std::uint16_t* entries;
  const std::array<std::uint16_t, kLanes>* weights;
  std::size_t count;  // At least 1.
  std::size_t lane;

  [[nodiscard]] HWY_INLINE Floats weight(std::size_t row) const {
    return to_floats(load_widened(&weights[row][lane])) * splat(1 / format::kFullWeight);
  }
};

HWY_INLINE Vec4 broadcast(const glm::vec4& v) {
  return {splat(v.x), splat(v.y), splat(v.z), splat(v.w)};
}

HWY_INLINE Affine blend_entries(const Matrix3x4* palette, const Rows& rows) {
  const auto& first = palette[rows.entries[0]].rows;
  Vec4 x = broadcast(first[0]);
  Vec4 y = broadcast(first[1]);
  Vec4 z = broadcast(first[2]);
  if (rows.count == 1) return {x, y, z};
  x = x * rows.weight(0);
  y = y * rows.weight(0);
  z = z * rows.weight(0);
  for (std::size_t row = 1; row < rows.count; ++row) {
    const auto& entry = palette[rows.entries[row]].rows;
    const Floats weight = rows.weight(row);
    x = mul_add(broadcast(entry[0]), weight, x);
    y = mul_add(broadcast(entry[1]), weight, y);
    z = mul_add(broadcast(entry[2]), weight, z);
  }
  return {x, y, z};
}

/// Each vertex blends in this rotation's hemisphere, so the order of the rows does not matter.
HWY_INLINE Vec4 heaviest_rotation(const DualQuaternion* palette, const Rows& rows) {
  Vec4 best = broadcast(palette[rows.entries[0]].real);
  Floats most = rows.weight(0);
  for (std::size_t row = 1; row < rows.count; ++row) {
    const Vec4 q = broadcast(palette[rows.entries[row]].real);
    const auto heavier = rows.weight(row) > most;
    best = {hn::IfThenElse(heavier, q.x, best.x), hn::IfThenElse(heavier, q.y, best.y),
            hn::IfThenElse(heavier, q.z, best.z), hn::IfThenElse(heavier, q.w, best.w)};
    most = hn::Max(most, rows.weight(row));
  }
  return best;
}

HWY_INLINE Affine blend_entries(const DualQuaternion* palette, const Rows& rows) {
  const Vec4 pivot = heaviest_rotation(palette, rows);
  Vec4 real = broadcast(glm::vec4{0});
  Vec4 dual = real;
  Vec3 scale = xyz(real);
  for (std::size_t row = 0; row < rows.count; ++row) {
    const DualQuaternion& entry = palette[rows.entries[row]];
    const Floats weight = rows.weight(row);
    const Floats signed_weight = flip(weight, dot(pivot, broadcast(entry.real)));
    real = mul_add(broadcast(entry.real), signed_weight, real);
    dual = mul_add(broadcast(entry.dual), signed_weight, dual);
    scale = mul_add(xyz(broadcast(entry.scale)), weight, scale);
  }
  const Vec4 twice = real * (splat(2) / hn::Max(dot(real, real), splat(1e-30F)));
  const Vec3 shift = mul_add(xyz(dual), twice.w,
                             mul_add(xyz(twice), hn::Neg(dual.w), cross(xyz(twice), xyz(dual))));
  return to_affine(rotation_rows(real, xyz(twice)), scale, shift);
}

HWY_INLINE Floats move_point(const Vec4& row, const Vec3& p) {
  return hn::MulAdd(row.z, p.z, hn::MulAdd(row.y, p.y, hn::MulAdd(row.x, p.x, row.w)));
}

/// Normalised and given the sign of `sign`. Zero if it is zero, or so long that floats overflowed.
HWY_INLINE Vec3 unit(const Vec3& v, Floats sign) {
  const Floats squared = dot(v, v) + splat(1e-36F);
  const Floats factor = flip(quick_inverse_sqrt(squared), sign);
  const auto finite = squared < splat(1e38F);
  return {hn::IfThenElseZero(finite, v.x * factor), hn::IfThenElseZero(finite, v.y * factor),
          hn::IfThenElseZero(finite, v.z * factor)};
}

// In three vectors of packed vec3, each lane holds one x, one y and one z, since the width is no
// multiple of 3. So blends sort out the axes, and a permute then puts each in the order of the
// vertices.

template <int Part, int Axis>
constexpr std::int32_t holds_axis(int lane) {
  return (Part * kWidth + lane) % 3 == Axis ? -1 : 0;
}

template <int Axis>
constexpr std::int32_t lane_of_vertex(int vertex) {
  return (3 * vertex + Axis) % kWidth;
}

template <int Axis>
constexpr std::int32_t vertex_of_lane(int lane) {
  while (lane % 3 != Axis) lane += kWidth;
  return lane / 3 % kWidth;
}

template <int Part, int Axis>
HWY_INLINE Floats select(Floats there, Floats elsewhere) {
#if HWY_ARCH_X86 && HWY_TARGET == HWY_AVX2
  // Highway has no blend by an immediate, which takes half the work of one by a mask.
  constexpr int kEveryThird = 0b0100'1001 << (Axis + Part) % 3 & 0xFF;
  return {_mm256_blend_ps(elsewhere.raw, there.raw, kEveryThird)};
#else
  return hn::IfThenElse(
      hn::RebindMask(kFloats, pattern<holds_axis<Part, Axis>>() < hn::Zero(kInts)), there,
      elsewhere);
#endif
}

template <std::int32_t (*source)(int)>
HWY_INLINE Floats permute(Floats v) {
  return hn::TableLookupLanes(v, hn::IndicesFromVec(kFloats, pattern<source>()));
}

template <int Axis>
HWY_INLINE Floats unpack(const Vec3& parts) {
  return permute<lane_of_vertex<Axis>>(select<0, Axis>(parts.x, select<1, Axis>(parts.y, parts.z)));
}

template <int Part>
HWY_INLINE Floats pack(const Vec3& axes) {
  return select<Part, 0>(axes.x, select<Part, 1>(axes.y, axes.z));
}

HWY_INLINE Vec3 read(const glm::vec3* from) {
  const auto* floats = reinterpret_cast<const float*>(from);
  const Vec3 parts{load(floats), load(floats + kWidth), load(floats + 2 * kWidth)};
  return {unpack<0>(parts), unpack<1>(parts), unpack<2>(parts)};
}

HWY_INLINE void write(const Vec3& v, glm::vec3* to) {
  auto* floats = reinterpret_cast<float*>(to);
  const Vec3 axes{permute<vertex_of_lane<0>>(v.x), permute<vertex_of_lane<1>>(v.y),
                  permute<vertex_of_lane<2>>(v.z)};
  store(pack<0>(axes), floats);
  store(pack<1>(axes), floats + kWidth);
  store(pack<2>(axes), floats + 2 * kWidth);
}

HWY_INLINE Vec3 move_vector(const Vec3& x, const Vec3& y, const Vec3& z, const Vec3& v) {
  return {dot(x, v), dot(y, v), dot(z, v)};
}

template <Normals Quality>
HWY_INLINE void deform(const Vertices& job, const Affine& m, std::size_t at) {
  if (job.out_positions != nullptr) {
    const Vec3 p = read(job.positions + at);
    write({move_point(m[0], p), move_point(m[1], p), move_point(m[2], p)}, job.out_positions + at);
  }
  constexpr bool kExact = Quality == Normals::kExact;
  const Vec3 x = xyz(m[0]);
  const Vec3 y = xyz(m[1]);
  const Vec3 z = xyz(m[2]);
  const Floats determinant = dot(x, cross(y, z));
  if (job.out_normals != nullptr) {
    // Cofactors keep a normal perpendicular to its surface under non-uniform scale.
    const Vec3 n = read(job.normals + at);
    write(kExact ? unit(move_vector(cross(y, z), cross(z, x), cross(x, y), n), determinant)
                 : move_vector(x, y, z, n),
          job.out_normals + at);
  }
  if (job.out_tangents != nullptr) {
    Vec4 t;
    hn::LoadInterleaved4(kFloats, &job.tangents[at].x, t.x, t.y, t.z, t.w);
    const Vec3 moved = move_vector(x, y, z, xyz(t));
    const Vec3 v = kExact ? unit(moved, splat(1)) : moved;
    hn::StoreInterleaved4(v.x, v.y, v.z, kExact ? flip(t.w, determinant) : t.w, kFloats,
                          &job.out_tangents[at].x);
  }
}

template <Normals Quality, class Entry>
HWY_NOINLINE void skin_blocks(const format::Mesh& mesh, const Entry* palette, const Vertices job) {
  const std::uint32_t* first_rows = &mesh.first_rows[job.first_block];
  const std::uint16_t* entries = mesh.row_entries.begin();
  const auto* weights = mesh.row_weights.begin();
  for (std::size_t block = 0; block < job.block_count; ++block) {
    const std::size_t row = first_rows[block];
    const std::size_t count = first_rows[block + 1] - row;
    for (std::size_t lane = 0; lane < kLanes; lane += kWidth) {
      deform<Quality>(job, blend_entries(palette, {entries + row, weights + row, count, lane}),
                      block * kLanes + lane);
    }
  }
}

}  // namespace

void skin_linear(const format::Mesh& mesh, const Matrix3x4* palette, const Vertices& vertices) {
  if (vertices.quality == Normals::kFast)
    return skin_blocks<Normals::kFast>(mesh, palette, vertices);
  skin_blocks<Normals::kExact>(mesh, palette, vertices);
}

void skin_dual(const format::Mesh& mesh, const DualQuaternion* palette, const Vertices& vertices) {
  if (vertices.quality == Normals::kFast)
    return skin_blocks<Normals::kFast>(mesh, palette, vertices);
  skin_blocks<Normals::kExact>(mesh, palette, vertices);
}

}  // namespace tendon::kernels::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace tendon::kernels {

HWY_EXPORT(skin_linear);
HWY_EXPORT(skin_dual);

void skin(const format::Mesh& mesh, const Matrix3x4* palette, const Vertices& vertices) {
  HWY_DYNAMIC_DISPATCH(skin_linear)(mesh, palette, vertices);
}

void skin(const format::Mesh& mesh, const DualQuaternion* palette, const Vertices& vertices) {
  HWY_DYNAMIC_DISPATCH(skin_dual)(mesh, palette, vertices);
}

}  // namespace tendon::kernels
#endif
