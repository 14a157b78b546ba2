// Lanes are vertices. The compiler has sorted them so that a block of 16 uses few palette entries,
// which are therefore broadcast and never gathered.

#include "kernels/skin.hpp"

#include <algorithm>
#include <cstring>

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
  Affine sum;
  for (std::size_t i = 0; i < 3; ++i)
    sum[i] = broadcast(palette[rows.entries[0]].rows[i]) * rows.weight(0);
  for (std::size_t row = 1; row < rows.count; ++row) {
    const Matrix3x4& entry = palette[rows.entries[row]];
    const Floats weight = rows.weight(row);
    for (std::size_t i = 0; i < 3; ++i) sum[i] = mul_add(broadcast(entry.rows[i]), weight, sum[i]);
  }
  return sum;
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
  const Floats guess = hn::ApproximateReciprocalSqrt(squared);
  const Floats better =
      hn::NegMulAdd(squared * guess, guess, splat(3)) * (guess * flip(splat(0.5F), sign));
  const auto finite = squared < splat(1e38F);
  return {hn::IfThenElseZero(finite, v.x * better), hn::IfThenElseZero(finite, v.y * better),
          hn::IfThenElseZero(finite, v.z * better)};
}

/// The caller's arrays end where the mesh does, so a partial vector goes through a copy.
HWY_INLINE Vec3 read(const glm::vec3* values, std::size_t count) {
  std::array<float, 3 * kWidth> padded;
  const auto* from = reinterpret_cast<const float*>(values);
  if (count < kWidth) {
    padded.fill(0);
    from = static_cast<const float*>(std::memcpy(padded.data(), from, count * sizeof *values));
  }
  Vec3 v;
  hn::LoadInterleaved3(kFloats, from, v.x, v.y, v.z);
  return v;
}

template <class Value>
HWY_INLINE void scatter(const Vec4& v, const Strided<Value>& to, std::size_t first,
                        std::size_t count) {
  alignas(64) std::array<float, 4 * kLanes> quads;
  store(transpose_quads(v), quads.data());
  auto* out = reinterpret_cast<std::byte*>(to.first) + first * to.stride;
  for (std::size_t i = 0; i < count; ++i, out += to.stride) {
    std::memcpy(out, &quads[i % 4 * kLanes + i / 4 * 4], sizeof(Value));
  }
}

HWY_INLINE void write(const Vec3& v, const Strided<glm::vec3>& to, std::size_t first,
                      std::size_t count) {
  if (count < kWidth || to.stride != sizeof(glm::vec3))
    return scatter({v.x, v.y, v.z, v.z}, to, first, count);
  hn::StoreInterleaved3(v.x, v.y, v.z, kFloats, reinterpret_cast<float*>(to.first + first));
}

struct Job {
  const format::Mesh& mesh;
  SkinInput input;
  SkinOutput output;
};

HWY_INLINE void deform(const Job& job, const Affine& m, std::size_t first, std::size_t count) {
  if (job.output.positions.count > 0) {
    const Vec3 p = read(&job.input.positions[first], count);
    write({move_point(m[0], p), move_point(m[1], p), move_point(m[2], p)}, job.output.positions,
          first, count);
  }
  if (job.output.normals.count == 0 && job.output.tangents.count == 0) return;

  // Cofactors keep a normal perpendicular to its surface under non-uniform scale.
  const Vec3 x = xyz(m[0]);
  const Vec3 y = xyz(m[1]);
  const Vec3 z = xyz(m[2]);
  const Vec3 first_cofactors = cross(y, z);
  const Floats determinant = dot(x, first_cofactors);
  if (job.output.normals.count > 0) {
    const Vec3 n = read(&job.input.normals[first], count);
    const Vec3 turned{dot(first_cofactors, n), dot(cross(z, x), n), dot(cross(x, y), n)};
    write(unit(turned, determinant), job.output.normals, first, count);
  }
  if (job.output.tangents.count > 0) {
    Vec4 t;
    if (count == kWidth) {
      hn::LoadInterleaved4(kFloats, &job.mesh.tangents[first].x, t.x, t.y, t.z, t.w);
    } else {
      std::array<float, 4 * kWidth> padded{};
      std::memcpy(padded.data(), &job.mesh.tangents[first], count * sizeof(glm::vec4));
      hn::LoadInterleaved4(kFloats, padded.data(), t.x, t.y, t.z, t.w);
    }
    const Vec3 turned = unit({dot(x, xyz(t)), dot(y, xyz(t)), dot(z, xyz(t))}, splat(1));
    scatter({turned.x, turned.y, turned.z, flip(t.w, determinant)}, job.output.tangents, first,
            count);
  }
}

template <class Entry>
HWY_INLINE void skin(const Job job, const Entry* palette) {
  const std::uint32_t* first_rows = job.mesh.first_rows.begin();
  const std::uint16_t* entries = job.mesh.row_entries.begin();
  const auto* weights = job.mesh.row_weights.begin();
  const auto rows_at = [&](std::size_t first) HWY_ATTR {
    const std::size_t row = first_rows[first / kLanes];
    return Rows{entries + row, weights + row, first_rows[first / kLanes + 1] - row, first % kLanes};
  };
  const std::size_t count = job.mesh.positions.count;
  std::size_t first = 0;
  for (; first + kWidth <= count; first += kWidth) {
    deform(job, blend_entries(palette, rows_at(first)), first, kWidth);
  }
  if (first < count) deform(job, blend_entries(palette, rows_at(first)), first, count - first);
}

}  // namespace

void skin_linear(const format::Mesh& mesh, const Matrix3x4* palette, const SkinInput& input,
                 const SkinOutput& output) {
  skin({mesh, input, output}, palette);
}

void skin_dual(const format::Mesh& mesh, const DualQuaternion* palette, const SkinInput& input,
               const SkinOutput& output) {
  skin({mesh, input, output}, palette);
}

}  // namespace tendon::kernels::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace tendon::kernels {

HWY_EXPORT(skin_linear);
HWY_EXPORT(skin_dual);

void skin_linear(const format::Mesh& mesh, const Matrix3x4* palette, const SkinInput& input,
                 const SkinOutput& output) {
  HWY_DYNAMIC_DISPATCH(skin_linear)(mesh, palette, input, output);
}

void skin_dual(const format::Mesh& mesh, const DualQuaternion* palette, const SkinInput& input,
               const SkinOutput& output) {
  HWY_DYNAMIC_DISPATCH(skin_dual)(mesh, palette, input, output);
}

}  // namespace tendon::kernels
#endif
